% What the parts of a PubMed or Ovid strategy mean. A strategy is translated to facts that say what
% each numbered part seeks, and to rules that join the parts:
%
%     seek_term(1, "Asthma").  seek_as(1, exploded).
%     seek_words(2, "ti", "wheez*").  scope_field("ti", title).
%     hit(D) :- satisfies(D, 1), not satisfies(D, 2).

%: open seeks seek_term(Part, Term) part {Part} {seeks|does not seek} the heading {Term}.
#defined seek_term/2.

%: open seeks seek_role(Part, Role) part {Part} {seeks|does not seek} [the subheading {Role}|a subheading].
#defined seek_role/2.

%: open seek_words(Part, Scope, Phrase) part {Part} {seeks|does not seek} "{Phrase}".
#defined seek_words/3.

%: open seek_near(Part, Scope, Left, Right, Between) part {Part} {seeks|does not seek} part {Left} and then part {Right}, with at most {Between} words between.
#defined seek_near/5.

%: open seek_dates(Part, Event, From, To) part {Part} {seeks|does not seek} {Event} dates from {From} to {To}.
#defined seek_dates/4.

%: open seek_document(Part, Id) part {Part} {seeks|does not seek} the record {Id}.
#defined seek_document/2.

%: open mute seek_as(Part, Way) part {Part} {is|is not} {Way}.
#defined seek_as/2.

%: open mute scope_field(Scope, Zone) the scope {Scope} {covers|does not cover} {Zone}.
#defined scope_field/2.

%: public satisfies(Document, Part) {Document} {satisfies|does not satisfy} part {Part}.

% ---- Headings and subheadings

%- A heading stands for itself,
term_fits(Part, Term) :- seek_term(Part, Term).

%! {Narrower} is under {Term}, which is exploded.
term_fits(Part, Narrower) :- seek_term(Part, Term), seek_as(Part, exploded), posts_on(Narrower, Term).

%! "{Phrase}" maps to the heading {Term}.
term_fits(Part, Term) :- mapping(Part, Phrase, Term).

%! {Narrower} is under {Term}, to which "{Phrase}" maps.
term_fits(Part, Narrower) :- mapping(Part, Phrase, Term), posts_on(Narrower, Term).

%- An untagged term maps to the heading that it names, or of which it is an entry term.
mapping(Part, Phrase, Term) :-
    seek_as(Part, mapped), seek_words(Part, _, Phrase), phrase_key(Phrase, Key), term_for(Key, Term).

%- A subheading stands for itself,
role_fits(Part, Role) :- seek_role(Part, Role).

%! the subheading {Role} includes {Narrower}.
role_fits(Part, Narrower) :-
    seek_role(Part, Role), seek_as(Part, roles_exploded), narrower_role(Narrower, Role).

%- The document has the heading.
headed(Document, Part, Term, Role) :- term_fits(Part, Term), indexed(Document, _, Term, Role).

%- That is enough if no subheading is sought,
qualified_for(Document, Part, Term) :- headed(Document, Part, Term, _), not seek_role(Part, _).

%- and otherwise the heading must have it.
qualified_for(Document, Part, Term) :- headed(Document, Part, Term, Role), role_fits(Part, Role).

%! {Document} satisfies part {Part} by its heading {Term}.
satisfies(Document, Part) :- qualified_for(Document, Part, Term), not seek_as(Part, major).

%! {Document} satisfies part {Part} by its major heading {Term}.
satisfies(Document, Part) :-
    seek_as(Part, major), qualified_for(Document, Part, Term), starred_term(Document, Term).

%- A subheading sought by itself may be on any heading.
floats(Document, Part, Term, Role) :-
    role_fits(Part, Role), not seek_term(Part, _), indexed(Document, _, Term, Role).

%! {Document} satisfies part {Part} by its subheading {Role}.
satisfies(Document, Part) :- floats(Document, Part, _, Role).

% ---- Words. A holder of words is a document, or a label such as a heading or an author's name.

% String work, done for each run: a phrase's key and its number of words; the words that fit each of
% its places, wildcards and all; and where in a label those words stand, and how many it has.
#defined phrase_key/2.
#defined phrase_length/2.
#defined phrase_word/3.
#defined label_word/3.
#defined label_length/2.

%: bears(Document, Zone, Name)

