% The records that a document comes from, and the ids that it has had.

% What the last load made of merged_into in identity.lp.
%: mute merged(Entry, Document, Rank)
#defined merged/3.

% An id that a record's document had before some load, deletion or decision.
#defined went_by/2.

% How a record that has been compared with another reads.
#defined cites/4.

%- The document that an entry ended in.
ends_in(Entry, Document) :- merged(Entry, Document, _).
%- Usually its own.
ends_in(Entry, Document) :- entry(Entry, Document, _), not merged(Entry, _, _).

%- A document's records, each with its own id.
comes_from(Document, Entry, Id) :- ends_in(Entry, Document), entry(Entry, Id, _).

%- The records of a merged document, as they read.
merged_record(Document, Entry, Id, Title, Authors, Place) :-
    merged(Entry, Document, _), entry(Entry, Id, _), cites(Entry, Title, Authors, Place).

%- The id of a record that has been merged into another is an old id of that document.
alias(Old, Document) :- merged(Entry, Document, _), entry(Entry, Old, _), Old != Document.
%- So is one that it had earlier, unless some record still has that.
alias(Old, Document) :- once_known_as(Old, Document), not entry(_, Old, _), not document(Old).

%- An id that one of a document's records used to go by.
once_known_as(Old, Document) :- went_by(Entry, Old), ends_in(Entry, Document), Old != Document.

%! the record {Id} reads: {Title}[ / {Authors}][ / {Place}]
cited_as(Entry, Id) :- entry(Entry, Id, _), cites(Entry, Title, Authors, Place).

%! a record has the id {Id}.
cited_as(Entry, Id) :- entry(Entry, Id, _), not cites(Entry, _, _, _).

%- A merged record repeats a better one if it has another id than its document,
repeats(Entry) :- merged(Entry, Document, _), entry(Entry, Id, _), Id != Document.
%- or if it is joined to a better one.
repeats(Entry) :- merged(Entry, _, _), follows(Entry).

%- The record that repeats none belongs to its document,
belongs(Entry) :- merged(Entry, _, _), not repeats(Entry).
%! {Id} is one paper with {OtherId}.
belongs(Entry) :- belongs(Other), joined_to(Other, Entry), entry(Entry, Id, _), entry(Other, OtherId, _).

%- A document comes from the record that it is named for,
copy_of(Document, Entry) :- cited_as(Entry, Document), not merged(Entry, _, _).
%- or from all that have been merged as it,
copy_of(Document, Entry) :- merged(Entry, Document, _), cited_as(Entry, _), belongs(Entry).
%! it was merged by the rules that held at the library's last load.
copy_of(Document, Entry) :- merged(Entry, Document, _), cited_as(Entry, _), not belongs(Entry).

%: public copies(Document, Count) {Document} {comes|does not come} from [{Count}|any] records.

%! the number of records that {Document} comes from is {Count}.
copies(Document, Count) :- document(Document), Count = #count { Entry : copy_of(Document, Entry) }, Count > 0.

%! {Document} comes from punched cards, which are not counted as records.
copies(Document, 0) :- document(Document), not copy_of(Document, _).
