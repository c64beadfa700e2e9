% Pairs of documents that may be one, and are reported but left apart.

%- The document that an entry ended in.
ends_in(Entry, Document) :- merged_into(Entry, Document, _).
%- Usually its own.
ends_in(Entry, Document) :- entry(Entry, Document, _), not merged_into(Entry, _, _).

%- Different DOIs or PMIDs tell two papers apart, whatever their titles.
excused(One, Other, work) :-
    resembles(One, Other, work), identifier(One, Kind, Value), identifier(Other, Kind, OtherValue),
    Value != OtherValue, Kind = (doi; pmid).

%- Two entries with one DOI, or one title and year.
resembles(One, Other, Kind) :-
    compared(One), Kind = (doi; work), identifier(One, Kind, Value), identifier(Other, Kind, Value), One != Other.

%- Those that stay apart though nothing tells them apart, or though they share a DOI.
apart(Document, OtherDocument, Kind) :-
    resembles(One, Other, Kind), not excused(One, Other, Kind),
    ends_in(One, Document), ends_in(Other, OtherDocument), Document != OtherDocument.

%- Each pair once.
doubtful(Document, Other, Kind) :- apart(Document, Other, Kind), Document < Other.
%- In order.
doubtful(Document, Other, Kind) :- apart(Other, Document, Kind), Document < Other.
