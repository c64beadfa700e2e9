% What stands around a term, for the workbench's page of that term.

%- Its relations of one step, stated or not,
neighbour(Term, broader, Other) :- po(Term, Other).
%- down,
neighbour(Term, narrower, Other) :- gt(Term, Other).
%- across,
neighbour(Term, related, Other) :- rt(Term, Other).
%- onward,
neighbour(Term, related, Other) :- see_also(Term, Other).
%- from its synonyms,
neighbour(Term, synonym, Other) :- sf(Term, Other).
%- and further up.
neighbour(Term, above, Other) :- ghost(Term, Other).

%- The term's own cards or record state a relation,
states(Term, Other) :- card(Term, _, Other).
%- and so does its place in a tree,
states(Term, Other) :- tree_parent(Term, Other).
%- and its list of entry terms.
states(Term, Other) :- entry_label(Other, Term).

%- The terms to count: the one asked for,
counted_term(Term) :- asked_term(Term).
%- and those next to it.
counted_term(Other) :- asked_term(Term), neighbour(Term, Relation, Other), Relation != synonym.

%- The documents about a term, narrower terms included.
term_count(Term, about, Count) :- counted_term(Term), Count = #count{ Document : about(Document, Term) }.
%- Those indexed with the term itself.
term_count(Term, indexed, Count) :- asked_term(Term), Count = #count{ Document : indexed(Document, _, Term, _) }.
%- Those that have it as a major topic.
term_count(Term, major, Count) :- asked_term(Term), Count = #count{ Document : major(Document, Term) }.

%- A top term has narrower terms and no broader one.
top_term(Term) :- gt(Term, _), not po(Term, _).
