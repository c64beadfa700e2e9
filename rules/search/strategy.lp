% What the parts of a PubMed or Ovid strategy mean. A strategy is translated to facts that say what
% each numbered part seeks, and to rules that join the parts:
%
%     seek_term(1, "Asthma").  seek_as(1, exploded).
%     seek_words(2, "ti", "wheez*").  scope_field("ti", title).
%     hit(D) :- satisfies(D, 1), not satisfies(D, 2).
%
% This file says when a document satisfies a part. phrases.lp finds where words stand, and
% term_mapping.lp says what PubMed makes of words without a tag.

% ---- What a part seeks. The translation states these facts; docs/strategies.md lists the ways.

%: open seeks seek_term(Part, Term) part {Part} {seeks|does not seek} the heading {Term}.
#defined seek_term/2.

%: open seeks seek_role(Part, Role) part {Part} {seeks|does not seek} [the subheading {Role}|a subheading].
#defined seek_role/2.

%: open seek_words(Part, Scope, Phrase) part {Part} {seeks|does not seek} "{Phrase}".
#defined seek_words/3.

%: open seek_near(Part, Scope, Left, Right, Between) part {Part} {seeks|does not seek} part {Left} and then part {Right}, with at most {Between} words between.
#defined seek_near/5.

%: open seek_dates(Part, Event, From, To) part {Part} {seeks|does not seek} {Event} dates from {From} to {To}.
#defined seek_dates/4.

%: open seek_document(Part, Id) part {Part} {seeks|does not seek} the record {Id}.
#defined seek_document/2.

%: open seek_ids(Part, From, To) part {Part} {seeks|does not seek} the records from {From} to {To}.
#defined seek_ids/3.

%: open seek_times(Part, Times) part {Part} {seeks|does not seek} its words {Times} times.
#defined seek_times/2.

%: open mute seek_as(Part, Way) part {Part} {is|is not} {Way}.
#defined seek_as/2.

%: open mute scope_field(Scope, Zone) the scope {Scope} {covers|does not cover} {Zone}.
#defined scope_field/2.

%: open satisfies(Document, Part) {Document} {satisfies|does not satisfy} part {Part}.

% ---- The subheadings that a part seeks

%- A part seeks the subheading that it names,
sought_role(Part, Role) :- seek_role(Part, Role).

%! the subheading {Role} includes {Narrower}.
sought_role(Part, Narrower) :-
    seek_role(Part, Role), seek_as(Part, roles_exploded), narrower_role(Narrower, Role).

% ---- Headings. What it is to be indexed with one, or about it, is in documents/posting.lp.

%- Asthma/ finds the documents that are indexed with Asthma itself.
has_heading(Document, Part, Term) :-
    seek_term(Part, Term), not seek_as(Part, exploded), not seek_role(Part, _), indexed(Document, _, Term, _).

%- exp Asthma/ finds all that are about it.
has_heading(Document, Part, Term) :-
    seek_term(Part, Term), seek_as(Part, exploded), not seek_role(Part, _), about(Document, Term).

%- Asthma/dt needs the subheading on that very heading,
has_heading(Document, Part, Term) :-
    seek_term(Part, Term), not seek_as(Part, exploded), sought_role(Part, Role), indexed(Document, _, Term, Role).

%- and exp Asthma/dt needs it on that heading or a narrower one.
has_heading(Document, Part, Term) :-
    seek_term(Part, Term), seek_as(Part, exploded), sought_role(Part, Role), posted(Document, _, Term, Role).

%- The heading is enough, unless it must be a major topic.
satisfies(Document, Part) :- has_heading(Document, Part, _), not seek_as(Part, major).

%- *Asthma/ needs a star on the heading or on any of its subheadings,
satisfies(Document, Part) :-
    seek_as(Part, major), not seek_as(Part, exploded), seek_term(Part, Term), not seek_role(Part, _),
    starred_term(Document, Term).

%- and *Asthma/dt needs it on the heading or on that subheading.
satisfies(Document, Part) :-
    seek_as(Part, major), not seek_as(Part, exploded), seek_term(Part, Term), sought_role(Part, Role),
    starred_role(Document, Term, Role).

