% Faults in a thesaurus. Each is flaw(Kind, Name, Detail). Those of its relations are here, and the
% others are in label_checks.lp and scheme_checks.lp.

%- How grave each kind is, and how to mend it. Advice is on what a sound thesaurus may do by design.
flaw_kind(cycle, error, "remove one relation of the circle";
          reflexive, error, "remove the relation";
          see_loop, error, "make one of the terms preferred, and remove its SEE";
          dangling, error, "add the missing term, or remove the relation";
          empty_label, error, "give the label some text, or remove it";
          missing_label, error, "give the concept a preferred label";
          several_preferred, error, "keep one preferred label for each language";
          invalid_tag, error, "use a tag such as en or pt-BR";
          mapping_clash, error, "keep either the exact match or the other mapping";
          redundant, warning, "remove the direct relation";
          related_ancestor, warning, "remove the RT";
          one_way, warning, "state the inverse too; `thesaurus derive --new` writes it";
          see_chain, warning, "point the SEE at the preferred term";
          stale_ghost, warning, "remove the ghost postie, or restore the PO that it stood for";
          orphan, warning, "relate it to another term";
          disconnected, warning, "relate one of its terms to the rest";
          duplicate_label, warning, "qualify one of the labels, or merge the concepts";
          overlapping_label, warning, "remove the alternative label, or qualify it";
          missing_language, warning, "add a preferred label in that language";
          top_with_parent, warning, "remove the broader term, or the mark of a top concept";
          deprecated_in_use, warning, "use its successor instead";
          unprintable_label, warning, "remove the control or invisible character";
          garbled_label, warning, "type the label again";
          no_common_language, warning, "give every concept a preferred label in one language";
          no_top_concept, warning, "name the scheme's top concepts with skos:hasTopConcept";
          untitled_scheme, warning, "give the scheme a preferred label or a title";
          ambiguous_notation, warning, "give each concept one notation of its own";
          mapping_within_scheme, warning, "use BT, NT or RT within a scheme, or merge the concepts";
          undefined_skos, warning, "correct the spelling, or use a property of another namespace";
          shared_synonym, advice, "qualify the label, unless a search for it should find both concepts";
          related_siblings, advice, "remove the RT, unless it says more than that they share a broader term";
          missing_tag, advice, "add the language, as in \"Boats\"@en";
          undocumented, advice, "add a definition or a scope note where the label is not enough";
          unlinked, advice, "map it to a concept of another thesaurus, if there is one";
          not_http, advice, "give it an http or https URI, if the thesaurus is to be published").

%- Like findings are told together: those with the same term, with the same detail, or all of a kind.
grouped_by(deprecated_in_use, term; related_ancestor, detail; redundant, detail; dangling, detail; one_way, detail;
           see_chain, detail; stale_ghost, detail; missing_language, detail; invalid_tag, detail; undefined_skos, detail;
           orphan, kind; garbled_label, kind; shared_synonym, kind; related_siblings, kind; missing_tag, kind;
           undocumented, kind; unlinked, kind; not_http, kind).

% ---- The hierarchy

%! {Term} posts on itself, in a circle.
flaw(cycle, Term, none) :- posting_cycle(Term), not one_step_up(Term, Term).

%! {Term} has the relation {Relation} to itself.
flaw(reflexive, Term, Relation) :- card(Term, Relation, Term).

