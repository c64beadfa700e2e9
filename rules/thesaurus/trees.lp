% Hierarchies given as tree numbers, as in MeSH.
%
% A heading may stand at several positions, with other children at each. Eye is under Face in one
% tree and under Sense Organs in another, and only there is Retina under it. So postings climb from
% a position to the positions above it, never from a heading to all its parents' parents.

#defined tree_position/2.
#defined role_position/2.

% String work: a tree number, and the same without its last part.
#defined tree_step/2.

%- A position is under its parent,
under(Position, Parent) :- tree_step(Position, Parent).

%- and under all that its parent is under.
under(Position, Above) :- tree_step(Position, Parent), under(Parent, Above).

%! {Term} is at {Position}.
placed(Term, Position) :- tree_position(Concept, Position), named(Concept, Term).

%- The heading one position up is a parent.
tree_parent(Term, Parent) :-
    placed(Term, Position), tree_step(Position, Above), placed(Parent, Above).

%! the role {Role} is at {Position}.
role_placed(Role, Position) :- role_position(Role, Position).

%! the role {Broader} includes {Role}.
narrower_role(Role, Broader) :-
    role_placed(Role, Position), under(Position, Above), role_placed(Broader, Above).
