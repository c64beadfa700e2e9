% Validation and synonym exchange: from what an indexer or a searcher wrote to the term it means.

% A term as written on a document. The hint is the section on a Goodrich card, the descriptor's
% identifier in PubMed's XML, the whole of a CSV keyword that has a slash, code for one of SIDAR's
% keyword codes, and otherwise none.
%: assigned(Document, Link, Written, Hint, WrittenRole)
#defined assigned/5.

% String work: the key of as much of a label as an index card can hold.
#defined card_key/2.

#defined slashed/1.
#defined role_heading/1.
#defined role_synonym/2.

%: kept written(Written, Hint)

%- Each way of writing a term is validated once, however many documents have it.
written(Written, Hint) :- assigned(_, _, Written, Hint, _).

% ---- Valid terms

%: kept known_as(Key, Name)

%- A term is known by its name,
known_as(Key, Name) :- name_key(Key, Name).

%- and by its entry terms.
known_as(Key, Term) :- entry_label(Label, Term), folded(Label, Key).

%: kept whole_keyword(Written, Hint, Name)

%- A keyword such as Input/Output is no term and role, if the thesaurus has the whole of it.
whole_keyword(Written, Keyword, Term) :-
    written(Written, Keyword), slashed(Keyword), folded(Keyword, Key), known_as(Key, Name),
    preferred(Name, Term).

%- An identifier outlasts any change of label.
pinned(Written, Concept, Name) :- written(Written, Concept), named(Concept, Name).

%- An index card names a term of its own section, compared on 54 characters.
pinned(Written, Section, Name) :-
    written(Written, Section), folded(Written, Key), card_key(Label, Key),
    label(Concept, Label), scope(Concept, Section), named(Concept, Name).

%- Goodrich's sections.
section(0..9).

%- A card for one section cannot mean a term of another.
barred(Section, Name) :-
    section(Section), named(Concept, Name), scope(Concept, Other), section(Other).

%: kept validated(Written, Hint, Name)

%- What is pinned down is valid.
validated(Written, Hint, Name) :- pinned(Written, Hint, Name).

%- Anything else is looked up by its label.
validated(Written, Hint, Name) :-
    written(Written, Hint), not pinned(Written, Hint, _), not whole_keyword(Written, Hint, _),
    folded(Written, Key), known_as(Key, Name), not barred(Hint, Name).

% ---- Terms that the thesaurus lacks. They are kept as written, so they can still be searched.

%- Written, but not validated.
unmatched(Written, Hint, Key) :-
    written(Written, Hint), not validated(Written, Hint, _), not whole_keyword(Written, Hint, _),
    folded(Written, Key).

%- Spellings that differ only in case are one term, under the last in sorting order.
respelled(Written) :- unmatched(Written, _, Key), unmatched(Other, _, Key), Other > Written.

%- That spelling.
unmatched_spelling(Key, Spelling) :- unmatched(Spelling, _, Key), not respelled(Spelling).

%: kept free_term(Written, Hint, Name)

%- It goes by its spelling,
free_term(Written, Hint, Spelling) :-
    unmatched(Written, Hint, Key), not known_as(Key, _), unmatched_spelling(Key, Spelling).

%- or, if only another section has it, by its spelling and its own section.
free_term(Written, Section, Name) :-
    unmatched(Written, Section, Key), known_as(Key, _), qualified(Written, Section, Name).

%: kept reads_as(Written, Hint, Name)

%- A valid term is exchanged for its preferred term.
reads_as(Written, Hint, Term) :- validated(Written, Hint, Name), preferred(Name, Term).

%- Any other stays as it is.
reads_as(Written, Hint, Term) :- free_term(Written, Hint, Term).

%- There is a thesaurus if anything is named.
has_thesaurus :- named(_, _).

%: public term(Term) {Term} {is|is not} a preferred term.

%! {Term} is a preferred term.
term(Term) :- preferred(_, Term), not retired(Term).

%! {Term} is a keyword, and there is no thesaurus.
term(Term) :- free_term(_, _, Term), not has_thesaurus.

%: public invalid(Term) {Term} {is|is not} an invalid term.

%! {Term} is used in indexing, but the thesaurus lacks it.
invalid(Term) :- free_term(_, Hint, Term), Hint != code, has_thesaurus.

%! "{Written}" could be any of several terms.
ambiguous(Written) :- validated(Written, Hint, Name), validated(Written, Hint, Other), Name < Other.

% ---- Roles

%- A role is known by its name,
role_name_key(Key, Role) :- role_heading(Role), folded(Role, Key).

%: kept role_key(Key, Role)

%- which comes first,
role_key(Key, Role) :- role_name_key(Key, Role).

%- and by its abbreviation and entry terms.
role_key(Key, Role) :- role_synonym(Role, Label), folded(Label, Key), not role_name_key(Key, _).

%: kept mute written_role(Written)

%- Each way of writing a role.
written_role(Written) :- assigned(_, _, _, _, Written).

%- A known role, however it is written.
known_role(Written, Role) :- written_role(Written), folded(Written, Key), role_key(Key, Role).

%: kept role_reads_as(Written, Role)

%- It reads as that role.
role_reads_as(Written, Role) :- known_role(Written, Role).

%- Any other role, such as a number, stays as it is.
role_reads_as(Written, Written) :- written_role(Written), not known_role(Written, _).

% ---- Labels in a question. Each is looked up by its key, as the sort of its argument requires:
% an argument of the sort Author by author_for, and so on.

%: kept term_for(Key, Name)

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

%- or the entry term that it spells.
label_for(Key, Label) :- entry_term(_, Label), folded(Label, Key).

%- A role's label stands for the role,
role_for(Key, Role) :- role_key(Key, Role).

%- whether or not it is a known one.
role_for(Key, Role) :- role_reads_as(Written, Role), folded(Written, Key).

%- An author's name stands for each of its spellings,
author_for(Key, Name) :- byline(_, _, Name), folded(Name, Key).
%- and so does a source's,
source_for(Key, Name) :- source(_, Name), folded(Name, Key).
%- a publication type's,
type_for(Key, Name) :- publication_type(_, Name), folded(Name, Key).
%- a substance's,
substance_for(Key, Name) :- substance(_, Name), folded(Name, Key).
%- a language's
language_for(Key, Name) :- language(_, Name), folded(Name, Key).
%- and a project's.
project_for(Key, Name) :- project(_, Name), folded(Name, Key).

% ---- Labels in a profile

%- A term as a profile spells it.
spells(Written, Term) :- folded(Written, Key), term_for(Key, Term).

%- A role as a profile spells it,
spells_role(Written, Role) :- folded(Written, Key), role_for(Key, Role).
%- or gives its number.
spells_role(Number, Number) :- role_reads_as(Number, Number).
%- No role at all.
spells_role(none, none).
