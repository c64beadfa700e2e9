% Faults in a thesaurus. Each is flaw(Kind, Name, Detail).

% A SKOS concept's labels, by kind and language, and whatever else is said of it.
#defined skos_label/4.
#defined annotation/4.

%- How grave each kind is, and how to mend it.
flaw_kind(cycle, error, "remove one relation of the circle";
          reflexive, error, "remove the relation";
          see_loop, error, "make one of the terms preferred, and remove its SEE";
          dangling, error, "add the missing term, or remove the relation";
          empty_label, error, "give the label some text, or remove it";
          missing_label, error, "give the concept a preferred label";
          several_preferred, error, "keep one preferred label for each language";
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
          deprecated_in_use, warning, "use its successor instead").

% ---- The hierarchy

%! {Term} posts on itself, in a circle.
flaw(cycle, Term, none) :- posting_cycle(Term), not one_step_up(Term, Term).

%! {Term} has the relation {Relation} to itself.
flaw(reflexive, Term, Relation) :- card(Term, Relation, Term).

%! {Term} posts directly on {Broader}, and by way of {Between} as well.
flaw(redundant, Term, Broader) :-
    po(Term, Broader), not tree_parent(Term, Broader), po(Term, Between), posts_on(Between, Broader),
    Between != Broader, Between != Term, not posts_on(Between, Term), not posts_on(Broader, Between).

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

%- The ancestors that PO alone gives.
above(Term, Broader) :- card(Term, ghost, _), po(Term, Broader).
%- Step by step.
above(Term, Broader) :- above(Term, Between), po(Between, Broader).

%! {Term} has a ghost postie to {Broader}, which no chain of PO leads to.
flaw(stale_ghost, Term, Broader) :- card(Term, ghost, Broader), not above(Term, Broader).

%! {Term} is marked as a top concept, yet it posts on {Broader}.
flaw(top_with_parent, Term, Broader) :-
    annotation(Concept, "http://www.w3.org/2004/02/skos/core#topConceptOf", _, _),
    named(Concept, Term), po(Term, Broader).

% ---- Synonyms and targets

%! {Synonym} leads back to itself by SEE.
flaw(see_loop, Synonym, none) :- refers(Synonym, Next), leads_to(Next, Synonym), Next != Synonym.

%! {Synonym} says to see {Next}, which says to see {Last}.
flaw(see_chain, Synonym, Next) :- refers(Synonym, Next), refers(Next, Last), exchanged(Synonym, _).

%! {Term} has {Relation} {Target}, which is not in the thesaurus.
flaw(dangling, Term, Target) :- stated(Concept, Relation, Target), not named(Target, _), named(Concept, Term).

%- The names that have entries of their own.
headed(Name) :- heading(Concept, _), named(Concept, Name).

%! {Term} has {Relation} {Target}, which has no entry of its own.
flaw(dangling, Term, Target) :- card(Term, Relation, Target), Relation != sf, not headed(Target).

%! {Term} is deprecated, yet {Other} has the relation {Relation} to it.
flaw(deprecated_in_use, Term, Other) :- card(Other, Relation, Term), retired(Term), not retired(Other), Relation != sf.

%! {Term} is deprecated, yet documents are indexed with it.
flaw(deprecated_in_use, Term, documents) :- retired(Term), in_documents(Term).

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

% ---- Labels

%! {Term} has an empty {Kind}.
flaw(empty_label, Term, Kind) :- skos_label(Concept, Kind, _, ""), named(Concept, Term).

%- The preferred labels of SKOS concepts.
preferred_label(Concept, Language, Label) :- skos_label(Concept, "prefLabel", Language, Label), Label != "".

%- A concept that came from SKOS.
from_skos(Concept) :- annotation(Concept, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", _, _).
%- Even with no type.
from_skos(Concept) :- skos_label(Concept, _, _, _).

%! {Term} has no preferred label.
flaw(missing_label, Term, none) :-
    from_skos(Concept), not preferred_label(Concept, _, _), not deprecated(Concept), named(Concept, Term).

%! {Term} has both "{Label}" and "{Other}" as its preferred label.
flaw(several_preferred, Term, Other) :-
    preferred_label(Concept, Language, Other), preferred_label(Concept, Language, Label), Label < Other,
    named(Concept, Term).

%: mute language_of(Scope, Tag)

%- The languages of a thesaurus: those that over a tenth of its concepts have.
language_of(Scope, Language) :-
    labelled_in(Scope, Language, _), Language != "",
    Some = #count { C : labelled_in(Scope, Language, C) }, #count { C : labelled_in(Scope, _, C) } < 10 * Some.

%- Each concept's own.
labelled_in(Scope, Language, Concept) :- preferred_label(Concept, Language, _), scope(Concept, Scope).

%! {Term} has no preferred label in the language {Language}.
flaw(missing_language, Term, Language) :-
    preferred_label(Concept, _, _), scope(Concept, Scope), language_of(Scope, Language),
    not preferred_label(Concept, Language, _), not deprecated(Concept), named(Concept, Term).

%- A concept's own labels: its heading,
own_label(Concept, Label) :- heading(Concept, Label), not deprecated(Concept).
%- and its preferred ones.
own_label(Concept, Label) :- preferred_label(Concept, _, Label), not deprecated(Concept).

%! a concept is called "{Label}".
called(Concept, Key, Scope) :- own_label(Concept, Label), folded(Label, Key), scope(Concept, Scope).

%! two concepts have the label of {Term}.
flaw(duplicate_label, Term, Other) :-
    called(Concept, Key, Scope), called(Other, Key, Scope), Concept < Other, named(Concept, Term).

%! "{Label}" is an alternative label of {Term}, and the label of another concept.
flaw(overlapping_label, Term, Label) :-
    entry_term(Concept, Label), folded(Label, Key), scope(Concept, Scope), called(Other, Key, Scope),
    not called(Concept, Key, Scope), Other != Concept, named(Concept, Term).

%! "{Label}" is both the preferred and an alternative label of {Term}.
flaw(overlapping_label, Term, Label) :-
    skos_label(Concept, Kind, Language, Label), Kind = ("altLabel"; "hiddenLabel"),
    preferred_label(Concept, Language, Label), named(Concept, Term).
