% Near misses: what a document has instead of a term that a question wanted.

%: near(Document, Term, OtherTerm)

%! it is indexed with the broader term {Broader}.
near(Document, Term, Broader) :- indexed(Document, _, Broader, _), posts_on(Term, Broader).

%! it is indexed with the narrower term {Narrower}.
near(Document, Term, Narrower) :- indexed(Document, _, Narrower, _), posts_on(Narrower, Term).

%! it is indexed with {Sibling}, a sibling of {Term} under {Parent}.
near(Document, Term, Sibling) :-
    indexed(Document, _, Sibling, _), po(Term, Parent), po(Sibling, Parent), Sibling != Term.

%! it is about the related term {Related}.
near(Document, Term, Related) :- rt(Term, Related), about(Document, Related).

%! it is about {Other}, which the entry {Term} says to see also.
near(Document, Term, Other) :- see_also(Term, Other), about(Document, Other).

%! it has no index terms at all.
near(Document, Term, none) :-
    document(Document), preferred(Term, Term), not assigned(Document, _, _, _, _).
