% SIDAR's retrieval: keywords with roles, negated keywords and negated roles.

% A keyword with a zero punch over its role. WATER V is a concept of its own, "non-aqueous solvent".
#defined negated_code/3.

%- Its code is validated like any other.
written(Written, code) :- negated_code(_, Written, _).

%: public negated(Document, Term, Role) {Document} {has|does not have} the negated keyword {Term}[, role {Role}].

%! {Document} has the negated keyword {Term}, role {Role}.
negated(Document, Term, Role) :- negated_code(Document, Written, Role), reads_as(Written, code, Term).

%: public in_role(Document, Term, Role) {Document} {has|does not have} {Term}[ in role {Role}].

%- The keyword has that role,
in_role(Document, Term, Role) :- indexed(Document, _, Term, Role).

%! {Document} reviews {Term} in every role.
in_role(Document, Term, Role) :- indexed(Document, _, Term, none), Role = 1..9.

%: public in_other_role(Document, Term, Role) {Document} {has|does not have} {Term} in a role other than {Role}.

%! {Document} has {Term} in a role other than {Role}.
in_other_role(Document, Term, Role) :- indexed(Document, _, Term, Other), Role = 1..9, Other != Role.