%- exp *Asthma/ needs a star on it or on a narrower heading,
satisfies(Document, Part) :-
    seek_as(Part, major), seek_as(Part, exploded), seek_term(Part, Term), not seek_role(Part, _),
    major(Document, Term).

%- and exp *Asthma/dt needs that subheading starred on one of those.
satisfies(Document, Part) :-
    seek_as(Part, major), seek_as(Part, exploded), seek_term(Part, Term), sought_role(Part, Role),
    major_in_role(Document, Term, Role).

%- A subheading that is sought by itself may be on any heading.
satisfies(Document, Part) :- sought_role(Part, Role), not seek_term(Part, _), indexed(Document, _, _, Role).

% ---- Drugs by what they do: Anti-Bacterial Agents[pa]

% MeSH's lists of the drugs that have each pharmacological action, both by name.
#defined drug_action/2.

%! {Drug} has the pharmacological action {Action}.
acts_as(DrugKey, Action) :- drug_action(Drug, Name), folded(Drug, DrugKey), folded(Name, Key), term_for(Key, Action).

%- So it has the broader actions too.
has_action(DrugKey, Action) :- acts_as(DrugKey, Action).
%! {Narrower} is under {Action}.
has_action(DrugKey, Action) :- acts_as(DrugKey, Narrower), posts_on(Narrower, Action).

%! {Document} lists the substance {Name}.
with_action(Document, Action) :-
    action_sought(Action), has_action(Key, Action), substance_for(Key, Name), substance(Document, Name).

%! {Document} is indexed with the drug {Term}.
with_action(Document, Action) :-
    action_sought(Action), has_action(Key, Action), term_for(Key, Term), indexed(Document, _, Term, _).

%: mute action_sought(Term)
%- An action is sought by [pa].
action_sought(Action) :- seek_as(Part, action), seek_term(Part, Action).

%- It finds the papers on those drugs, as well as those on the action itself.
satisfies(Document, Part) :- seek_as(Part, action), seek_term(Part, Action), with_action(Document, Action).

% ---- Words in a title, an abstract or a keyword. A scope lists the fields that a part searches.

%- Words are sought as they are written, unless they are to be mapped.
sought_words(Part, Scope, Phrase) :- seek_words(Part, Scope, Phrase), not seek_as(Part, mapped).

%- Once is enough, unless the part says how often.
satisfies(Document, Part) :- has_words(Document, Part), not seek_times(Part, _).

%! {Document} has those words at least {Times} times in its {Field}.
satisfies(Document, Part) :-
    seek_times(Part, Times), in_text(Document, Part, Field, _, _),
    Times <= #count { First : in_text(Document, Part, Field, First, _) }.

%- A word, a phrase, or words near one another must stand within one field of the scope.
has_words(Document, Part) :- in_text(Document, Part, _, _, _).

%! its {Field} has what part {Part} seeks, from word {First} to word {Last}.
in_text(Document, Part, Field, First, Last) :-
    scope_field(Scope, Field), worded(Document, Field, First, Last, Part, Scope).

% ---- Words in a label: a heading, a publication type, an author's name and the like

%- A document is found if it bears a label that fits, of a kind that the scope covers.
has_words(Document, Part) :- in_label(Document, Part, _, _).

%! {Zone}: {Label}.
in_label(Document, Part, Zone, Label) :-
    label_fits(Part, Scope, Label), scope_field(Scope, Zone), bears(Document, Zone, Label).

% Ovid also takes a heading such as Letter/ for the publication type of that name.
%! publication type: {Type}.
in_label(Document, Part, publication_type, Type) :- type_fits(Part, Type), publication_type(Document, Type).

%- The words may stand anywhere in the label,
label_fits(Part, Scope, Label) :-
    worded(Label, label, _, _, Part, Scope), not seek_as(Part, whole), not seek_as(Part, leading).

%- or must start it, as an author's surname does,
label_fits(Part, Scope, Label) :- seek_as(Part, leading), worded(Label, label, 1, _, Part, Scope).

