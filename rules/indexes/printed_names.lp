% The names under which reports print a document, so that a reader can ask about it by one of them.

%- An abstract number is the same at every location,
printed_number(Number, none, Document) :- numbered(Document, Number, _).
%- while each location has control numbers of its own.
printed_number(Number, Location, Document) :- control_number(Document, Location, Number).

%- Luhn's code has the last two digits of the year,
year_digits(Document, Year \ 100) :- year(Document, Year).
%- if that is known.
year_digits(Document, none) :- document(Document), not date(Document, published, _).

%- It starts from the first author,
coded_under(Digits, Author, Document) :- year_digits(Document, Digits), byline(Document, 1, Author).
%- if there is one. Spelling out the code is string work.
coded_under(Digits, "", Document) :- year_digits(Document, Digits), not byline(Document, 1, _).
