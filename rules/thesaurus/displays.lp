% What `thesaurus print` shows of each concept: in one language, as ISO entries, or as a hierarchy.

% The labels that were asked for, if any were.
#defined asked_label/1.

% String work, if a language was asked for: how well each tag fits it. The best is 0.
#defined language_fit/2.

% ---- Languages

%- The languages that labels are in.
label_language(Language) :- skos_label(_, _, Language, _), Language != "".

%- A concept is called by its preferred labels,
own_label(Name, Language, Label) :- labelled(Name, "prefLabel", Language, Label).
%- or, if it has none, by its plain ones.
own_label(Name, Language, Label) :- labelled(Name, "label", Language, Label), not labelled(Name, "prefLabel", _, _).

%- Those in the language asked for,
fitting_label(Name, Fit, Label) :- own_label(Name, Language, Label), language_fit(Language, Fit).
%- unless another fits it better,
outfitted(Name, Fit) :- fitting_label(Name, Fit, _), fitting_label(Name, Better, _), Better < Fit.
%- stand in place of its name.
translated(Name, Label) :- fitting_label(Name, Fit, Label), not outfitted(Name, Fit).

%- The rest keep their names.
untranslated(Name) :- concept(Name), not translated(Name, _).

%- A synonym is shown if no language was asked for,
shown_synonym(Name, Language, Label) :- labelled(Name, "altLabel", Language, Label), not language_fit(_, _).
%- or if it fits.
shown_synonym(Name, Language, Label) :- labelled(Name, "altLabel", Language, Label), language_fit(Language, _).

%- A kind of note that a concept has in the language asked for
fitting_note(Name, Kind) :- noted(Name, Kind, Language, _, _, _), language_fit(Language, _), Language != "".
%- is not shown in the others.
passed_over(Name, Kind, Language) :-
    fitting_note(Name, Kind), noted(Name, Kind, Language, _, _, _), not language_fit(Language, _).
%- All other notes are shown,
shown_note(Name, Kind, Language, Title, Text, Target) :-
    noted(Name, Kind, Language, Title, Text, Target), not passed_over(Name, Kind, Language).

% ---- Entries

%- and an ISO entry adds a concept's tree numbers,
shown_detail(Name, notation, "", Position) :- placed(Name, Position).
%- its table's code,
shown_detail(Name, identifier, "", Code) :- named(Concept, Name), table_code(Concept, Code).
%- its URI,
shown_detail(Name, identifier, "", Concept) :- named(Concept, Name), from_skos(Concept).
%- and, unless one language was asked for, what it is called in each.
shown_detail(Name, equivalent, Language, Label) :- own_label(Name, Language, Label), not language_fit(_, _).

%- A label asks for the concept of that name,
asked_entry(Name) :- asked_label(Name), concept(Name).
%- for one that is called so in the language,
asked_entry(Name) :- asked_label(Label), translated(Name, Label).
%- or else for those that it leads to.
asked_entry(Name) :- asked_label(Label), not concept(Label), see(Label, Name), concept(Name).
%- That may take several steps.
asked_entry(Name) :- asked_label(Label), not concept(Label), exchanged(Label, Name).

%- An entry has a concept's direct relations,
entry_line(Name, Relation, Other) :-
    Relation = (po; gt; rt; see_also), relation(Name, Relation, Other), concept(Name).
%- the successors of a retired one,
entry_line(Name, see, Other) :- successor(Name, Other).
%- and the retired ones that it stands in for.
entry_line(Name, sf, Other) :- successor(Other, Name).

%- The keys of the preferred terms, as they are shown:
shown_key(Key) :- translated(Name, Label), term(Name), folded(Label, Key).
%- in the language or by name.
shown_key(Key) :- untranslated(Name), term(Name), folded(Name, Key).

%- A synonym has an entry that leads to its concept, unless it is spelt like a preferred term.
cross_reference(Name, Language, Label) :-
    shown_synonym(Name, Language, Label), folded(Label, Key), not shown_key(Key).

% ---- The hierarchy

%- A MeSH heading stands at each of its tree numbers, with other narrower terms at each.
place(Position, Name) :- placed(Name, Position).
%- Any other term has one place.
place(Name, Name) :- concept(Name), not placed(Name, _).

%- A tree number is under its parent,
place_under(Position, Above) :- tree_step(Position, Above), place(Position, _), place(Above, _).
%- and any other place is under those of the terms that it posts on.
place_under(Place, Above) :-
    po(Name, Broader), not tree_parent(Name, Broader), place(Place, Name), place(Above, Broader).

%- The hierarchy starts from the places that are under none, but for retired terms with none under them,
first_place(Place) :- place(Place, Name), not place_under(Place, _), not retired(Name), not asked_label(_).
%- which are left out,
first_place(Place) :- place(Place, _), not place_under(Place, _), place_under(_, Place), not asked_label(_).
%- or else from the terms that were asked for.
first_place(Place) :- asked_entry(Name), place(Place, Name).

%- The places that are under themselves have no top, so a listing of the whole must add them.
circling_place(Place) :- place(Place, Name), posting_cycle(Name), not asked_label(_).

%- Beside a term stand the number of terms under it at any depth,
narrower_count(Name, Count) :-
    posts_on(_, Name), Count = #count { Narrower : posts_on(Narrower, Name), Narrower != Name }.
%- and the number of documents about it.
document_count(Name, Count) :- concept(Name), Count = #count { Document : about(Document, Name) }, Count > 0.
