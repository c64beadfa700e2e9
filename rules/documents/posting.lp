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

% A star stands on the heading, as in *Asthma/epidemiology, or on one subheading, as in
% Asthma/*drug therapy/epidemiology. That is its Place. A star on the heading is stated once for each
% subheading that is written with it, or with the role none.
%: star(Document, Written, Hint, WrittenRole, Place)
#defined star/5.

% Libraries of formats 1 and 2 kept only that a heading had a star somewhere.
#defined starred/3.

%- A star is where the record put it,
written_star(Document, Written, Hint, Role, Place) :- star(Document, Written, Hint, Role, Place).

%- or, if its place was not kept, may go with any subheading. ../search/gaps.lp says when that matters.
written_star(Document, Written, Hint, Role, unknown) :-
    starred(Document, Written, Hint), assigned(Document, _, Written, Hint, Role).

%! {Document} has {Term} as a major topic.
starred_term(Document, Term) :- written_star(Document, Written, Hint, _, _), reads_as(Written, Hint, Term).

%! {Document} has {Term} as a major topic.
starred_term(Document, Term) :- written_star(Document, Written, Hint, _, _), whole_keyword(Written, Hint, Term).

%- The stars of a term in each of its roles.
star_at(Document, Term, Role, Place) :-
    written_star(Document, Written, Hint, WrittenRole, Place),
    reads_as(Written, Hint, Term), role_reads_as(WrittenRole, Role).

%- A keyword such as Input/Output has no role, so its star is on the term.
star_at(Document, Term, none, heading) :- written_star(Document, Written, Hint, _, _), whole_keyword(Written, Hint, Term).

% As in PubMed, a star on the heading counts for all its subheadings, and one on a subheading for that alone.
%! {Document} has {Term} as a major topic[ in the role {Role}].
starred_role(Document, Term, Role) :- star_at(Document, Term, Role, _).

%: public major(Document, Term) {Document} {has|does not have} {Term} as a major topic.

%- A starred heading is a major topic.
major(Document, Term) :- starred_term(Document, Term).

%! {Document} has {Broader} as a major topic, because {Term} posts on it.
major(Document, Broader) :- starred_term(Document, Term), posts_on(Term, Broader).

%- A heading is a major topic in the roles that are starred.
major_in_role(Document, Term, Role) :- starred_role(Document, Term, Role).

%! {Document} has {Broader} as a major topic in the role {Role}, because {Term} posts on it.
major_in_role(Document, Broader, Role) :- starred_role(Document, Term, Role), posts_on(Term, Broader).
