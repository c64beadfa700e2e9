% What `thesaurus why` proves, and what it tells when a relation does not hold.

% The two terms and the relation that were asked about. A relation goes by its ISO tag.
#defined asked_relation/3.

%: has_relation(Term, Tag, Other) {Term} {has|does not have} {Tag} {Other}.

%- A broader term may be a direct one,
has_relation(Term, "BT", Other) :- po(Term, Other).
%- or any ancestor.
has_relation(Term, "BT", Other) :- posts_on(Term, Other).
%- So may a narrower term be direct,
has_relation(Term, "NT", Other) :- gt(Term, Other).
%- or at any depth.
has_relation(Term, "NT", Other) :- posts_on(Other, Term).
%- A ghost postie is never direct.
has_relation(Term, "GHOST", Other) :- ghost(Term, Other).
%- RT.
has_relation(Term, "RT", Other) :- rt(Term, Other).
%- SEE ALSO.
has_relation(Term, "SA", Other) :- see_also(Term, Other).
%- USE is one SEE,
has_relation(Term, "USE", Other) :- see(Term, Other).
%- or a chain of them.
has_relation(Term, "USE", Other) :- leads_to(Term, Other).
%! a change note on {Term} says to use {Other} instead.
has_relation(Term, "USE", Other) :- advised(Term, Other).
%- UF is the inverse.
has_relation(Term, "UF", Other) :- has_relation(Other, "USE", Term).

% ---- Why not. Each reason is why_not(Kind, Detail).

%- The question, with NT turned round: is the first term under the second?
asked_under(Term, Other) :- asked_relation(Term, Tag, Other), Tag = ("BT"; "GHOST").
%- NT.
asked_under(Term, Other) :- asked_relation(Other, "NT", Term).

%- And with UF turned round.
asked_use(Term, Other) :- asked_relation(Term, "USE", Other).
%- UF.
asked_use(Term, Other) :- asked_relation(Other, "UF", Term).

%! {Term} has {Other} as a direct broader term, and a ghost postie is never direct.
why_not(direct, Other) :- asked_relation(Term, "GHOST", Other), po(Term, Other).

%! {Term} has {Tag} {Other} instead.
why_not(another, Tag) :- asked_relation(Term, Asked, Other), has_relation(Term, Tag, Other), Tag != "GHOST", Asked != "GHOST".

%! {Term} has no broader term.
why_not(top, Term) :- asked_under(Term, _), not reaches(Term, _).

%! going up from {Term} by way of {Broader} does not lead to {Other}.
why_not(elsewhere, Broader) :-
    asked_under(Term, Other), po(Term, Broader), Broader != Other, not reaches(Broader, Other).

%! {Broader} is under {Other} only at a tree number where {Term} is not under {Broader}.
why_not(other_tree, Broader) :- asked_under(Term, Other), tree_parent(Term, Broader), posts_on(Broader, Other), not reaches(Term, Other).

%: mute reaches(Term, Other)

%- For a proof that need not say so twice.
reaches(Term, Other) :- posts_on(Term, Other).

%! neither entry names the other under RT, and RT does not pass along a chain or down a hierarchy.
why_not(unstated, none) :- asked_relation(_, "RT", _).

%! the entry {Term} does not say so, and SEE ALSO is never derived.
why_not(unstated, none) :- asked_relation(Term, "SA", _).

%! {Term} leads to {OtherTerm} instead.
why_not(led, OtherTerm) :- asked_use(Term, _), has_relation(Term, "USE", OtherTerm).

%! {Term} is no synonym of anything.
why_not(no_synonym, Term) :- asked_use(Term, _), not leads_on(Term).

%: mute leads_on(Term)

%- Whatever it leads to.
leads_on(Term) :- has_relation(Term, "USE", _).
