% What a thesaurus says of a concept besides its relations: its identity, its labels in each
% language, its notes, notations and mappings, and what to use once it is retired.

% A SKOS concept's labels, by kind and language, and those whose spacing or datatype was tidied.
#defined skos_label/4.
#defined tidied_label/4.

% Whatever else is said of a concept, or of anything else in a SKOS file: the subject, the property,
% the language and the value. The language is "@id" if the value is no text, but a URI or a blank node.
#defined annotation/4.

% A term's code, from a column of its table.
#defined table_code/2.

% ---- Identity

%: mute from_skos(Concept)

%- A concept came from SKOS if it has a label of SKOS's kinds,
from_skos(Concept) :- skos_label(Concept, _, _, _).
%- or else goes by its URI.
from_skos(Concept) :- heading(Concept, Concept).

%- A load reports a URI that two thesauri describe, because it gets a name from each.
twice_described(Concept) :- scope(Concept, Scope), scope(Concept, Other), Scope < Other, from_skos(Concept).

%- A code that two terms of a table have tells neither apart.
shared_code(Concept, Other) :-
    table_code(Concept, Code), table_code(Other, Code), scope(Concept, Scope), scope(Other, Scope), Concept != Other.

%- Any other is its term's own.
own_code(Concept, Code) :- table_code(Concept, Code), not shared_code(Concept, _).

%- A concept is known from one edition to the next by its table's code,
identity(Name, Scope, Code) :- own_code(Concept, Code), scope(Concept, Scope), named(Concept, Name).
%- or else by its URI or identifier. In a plain text, that is made of its label.
identity(Name, none, Concept) :- named(Concept, Name), not own_code(Concept, _).

%- A concept is a preferred term,
concept(Name) :- preferred(Name, Name).
%- or one that was.
concept(Name) :- retired(Name).

% ---- Labels

%- A concept from SKOS has its labels, each with its language.
labelled(Name, Kind, Language, Label) :- named(Concept, Name), skos_label(Concept, Kind, Language, Label), Label != "".

%- Any other has its synonyms, in no known language,
labelled(Name, "altLabel", "", Label) :- named(Concept, Name), entry_term(Concept, Label), not from_skos(Concept).
%- and so has any concept that a mere cross-reference leads to.
labelled(Name, "altLabel", "", Label) :- exchanged(Label, Name), not retired(Label), not misspelling(Label).

% ---- Notes, notations and mappings

%- The properties that hold a note or a notation.
note_property("http://www.w3.org/2004/02/skos/core#notation", notation;
              "http://www.w3.org/2004/02/skos/core#definition", definition;
              "http://www.w3.org/2004/02/skos/core#scopeNote", scope_note;
              "http://www.w3.org/2004/02/skos/core#example", example;
              "http://www.w3.org/2004/02/skos/core#historyNote", history_note;
              "http://www.w3.org/2004/02/skos/core#changeNote", change_note;
              "http://www.w3.org/2004/02/skos/core#editorialNote", editorial_note;
              "http://www.w3.org/2004/02/skos/core#note", note;
              "http://www.w3.org/2000/01/rdf-schema#comment", note).

%- A property holds a note of its kind,
note_kind(Property, Kind) :- note_property(Property, Kind).
%- and so does one that the thesaurus defines as a special case of it.
note_kind(Property, Kind) :-
    annotation(Property, "http://www.w3.org/2000/01/rdf-schema#subPropertyOf", "@id", General),
    note_property(General, Kind), not note_property(Property, _).

%- The properties that map a concept to one of another thesaurus.
mapping_property("http://www.w3.org/2004/02/skos/core#exactMatch", exact_match;
                 "http://www.w3.org/2004/02/skos/core#closeMatch", close_match;
                 "http://www.w3.org/2004/02/skos/core#broadMatch", broad_match;
                 "http://www.w3.org/2004/02/skos/core#narrowMatch", narrow_match;
                 "http://www.w3.org/2004/02/skos/core#relatedMatch", related_match;
                 "http://www.w3.org/2004/02/skos/core#mappingRelation", match).

%- A mapping.
mapped_to(Concept, Kind, Target) :- annotation(Concept, Property, "@id", Target), mapping_property(Property, Kind).

%- A note may be a thing of its own,
note_node(Concept, Kind, Node) :- annotation(Concept, Property, "@id", Node), note_kind(Property, Kind).

%- with a text,
node_text(Node, Language, Text) :-
    annotation(Node, Property, Language, Text), note_node(_, _, Node),
    Property = ("http://www.w3.org/1999/02/22-rdf-syntax-ns#value"; "http://www.w3.org/2000/01/rdf-schema#comment").
%- a title,
node_title(Node, Title) :- note_node(_, _, Node), annotation(Node, "http://purl.org/dc/terms/title", _, Title).
%- and a concept that it refers to.
node_target(Node, Name) :-
    note_node(_, _, Node), annotation(Node, "http://www.w3.org/2000/01/rdf-schema#seeAlso", "@id", Target), named(Target, Name).

%- Its title
title_of(Node, Title) :- node_title(Node, Title).
%- may be missing,
title_of(Node, "") :- note_node(_, _, Node), not node_title(Node, _).
%- and its concept
target_of(Node, Name) :- node_target(Node, Name).
%- may be too.
target_of(Node, "") :- note_node(_, _, Node), not node_target(Node, _).

%- A note is mostly a plain text, with no title and no concept that it refers to,
noted(Name, Kind, Language, "", Text, "") :-
    named(Concept, Name), annotation(Concept, Property, Language, Text), note_kind(Property, Kind), Language != "@id".
%- but may have both,
noted(Name, Kind, Language, Title, Text, Target) :-
    named(Concept, Name), note_node(Concept, Kind, Node), node_text(Node, Language, Text),
    title_of(Node, Title), target_of(Node, Target).
%- or be only a link.
noted(Name, Kind, "", Title, Node, Target) :-
    named(Concept, Name), note_node(Concept, Kind, Node), not node_text(Node, _, _), not annotation(Node, _, _, _),
    title_of(Node, Title), target_of(Node, Target).
%- Mappings are listed with the notes.
noted(Name, Kind, "", "", Target, "") :- named(Concept, Name), mapped_to(Concept, Kind, Target).

% ---- Retired concepts

%- A retired concept may have a change note "Use instead" whose text is a URI. It exchanges nothing.
advised(Name, Other) :-
    deprecated(Concept), note_node(Concept, change_note, Node), node_title(Node, "Use instead"),
    node_text(Node, _, Target), named(Concept, Name), named(Target, Other).

%- What is to be used in place of a retired term is at the end of its chain of SEE,
instead(Name, Other) :- retired(Name), exchanged(Name, Other).
%- or of such notes.
instead(Name, Other) :- advised(Name, Other).
%- A note may name a term that has since been retired itself.
instead(Name, Other) :- instead(Name, Between), instead(Between, Other).

%- A successor is not retired.
successor(Name, Other) :- instead(Name, Other), not retired(Other).
