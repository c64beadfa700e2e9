% Faults in a thesaurus's labels, languages and notes. checks.lp says how grave each is.

% String work: the labels with a control or invisible character, the labels that look like UTF-8
% read as Latin-1, and the language tags that have the form of one.
#defined unprintable/1.
#defined garbled/1.
#defined well_formed/1.

% ---- Each label by itself

%! {Term} has an empty {Kind}.
flaw(empty_label, Term, Kind) :- skos_label(Concept, Kind, _, ""), named(Concept, Term).

%- The preferred labels of SKOS concepts.
preferred_label(Concept, Language, Label) :- skos_label(Concept, "prefLabel", Language, Label), Label != "".

%! {Term} has no preferred label.
flaw(missing_label, Term, none) :-
    heading(Concept, _), from_skos(Concept), not preferred_label(Concept, _, _), not deprecated(Concept), named(Concept, Term).

%! {Term} has both "{Label}" and "{Other}" as its preferred label.
flaw(several_preferred, Term, Other) :-
    preferred_label(Concept, Language, Other), preferred_label(Concept, Language, Label), Label < Other,
    named(Concept, Term).

%- Every label of a concept: those from SKOS,
spelling(Label, Concept) :- skos_label(Concept, _, _, Label).
%- as they were written too,
spelling(Label, Concept) :-
    annotation(Concept, Property, _, Label), tidied_label(Concept, _, _, _),
    Property = ("http://www.w3.org/2004/02/skos/core#prefLabel"; "http://www.w3.org/2004/02/skos/core#altLabel";
                "http://www.w3.org/2004/02/skos/core#hiddenLabel"; "http://www.w3.org/2000/01/rdf-schema#label").
%- any other concept's heading,
spelling(Label, Concept) :- heading(Concept, Label), not from_skos(Concept).
%- and its entry terms.
spelling(Label, Concept) :- entry_term(Concept, Label), not from_skos(Concept).

%! a label of {Term} has a character that cannot be printed.
flaw(unprintable_label, Term, Label) :- spelling(Label, Concept), unprintable(Label), not garbled(Label), named(Concept, Term).

%! the label "{Label}"[ of {Term!=Label}] seems to have been read in the wrong encoding.
flaw(garbled_label, Term, Label) :- spelling(Label, Concept), garbled(Label), named(Concept, Term).

% ---- Languages

%- The languages of a SKOS concept's labels,
tag_used(Language, Concept) :- skos_label(Concept, _, Language, _).
%- and of its notes.
tag_used(Language, Concept) :-
    annotation(Concept, Property, Language, _), note_kind(Property, Kind), Kind != notation, Language != "@id",
    heading(Concept, _), from_skos(Concept).

%! a label or note of {Term} has no language tag.
flaw(missing_tag, Term, none) :- tag_used("", Concept), named(Concept, Term).

%! a label or note of {Term} has "{Language}" as its language, which is no language tag.
flaw(invalid_tag, Term, Language) :- tag_used(Language, Concept), Language != "", not well_formed(Language), named(Concept, Term).

%- The languages in which a concept that is in use has a preferred label.
labelled_in(Scope, Language, Concept) :- preferred_label(Concept, Language, _), scope(Concept, Scope), not deprecated(Concept).

%- How many concepts of a thesaurus have each language,
language_size(Scope, Language, Count) :-
    labelled_in(Scope, Language, _), Language != "", Count = #count { Concept : labelled_in(Scope, Language, Concept) }.
%- and how many have any.
labelled_size(Scope, Count) :- labelled_in(Scope, _, _), Count = #count { Concept : labelled_in(Scope, _, Concept) }.

%: mute language_of(Scope, Tag)

%- The languages of a thesaurus are those that over a tenth of its concepts have.
language_of(Scope, Language) :- language_size(Scope, Language, Some), labelled_size(Scope, All), All < 10 * Some.

