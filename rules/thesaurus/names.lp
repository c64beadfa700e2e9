% From a thesaurus's own identifiers to names. Every other rule speaks of terms by name.
%
% A concept is a MeSH descriptor, or a section and a code on Goodrich's cards. Its name is its
% label, unless another section or thesaurus has that label too: "Mercury (section 2)".

% A concept's label, on its main card or record, or on a card in another term's cluster.
#defined heading/2.
#defined mention/2.

% The section, or the thesaurus, that a concept belongs to, and its seven-digit code.
#defined scope/2.
#defined term_code/2.

% String work: a text's key without case or spacing, and a label with its scope after it.
#defined folded/2.
#defined qualified/3.

%- A card may point to a main term of another section, by that term's code and label.
points_to(Concept, Main) :-
    mention(Concept, Label), not heading(Concept, _),
    term_code(Concept, Code), term_code(Main, Code),
    heading(Main, MainLabel), folded(Label, Key), folded(MainLabel, Key).

%- Of several spellings on the cards that mention a concept, the last in sorting order stands.
outspelled(Concept, Label) :- mention(Concept, Label), mention(Concept, Other), Other > Label.

%- The main card or record gives a concept its label.
label(Concept, Label) :- heading(Concept, Label).

%- Without one, the cards that mention it do.
label(Concept, Label) :-
    mention(Concept, Label), not heading(Concept, _),
    not outspelled(Concept, Label), not points_to(Concept, _).

%- The scopes in which a label is in use.
used_in(Key, Scope) :- label(Concept, Label), folded(Label, Key), scope(Concept, Scope).

%- A homograph shares its label with a concept of another scope.
homograph(Concept) :-
    label(Concept, Label), folded(Label, Key),
    scope(Concept, Scope), used_in(Key, Other), Other != Scope.

%- A label of its own is name enough.
own_name(Concept, Label) :- label(Concept, Label), not homograph(Concept).

%- A homograph's name says where it belongs.
own_name(Concept, Name) :-
    homograph(Concept), label(Concept, Label),
    scope(Concept, Scope), qualified(Label, Scope, Name).

%- A concept goes by its own name,
named(Concept, Name) :- own_name(Concept, Name).

%- or by that of the main term that it points to.
named(Concept, Name) :- points_to(Concept, Main), own_name(Main, Name).

%- A name is found by itself, in any letter case,
name_key(Key, Name) :- named(_, Name), folded(Name, Key).

%- and by its bare label.
name_key(Key, Name) :- named(Concept, Name), label(Concept, Label), folded(Label, Key).

%! a card calls {Name} "{Label}": one of the two has the wrong code or spelling.
miscalled(Name, Label) :-
    mention(Concept, Label), folded(Label, Key), named(Concept, Name), not name_key(Key, Name).
