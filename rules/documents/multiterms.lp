% Hercules' Multiterms. Each is a link, and its subjects are indexed with their role letters.

% FIBER:GRAPHITE and FIBER,WOVEN are specifics of FIBER. An editor may name others.
#defined specific_subject/2.
#defined abbreviation/2.

%: public multiterm(Document, Link) {Document} {has|does not have} [the Multiterm {Link}|any Multiterm].
#defined multiterm/2.

%- A generic subject can be searched for, though no document has it by itself.
written(Generic, code) :- specific_subject(_, Generic).

%! {Specific} is a kind of {Generic}.
within(Specific, Generic) :- specific_subject(Specific, Generic).

%- And so of whatever that is a kind of.
within(Specific, Generic) :- within(Specific, Between), within(Between, Generic).

%! {Document} is posted on {Term}, because its Multiterm {Link} has {Specific}[, role {Role}].
posted_by_subject(Document, Link, Term, Role) :-
    assigned(Document, Link, Specific, code, WrittenRole), within(Specific, Generic),
    reads_as(Generic, code, Term), role_reads_as(WrittenRole, Role).

%- A subject posts on its generics,
posted(Document, Link, Term, Role) :- posted_by_subject(Document, Link, Term, Role).

%! {Document} is posted on {Broader}, because {Term} posts on it.
posted(Document, Link, Broader, Role) :-
    posted_by_subject(Document, Link, Term, Role), posts_on(Term, Broader).

%- In a question, the full form stands for its abbreviation too.
term_for(Key, Term) :- abbreviation(Short, Full), folded(Full, Key), reads_as(Short, code, Term).
