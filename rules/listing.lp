% What goes into a printed or punched thesaurus.
%
% Not needed by questions.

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
relation(Term, see, Other) :- see(Term, Other).
%- SEE ALSO.
relation(Term, see_also, Other) :- see_also(Term, Other).
%- Ghost posties.
relation(Term, ghost, Other) :- ghost(Term, Other).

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
