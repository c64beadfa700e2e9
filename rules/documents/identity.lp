% When two records are one document. A load applies merged_into to the facts that it stores.
%
% An entry is one record as loaded. Its rank is 0 if it is PubMed's own, 1 if the user gave its id,
% and 2 if it is from another export.

#defined entry/3.

% Its pmid, doi, title, report (source and number) and work (title and year), in one spelling each.
% With a DOI come its first page, and each word that may be its first author's surname.
#defined identifier/3.

%- The identifiers that can tell of two records that they are one.
telling(doi; pmid; report; work).

%: mute compared(Entry)

%- PubMed's own records are all different, so a pair needs an entry from elsewhere. It shares its id
compared(Entry) :- entry(Entry, Document, Rank), Rank > 0, entry(Other, Document, _), Other != Entry.
%- or such an identifier.
compared(Entry) :-
    entry(Entry, _, Rank), Rank > 0,
    identifier(Entry, Kind, Value), telling(Kind), identifier(Other, Kind, Value), Other != Entry.

%! a record has the id {Document}.
has_id(Entry, Document) :- entry(Entry, Document, _).

%! a record has the {Kind} {Value}.
has_identifier(Entry, Kind, Value) :- identifier(Entry, Kind, Value).

%- A DOI and title that go with two PMIDs settle nothing.
contested(Doi, Title) :-
    compared(Entry), identifier(Entry, doi, Doi),
    identifier(One, doi, Doi), identifier(One, title, Title), identifier(One, pmid, Pmid),
    identifier(Other, doi, Doi), identifier(Other, title, Title), identifier(Other, pmid, OtherPmid),
    Pmid != OtherPmid.

%- Twins have one DOI and title,
twins(One, Other) :-
    compared(One), identifier(One, doi, Doi), identifier(Other, doi, Doi), One != Other,
    identifier(One, title, Title), identifier(Other, title, Title).
%- both ways.
twins(One, Other) :- twins(Other, One).

%- Their first authors may be one person.
share_author(One, Other) :- twins(One, Other), identifier(One, surname, Word), identifier(Other, surname, Word).

%- Two editorials may have their issue's DOI, but they differ in first author
clash(One, Other) :-
    twins(One, Other), identifier(One, surname, _), identifier(Other, surname, _), not share_author(One, Other).
%- or in first page.
clash(One, Other) :-
    twins(One, Other), identifier(One, page, Page), identifier(Other, page, OtherPage), Page != OtherPage,
    not repaged(One, Other), not repaged(Other, One).

%- Where one vendor gives an article's number, another starts it on page 1. That is no clash, given one
%- first author and a long title.
repaged(One, Other) :- share_author(One, Other), identifier(One, page, "1"), identifier(One, work, _).

%- A record that could be either of two that clash must not join them.
torn(Entry) :-
    clash(One, Other), twins(Entry, One), twins(Entry, Other), not clash(Entry, One), not clash(Entry, Other).

%! two records have the same id.
agree(One, Other) :- compared(One), has_id(One, Document), has_id(Other, Document), One != Other.

%! two records have the same PMID.
agree(One, Other) :-
    compared(One), has_identifier(One, pmid, Pmid), has_identifier(Other, pmid, Pmid), One != Other.

%! two records have the same DOI, and their titles agree.
agree(One, Other) :-
    compared(One), has_identifier(One, doi, Doi), has_identifier(Other, doi, Doi), One != Other,
    identifier(One, title, Title), identifier(Other, title, Title), not contested(Doi, Title),
    not clash(One, Other), not torn(One), not torn(Other).

%! two records have the same source and report number.
agree(One, Other) :-
    compared(One), has_identifier(One, report, Report), has_identifier(Other, report, Report), One != Other.

%- Records that agree are the same,
same(One, Other) :- agree(One, Other).
%- both ways,
same(One, Other) :- agree(Other, One).
%- and through a third.
same(One, Other) :- same(One, Between), same(Between, Other).

%- The better rank comes first,
ahead(One, Other) :- same(One, Other), entry(One, _, Rank), entry(Other, _, OtherRank), Rank < OtherRank.
%- and then the lower id, which puts a PMID before a made one,
ahead(One, Other) :- same(One, Other), entry(One, Id, Rank), entry(Other, OtherId, Rank), Id < OtherId.
%- and then any fixed order.
ahead(One, Other) :- same(One, Other), entry(One, Id, Rank), entry(Other, Id, Rank), One < Other.

%: mute leads(Entry, Document)

%- The first gives the document its id.
leads(Entry, Document) :- same(Entry, Entry), not ahead(_, Entry), entry(Entry, Document, _).

%: mute merged_into(Entry, Document, Place)

%- Its title, authors and so on come from the first record that has them; its terms from all.
merged_into(Entry, Document, Place) :-
    same(Entry, First), leads(First, Document), Place = #count { Other : ahead(Other, Entry) }.

%- An id that a merged document used to have.
alias(Old, Document) :- merged_into(Entry, Document, _), entry(Entry, Old, _), Old != Document.

%- The record that a document is named for,
copy_of(Document, Entry) :- has_id(Entry, Document), not merged_into(Entry, _, _).
%- or the first of several,
copy_of(Document, Entry) :- has_id(Entry, Document), merged_into(Entry, Document, 0).
%- and the others.
copy_of(Document, Entry) :- leads(First, Document), same(First, Entry), First != Entry.

%: public copies(Document, Count) {Document} {comes|does not come} from [{Count}|any] records.

%! the number of records that {Document} comes from is {Count}.
copies(Document, Count) :- document(Document), Count = #count { Entry : copy_of(Document, Entry) }, Count > 0.

%! {Document} comes from punched cards, which are not counted as records.
copies(Document, 0) :- document(Document), not copy_of(Document, _).

#defined decided/3.