%- A thesaurus may have concepts of several classes, such as descriptors and subject categories.
class_of(Term, Class) :-
    annotation(Concept, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", "@id", Class), named(Concept, Term),
    Class != "http://www.w3.org/2004/02/skos/core#Concept".

%- A term and its broader term may share one.
same_class(Term, Broader) :- po(Term, Broader), class_of(Term, Class), class_of(Broader, Class).

%- If they share none, the broader term is a category in which the term is filed.
filed_in(Term, Category) :- po(Term, Category), class_of(Term, _), class_of(Category, _), not same_class(Term, Category).

%- A term is rightly filed in the same category as a broader term of its own class.
filed_alike(Term, Category, Broader) :- filed_in(Term, Category), po(Term, Broader), not filed_in(Term, Broader).

%- In a circle, every relation would seem redundant.
circles_with(Term, Other) :- posting_cycle(Term), posts_on(Term, Other), posts_on(Other, Term).

%! {Term} posts directly on {Broader}, and by way of {Between} as well.
flaw(redundant, Term, Broader) :-
    po(Term, Broader), not tree_parent(Term, Broader), po(Term, Between), posts_on(Between, Broader),
    Between != Broader, Between != Term, not circles_with(Between, Term), not circles_with(Broader, Between),
    not filed_alike(Term, Broader, Between).

%! {Term} is related to {Other}, and both are directly under {Broader}.
flaw(related_siblings, Term, Other) :-
    rt(Term, Other), Term < Other, po(Term, Broader), po(Other, Broader), not filed_in(Term, Broader), not filed_in(Other, Broader).

%! {Term} is related to its own ancestor {Broader}.
flaw(related_ancestor, Term, Broader) :- rt(Term, Broader), posts_on(Term, Broader), Term != Broader.

%- The relations that have an inverse.
inverse(po, gt; gt, po; rt, rt; see, sf; sf, see).

%- A thesaurus is held to stating an inverse only if it ever does. RT always goes both ways.
states_both(Scope, Relation) :-
    stated(Concept, Relation, Other), inverse(Relation, Inverse), stated(Other, Inverse, Concept), scope(Concept, Scope).
%- RT.
states_both(Scope, rt) :- scope(_, Scope).

%! {Term} has {Relation} {Other}, but {Other} has no {Inverse} {Term}.
flaw(one_way, Term, Other) :-
    card(Term, Relation, Other), inverse(Relation, Inverse), not card(Other, Inverse, Term),
    held_to_inverse(Term, Relation).

%: mute held_to_inverse(Name, Relation)

%- By the term's own thesaurus.
held_to_inverse(Term, Relation) :- named(Concept, Term), scope(Concept, Scope), states_both(Scope, Relation).

%- An ancestor may be stated by a ghost postie,
said_above(Term, Broader) :- card(Term, ghost, Broader).
%- or by SKOS's inverse of one.
said_above(Term, Broader) :-
    annotation(Concept, "http://www.w3.org/2004/02/skos/core#narrowerTransitive", "@id", Narrower),
    named(Concept, Broader), named(Narrower, Term).

%- The ancestors that PO alone gives.
above(Term, Broader) :- said_above(Term, _), po(Term, Broader).
%- Step by step.
above(Term, Broader) :- above(Term, Between), po(Between, Broader).

%! {Term} has a ghost postie to {Broader}, which no chain of PO leads to.
flaw(stale_ghost, Term, Broader) :- said_above(Term, Broader), not above(Term, Broader).

% ---- Synonyms and targets

%! {Synonym} leads back to itself by SEE.
flaw(see_loop, Synonym, none) :- refers(Synonym, Next), leads_to(Next, Synonym), Next != Synonym.

%! {Synonym} says to see {Next}, which says to see {Last}.
flaw(see_chain, Synonym, Next) :- refers(Synonym, Next), refers(Next, Last), has_end(Synonym).

%: mute has_end(Name)

%- A chain of SEE that is no loop.
has_end(Synonym) :- exchanged(Synonym, _).

%! {Term} has {Relation} {Target}, which is not in the thesaurus.
flaw(dangling, Term, Target) :- stated(Concept, Relation, Target), not named(Target, _), named(Concept, Term).

%- The names that have entries of their own.
headed(Name) :- heading(Concept, _), named(Concept, Name).

%! {Term} has {Relation} {Target}, which has no entry of its own.
flaw(dangling, Term, Target) :- card(Term, Relation, Target), Relation != sf, not headed(Target).

%! {Name} is deprecated, yet {Other} has the relation {Relation} to it.
flaw(deprecated_in_use, Name, Other) :- card(Other, Relation, Name), retired(Name), not retired(Other), Relation != sf.

%! {Name} is deprecated, yet documents are indexed with it.
flaw(deprecated_in_use, Name, documents) :- retired(Name), in_documents(Name).

%: mute in_documents(Name)

%- Written on some document, before any exchange.
in_documents(Term) :- validated(_, _, Term).

% ---- Connections

%- Two preferred terms are neighbours if one is broader, narrower or related.
neighbour(Term, Other) :- po(Term, Other).
%- Narrower.
neighbour(Term, Other) :- gt(Term, Other).
%- Related.
neighbour(Term, Other) :- rt(Term, Other).

%! {Term} has no broader, narrower or related term.
flaw(orphan, Term, none) :-
    heading(Concept, _), named(Concept, Term), preferred(Term, Term), not retired(Term), not neighbour(Term, _).

%- A top term has neighbours, but nothing above it. Its weight is the number under it.
top(Scope, Term, Weight) :-
    neighbour(Term, _), not po(Term, _), named(Concept, Term), scope(Concept, Scope),
    Weight = #count { Narrower : posts_on(Narrower, Term) }.

%- The weight of each thesaurus's heaviest top terms,
heaviest(Scope, Weight) :- top(Scope, _, _), Weight = #max { W : top(Scope, _, W) }.

%: mute main_top(Scope, Name)

%- and the first of those, from which the main body is traced.
main_top(Scope, Term) :- heaviest(Scope, Weight), top(Scope, Term, Weight), Term = #min { T : top(Scope, T, Weight) }.

%- It is in the main body,
main_body(Term) :- main_top(_, Term).
%- and so is any neighbour of what is.
main_body(Other) :- main_body(Term), neighbour(Term, Other).

%! {Term} heads a cluster that no relation joins to the one under {Main}.
flaw(disconnected, Term, none) :-
    heading(Concept, _), named(Concept, Term), is_top(Scope, Term), not main_body(Term), main_top(Scope, Main).

%: mute is_top(Scope, Name)

%- Whatever its weight.
is_top(Scope, Term) :- top(Scope, Term, _).
