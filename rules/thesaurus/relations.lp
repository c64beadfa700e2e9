% The thesaurus: what its cards and records state, and all that follows from that.
%
%   PO  post on      a document indexed with the term is also posted on this broader one
%   GT  generic to   the inverse of PO
%   SEE              use this preferred term instead
%   SF  seen from    the inverse of SEE
%   RT  related term, both ways
%   SEE ALSO         a hint to the searcher. It never posts
%   ghost postie     a PO, never printed, to an ancestor that is not a direct PO

% A relation between two concepts, named as above: po, gt, see, sf, rt, see_also or ghost.
#defined stated/3.

% A MeSH descriptor's other labels.
#defined entry_term/2.

%- A stated relation, by name.
card(Term, Relation, Other) :-
    named(Concept, Term), named(OtherConcept, Other), stated(Concept, Relation, OtherConcept).

% MeSH's ASCII files give a related heading, or the one that a substance is mapped to, by label.
#defined related_label/2.
#defined mapped_label/2.

%- A related heading,
card(Term, rt, Other) :- related_label(Concept, Label), named(Concept, Term), heading(Target, Label), named(Target, Other).
%- and a mapped one.
card(Term, po, Other) :- mapped_label(Concept, Label), named(Concept, Term), heading(Target, Label), named(Target, Other).

#defined deprecated/1.

%! {Name} is deprecated.
retired(Name) :- deprecated(Concept), named(Concept, Name).

% ---- Broader and narrower

%: open po(Term, BroaderTerm) {Term} {posts|does not post} directly on {BroaderTerm}.

%! {Term} posts on {Broader}.
po(Term, Broader) :- card(Term, po, Broader).

%! {Term} posts on {Broader}, its parent in the tree.
po(Term, Broader) :- tree_parent(Term, Broader).

%! {Term} posts on {Broader}, because {Broader} is generic to it.
po(Term, Broader) :- gt(Broader, Term).

%: open gt(Term, NarrowerTerm) {Term} {is|is not} generic to {NarrowerTerm}.

%! {Term} is generic to {Narrower}.
gt(Term, Narrower) :- card(Term, gt, Narrower).

%! {Term} is generic to {Narrower}, because {Narrower} posts on it.
gt(Term, Narrower) :- po(Narrower, Term).

% ---- Related terms

%: open rt(Term, RelatedTerm) {Term} {is|is not} related to {RelatedTerm}.

%! {Term} is related to {Other}.
rt(Term, Other) :- card(Term, rt, Other).

%! {Term} is related to {Other}, because {Other} is related to it.
rt(Term, Other) :- rt(Other, Term).

%: open see_also(Label, OtherLabel) the entry {Label} {says|does not say} to see also {OtherLabel}.

%! the entry {Term} says to see also {Other}.
see_also(Term, Other) :- card(Term, see_also, Other).

% ---- Synonyms

%! {Label} is an entry term for {Term}.
entry_label(Label, Term) :- entry_term(Concept, Label), named(Concept, Term).

%: open see(SynonymLabel, Label) {SynonymLabel} {is|is not} a synonym of {Label}.

%! {Synonym} is a synonym of {Term}.
see(Synonym, Term) :- card(Synonym, see, Term).

%- An entry term is a synonym.
see(Synonym, Term) :- entry_label(Synonym, Term).

%! {Synonym} is a synonym of {Term}, because {Term} is seen from it.
see(Synonym, Term) :- sf(Term, Synonym).

%: open sf(Label, SynonymLabel) {Label} {is|is not} seen from {SynonymLabel}.

%! {Term} is seen from {Synonym}.
sf(Term, Synonym) :- card(Term, sf, Synonym).

%! {Term} is seen from {Synonym}, because {Synonym} is its synonym.
sf(Term, Synonym) :- see(Synonym, Term).

%- An entry term is only a label: a term of another thesaurus that is spelt the same stays a term.
refers(Synonym, Term) :- see(Synonym, Term), not entry_label(Synonym, Term).

%- One SEE leads to its term,
leads_to(Synonym, Term) :- refers(Synonym, Term).

%- and on along the chain.
leads_to(Synonym, Term) :- refers(Synonym, Next), leads_to(Next, Term).

%- A synonym is exchanged for the term at the end of its chain. A loop has no end.
exchanged(Synonym, Term) :- leads_to(Synonym, Term), not refers(Term, _).

%- A synonym's preferred term is the one that it is exchanged for.
preferred(Synonym, Term) :- exchanged(Synonym, Term).

%- Any other name is its own.
preferred(Term, Term) :- named(_, Term), not exchanged(Term, _).

% ---- Every broader term

%- A PO passes postings up, unless it only mirrors the tree: see trees.lp.
passes_up(Term, Broader) :- po(Term, Broader), not tree_parent(Term, Broader).

%! {Term} posts on {Broader} by a ghost postie.
passes_up(Term, Broader) :- card(Term, ghost, Broader).

%- Postings go to the term named,
one_step_up(Term, Broader) :- passes_up(Term, Broader), not exchanged(Broader, _).

%- or, if that is a synonym, to its preferred term.
one_step_up(Term, Broader) :- passes_up(Term, Synonym), exchanged(Synonym, Broader).

%: public posts_on(Term, BroaderTerm) {Term} {posts|does not post} on {BroaderTerm}.

%- A term posts on the terms one step up.
posts_on(Term, Broader) :- one_step_up(Term, Broader).

%! {Term} posts on {Broader}, by way of {Between}.
posts_on(Term, Broader) :- one_step_up(Term, Between), posts_on(Between, Broader).

%! {Term} posts on {Broader}, being under it in the tree.
posts_on(Term, Broader) :- placed(Term, Position), under(Position, Above), placed(Broader, Above).

%: public ghost(Term, BroaderTerm) {Term} {has|does not have} a ghost postie to {BroaderTerm}.

%! {Term} has a ghost postie to {Broader}, an ancestor that is not a direct PO.
ghost(Term, Broader) :- posts_on(Term, Broader), not po(Term, Broader), Term != Broader.

% ---- Circles, which a load reports

%! {Term} posts on itself, by way of {Broader}.
posting_cycle(Term) :- one_step_up(Term, Broader), posts_on(Broader, Term).

%! {Synonym} leads back to itself by SEE.
synonym_loop(Synonym) :- leads_to(Synonym, Synonym).
