% What is known of a document, apart from its index terms.

%: public document(Document) {Document} {is|is not} in the library.
#defined document/1.

%: public word(Document, Field, Position, Word) {Document} {has|does not have} the word "{Word}"[ in its {Field}][, at position {Position}].
#defined word/4.

%: public text(Document, Field, Text) {Document} {has|does not have} [the {Field}|any text][ "{Text}"].
#defined text/3.

%: public date(Document, Event, Date) {Document} {has|does not have} [the {Event} date|any date][ {Date}].
#defined date/3.

%: public source(Document, Source) {Document} {appeared|did not appear} in [{Source}|any source].
#defined source/2.

%: public publication_type(Document, Type) {Document} {has|does not have} [the publication type {Type}|any publication type].
#defined publication_type/2.

%: public substance(Document, Substance) {Document} {lists|does not list} [the substance {Substance}|any substance].
#defined substance/2.

%: public language(Document, Language) {Document} {is|is not} in [the language {Language}|any stated language].
#defined language/2.

%: public project(Document, Project) {Document} {belongs|does not belong} to [project {Project}|any project].
#defined project/2.

%: byline(Document, Position, Name)
#defined byline/3.

% The journal's full name, volume, issue, pages and DOI, for exports.
%: detail(Document, Field, Text)
#defined detail/3.

%: public author(Document, Author) {Document} {is|is not} by [{Author}|any named author].

%! {Document} is by {Name}.
author(Document, Name) :- byline(Document, _, Name).

%: public year(Document, Year) {Document} {was|was not} published in [{Year}|a known year].

%! {Document} was published in {Year}.
year(Document, Year) :- date(Document, published, Date), Year = Date / 10000.

% The documents that a load has changed.
%: mute touched(Document)
#defined touched/1.

%! {Document} has two titles: have two documents been given one id?
two_titles(Document) :-
    touched(Document), text(Document, title, Title), text(Document, title, Other), Title < Other.