%- or must be all of it.
label_fits(Part, Scope, Label) :-
    seek_as(Part, whole), worded(Label, label, 1, Last, Part, Scope), label_length(Label, Last).

%! the publication type {Type} is under {Term}.
label_fits(Part, Scope, Type) :-
    seek_as(Part, exploded), seek_words(Part, Scope, Phrase), phrase_key(Phrase, Key),
    term_meant(Key, Term), posts_on(Narrower, Term), folded(Narrower, TypeKey), type_for(TypeKey, Type).

%! "{Phrase}" stands for the substance {Name}.
label_fits(Part, Scope, Name) :-
    seek_as(Part, synonyms), seek_words(Part, Scope, Phrase), phrase_key(Phrase, Key),
    term_meant(Key, Term), folded(Term, NameKey), substance_for(NameKey, Name).

% Any record that gives a journal's title or ISSN says which journal that is, for all the others.
%! {Name} is the journal {Source}.
label_fits(Part, Scope, Source) :-
    seek_as(Part, journal), worded(Name, label, 1, Last, Part, Scope), label_length(Name, Last),
    journal_name(Name, Source).

%: mute journal_name(Name, Source)
%- A journal's other names are its full title and its ISSNs.
journal_name(Name, Source) :- detail(Document, (journal; issn), Name), source(Document, Source).

%- The publication types that have the name of a heading that the part covers.
type_fits(Part, Type) :-
    seek_as(Part, typed), covered_heading(Part, Term), folded(Term, Key), type_for(Key, Type).

%- A part covers the heading that it seeks,
covered_heading(Part, Term) :- seek_term(Part, Term).

%! {Narrower} is under {Term}, which is exploded.
covered_heading(Part, Narrower) :- seek_term(Part, Term), seek_as(Part, exploded), posts_on(Narrower, Term).

% ---- Dates and whole records. A date is YYYYMMDD, with 00 for a month or day that is not known.

%- A date of the kind that is sought lies in the range.
satisfies(Document, Part) :-
    seek_dates(Part, Event, From, To), date(Document, Event, Date), From <= Date, Date <= To.

%- A record without the day that it was created has the day that it entered PubMed in its place,
satisfies(Document, Part) :-
    seek_dates(Part, created, From, To), date(Document, entered, Date), From <= Date, Date <= To,
    not date(Document, created, _).

%- and the other way round.
satisfies(Document, Part) :-
    seek_dates(Part, entered, From, To), date(Document, created, Date), From <= Date, Date <= To,
    not date(Document, entered, _).

%- PubMed counts an electronic date as a date of publication too, unless it is later than print.
satisfies(Document, Part) :-
    seek_as(Part, electronic), seek_dates(Part, published, From, To),
    date(Document, electronic, Date), From <= Date, Date <= To,
    date(Document, published, Print), Date <= Print.

%- It also counts the days on which a book or chapter was contributed and revised.
satisfies(Document, Part) :-
    seek_as(Part, electronic), seek_dates(Part, published, From, To),
    date(Document, updated, Date), From <= Date, Date <= To.

%! {Document} has keywords.
satisfies(Document, Part) :- seek_as(Part, keyworded), text(Document, keyword, _).

%! {Document} has an abstract.
satisfies(Document, Part) :- seek_as(Part, abstracted), text(Document, abstract, _).

%! {Document} is the record that is named.
satisfies(Document, Part) :- seek_document(Part, Document), document(Document).

% String work: an id that is a number, as that number.
%: mute id_number(Document, Number)
#defined id_number/2.

%! {Document} is one of the records that are named.
satisfies(Document, Part) :- seek_ids(Part, From, To), id_number(Document, Number), From <= Number, Number <= To.

%! every record is found.
satisfies(Document, Part) :- seek_as(Part, everything), not seek_as(Part, unsupported), document(Document).

% Under NOT, a part that is not supported is not sought as `everything`, and so takes no record away.
%! this is not supported, so every record is let through.
satisfies(Document, Part) :- seek_as(Part, everything), seek_as(Part, unsupported), document(Document).
