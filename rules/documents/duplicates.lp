% Pairs of documents that may be one, and are left for a person to decide.

%- Two records are in different journals, at different places.
elsewhere(One, Other) :- differ(One, Other, journal), differ(One, Other, Field), Field = (volume; pages).
%- Or they are in different volumes or issues of one, and not on the same pages.
elsewhere(One, Other) :-
    differ(One, Other, Field), Field = (volume; issue), not same_start(One, Other).

%- Nothing settles that two records are different papers.
open_pair(One, Other) :-
    compared(One, Other), not contrary(One, Other, _), not elsewhere(One, Other),
    not differ(One, Other, year), not differ(One, Other, authors).

%- Two records may be one if they have one DOI,
may_be_one(One, Other, 1, doi) :- own_doi(One, Other), not contrary(One, Other, pmid).
%- or one title and year,
may_be_one(One, Other, 2, work) :-
    open_pair(One, Other), telling_title(One, Other), grade(One, Other, title, same), same_year(One, Other).
%- or like titles and the same authors,
may_be_one(One, Other, 3, title) :-
    open_pair(One, Other), like_titles(One, Other), grade(One, Other, length, long), same_authors(One, Other).
%- or one title, the same authors and the same pages, in what may be different issues,
may_be_one(One, Other, 3, title) :-
    telling_title(One, Other), same_authors(One, Other), same_range(One, Other),
    not differ(One, Other, volume), not contrary(One, Other, _).
%- or one place, an author and much of a title,
may_be_one(One, Other, 4, place) :-
    same_place(One, Other), grade(One, Other, title, Grade), Grade != different,
    grade(One, Other, authors, _), not differ(One, Other, authors), not contrary(One, Other, _).
%- or one place and one title, whoever is credited.
may_be_one(One, Other, 4, place) :- same_place(One, Other), telling_title(One, Other), not contrary(One, Other, _).
%- They may be one if they match, but one of them matches a third paper too,
may_be_one(One, Other, 5, match) :- match(One, Other).
%- or if they would match but for their DOIs.
may_be_one(One, Other, 6, other_doi) :-
    one_paper(One, Other), same_place(One, Other), one_title(One, Other), contrary(One, Other, doi),
    not contrary(One, Other, pmid).

%- The documents of two such records,
documents_may_be_one(Document, OtherDocument, Order, Kind) :-
    may_be_one(One, Other, Order, Kind), ends_in(One, Document), ends_in(Other, OtherDocument), Document < OtherDocument.
%- with the lower id first.
documents_may_be_one(Document, OtherDocument, Order, Kind) :-
    may_be_one(Other, One, Order, Kind), ends_in(One, Document), ends_in(Other, OtherDocument), Document < OtherDocument.

%- A user has said that they are different.
settled(Document, OtherDocument) :- kept_apart(One, Other), ends_in(One, Document), ends_in(Other, OtherDocument).

%! {Document} has records that you separated, since others now join them. Separate them again.
rejoined(Document) :- settled(Document, Document).

%- Only the first reason is told.
told_before(Document, Other, Order) :-
    documents_may_be_one(Document, Other, Order, _), documents_may_be_one(Document, Other, Earlier, _), Earlier < Order.

%- The rest are doubtful.
doubtful(Document, Other, Kind) :-
    documents_may_be_one(Document, Other, Order, Kind), not told_before(Document, Other, Order),
    not settled(Document, Other), not settled(Other, Document).
