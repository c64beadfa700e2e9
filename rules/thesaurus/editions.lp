% What has changed between two editions of a thesaurus. The library holds the new one.

% ---- What is compared

%- A concept's labels are those that it has,
edition_label(Name, Kind, Language, Label) :- labelled(Name, Kind, Language, Label), concept(Name).
%- and, if it is not from SKOS, the one that names it.
edition_label(Name, "prefLabel", "", Label) :- label(Concept, Label), named(Concept, Name), concept(Name), not from_skos(Concept).

%- The keys of a concept's name,
edition_key(Name, name, "", Key) :- concept(Name), folded(Name, Key).
%- of its other preferred labels,
edition_key(Name, preferred, Language, Key) :- own_label(Name, Language, Label), concept(Name), folded(Label, Key).
%- even if it is not from SKOS,
edition_key(Name, preferred, "", Key) :- edition_label(Name, "prefLabel", "", Label), folded(Label, Key).
%- and of its synonyms.
edition_key(Name, synonym, Language, Key) :-
    edition_label(Name, Kind, Language, Label), Kind = ("altLabel"; "hiddenLabel"), folded(Label, Key).
%- A plain label finds a concept too, though it is neither.
edition_key(Name, plain, Language, Key) :- edition_label(Name, "label", Language, Label), folded(Label, Key).
%- And so does its URI or identifier.
edition_key(Name, code, "", Key) :- heading(Concept, _), folded(Concept, Key), named(Concept, Name), concept(Name).

%- Its notes,
edition_note(Name, Kind, Language, Title, Text, Target) :- noted(Name, Kind, Language, Title, Text, Target), concept(Name).
%- with its tree numbers,
edition_note(Name, notation, "", "", Position, "") :- placed(Name, Position).
%- and whatever else SKOS says of it, under the property's URI.
edition_note(Name, Property, Language, "", Value, "") :-
    named(Concept, Name), concept(Name), annotation(Concept, Property, Language, Value),
    not compared_apart(Property), Value != "http://www.w3.org/2004/02/skos/core#Concept".

%- That leaves out the properties of notes,
compared_apart(Property) :- note_kind(Property, _).
%- of mappings,
compared_apart(Property) :- mapping_property(Property, _).
%- and of labels and the mark.
compared_apart("http://www.w3.org/2004/02/skos/core#prefLabel"; "http://www.w3.org/2008/05/skos-xl#prefLabel";
               "http://www.w3.org/2004/02/skos/core#altLabel"; "http://www.w3.org/2008/05/skos-xl#altLabel";
               "http://www.w3.org/2004/02/skos/core#hiddenLabel"; "http://www.w3.org/2008/05/skos-xl#hiddenLabel";
               "http://www.w3.org/2000/01/rdf-schema#label"; "http://www.w3.org/2002/07/owl#deprecated").

%- Inverses and ghost posties only follow from these relations.
edition_relation(Term, Relation, Other) :- Relation = (po; rt; see; see_also), relation(Term, Relation, Other).
%- But a stated ghost postie that no chain of PO gives is a relation of its own.
edition_relation(Term, ghost, Other) :- card(Term, ghost, Other), not above(Term, Other).

%- A URI or a code is meant to last,
lasting(Name) :- named(Concept, Name), from_skos(Concept).
%- whether in a table
lasting(Name) :- named(Concept, Name), own_code(Concept, _).
%- or on cards.
lasting(Name) :- named(Concept, Name), term_code(Concept, _).

% The same of the old edition, with the relations concept, retired and identity.
#defined old_label/4.
#defined old_key/4.
#defined old_note/6.
#defined old_relation/3.
#defined old_lasting/1.
#defined old_concept/1.
#defined old_retired/1.
#defined old_identity/3.

% ---- Which concept is which

%- The thesauri whose codes are those of a table: in the old edition,
old_table(Scope) :- old_identity(_, Scope, _), Scope != none.
%- and in the new.
new_table(Scope) :- identity(_, Scope, _), Scope != none.

%- A table keeps its name,
same_scope(Scope, Scope) :- old_table(Scope), new_table(Scope).
%- unless its new edition comes in a file of another name.
same_scope(Old, New) :- old_table(Old), not new_table(Old), new_table(New), not old_table(New).
%- Any other identifier is whole by itself.
same_scope(none, none).

%- A concept is its URI or code, whatever it is called.
same_code(Old, New) :-
    old_identity(Old, OldScope, Code), identity(New, Scope, Code), same_scope(OldScope, Scope), old_concept(Old), concept(New).

%- So it lives on under that,
kept(Old, New) :- same_code(Old, New).
%- or, failing that, under its name.
kept(Name, Name) :- old_concept(Name), concept(Name), not same_code(Name, _), not same_code(_, Name).

