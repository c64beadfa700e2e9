% What a missed document has instead of what a part of a strategy seeks. `why` tells it, and `repair`
% makes edits of it.
%
% Not needed by questions.

%- Their headings.
own_term(Document, Term) :- asked_document(Document), indexed(Document, _, Term, _).

%- The words of their titles and abstracts.
own_word(Document, Word, Field) :-
    asked_document(Document), word(Document, Field, _, Word), Field = (title; abstract).

%- How many documents have such a heading,
term_spread(Term, Count) :- own_term(_, Term), Count = #count{ Document : indexed(Document, _, Term, _) }.

%- or such a word.
word_spread(Word, Count) :- own_word(_, Word, _), Count = #count{ Document : word(Document, _, _, Word) }.

%: instead(Document, Part, Remedy, What)

%- A narrower heading, where the heading is not exploded.
instead(Document, Part, explode, Narrower) :-
    seek_term(Part, Term), not seek_as(Part, exploded),
    own_term(Document, Narrower), posts_on(Narrower, Term).

%- The heading, but without a star.
instead(Document, Part, unstar, Term) :-
    asked_document(Document), seek_as(Part, major), qualified_for(Document, Part, Term).

%- The heading, but without the subheading.
instead(Document, Part, unqualify, Term) :-
    asked_document(Document), headed(Document, Part, Term, _), not qualified_for(Document, Part, Term).

%- A broader heading.
instead(Document, Part, broader, Broader) :-
    seek_term(Part, Term), posts_on(Term, Broader), own_term(Document, Broader).

%- A heading under the same parent, and not under the one sought.
beside(Document, Part, Parent, Other) :-
    seek_term(Part, Term), po(Term, Parent), own_term(Document, Other), posts_on(Other, Parent),
    Other != Term, not posts_on(Other, Term).

%- That heading is told,
instead(Document, Part, sibling, Other) :- beside(Document, Part, _, Other).

%- and the parent would find it.
instead(Document, Part, parent, Parent) :- beside(Document, Part, Parent, _).

%- A related heading.
instead(Document, Part, related, Related) :-
    seek_term(Part, Term), rt(Term, Related), own_term(Document, Related).

%- The words, but in another field.
instead(Document, Part, field, Field) :-
    asked_document(Document), worded(Document, Field, _, _, Part, Scope), scope_field(Scope, title),
    not scope_field(Scope, Field).

%- The same, where only the abstract was searched.
instead(Document, Part, field, Field) :-
    asked_document(Document), worded(Document, Field, _, _, Part, Scope), scope_field(Scope, abstract),
    not scope_field(Scope, Field).

%- A word of a phrase, somewhere in a field that is searched.
has_place(Document, Part, Phrase, Place) :-
    asked_document(Document), seek_words(Part, Scope, Phrase), scope_field(Scope, Field),
    phrase_word(Phrase, Place, Word), word(Document, Field, _, Word).

%- Its first word,
has_places(Document, Part, Phrase, 1) :- has_place(Document, Part, Phrase, 1).

%- and each up to a later one.
has_places(Document, Part, Phrase, Place) :-
    has_places(Document, Part, Phrase, Before), Place = Before + 1, has_place(Document, Part, Phrase, Place).

%- Every word of the phrase, but apart.
instead(Document, Part, apart, Phrase) :-
    has_places(Document, Part, Phrase, Length), phrase_length(Phrase, Length), Length > 1.

%- A date outside the range.
instead(Document, Part, date, Date) :-
    asked_document(Document), seek_dates(Part, Event, _, _), date(Document, Event, Date).

%- The two operands of a proximity, either way round.
operands(Part, Scope, Left, Right) :- seek_near(Part, Scope, Left, Right, _).
%- The other way.
operands(Part, Scope, Right, Left) :- seek_near(Part, Scope, Left, Right, _).

%- Both operands, but further apart or in the other order.
instead(Document, Part, widen, Between) :-
    asked_document(Document), operands(Part, Scope, One, Other), scope_field(Scope, Field),
    stretch(Document, Field, _, End, One), stretch(Document, Field, Start, _, Other),
    End < Start, Between = Start - End - 1, Between < 98.