%! {Term} has no preferred label in the language {Language}.
flaw(missing_language, Term, Language) :-
    labelled_in(Scope, _, Concept), language_of(Scope, Language), not labelled_in(Scope, Language, Concept), named(Concept, Term).

%- A thesaurus may have a language that all its concepts have.
has_common_language(Scope) :- language_size(Scope, _, Count), labelled_size(Scope, Count).

%: mute first_tagged(Scope, Concept)

%- A fault of the whole thesaurus is cited at its first concept that has a language.
first_tagged(Scope, First) :-
    language_size(Scope, _, _), First = #min { Concept : labelled_in(Scope, Language, Concept), Language != "" }.

%! there is no language in which every concept of {Scope} has a preferred label.
flaw(no_common_language, Scope, none) :- first_tagged(Scope, Concept), heading(Concept, _), not has_common_language(Scope).

% ---- Labels that clash. Only those of one thesaurus and one language can.

%! {Term} has the preferred label "{Label}" ({Language}).
called(Concept, Key, Language, Scope) :-
    preferred_label(Concept, Language, Label), Language != "", not deprecated(Concept),
    folded(Label, Key), scope(Concept, Scope), named(Concept, Term).

%- A label may have no language,
untagged_label(Concept, Label) :- preferred_label(Concept, "", Label), not deprecated(Concept).
%- and one that is not from SKOS never has.
untagged_label(Concept, Label) :- heading(Concept, Label), not from_skos(Concept).

%! a concept is called "{Label}".
called(Concept, Key, "", Scope) :- untagged_label(Concept, Label), folded(Label, Key), scope(Concept, Scope).

%- A concept's alternative labels are those of SKOS,
alternative(Concept, Language, Label) :-
    skos_label(Concept, Kind, Language, Label), Kind = ("altLabel"; "hiddenLabel"), Label != "", not deprecated(Concept).
%- or else its entry terms.
alternative(Concept, "", Label) :- entry_term(Concept, Label), not from_skos(Concept).

%! {Term} has the alternative label "{Label}".
also_called(Concept, Key, Language, Scope) :-
    alternative(Concept, Language, Label), folded(Label, Key), scope(Concept, Scope), named(Concept, Term).

%! two concepts have the label of {Term}.
flaw(duplicate_label, Term, Other) :-
    called(Concept, Key, Language, Scope), called(Other, Key, Language, Scope), Concept < Other, named(Concept, Term).

%! "{Label}" is an alternative label of {Term}, and the preferred label of another concept.
flaw(overlapping_label, Term, Label) :-
    alternative(Concept, Language, Label), folded(Label, Key), scope(Concept, Scope), called(Other, Key, Language, Scope),
    not called(Concept, Key, Language, Scope), Other != Concept, named(Concept, Term).

%! "{Label}" is an alternative label of {Term}, and of another concept too.
flaw(shared_synonym, Term, Label) :-
    alternative(Concept, Language, Label), folded(Label, Key), scope(Concept, Scope),
    also_called(Other, Key, Language, Scope), Concept < Other, named(Concept, Term).

%! "{Label}" is both the preferred and an alternative label of {Term}.
flaw(overlapping_label, Term, Label) :-
    alternative(Concept, Language, Label), preferred_label(Concept, Language, Label), named(Concept, Term).

%! "{Label}" is both an alternative and a hidden label of {Term}.
flaw(overlapping_label, Term, Label) :-
    skos_label(Concept, "altLabel", Language, Label), skos_label(Concept, "hiddenLabel", Language, Label), Label != "",
    named(Concept, Term).

% ---- Notes

%- Any note documents a concept, but a notation does not.
documented(Concept) :- annotation(Concept, Property, _, _), note_kind(Property, Kind), Kind != notation.

%! {Term} has no definition or other note.
flaw(undocumented, Term, none) :-
    heading(Concept, _), from_skos(Concept), not documented(Concept), not deprecated(Concept), named(Concept, Term).
