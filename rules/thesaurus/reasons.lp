% What `thesaurus why` proves, and what it tells when a relation does not hold.

% The two terms and the relation that were asked about. A relation goes by its ISO tag.
#defined asked_relation/3.

%: has_relation(Name, Tag, Other) {Name} {has|does not have} {Tag} {Other}.

%- A broader term may be a direct one,
has_relation(Name, "BT", Other) :- po(Name, Other).
%- or any ancestor.
has_relation(Name, "BT", Other) :- posts_on(Name, Other).
%- So may a narrower term be direct,
has_relation(Name, "NT", Other) :- gt(Name, Other).
%- or at any depth.
has_relation(Name, "NT", Other) :- posts_on(Other, Name).
%- A ghost postie is never direct.
has_relation(Name, "GHOST", Other) :- ghost(Name, Other).
%- RT.
has_relation(Name, "RT", Other) :- rt(Name, Other).
%- SEE ALSO.
has_relation(Name, "SA", Other) :- see_also(Name, Other).
%- USE is one SEE,
has_relation(Name, "USE", Other) :- see(Name, Other).
%- or a chain of them.
has_relation(Name, "USE", Other) :- leads_to(Name, Other).
%! a change note on {Name} says to use {Other} instead.
has_relation(Name, "USE", Other) :- advised(Name, Other).
%- UF is the inverse.
has_relation(Name, "UF", Other) :- has_relation(Other, "USE", Name).

% ---- Why not. Each reason is why_not(Kind, Detail).

%- The question, with NT turned round: is the first term under the second?
asked_under(Name, Other) :- asked_relation(Name, Tag, Other), Tag = ("BT"; "GHOST").
%- NT.
asked_under(Name, Other) :- asked_relation(Other, "NT", Name).

%- And with UF turned round.
asked_use(Name, Other) :- asked_relation(Name, "USE", Other).
%- UF.
asked_use(Name, Other) :- asked_relation(Other, "UF", Name).

%! {Name} has {Other} as a direct broader term, and a ghost postie is never direct.
why_not(direct, Other) :- asked_relation(Name, "GHOST", Other), po(Name, Other).

%! {Name} has {Tag} {Other} instead.
why_not(another, Tag) :- asked_relation(Name, Asked, Other), has_relation(Name, Tag, Other), Tag != "GHOST", Asked != "GHOST".

%! {Name} has no broader term.
why_not(top, Name) :- asked_under(Name, _), not reaches(Name, _).

%! going up from {Name} by way of {Broader} does not lead to {Other}.
why_not(elsewhere, Broader) :-
    asked_under(Name, Other), po(Name, Broader), Broader != Other, not reaches(Broader, Other).

%! {Broader} is under {Other} only at a tree number where {Name} is not under {Broader}.
why_not(other_tree, Broader) :- asked_under(Name, Other), tree_parent(Name, Broader), posts_on(Broader, Other), not reaches(Name, Other).

%: mute reaches(Name, Other)

%- For a proof that need not say so twice.
reaches(Name, Other) :- posts_on(Name, Other).

%! neither entry names the other under RT, and RT does not pass along a chain or down a hierarchy.
why_not(unstated, none) :- asked_relation(_, "RT", _).

%! the entry {Name} does not say so, and SEE ALSO is never derived.
why_not(unstated, none) :- asked_relation(Name, "SA", _).

%! {Name} leads to {Term} instead.
why_not(led, Term) :- asked_use(Name, _), has_relation(Name, "USE", Term).

%! {Name} is no synonym of anything.
why_not(no_synonym, Name) :- asked_use(Name, _), not leads_on(Name).

%: mute leads_on(Name)

%- Whatever it leads to.
leads_on(Name) :- has_relation(Name, "USE", _).
