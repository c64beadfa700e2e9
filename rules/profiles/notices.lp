% Current awareness: who is sent which document, whatever the kind of profile.
%
% aid.lp, kodak.lp, sidar.lp and plain.lp each add rules to
%     scored(Profile, Document, Link, Score)       the profile selects the document
%     matched(Profile, Document, Link, Term)       the terms to name in the notice
%     interest(Profile, Term)                      the terms that it asks for

% A profile's id, recipient, name and kind; the name, address and title on its cards; a mail address.
%: mute profile(Profile, Recipient, ProfileName, Kind)
#defined profile/4.
#defined owner/3.
#defined email/2.
#defined level_card/2.

%: paused(Profile) profile {Profile} {is|is not} paused.
#defined paused/1.

%: circulated(Document, Recipient) {Recipient} {is|is not} on the circulation list of {Document}.
#defined circulated/2.

%: on_list(Document, Recipient) {Recipient} {is|is not} on the circulation list of {Document}.

%- A list may have the document's own id,
on_list(Document, Recipient) :- circulated(Document, Recipient).
%- or one that it used to have.
on_list(Document, Recipient) :- alias(Old, Document), circulated(Old, Recipient).

% The ledger. Files are numbered as they are loaded, and a run notes the last that it saw.
#defined sent/4.
#defined undelivered/2.
#defined batch/2.
#defined last_batch/1.

% Settings of one run: all, arithmetic. Or one document to look at.
#defined option/1.
#defined asked_about/1.

%! profile {Profile} has a hit level of {Level}.
hit_level(Profile, Level) :- level_card(Profile, Level).

% ---- Which documents are looked at

%- Those loaded or changed since the last run,
fresh(Document) :- last_batch(Last), batch(Document, Batch), Batch > Last.

%: mute considered(Document)

%- in an ordinary run;
considered(Document) :- fresh(Document), not option(all), not asked_about(_).
%- every one, when asked;
considered(Document) :- option(all), document(Document).
%- or the one to be explained.
considered(Document) :- asked_about(Document).

% ---- Who gets them

%: traced scored(Profile, Document, Link, Score) profile {Profile} {selects|does not select} {Document}.

%- What a profile selects, whatever the link and the score.
selected(Profile, Document) :- scored(Profile, Document, _, _).

%: traced wanted(Profile, Document) {Document} {goes|does not go} out under profile {Profile}.

%- A profile wants what it selects, unless it is paused or its owner sees the document anyway.
wanted(Profile, Document) :-
    profile(Profile, Recipient, _, _), scored(Profile, Document, _, _),
    not paused(Profile), not on_list(Document, Recipient).

%- It goes to the profile's recipient. SIDAR adds other routes.
route(Recipient, Document, Profile) :-
    wanted(Profile, Document), profile(Profile, Recipient, _, _), Recipient != "".

%- A document may have gone out before it was merged, under another id.
sent_as_other(Recipient, Document, Old) :- alias(Old, Document), sent(Recipient, Old, _, _).
%- Or it went out as part of a document that a later record has put in doubt.
sent_as_other(Recipient, Document, Old) :- once_known_as(Old, Document), sent(Recipient, Old, _, _).

%- A recipient is sent a document once,
due(Recipient, Document, Profile) :-
    route(Recipient, Document, Profile), not sent(Recipient, Document, _, _),
    not sent_as_other(Recipient, Document, _).

%- under the lowest of the profiles that select it,
outranked(Recipient, Document, Profile) :-
    due(Recipient, Document, Profile), due(Recipient, Document, Lower), Lower < Profile.

%- and for the link with the highest score,
outscored(Profile, Document, Link) :-
    scored(Profile, Document, Link, Score), scored(Profile, Document, _, Higher), Higher > Score.
%- the first of equals.
outscored(Profile, Document, Link) :-
    scored(Profile, Document, Link, Score), scored(Profile, Document, First, Score), First < Link.

%- That is the notice.
notice(Recipient, Document, Profile, Link, Score) :-
    due(Recipient, Document, Profile), not outranked(Recipient, Document, Profile),
    scored(Profile, Document, Link, Score), not outscored(Profile, Document, Link).

%- It names the terms that matched,
notice_term(Recipient, Document, Term) :-
    notice(Recipient, Document, Profile, Link, _), matched(Profile, Document, Link, Term).

%- and, for one that the indexer did not assign, the narrower terms that posted on it.
notice_route(Document, Term, Narrower) :-
    notice_term(_, Document, Term), indexed(Document, _, Narrower, _), posts_on(Narrower, Term),
    not indexed(Document, _, Term, _).

% ---- What became of a document that a profile wants

%: mute unsent(Profile, Document, Recipient)

%- It has not gone yet.
unsent(Profile, Document, Recipient) :-
    profile(Profile, Recipient, _, _), due(Recipient, Document, Profile).

%: mute behind(Profile, Document, OtherProfile)

%- A lower profile of the same recipient takes it.
behind(Profile, Document, Lower) :-
    unsent(Profile, Document, Recipient), notice(Recipient, Document, Lower, _, _), Lower != Profile.

%! {Document} matches, and was already sent to {Recipient} on {Day}, under profile {Under}.
outcome(Profile, Document) :-
    wanted(Profile, Document), profile(Profile, Recipient, _, _), sent(Recipient, Document, Under, Day),
    not undelivered(Recipient, Document).

%! {Document} matches, but could not be delivered to {Recipient}: the next alert tries again.
outcome(Profile, Document) :-
    wanted(Profile, Document), profile(Profile, Recipient, _, _), undelivered(Recipient, Document).

%! {Document} matches, and was already sent to {Recipient}, as {Old}.
outcome(Profile, Document) :-
    wanted(Profile, Document), profile(Profile, Recipient, _, _), sent_as_other(Recipient, Document, Old).

%! {Document} matches, and the next alert sends it to {Recipient}.
outcome(Profile, Document) :-
    wanted(Profile, Document), unsent(Profile, Document, Recipient), fresh(Document),
    not behind(Profile, Document, _).

%! {Document} matches, but goes out once, under the lower profile {Lower}.
outcome(Profile, Document) :-
    wanted(Profile, Document), behind(Profile, Document, Lower), fresh(Document).

%! {Document} matches, but is older than the last alert: only `alert --all` sends it.
outcome(Profile, Document) :-
    wanted(Profile, Document), unsent(Profile, Document, _), not fresh(Document).