%- A concept of the new edition may be no old one.
newcomer(New) :- concept(New), not kept(_, New).

%- An old concept may still be in use.
still_used(Old) :- kept(Old, New), not retired(New).

%- If it was and is not, it has ended.
ended(Old) :- old_concept(Old), not old_retired(Old), not still_used(Old).

%- The labels that a concept has had all along.
had_key(New, Language, Key) :- kept(Old, New), old_key(Old, _, Language, Key).

%- A retired concept may name its heirs.
named_heir(Old, New) :- kept(Old, Retired), successor(Retired, New).

%- Those are the heirs of a concept that has ended,
heir(Old, New) :- ended(Old), named_heir(Old, New).
%- or else the terms that have gained one of its preferred labels.
heir(Old, New) :-
    ended(Old), not named_heir(Old, _), old_key(Old, preferred, Language, Key),
    edition_key(New, Kind, Language, Key), Kind != name, not retired(New), not had_key(New, Language, Key).

%- A concept may have several heirs,
divided(Old) :- heir(Old, New), heir(Old, Other), New != Other.
%- and a term may be the heir of several.
joint_heir(New) :- heir(Old, New), heir(Other, New), Old != Other.

%- A concept that is gone was only relabelled, if a new one is its sole heir and has no other forebear.
relabelled(Old, New) :- heir(Old, New), not kept(Old, _), newcomer(New), not divided(Old), not joint_heir(New).

%- So an old concept has become the one that was kept,
became(Old, New) :- kept(Old, New).
%- or the one that was relabelled.
became(Old, New) :- relabelled(Old, New).

%- A concept that stays in use is split if a synonym of it has become a new term.
offshoot(Old, New) :-
    still_used(Old), old_key(Old, synonym, Language, Key), edition_key(New, preferred, Language, Key),
    newcomer(New), not retired(New), not relabelled(_, New).

%- What a name of the old edition is in the new,
now_called(Old, New) :- became(Old, New).
%- which for anything else is the same,
now_called(Name, Name) :- old_relation(Name, _, _), not became(Name, _).
%- at either end of a relation.
now_called(Name, Name) :- old_relation(_, _, Name), not became(Name, _).

% ---- Terms and relations

%- A term is added if it was none before,
term_added(New) :- concept(New), not retired(New), not was_term(New).
%- under any name,
was_term(New) :- became(Old, New), not old_retired(Old).
%- and removed if it is none now.
term_removed(Old) :- ended(Old), not relabelled(Old, _).

%- The names that a renaming has touched, old
renaming(Old, New) :- became(Old, New), Old != New.
%- and new.
renaming(New, New) :- became(Old, New), Old != New.

%- The old relations under the new names. A synonym is a mere label, and keeps its spelling,
carried(Term, Relation, Other) :-
    old_relation(OldTerm, Relation, OldOther), Relation != see, now_called(OldTerm, Term), now_called(OldOther, Other).
%- unless it is a retired concept.
carried(Term, see, Other) :- old_relation(OldTerm, see, OldOther), old_retired(OldTerm), now_called(OldTerm, Term), now_called(OldOther, Other).
%- Any other.
carried(Label, see, Other) :- old_relation(Label, see, OldOther), not old_retired(Label), now_called(OldOther, Other).

%- A relation is new,
differs(new, Term, Relation, Other) :- edition_relation(Term, Relation, Other), not carried(Term, Relation, Other).
%- or is gone.
differs(old, Term, Relation, Other) :- carried(Term, Relation, Other), not edition_relation(Term, Relation, Other).

%- Each is listed,
relation_changed(Side, Term, Relation, Other) :- differs(Side, Term, Relation, Other), Relation = (po; see_also; ghost).
%- but RT only once,
relation_changed(Side, Term, rt, Other) :- differs(Side, Term, rt, Other), Term <= Other.
%- and SEE only if a renaming does not account for it.
relation_changed(Side, Label, see, Term) :- differs(Side, Label, see, Term), not renaming(Label, _).

% ---- Changes as an editor sees them: change(Kind, Name, Aspect, Language, Side, Value).
% The side is old for what has gone, new for what has come, and none if the kind says it all.

%- A concept has another name.
change(renamed, Old, "", "", new, New) :- became(Old, New), Old != New.

%- It has another URI or code, so that links to it break.
change(recoded, New, "", "", none, "") :- became(Old, New), not same_code(Old, New), old_lasting(Old), lasting(New).

%- It has other broader terms.
change(moved, Name, po, "", Side, Broader) :- differs(Side, Name, po, Broader), was_term(Name), not retired(Name).

