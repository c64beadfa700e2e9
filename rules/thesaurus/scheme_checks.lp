% Faults in a SKOS thesaurus's schemes, notations, mappings and URIs. checks.lp says how grave each is.

% String work: the concepts whose URIs start with http or https, and each URI in SKOS's own
% namespace with the word that ends it.
#defined on_the_web/1.
#defined skos_word/2.

% ---- Schemes

%- A scheme says that it is one.
scheme(Scheme) :-
    annotation(Scheme, "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", "@id", "http://www.w3.org/2004/02/skos/core#ConceptScheme").

%- A concept may be at the top of a scheme.
top_of(Concept, Scheme) :- annotation(Concept, "http://www.w3.org/2004/02/skos/core#topConceptOf", _, Scheme).

%! {Term} is marked as a top concept, yet it posts on {Broader}.
flaw(top_with_parent, Term, Broader) :- top_of(Concept, _), named(Concept, Term), po(Term, Broader).

%! the scheme {Scheme} names no top concept.
flaw(no_top_concept, Scheme, none) :- scheme(Scheme), not top_of(_, Scheme).

%- A scheme's name may be a label or a title.
titled_scheme(Scheme) :-
    scheme(Scheme), annotation(Scheme, Property, _, _),
    Property = ("http://www.w3.org/2004/02/skos/core#prefLabel"; "http://www.w3.org/2000/01/rdf-schema#label";
                "http://www.w3.org/2008/05/skos-xl#prefLabel";
                "http://purl.org/dc/terms/title"; "http://purl.org/dc/elements/1.1/title").

%! the scheme {Scheme} has no label or title.
flaw(untitled_scheme, Scheme, none) :- scheme(Scheme), not titled_scheme(Scheme).

%- A concept is in the schemes that it names,
in_scheme(Concept, Scheme) :- annotation(Concept, "http://www.w3.org/2004/02/skos/core#inScheme", _, Scheme).
%- at the top or not.
in_scheme(Concept, Scheme) :- top_of(Concept, Scheme).

%: mute member_of(Concept, Scheme)

%- Those are what it belongs to,
member_of(Concept, Scheme) :- in_scheme(Concept, Scheme), heading(Concept, _).
%- or, if it names none, its thesaurus as a whole.
member_of(Concept, Scope) :- scope(Concept, Scope), not in_scheme(Concept, _).

% ---- Notations

%- A notation has a datatype, which says what system it is of.
notated(Concept, System, Notation) :-
    annotation(Concept, Property, System, Notation), note_kind(Property, notation), not deprecated(Concept).
%- A table's code is a notation too.
notated(Concept, "", Code) :- table_code(Concept, Code).

%! {Term} and {OtherTerm} both have the notation {Notation}.
flaw(ambiguous_notation, Term, OtherTerm) :-
    notated(Concept, System, Notation), notated(Other, System, Notation), Concept < Other,
    member_of(Concept, Scheme), member_of(Other, Scheme), named(Concept, Term), named(Other, OtherTerm).

%! {Term} has two notations of one system, {Notation} and {Other}.
flaw(ambiguous_notation, Term, Other) :-
    notated(Concept, System, Notation), notated(Concept, System, Other), Notation < Other, named(Concept, Term).

% ---- Mappings

%! {Term} is mapped to {OtherTerm}, which is in the same scheme.
flaw(mapping_within_scheme, Term, OtherTerm) :-
    mapped_to(Concept, _, Other), member_of(Concept, Scheme), member_of(Other, Scheme), named(Concept, Term), named(Other, OtherTerm).

%! {Concept} is an exact match of {Other}.
exact_match(Concept, Other) :- mapped_to(Concept, exact_match, Other).
%- That goes both ways,
exact_match(Concept, Other) :- exact_match(Other, Concept).
%- and along a chain.
exact_match(Concept, Other) :- exact_match(Concept, Between), exact_match(Between, Other).

%! {Term} has {Other} as a {Kind}, and as an exact match too.
flaw(mapping_clash, Term, Other) :-
    mapped_to(Concept, Kind, Other), Kind = (broad_match; narrow_match; related_match),
    exact_match(Concept, Other), named(Concept, Term).

%- A concept links out by a mapping,
links_out(Concept) :- mapped_to(Concept, _, _).
%- or by pointing to something that is no concept here.
links_out(Concept) :-
    annotation(Concept, Property, "@id", Other), not heading(Other, _),
    Property = ("http://www.w3.org/2002/07/owl#sameAs"; "http://www.w3.org/2000/01/rdf-schema#seeAlso";
                "http://xmlns.com/foaf/0.1/focus").

%! {Term} is not linked to anything outside its thesaurus.
flaw(unlinked, Term, none) :-
    heading(Concept, _), from_skos(Concept), not links_out(Concept), not deprecated(Concept), named(Concept, Term).

% ---- URIs

%! {Term} is identified by {Concept}, which is no http or https URI.
flaw(not_http, Term, none) :- heading(Concept, _), from_skos(Concept), not on_the_web(Concept), named(Concept, Term).

%- The properties that are said of something,
uri_used(Property, Subject) :- annotation(Subject, Property, _, _).
%- and the classes and other things that they point to.
uri_used(Value, Subject) :- annotation(Subject, _, "@id", Value).

%- The words that SKOS defines.
skos_defines("Concept"; "ConceptScheme"; "Collection"; "OrderedCollection"; "inScheme"; "hasTopConcept"; "topConceptOf";
             "prefLabel"; "altLabel"; "hiddenLabel"; "notation"; "note"; "changeNote"; "definition"; "editorialNote";
             "example"; "historyNote"; "scopeNote"; "semanticRelation"; "broader"; "narrower"; "related";
             "broaderTransitive"; "narrowerTransitive"; "member"; "memberList"; "mappingRelation"; "broadMatch";
             "narrowMatch"; "relatedMatch"; "exactMatch"; "closeMatch").

%- A concept is spoken of by its name,
subject_name(Subject, Name) :- named(Subject, Name).
%- and anything else by its URI.
subject_name(Subject, Subject) :- annotation(Subject, _, _, _), not named(Subject, _).

%! {Name} uses skos:{Word}, which SKOS does not define.
flaw(undefined_skos, Name, Word) :-
    uri_used(Uri, Subject), skos_word(Uri, Word), not skos_defines(Word), subject_name(Subject, Name).