%! {Document} has the heading {Term}.
bears(Document, heading, Term) :- indexed(Document, _, Term, _).
%! {Document} has the subheading {Role}.
bears(Document, subheading, Role) :- indexed(Document, _, _, Role), Role >= "".
%- Its other labels are as they were loaded.
bears(Document, Zone, Name) :- lists(Document, Zone, Name).

%- Publication types,
lists(Document, publication_type, Type) :- publication_type(Document, Type).
%- substances,
lists(Document, substance, Name) :- substance(Document, Name).
%- languages,
lists(Document, language, Name) :- language(Document, Name).
%- authors,
lists(Document, author, Name) :- byline(Document, _, Name).
%- and the journal, in short
lists(Document, source, Name) :- source(Document, Name).
%- and in full.
lists(Document, source, Name) :- detail(Document, journal, Name).

%- Labels are split into words only if their zone is searched: the headings in use,
label_searched(Term) :- scope_field(_, heading), reads_as(_, _, Term).
%- those with a slash too,
label_searched(Term) :- scope_field(_, heading), whole_keyword(_, _, Term).
%- the subheadings,
label_searched(Role) :- scope_field(_, subheading), role_reads_as(_, Role).
%- and the rest.
label_searched(Name) :- scope_field(_, Zone), lists(_, Zone, Name).

%- The words that wildcards are tried on.
vocabulary(Word) :- word(_, _, _, Word).

%- A single word needs no positions.
lone_word(Part, Field, Word) :-
    seek_words(Part, Scope, Phrase), phrase_length(Phrase, 1), phrase_word(Phrase, 1, Word),
    scope_field(Scope, Field).

%! {Document} satisfies part {Part} in its {Field}.
satisfies(Document, Part) :- lone_word(Part, Field, Word), has_word(Document, Field, Word).

%- The operands of a proximity,
operand(Part, Left) :- seek_near(Part, _, Left, _, _).
%- on either side.
operand(Part, Right) :- seek_near(Part, _, _, Right, _).

%- Positions matter to a phrase of several words,
placed_phrase(Part, Phrase) :- seek_words(Part, _, Phrase), phrase_length(Phrase, Length), Length > 1.
%- and to an operand.
placed_phrase(Part, Phrase) :- operand(_, Part), seek_words(Part, _, Phrase).

%- A document has some word for a place of such a phrase.
fills(Document, Phrase, Place) :-
    placed_phrase(_, Phrase), phrase_word(Phrase, Place, Word), has_word(Document, _, Word).

%- It can have the phrase only if it fills every place,
may_hold(Document, Part) :-
    placed_phrase(Part, Phrase), phrase_length(Phrase, Length), fills(Document, Phrase, 1),
    Length <= #count { Place : fills(Document, Phrase, Place) }.
%- and a proximity only if it can have both operands.
may_hold(Document, Part) :- seek_near(Part, _, One, Other, _), may_hold(Document, One), may_hold(Document, Other).

%- A phrase that is sought in some field,
scoped(Part) :- seek_words(Part, Scope, _), scope_field(Scope, _).
%- or a proximity,
scoped(Part) :- seek_near(Part, Scope, _, _, _), scope_field(Scope, _).

%- has those documents as its candidates,
candidate(Document, Part) :- scoped(Part), may_hold(Document, Part).
%- and hands them on to its operands.
candidate(Document, Operand) :- candidate(Document, Part), operand(Part, Operand), may_hold(Document, Operand).

% The documents that the user asks after, and whether the run is about those alone.
#defined asked_document/1.
#defined only_asked/0.

%: mute word_sought(Document, Word)

%- Positions are read for the candidates' words,
word_sought(Document, Word) :-
    candidate(Document, Part), placed_phrase(Part, Phrase), phrase_word(Phrase, _, Word),
    has_word(Document, _, Word), not only_asked.
%- and for all the words sought in a document that is to be explained.
word_sought(Document, Word) :- asked_document(Document), phrase_word(_, _, Word).

%- Where they are in documents,
occurs(Document, Field, Position, Word) :- word_sought(Document, Word), word(Document, Field, Position, Word).

%- and in labels.
occurs(Label, label, Position, Word) :- label_word(Label, Position, Word).

%- A phrase starts with its first word,
begun(Holder, Field, First, First, Phrase, 1) :-
    phrase_word(Phrase, 1, Word), occurs(Holder, Field, First, Word).

