% What the parts of a PubMed or Ovid strategy mean. A strategy is translated to facts that say what
% each numbered part seeks, and to rules that join the parts:
%
%     seek_term(1, "Asthma").  seek_as(1, exploded).
%     seek_words(2, "ti", "wheez*").  scope_field("ti", title).
%     hit(D) :- satisfies(D, 1), not satisfies(D, 2).
%
% This file says when a document satisfies a part. phrases.lp finds where words stand.

% ---- What a part seeks. The translation states these facts; docs/strategies.md lists the ways.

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

%: open satisfies(Document, Part) {Document} {satisfies|does not satisfy} part {Part}.

% ---- The headings and subheadings that a part seeks

%- A part seeks the heading that it names.
sought_heading(Part, Term) :- seek_term(Part, Term).

%- A term without a tag also seeks the heading that it maps to.
sought_heading(Part, Term) :- mapping(Part, _, Term).

%! "{Phrase}" maps to the heading {Term}.
mapping(Part, Phrase, Term) :-
    seek_as(Part, mapped), seek_words(Part, _, Phrase), phrase_key(Phrase, Key), term_meant(Key, Term).

%: mute explodes(Part)
%- A part that is exploded takes in the narrower headings too,
explodes(Part) :- seek_as(Part, exploded).

%- and a term without a tag is always exploded.
explodes(Part) :- seek_as(Part, mapped).

%- A part seeks the subheading that it names,
sought_role(Part, Role) :- seek_role(Part, Role).

%! the subheading {Role} includes {Narrower}.
sought_role(Part, Narrower) :-
    seek_role(Part, Role), seek_as(Part, roles_exploded), narrower_role(Narrower, Role).

% ---- Headings. What it is to be indexed with one, or about it, is in documents/posting.lp.

%- Asthma/ finds the documents that are indexed with Asthma itself.
has_heading(Document, Part, Term) :-
    sought_heading(Part, Term), not explodes(Part), not seek_role(Part, _), indexed(Document, _, Term, _).

%- exp Asthma/ finds all that are about it.
has_heading(Document, Part, Term) :-
    sought_heading(Part, Term), explodes(Part), not seek_role(Part, _), about(Document, Term).

%- Asthma/dt needs the subheading on that very heading,
has_heading(Document, Part, Term) :-
    sought_heading(Part, Term), not explodes(Part), sought_role(Part, Role), indexed(Document, _, Term, Role).

%- and exp Asthma/dt needs it on that heading or a narrower one.
has_heading(Document, Part, Term) :-
    sought_heading(Part, Term), explodes(Part), sought_role(Part, Role), posted(Document, _, Term, Role).

%- The heading is enough, unless it must be a major topic.
satisfies(Document, Part) :- has_heading(Document, Part, _), not seek_as(Part, major).

%- *Asthma/ also needs a star on the heading.
satisfies(Document, Part) :-
    seek_as(Part, major), not explodes(Part), has_heading(Document, Part, Term), starred_term(Document, Term).

%- exp *Asthma/ needs a star on it or on a narrower heading,
satisfies(Document, Part) :-
    seek_as(Part, major), explodes(Part), sought_heading(Part, Term), not seek_role(Part, _),
    major(Document, Term).

%- and exp *Asthma/dt needs the star and the subheading on one and the same heading.
satisfies(Document, Part) :-
    seek_as(Part, major), explodes(Part), sought_heading(Part, Term), sought_role(Part, Role),
    major_in_role(Document, Term, Role).

%- A subheading that is sought by itself may be on any heading.
satisfies(Document, Part) :- sought_role(Part, Role), not seek_term(Part, _), indexed(Document, _, _, Role).

% ---- Words in a title, an abstract or a keyword. A scope lists the fields that a part searches.

%- A single word may stand anywhere in a field of the scope.
satisfies(Document, Part) :- lone_word(Part, Field, Word), has_word(Document, Field, Word).

%- The word of a part that has only one, in each form that fits its wildcards.
lone_word(Part, Field, Word) :-
    seek_words(Part, Scope, Phrase), phrase_length(Phrase, 1), phrase_word(Phrase, 1, Word),
    scope_field(Scope, Field).

%- A phrase, or words near one another, must stand within one field of the scope.
satisfies(Document, Part) :- in_text(Document, Part, _, _, _).

%! its {Field} has what part {Part} seeks, from word {First} to word {Last}.
in_text(Document, Part, Field, First, Last) :-
    scope_field(Scope, Field), worded(Document, Field, First, Last, Part, Scope).

% ---- Words in a label: a heading, a publication type, an author's name and the like

%- A document is found if it bears a label that fits, of a kind that the scope covers.
satisfies(Document, Part) :- in_label(Document, Part, _, _).

%! {Zone}: {Label}.
in_label(Document, Part, Zone, Label) :-
    label_fits(Part, Scope, Label), scope_field(Scope, Zone), bears(Document, Zone, Label).

% Ovid also takes a heading such as Letter/ for the publication type of that name.
%! publication type: {Type}.
in_label(Document, Part, publication_type, Type) :- type_fits(Part, Type), publication_type(Document, Type).

%- The words may stand anywhere in the label,
label_fits(Part, Scope, Label) :-
    worded(Label, label, _, _, Part, Scope), not seek_as(Part, whole), not seek_as(Part, leading).

%- or must start it, as an author's surname does,
label_fits(Part, Scope, Label) :- seek_as(Part, leading), worded(Label, label, 1, _, Part, Scope).

%- or must be all of it.
label_fits(Part, Scope, Label) :-
    seek_as(Part, whole), worded(Label, label, 1, Last, Part, Scope), label_length(Label, Last).

%! the publication type {Type} is under {Term}.
label_fits(Part, Scope, Type) :-
    seek_as(Part, exploded), seek_words(Part, Scope, Phrase), phrase_key(Phrase, Key),
    term_meant(Key, Term), posts_on(Narrower, Term), folded(Narrower, TypeKey), type_for(TypeKey, Type).

%- The publication types that have the name of a heading that the part covers.
type_fits(Part, Type) :-
    seek_as(Part, typed), covered_heading(Part, Term), folded(Term, Key), type_for(Key, Type).

%- A part covers the heading that it seeks,
covered_heading(Part, Term) :- sought_heading(Part, Term).

%! {Narrower} is under {Term}, which is exploded.
covered_heading(Part, Narrower) :- sought_heading(Part, Term), explodes(Part), posts_on(Narrower, Term).

% ---- Dates and whole records. A date is YYYYMMDD, with 00 for a month or day that is not known.

%- A date of the kind that is sought lies in the range.
satisfies(Document, Part) :-
    seek_dates(Part, Event, From, To), date(Document, Event, Date), From <= Date, Date <= To.

%- PubMed counts an electronic date as a date of publication too, unless it is later than print.
satisfies(Document, Part) :-
    seek_as(Part, electronic), seek_dates(Part, published, From, To),
    date(Document, electronic, Date), From <= Date, Date <= To,
    date(Document, published, Print), Date <= Print.

%! {Document} has an abstract.
satisfies(Document, Part) :- seek_as(Part, abstracted), text(Document, abstract, _).

%! {Document} is the record that is named.
satisfies(Document, Part) :- seek_document(Part, Document), document(Document).

%! every record is found.
satisfies(Document, Part) :- seek_as(Part, everything), document(Document).
