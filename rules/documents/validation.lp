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

%- Each way of writing a term is validated once, however many documents have it.
written(Written, Hint) :- assigned(_, _, Written, Hint, _).

% ---- Valid terms

%- A term is known by its name,
known_as(Key, Name) :- name_key(Key, Name).

%- and by its entry terms.
known_as(Key, Term) :- entry_label(Label, Term), folded(Label, Key).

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

%- It goes by its spelling,
free_term(Written, Hint, Spelling) :-
    unmatched(Written, Hint, Key), not known_as(Key, _), unmatched_spelling(Key, Spelling).

%- or, if only another section has it, by its spelling and its own section.
free_term(Written, Section, Name) :-
    unmatched(Written, Section, Key), known_as(Key, _), qualified(Written, Section, Name).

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

%- which comes first,
role_key(Key, Role) :- role_name_key(Key, Role).

%- and by its abbreviation and entry terms.
role_key(Key, Role) :- role_synonym(Role, Label), folded(Label, Key), not role_name_key(Key, _).

%: mute written_role(Written)

%- Each way of writing a role.
written_role(Written) :- assigned(_, _, _, _, Written).

%- A known role, however it is written.
known_role(Written, Role) :- written_role(Written), folded(Written, Key), role_key(Key, Role).

%- It reads as that role.
role_reads_as(Written, Role) :- known_role(Written, Role).

%- Any other role, such as a number, stays as it is.
role_reads_as(Written, Written) :- written_role(Written), not known_role(Written, _).
