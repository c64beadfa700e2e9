% What a label means, wherever a searcher writes it: in a question, a strategy or a profile.
%
% A label is looked up by its key, which is the label without letter case or extra spacing.

% String work: a key, a part of it that vendors write differently, and the key written the other way.
#defined respelt/3.

% String work: the key of a label that a user's rules add to the thesaurus, and that label.
#defined coined/2.

% ---- The keys that the library has

%- A synonym stands for its preferred term.
term_for(Key, Term) :- known_as(Key, Name), preferred(Name, Term).

%- So does a concept's identifier or URI.
term_for(Key, Term) :- heading(Concept, _), folded(Concept, Key), named(Concept, Name), preferred(Name, Term).

%- A term that the thesaurus lacks stands for itself, as written
term_for(Key, Term) :- free_term(Written, _, Term), folded(Written, Key).

%- or as named.
term_for(Key, Term) :- free_term(_, _, Term), folded(Term, Key).

%- Where a synonym is itself the subject, a label stands for the name
label_for(Key, Name) :- name_key(Key, Name).

%- or the entry term that it spells,
label_for(Key, Label) :- entry_term(_, Label), folded(Label, Key).

%- or for the concept whose identifier or URI it is,
label_for(Key, Name) :- heading(Concept, _), folded(Concept, Key), named(Concept, Name).

%- or whose code in a table.
label_for(Key, Name) :- table_code(Concept, Code), folded(Code, Key), named(Concept, Name), not known_as(Key, _).

%- A role's label stands for the role,
role_for(Key, Role) :- role_key(Key, Role).

%- whether or not it is a known one.
role_for(Key, Role) :- role_reads_as(Written, Role), folded(Written, Key).

%- An author's name stands for each of its spellings,
author_for(Key, Name) :- byline(_, _, Name), folded(Name, Key).
%- and so does a source's,
source_for(Key, Name) :- source(_, Name), folded(Name, Key).
%: mute type_for(Key, Type)
%- a publication type's,
type_for(Key, Name) :- publication_type(_, Name), folded(Name, Key).
%- a substance's,
substance_for(Key, Name) :- substance(_, Name), folded(Name, Key).
%- a language's
language_for(Key, Name) :- language(_, Name), folded(Name, Key).
%- and a project's.
project_for(Key, Name) :- project(_, Name), folded(Name, Key).

% ---- What a searcher's label stands for

%- A key that the library has stands for its term.
term_spelt(Key, Term) :- term_for(Key, Term).

%- A label that a user's rules add stands for itself,
term_spelt(Key, Name) :- coined(Key, Name), not term_for(Key, _), not exchanged(Name, _).

%- or, if they make it a synonym, for its preferred term.
term_spelt(Key, Term) :- coined(Key, Name), not term_for(Key, _), exchanged(Name, Term).

%- A label that is spelt in one of those ways means that term.
term_meant(Key, Term) :- term_spelt(Key, Term).

%- Any other label is tried with blanks for its hyphens, so Seat-Belts is Seat Belts.
term_meant(Key, Term) :- respelt(Key, "-", OtherKey), term_spelt(OtherKey, Term), not term_spelt(Key, _).

%- Failing that, its punctuation does not count, so "infant newborn" is Infant, Newborn.
term_meant(Key, Term) :-
    respelt(Key, ",", OtherKey), term_spelt(OtherKey, Term), not term_spelt(Key, _), not unhyphenated(Key).

%- The keys for which the hyphens were enough.
unhyphenated(Key) :- respelt(Key, "-", OtherKey), term_spelt(OtherKey, _).

%- Where a synonym is itself the subject, a key stands for the library's label,
label_meant(Key, Name) :- label_for(Key, Name).

%- or else for the one that a user's rules add.
label_meant(Key, Name) :- coined(Key, Name), not label_for(Key, _).

%- A key that the library has stands for its role.
role_meant(Key, Role) :- role_for(Key, Role).

%- Any other is tried with & for "and", as in "prevention & control".
role_meant(Key, Role) :- respelt(Key, " and ", OtherKey), role_for(OtherKey, Role), not role_for(Key, _).

% ---- Retired terms, which a searcher is told of

%- The keys of a retired term's labels,
retired_for(Key, Name) :- retired(Name), known_as(Key, Name).
%- and of its URI.
retired_for(Key, Name) :- deprecated(Concept), folded(Concept, Key), named(Concept, Name).

%- A searcher's key may be one of those,
retired_meant(Key, Name) :- retired_for(Key, Name).
%- or be respelt as one.
retired_meant(Key, Name) :- respelt(Key, _, OtherKey), retired_for(OtherKey, Name), not term_spelt(Key, _).

%- The searcher hears of each successor,
retirement(Key, Name, Other) :- retired_meant(Key, Name), successor(Name, Other).
%- or that there is none.
retirement(Key, Name, none) :- retired_meant(Key, Name), not successor(Name, _).

% ---- The labels by which a term is suggested for an unknown one. The mark is 1 if it is retired.

%- A term is suggested by its name and synonyms,
label_of(Term, Name) :- preferred(Name, Term).
%- and by their entry terms.
label_of(Term, Label) :- preferred(Name, Term), sf(Name, Label).

%- It is in use,
term_label(Term, Label, 0) :- label_of(Term, Label), not retired(Term).
%- or is retired.
term_label(Term, Label, 1) :- label_of(Term, Label), retired(Term).

% ---- Labels as they stand in a loaded profile

%- A term as a profile spells it.
spells(Written, Term) :- folded(Written, Key), term_meant(Key, Term).

%- A role as a profile spells it,
spells_role(Written, Role) :- folded(Written, Key), role_meant(Key, Role).
%- or gives its number.
spells_role(Number, Number) :- role_reads_as(Number, Number).
%- No role at all.
spells_role(none, none).
