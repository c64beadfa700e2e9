% What a strategy asks for and the library cannot tell. Each gap is named in a warning beside the
% answer, as the vendor may find other records than termrole does.

%- Only the thesaurus knows the narrower headings of an exploded one,
library_gap(Part, narrower_headings, Term) :- unexploded(Part, Term), not has_trees.

%- and an edition of MeSH may lack one. It also knows
library_gap(Part, unlisted, Term) :- unexploded(Part, Term), has_trees.

%- the synonyms of substances,
library_gap(Part, synonyms, Phrase) :- seek_as(Part, synonyms), seek_words(Part, _, Phrase), not has_trees.

%- the narrower publication types,
library_gap(Part, narrower_types, Phrase) :- seek_as(Part, exploded), seek_words(Part, _, Phrase), not has_trees.

%- and the headings that words map to.
library_gap(Part, mapping, Run) :- untagged(Part, _, Run), not has_thesaurus.

%- The qualifiers have the subheadings' abbreviations, synonyms and hierarchy.
library_gap(Part, subheadings, Role) :- seek_role(Part, Role), not role_heading(_).

%- The drugs of an action come from MeSH too.
library_gap(Part, drugs, Action) :- seek_as(Part, action), seek_term(Part, Action), not drug_action(_, _).

%- An exploded heading that the thesaurus lacks,
unexploded(Part, Term) :- seek_as(Part, exploded), seek_term(Part, Term), not in_thesaurus(Term).

%- a term that it has,
in_thesaurus(Term) :- seek_term(_, Term), preferred(Term, Term).

%- and a thesaurus with trees, as MeSH has.
has_trees :- tree_position(_, _).

% ---- Records that came without a field. One that has PubMed's status came with all that it has.

%- Words may be sought in these without any doubt, as a record that lacks them shows it.
plain_zone(title; abstract; keyword; original_title; heading; subheading; substance; author; first_author; last_author).

%- The scopes that have one of them.
plain_scope(Scope) :- scope_field(Scope, Zone), plain_zone(Zone).

%- The other scopes that are searched,
labels_sought(Part, Scope) :- seek_words(Part, Scope, _), scope_field(Scope, _), not plain_scope(Scope).
%- by words or by proximity.
labels_sought(Part, Scope) :- seek_near(Part, Scope, _, _, _), scope_field(Scope, _), not plain_scope(Scope).

%- A record has something in such a scope.
described(Document, Scope) :- labels_sought(_, Scope), scope_field(Scope, Zone), lists(Document, Zone, _).

%- The records that did not come whole from PubMed.
partial_record(Document) :- document(Document), not detail(Document, status, _).

%- How many of those have nothing where a part looks,
library_gap(Part, labels, Count) :-
    labels_sought(Part, Scope), Count = #count { Document : partial_record(Document), not described(Document, Scope) },
    Count > 0.

%- or no ISSN, where a journal is sought by that,
library_gap(Part, labels, Count) :-
    seek_as(Part, by_issn), Count = #count { Document : partial_record(Document), not detail(Document, issn, _) },
    Count > 0.

%- or no date of the kind that it seeks.
library_gap(Part, dates, Count) :-
    seek_dates(Part, Event, _, _), Count = #count { Document : partial_record(Document), not date(Document, Event, _) },
    Count > 0.

% ---- Stars that an older library kept without their subheading

%- Such a star may belong to another of the heading's subheadings than those that a part seeks.
doubtful_star(Document, Part) :-
    seek_as(Part, major), covered_heading(Part, Term), sought_role(Part, Role),
    star_at(Document, Term, Role, unknown), star_at(Document, Term, Other, unknown), not sought_role(Part, Other).

%- How many records have one. This is the one gap that finds too many.
library_gap(Part, stars, Count) :-
    seek_as(Part, major), seek_role(Part, _), Count = #count { Document : doubtful_star(Document, Part) }, Count > 0.