%- It has ended, and one term takes its place,
change(merged, Old, "", "", new, New) :- heir(Old, New), not divided(Old), not relabelled(Old, New).
%- or several do,
change(split, Old, "", "", new, New) :- heir(Old, New), divided(Old).
%- or it has an offshoot
change(split, Old, "", "", new, New) :- offshoot(Old, New).
%- and stays beside that.
change(split, Old, "", "", new, New) :- offshoot(Old, _), kept(Old, New).

%- It is marked as retired,
change(retired, Old, "", "", none, "") :- ended(Old), kept(Old, _).
%- or comes as retired already,
change(retired, New, "", "", none, "") :- newcomer(New), retired(New).
%- or is in use again.
change(restored, New, "", "", none, "") :- old_retired(Old), kept(Old, New), not retired(New).

%- It is gone, with neither mark nor heir.
change(removed, Old, "", "", none, "") :- old_concept(Old), not kept(Old, _), not heir(Old, _).

%- It is new,
change(added, New, po, "", none, "") :- concept(New), not became(_, New), not retired(New).
%- under these broader terms.
change(added, New, po, "", new, Broader) :- concept(New), not became(_, New), not retired(New), po(New, Broader).

%- It has other related terms.
change(related, Name, Relation, "", Side, Other) :- relation_changed(Side, Name, Relation, Other), Relation = (rt; see_also; ghost).

%- A retired concept has other successors.
change(related, Name, see, "", Side, Other) :- differs(Side, Name, see, Other), old_retired(Old), kept(Old, Name), retired(Name).

%- Its old labels,
carried_label(New, Kind, Language, Label) :- became(Old, New), old_label(Old, Kind, Language, Label).
%- and the change of label that a renaming tells already.
told(New, "prefLabel", Name) :- renaming(Name, New).

%- It has gained a label,
change(relabelled, Name, Kind, Language, new, Label) :-
    edition_label(Name, Kind, Language, Label), became(_, Name), not carried_label(Name, Kind, Language, Label), not told(Name, Kind, Label).
%- or lost one.
change(relabelled, Name, Kind, Language, old, Label) :-
    carried_label(Name, Kind, Language, Label), not edition_label(Name, Kind, Language, Label), not told(Name, Kind, Label).

%- Its old notes may refer to a concept,
carried_note(New, Kind, Language, Title, Text, Target) :-
    became(Old, New), old_note(Old, Kind, Language, Title, Text, OldTarget), became(OldTarget, Target).
%- or to none that is left.
carried_note(New, Kind, Language, Title, Text, Target) :-
    became(Old, New), old_note(Old, Kind, Language, Title, Text, Target), not became(Target, _).

%- It has gained a note,
note_changed(Name, new, Kind, Language, Title, Text, Target) :-
    edition_note(Name, Kind, Language, Title, Text, Target), became(_, Name), not carried_note(Name, Kind, Language, Title, Text, Target).
%- or lost one.
note_changed(Name, old, Kind, Language, Title, Text, Target) :-
    carried_note(Name, Kind, Language, Title, Text, Target), not edition_note(Name, Kind, Language, Title, Text, Target).

% ---- What a profile should say instead

%- In place of a concept that is no longer in use stand its heirs,
stands_in(Old, New) :- heir(Old, New).
%- also if it was retired before.
stands_in(Old, New) :- old_retired(Old), named_heir(Old, New).

%- The name of a term that stays as it was is never rewritten.
steady(Key) :- old_key(Name, name, _, Key), kept(Name, Name), not retired(Name).

%- The name of a renamed term is out of date,
outdated(Key) :- became(Old, New), Old != New, not retired(New), old_key(Old, name, _, Key), not steady(Key).
%- and so is any label of a term that no longer leads to it,
outdated(Key) :- became(Old, New), not retired(New), old_key(Old, _, _, Key), not term_for(Key, New), not steady(Key).
%- and every label of a concept that something stands in for.
outdated(Key) :- stands_in(Old, _), old_key(Old, _, _, Key), not steady(Key).

%- Such a label gives way to the new name of each concept that it found,
rewritten(Key, New) :- outdated(Key), old_key(Old, _, _, Key), became(Old, New), not retired(New).
%- or to what stands in for that.
rewritten(Key, New) :- outdated(Key), old_key(Old, _, _, Key), stands_in(Old, New).

%- A label may still find a concept that is in use.
live_key(Key) :- edition_key(New, _, _, Key), not retired(New).

%- If it does not, and nothing takes its place, a profile that has it needs its owner's attention.
lapsed(Key) :- ended(Old), old_key(Old, _, _, Key), not live_key(Key), not rewritten(Key, _).

%- An AID card needs the term's code as well.
card_code(Name, Concept) :- named(Concept, Name), heading(Concept, _), term_code(Concept, _).
