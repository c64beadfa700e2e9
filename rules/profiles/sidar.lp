% SIDAR's dissemination: the SELECT and NOTIFY runs.

#defined sidar_document/1.
#defined interest_code/2.
#defined supervisor/2.

% ---- SELECT

%: mute code_term(Code, Name)

%- The term that a profile's code stands for.
code_term(Code, Term) :- interest_code(_, Code), spells(Code, Term).

%! the profile lists {Code}.
wanted_code(Profile, Written) :-
    interest_code(Profile, Code), code_term(Code, Term), reading(Written, Term).

%: mute reading(Written, Name)

%- Each way in which documents write a term.
reading(Written, Term) :- reads_as(Written, _, Term).

%! {Document} has the keyword {Code}.
sidar_match(Profile, Document, Code) :-
    wanted_code(Profile, Code), assigned(Document, _, Code, _, _), considered(Document).

%! {Document} has the negated keyword {Code}, role {Role}, and only codes are compared.
sidar_match(Profile, Document, Code) :-
    wanted_code(Profile, Code), negated_code(Document, Code, Role), considered(Document).

%: mute shares_code(Profile, Document) {Document} {has a|has no} keyword of the profile.

%- One match is enough.
shares_code(Profile, Document) :- sidar_match(Profile, Document, _).

%! profile {Profile} selects {Document}, because they share a keyword.
scored(Profile, Document, none, Count) :-
    profile(Profile, _, _, sidar), shares_code(Profile, Document),
    Count = #count { Term : sidar_match(Profile, Document, Term) }.

%- The keywords that they share.
matched(Profile, Document, none, Term) :- sidar_match(Profile, Document, Term).

%- Every code is an interest.
interest(Profile, Term) :- interest_code(Profile, Code), code_term(Code, Term).

%- So is one that no document has yet.
interest(Profile, Code) :- interest_code(Profile, Code), not code_term(Code, _).

%- The supervisor gets a copy.
route(Supervisor, Document, Profile) :-
    wanted(Profile, Document), supervisor(Profile, Supervisor), not on_list(Document, Supervisor).

%! {Document} goes to {Supervisor} as a copy, under profile {Other}.
outcome(Profile, Document) :-
    profile(Profile, Supervisor, _, _), supervisor(Other, Supervisor), route(Supervisor, Document, Other),
    not wanted(Profile, Document).

%- A document is taken if any reader's profile selects it.
taken(Document) :-
    scored(Profile, Document, _, _), profile(Profile, Reader, _, _), Reader != "", not paused(Profile).

%- One that nobody takes goes to the Technical Information Department.
notice("TID", Document, "TID", none, 0) :-
    sidar_document(Document), considered(Document), not taken(Document), not sent("TID", Document, _, _).

%- A selection card is punched for each notice under a SIDAR profile, be it a supervisor's copy,
selection_card(Document, Reader) :-
    notice(Reader, Document, Profile, _, _), profile(Profile, _, _, sidar), sidar_document(Document).
%- and for each document that nobody takes.
selection_card(Document, "TID") :- notice("TID", Document, "TID", _, _).

% The card as it was punched, which a selection card copies.
#defined bibliography_card/2.

% ---- NOTIFY

% A periodical's name, current volume and issue, and issues a volume; a document's volume and issue.
#defined journal_master/5.
#defined standing_order/2.
#defined in_issue/3.

%- The documents of this run.
accessioned(Document) :- sidar_document(Document), considered(Document).

%- The codes that mark a patent, in place of a journal's.
country("US"; "USA"; "GB"; "UK"; "BRIT"; "GER"; "DE"; "FR"; "BELG"; "NETH"; "ITAL"; "JAP"; "JP";
        "CAN"; "SWIS"; "USSR"; "ISR"; "EP"; "WO").

%- A book is catalogued in three places,
copy(Document, Copy) :- accessioned(Document), publication_type(Document, "Book"), Copy = 1..3.
%- and anything else in one.
copy(Document, 1) :- accessioned(Document).

%- An author card,
catalog_card(author, Name, Document, Copy) :- copy(Document, Copy), author(Document, Name).
%- a subject card for each keyword,
catalog_card(subject, Term, Document, Copy) :- copy(Document, Copy), indexed(Document, _, Term, _).
%- negated or not,
catalog_card(subject, Term, Document, Copy) :- copy(Document, Copy), negated(Document, Term, _).
%- and a card for a patent's number.
catalog_card(patent, Number, Document, 1) :-
    accessioned(Document), source(Document, Code), country(Code), not journal_master(Code, _, _, _, _),
    detail(Document, pages, Number).

%- A paper from a periodical that the library takes.
from_periodical(Document, Journal) :- source(Document, Journal), journal_master(Journal, _, _, _, _).

%- Any other with an abstract reference is known only by its abstract, and its notice says so.
known_by_abstract(Document, Reference) :-
    detail(Document, abstract_reference, Reference), not from_periodical(Document, _).

%- A paper is in the issue that its card gives,
paper_issue(Document, Journal, Volume, Issue) :-
    accessioned(Document), from_periodical(Document, Journal), in_issue(Document, Volume, Issue).
%- or else in the current one.
paper_issue(Document, Journal, Volume, Issue) :-
    accessioned(Document), from_periodical(Document, Journal), not in_issue(Document, _, _),
    journal_master(Journal, _, Volume, Issue, _).

%- An issue goes round to everyone with a notice of a paper in it,
routing(Journal, Volume, Issue, Reader, Document) :-
    paper_issue(Document, Journal, Volume, Issue), notice(Reader, Document, _, _, _).
%- new or old,
routing(Journal, Volume, Issue, Reader, Document) :-
    paper_issue(_, Journal, Volume, Issue), from_periodical(Document, Journal),
    in_issue(Document, Volume, Issue), sent(Reader, Document, _, _).
%- and to those with a standing order.
routing(Journal, Volume, Issue, Reader, none) :-
    paper_issue(_, Journal, Volume, Issue), standing_order(Journal, Reader).

%- A periodical goes round if it has several standing orders.
goes_round(Journal) :- standing_order(Journal, Reader), standing_order(Journal, Other), Reader < Other.

%- A volume is under way if an earlier run had a paper from it.
volume_under_way(Journal, Volume) :-
    from_periodical(Document, Journal), in_issue(Document, Volume, _), not considered(Document).

%- A periodical that is taken for one reader gets a slip for the whole volume, with its first paper.
volume_slip(Journal, Volume, Reader, Issues) :-
    paper_issue(_, Journal, Volume, _), not volume_under_way(Journal, Volume),
    standing_order(Journal, Reader), not goes_round(Journal), journal_master(Journal, _, _, _, Issues).

%- The latest issue of this run, as one number.
latest_issue(Journal, Latest) :-
    paper_issue(_, Journal, _, _), Latest = #max { Volume * 100 + Issue : paper_issue(_, Journal, Volume, Issue) }.

%- The next master card is for the issue after it,
next_master(Journal, Name, Latest / 100, Latest \ 100 + 1, Issues) :-
    latest_issue(Journal, Latest), journal_master(Journal, Name, _, _, Issues), Latest \ 100 < Issues.
%- which may start a volume.
next_master(Journal, Name, Latest / 100 + 1, 1, Issues) :-
    latest_issue(Journal, Latest), journal_master(Journal, Name, _, _, Issues), Latest \ 100 >= Issues.