%- and goes on a word at a time.
begun(Holder, Field, First, Next, Phrase, Place) :-
    begun(Holder, Field, First, Last, Phrase, Before), Place = Before + 1, Next = Last + 1,
    phrase_word(Phrase, Place, Word), occurs(Holder, Field, Next, Word).

%- The stretch of words that a phrase takes up.
phrase_at(Holder, Field, First, Last, Part) :-
    seek_words(Part, _, Phrase), phrase_length(Phrase, Length),
    begun(Holder, Field, First, Last, Phrase, Length).

%- An operand's stretch is a phrase's,
stretch(Holder, Field, First, Last, Part) :- operand(_, Part), phrase_at(Holder, Field, First, Last, Part).

%- or runs from one of its own operands to the other.
stretch(Holder, Field, First, Last, Part) :-
    seek_near(Part, _, One, Other, Between),
    stretch(Holder, Field, First, End, One), stretch(Holder, Field, Start, Last, Other),
    End < Start, Start - End - 1 <= Between.

%- Words are found as a phrase,
worded(Holder, Field, First, Last, Part, Scope) :-
    seek_words(Part, Scope, _), phrase_at(Holder, Field, First, Last, Part).

%- or near one another.
worded(Holder, Field, First, Last, Part, Scope) :-
    seek_near(Part, Scope, _, _, _), stretch(Holder, Field, First, Last, Part).

%- They count in a field that the scope covers.
in_text(Document, Part, Field, First, Last) :-
    scope_field(Scope, Field), worded(Document, Field, First, Last, Part, Scope).

%! {Document} satisfies part {Part} in its {Field}.
satisfies(Document, Part) :- in_text(Document, Part, Field, _, _).

%- In a label they may stand anywhere,
label_fits(Part, Scope, Label) :-
    worded(Label, label, _, _, Part, Scope), not seek_as(Part, whole), not seek_as(Part, leading).

%- or must start it, as an author's surname,
label_fits(Part, Scope, Label) :- seek_as(Part, leading), worded(Label, label, 1, _, Part, Scope).

%- or must be all of it.
label_fits(Part, Scope, Label) :-
    seek_as(Part, whole), worded(Label, label, 1, Last, Part, Scope), label_length(Label, Last).

%! the publication type {Type} is under {Term}.
label_fits(Part, Scope, Type) :-
    seek_as(Part, exploded), seek_words(Part, Scope, Phrase), phrase_key(Phrase, Key),
    term_for(Key, Term), posts_on(Narrower, Term), folded(Narrower, TypeKey), type_for(TypeKey, Type).

%- Ovid takes a publication type that is written as a heading.
type_fits(Part, Type) :-
    seek_as(Part, typed), term_fits(Part, Term), folded(Term, Key), type_for(Key, Type).

%: in_label(Document, Part, Zone, Label)

%! {Document} has the publication type {Type}.
in_label(Document, Part, publication_type, Type) :- type_fits(Part, Type), publication_type(Document, Type).

%- The document bears such a label, in a zone that the scope covers.
in_label(Document, Part, Zone, Label) :-
    label_fits(Part, Scope, Label), scope_field(Scope, Zone), bears(Document, Zone, Label).

%! {Document} satisfies part {Part} by its {Zone} "{Label}".
satisfies(Document, Part) :- in_label(Document, Part, Zone, Label).

%! {Document} has an abstract, as part {Part} asks.
satisfies(Document, Part) :- seek_as(Part, abstracted), text(Document, abstract, _).

% ---- Dates and identifiers. A date lacks its day, or its month too, where those are 00.

%- A date in the range that is sought.
dated(Document, Part, Date) :-
    seek_dates(Part, Event, From, To), date(Document, Event, Date), From <= Date, Date <= To.

%- PubMed counts an electronic date too, unless it is later than print.
dated(Document, Part, Date) :-
    seek_as(Part, electronic), seek_dates(Part, published, From, To),
    date(Document, electronic, Date), From <= Date, Date <= To,
    date(Document, published, Print), Date <= Print.

%! {Document} satisfies part {Part} by its date {Date}.
satisfies(Document, Part) :- dated(Document, Part, Date).

%! {Document} is the record that part {Part} names.
satisfies(Document, Part) :- seek_document(Part, Document), document(Document).
