% What goes into a printed or punched thesaurus.

#defined trade_name/1.

%- Every relation, stated or derived.
relation(Term, sf, Other) :- sf(Term, Other).
%- PO.
relation(Term, po, Other) :- po(Term, Other).
%- GT.
relation(Term, gt, Other) :- gt(Term, Other).
%- RT.
relation(Term, rt, Other) :- rt(Term, Other).
%- SEE.
relation(Term, see, Other) :- see(Term, Other), not namesake(Term, Other).
%- SEE ALSO.
relation(Term, see_also, Other) :- see_also(Term, Other).
%- Ghost posties.
relation(Term, ghost, Other) :- ghost(Term, Other).

%- A concept's other label may be spelt like a preferred term. That term is no cross-reference.
namesake(Label, Term) :-
    entry_label(Label, Term), folded(Label, Key), name_key(Key, Name), term(Name), not card(Label, see, Term).

%- The relations that no card states yet.
new_relation(Term, Relation, Other) :-
    relation(Term, Relation, Other), not card(Term, Relation, Other).

%- Where a term is filed, if it came from cards.
filed(Name, Section, Code, Label) :-
    named(Concept, Name), label(Concept, Label), scope(Concept, Section), term_code(Concept, Code).

%- Terms to be marked as trade names.
trade_named(Name) :- trade_name(Concept), named(Concept, Name).

%- A misspelling is a SEE entry filed after Z: from code 9900000, yet not an X, Y or Z itself.
misspelling(Name) :-
    filed(Name, _, Code, Label), Code >= 9900000, see(Name, _), folded(Label, Key), Key < "x".

% ---- The completed thesaurus

%- All its names have entries,
complete_entry(Name) :- named(_, Name).
%- and so do the labels that only refer to one.
complete_entry(Name) :- relation(Name, _, _).

%- On a card, a namesake would turn the preferred term into a synonym, so a deck leaves it out.
unpunched(Term, sf, Label) :- namesake(Label, Term).

% ---- The thesaurus as loaded

%- A main card or record makes an entry,
loaded_entry(Name) :- heading(Concept, _), named(Concept, Name).
%- and so does a cluster that lacks its main card.
loaded_entry(Name) :- loaded(Name, _, _).

%- Cards are printed as they were punched.
loaded(Term, Relation, Other) :- card(Term, Relation, Other).

%- A thesaurus that did not come on cards has its relations spelt out.
loaded(Term, Relation, Other) :- relation(Term, Relation, Other), not filed(Term, _, _, _),
    not filed(Other, _, _, _).

% ---- As SKOS

%- A preferred or deprecated term is a concept there,
exported(Concept, Name) :- named(Concept, Name), preferred(Name, Name).
%- while a plain synonym is only a label.
exported(Concept, Name) :- named(Concept, Name), deprecated(Concept).
%- A term that only a user's rules name has no identifier but its name.
exported(Name, Name) :- complete_entry(Name), not named(_, Name), not see(Name, _).

%- A concept that did not come from SKOS needs a URI. Its table's code outlasts its label,
minted(Concept, Scope, Code) :- own_code(Concept, Code), scope(Concept, Scope).
%- and any other has its identifier.
minted(Concept, none, Concept) :- exported(Concept, _), not from_skos(Concept), not own_code(Concept, _).
%- So has a synonym with a note.
minted(Concept, none, Concept) :- annotation(Concept, _, _, _), named(Concept, _), not from_skos(Concept), not own_code(Concept, _).

%- Labels from SKOS stay as they were. One that was tidied is an annotation too, as it was written.
exported_label(Name, Kind, Language, Label) :-
    exported(Concept, Name), skos_label(Concept, Kind, Language, Label), not tidied_label(Concept, Kind, Language, Label).
%- Any other concept's name is its preferred label,
exported_label(Name, "prefLabel", "", Name) :- exported(Concept, Name), not from_skos(Concept).
%- and its synonyms are alternatives.
exported_label(Name, "altLabel", "", Label) :-
    exported(Concept, Name), not from_skos(Concept), entry_label(Label, Name).
%- So are those that were terms of their own,
exported_label(Name, "altLabel", "", Synonym) :- exchanged(Synonym, Name), not retired(Synonym), not misspelling(Synonym).
%- and misspellings are hidden.
exported_label(Name, "hiddenLabel", "", Synonym) :- exchanged(Synonym, Name), misspelling(Synonym).

%- The relations between concepts,
exported_relation(Name, Relation, Other) :-
    relation(Name, Relation, Other), Relation != sf, Relation != see, exported(_, Name), exported(_, Other).
%- and a deprecated one's successors.
exported_relation(Name, see, Other) :- retired(Name), refers(Name, Other).

%- What SKOS stated is written again, even of a concept that the thesaurus lacks.
restated(Concept, Relation, Other) :- stated(Concept, Relation, Other), from_skos(Concept).

%- A relation of a synonym has nowhere to go.
unexported(Name, Relation, Other) :-
    card(Name, Relation, Other), Relation != sf, Relation != see, not exported_relation(Name, Relation, Other).
