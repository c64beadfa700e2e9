% What readers thought of their notices.
%
% Kodak's ratings: 1 of interest, and ordered; 2 of interest; 3 marginal; 4 of no interest.

#defined rating/3.
#defined comment/3.

% A term that the reader holds responsible for a 4, and a document that the reader says is relevant.
#defined blamed/3.
#defined named_relevant/2.

% From the ledger: the month of each notice, and the terms that it named.
#defined sent_in/3.
#defined sent_term/3.

% ---- Old ids
%
% The ledger and the ratings keep the id that a document had at the time. All that follows is about
% the document that has taken its place.

% Ratings are numbered in the order in which they were recorded.
#defined rating_order/3.

%- The ids in the ledger,
mentioned(Id) :- sent(_, Id, _, _).
%- in ratings,
mentioned(Id) :- rating(_, Id, _).
%- and among the relevant documents.
mentioned(Id) :- named_relevant(_, Id).

%- An old id stands for the merged document,
stands_for(Id, Document) :- mentioned(Id), alias(Id, Document).
%- and any other for itself.
stands_for(Id, Id) :- mentioned(Id), not alias(Id, _).

%- The documents that a reader was sent,
received(Recipient, Document, Profile) :- sent(Recipient, Id, Profile, _), stands_for(Id, Document).

%- the terms that their notices named,
received_for(Recipient, Document, Term) :- sent_term(Recipient, Id, Term), stands_for(Id, Document).

%- and the reader's comments.
commented(Recipient, Document, Text) :- comment(Recipient, Id, Text), stands_for(Id, Document).

%- Of a reader's ratings of one document under several ids,
rated_again(Recipient, Id) :-
    rating_order(Recipient, Id, Place), stands_for(Id, Document),
    rating_order(Recipient, Other, Later), stands_for(Other, Document), Later > Place.

%- the latest stands.
rated(Recipient, Document, Rating) :-
    rating(Recipient, Id, Rating), stands_for(Id, Document), not rated_again(Recipient, Id).

% ---- Precision

%- A notice counts towards its month,
period(Recipient, Document, Month) :- sent_in(Recipient, Id, Month), stands_for(Id, Document).
%- and towards the whole.
period(Recipient, Document, "all") :- received(Recipient, Document, _).

%- A notice's rating,
answer(Profile, Recipient, Document, Rating) :-
    received(Recipient, Document, Profile), rated(Recipient, Document, Rating).
%- or 0 while it has none.
answer(Profile, Recipient, Document, 0) :-
    received(Recipient, Document, Profile), not rated(Recipient, Document, _).

%- Each answer, in each of its periods.
answer_in(Profile, Period, Rating, Recipient, Document) :-
    answer(Profile, Recipient, Document, Rating), period(Recipient, Document, Period).

%- How many of each.
tally(Profile, Period, Rating, Count) :-
    answer_in(Profile, Period, Rating, _, _),
    Count = #count { Recipient, Document : answer_in(Profile, Period, Rating, Recipient, Document) }.

%- The ratings that mean "of interest". Precision is their share of all ratings.
favourable(1; 2).

%- A rating for a notice that was never sent is probably mistyped.
stray_rating(Recipient, Document) :- rated(Recipient, Document, _), not received(Recipient, Document, _).

% ---- Recall, for the readers who name relevant documents

%- A document is relevant if the reader names it,
relevant(Recipient, Document) :- named_relevant(Recipient, Id), stands_for(Id, Document).
%- or rates it of interest.
relevant(Recipient, Document) :- rated(Recipient, Document, Rating), favourable(Rating).

%- Recall is the share of those that were sent. The reader's precision goes beside it.
recall(Recipient, Sent, Relevant, Favourable, Rated) :-
    named_relevant(Recipient, _),
    Sent = #count { D : relevant(Recipient, D), received(Recipient, D, _) },
    Relevant = #count { D : relevant(Recipient, D) },
    Favourable = #count { D : answer(_, Recipient, D, Rating), favourable(Rating) },
    Rated = #count { D : answer(_, Recipient, D, Rating), Rating > 0 }.

% ---- The terms to blame

%- A reader's word on a term.
accused(Profile, Term) :-
    answer(Profile, Recipient, Document, 4), stands_for(Id, Document), blamed(Recipient, Id, Written),
    spells(Written, Term).

%- A term of the profile that brought an unwanted document,
suspect(Profile, Term, drop) :- answer(Profile, Recipient, Document, 4), received_for(Recipient, Document, Term).
%- or another term of such a document, which the profile could veto.
suspect(Profile, Term, veto) :-
    answer(Profile, _, Document, 4), indexed(Document, _, Term, _),
    not interest(Profile, Term), not named_in_notice(Profile, Term).
%- The reader may name a broader one.
suspect(Profile, Term, veto) :-
    accused(Profile, Term), not interest(Profile, Term), not named_in_notice(Profile, Term).

%- The terms that a profile's notices have named.
named_in_notice(Profile, Term) :-
    answer(Profile, Recipient, Document, _), received_for(Recipient, Document, Term).

%- The rated documents that a suspect is on.
bears(Profile, Term, Document, Rating) :-
    suspect(Profile, Term, _), answer(Profile, _, Document, Rating), Rating > 0, about(Document, Term).

%- How many were of no interest, and how many of interest.
record_of(Profile, Term, Bad, Good) :-
    suspect(Profile, Term, _),
    Bad = #count { Document : bears(Profile, Term, Document, 4) },
    Good = #count { Document : bears(Profile, Term, Document, Rating), favourable(Rating) }.

%- It is to blame if it is on at least two unwanted documents, and on more of them than wanted ones,
guilty(Profile, Term) :- record_of(Profile, Term, Bad, Good), Bad >= 2, Bad > Good.
%- or if the reader says so.
guilty(Profile, Term) :- accused(Profile, Term).

%- The change to make, by the kind of profile. SIDAR has no veto.
remedy(aid, drop, "lower its weight"; aid, veto, "add it with a weight of -9";
       kodak, drop, "remove its card, or add a subdescriptor"; kodak, veto, "add it with control value 99-";
       sidar, drop, "remove its code";
       groups, drop, "remove it, or use a narrower term"; groups, veto, "add it to veto";
       weights, drop, "lower its weight"; weights, veto, "add it to veto";
       question, drop, "remove it, or use a narrower term"; question, veto, "add it to veto").

%- The suggestion.
blame(Profile, Term, Bad, Good, Change) :-
    guilty(Profile, Term), suspect(Profile, Term, Way), record_of(Profile, Term, Bad, Good),
    profile(Profile, _, _, Kind), remedy(Kind, Way, Change).
