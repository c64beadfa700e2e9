% Generic posting: a document that is indexed with Seat Belts is also found under Safety Devices.
%
% Three predicates build on one another. A document is `indexed` with the terms that its indexer gave
% it. It is `posted` on those and on all their broader terms. It is `about` whatever it is posted on.
% A posting has four parts: a document, a link, a term and a role.
%
% A link groups the terms that belong together, and a role says what part a term plays. A question
% that gives two postings the same link variable is a link-matched coordination:
%
%     posted(D, Link, "Seals", 9), posted(D, Link, "Nitrile Rubber", _)
%
% Where a source has no links or no roles, the argument is none.

% A heading that PubMed stars, on itself or on one of its subheadings.
#defined starred/3.

% ---- Indexed. `assigned` is a term as the record writes it, and validation.lp says what that reads as.

%: open indexed(Document, Link, Term, Role) [link {Link}|{Document}] {is|is not} indexed {Term}[, role {Role}].

%! [link {Link}|{Document}] is indexed {Term}[, role {Role}][, written "{Written!=Term}"].
indexed(Document, Link, Term, Role) :-
    assigned(Document, Link, Written, Hint, WrittenRole),
    reads_as(Written, Hint, Term),
    role_reads_as(WrittenRole, Role).

% A keyword such as Input/Output is one term, with no role, if the thesaurus has the whole of it.
%! {Document} is indexed {Term}.
indexed(Document, Link, Term, none) :-
    assigned(Document, Link, Written, Hint, _), whole_keyword(Written, Hint, Term).

% ---- Posted and about. ../thesaurus/relations.lp says which terms post on which.

%: open posted(Document, Link, Term, Role) [link {Link}|{Document}] {is|is not} posted on {Term}[, role {Role}].

%- A document is posted on the terms that it is indexed with.
posted(Document, Link, Term, Role) :- indexed(Document, Link, Term, Role).

%! {Document} is posted on {Broader}, because {Term} posts on it.
posted(Document, Link, Broader, Role) :-
    indexed(Document, Link, Term, Role),
    posts_on(Term, Broader).

%: open about(Document, Term) {Document} {is|is not} about {Term}.

%- A document is about a term if any of its links is posted on it.
about(Document, Term) :- posted(Document, _, Term, _).

%: open about(Document, Term, Role) {Document} {is|is not} about {Term}[ in the role {Role}].

%- The same, in a given role.
about(Document, Term, Role) :- posted(Document, _, Term, Role).

%! {Document} is about {Term} in the role {Broader}, which includes {Role}.
about(Document, Term, Broader) :- posted(Document, _, Term, Role), narrower_role(Role, Broader).

% ---- Major topics: the headings that an indexer has starred, and their broader terms

%! {Document} has {Term} as a major topic.
starred_term(Document, Term) :- starred(Document, Written, Hint), reads_as(Written, Hint, Term).

%! {Document} has {Term} as a major topic.
starred_term(Document, Term) :- starred(Document, Written, Hint), whole_keyword(Written, Hint, Term).

%: public major(Document, Term) {Document} {has|does not have} {Term} as a major topic.

%- A starred heading is a major topic.
major(Document, Term) :- starred_term(Document, Term).

%! {Document} has {Broader} as a major topic, because {Term} posts on it.
major(Document, Broader) :- starred_term(Document, Term), posts_on(Term, Broader).

%- A starred heading is a major topic in each of its own roles.
major_in_role(Document, Term, Role) :- starred_term(Document, Term), indexed(Document, _, Term, Role).

%! {Document} has {Broader} as a major topic in the role {Role}, because {Term} posts on it.
major_in_role(Document, Broader, Role) :-
    starred_term(Document, Term), indexed(Document, _, Term, Role), posts_on(Term, Broader).
