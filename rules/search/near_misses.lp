% What a document has instead of what was asked for. `why` tells these after a condition that fails,
% in the order of the rules here, and `repair` makes edits of some.

% ---- Instead of a term

%! it is indexed with {Term}.
near_term(Document, Term, itself, Term) :- indexed(Document, _, Term, _).

%! it is indexed with the narrower term {Narrower}.
near_term(Document, Term, narrower, Narrower) :- indexed(Document, _, Narrower, _), posts_on(Narrower, Term).

%! it is indexed with the broader term {Broader}.
near_term(Document, Term, broader, Broader) :- indexed(Document, _, Broader, _), just_above(Term, Broader).

%! it is indexed with {Sibling}, a sibling of {Term} under {Parent}.
near_term(Document, Term, sibling, Sibling) :-
    indexed(Document, _, Sibling, _), po(Term, Parent), po(Sibling, Parent), Sibling != Term,
    small_family(Parent).

%! it is about the related term {Related}.
near_term(Document, Term, related, Related) :- rt(Term, Related), about(Document, Related).

%! it is about {Other}, which the entry {Term} says to see also.
near_term(Document, Term, related, Other) :- see_also(Term, Other), about(Document, Other).

%! it has no index terms at all.
near_term(Document, Term, unindexed, none) :-
    document(Document), preferred(Term, Term), not indexed(Document, _, _, _).

%- A broader term is near if it is one step up,
just_above(Term, Parent) :- po(Term, Parent).

%- or two. Animals says little of a paper that lacks Rats.
just_above(Term, Broader) :- po(Term, Parent), po(Parent, Broader), posts_on(Term, Broader).

%: mute small_family(Term)
%- Siblings are alike only where there are few of them. Of a hundred genera, any two are not.
small_family(Parent) :- gt(Parent, _), #count { Child : gt(Parent, Child) } <= 20.

% ---- Instead of a word in a field

%! it has no {Field}.
near_field(Document, Field) :-
    document(Document), Field = (title; abstract; keyword; original_title), not text(Document, Field, _).

% ---- Instead of a strategy's heading

% The documents that are being explained or repaired.
#defined asked_document/1.

%- The headings of those documents.
own_term(Document, Term) :- asked_document(Document), indexed(Document, _, Term, _).

%- Whatever is near to a heading that a part seeks.
near_heading(Document, Part, Kind, Other) :-
    asked_document(Document), seek_term(Part, Term), near_term(Document, Term, Kind, Other).

%! it has {Term}, without that subheading.
near_part(Document, Part, unqualified, Term) :-
    own_term(Document, Term), seek_role(Part, _), covered_heading(Part, Term), not has_heading(Document, Part, _).

%! it has the narrower heading {Term}, and this one is not exploded.
near_part(Document, Part, narrower, Term) :- near_heading(Document, Part, narrower, Term), not seek_as(Part, exploded).

%! it has {Term}, but not as a major topic.
near_part(Document, Part, minor, Term) :-
    own_term(Document, Term), seek_as(Part, major), covered_heading(Part, Term), not starred_term(Document, Term).

%! it has {Term}/{Role}, but the star is not on that subheading.
near_part(Document, Part, minor, Term) :-
    own_term(Document, Term), seek_as(Part, major), covered_heading(Part, Term), starred_term(Document, Term),
    sought_role(Part, Role), indexed(Document, _, Term, Role), not starred_role(Document, Term, Role).

%! it has the broader heading {Term}.
near_part(Document, Part, broader, Term) :- near_heading(Document, Part, broader, Term).

%! it has {Term}, under the same broader heading.
near_part(Document, Part, sibling, Term) :- near_heading(Document, Part, sibling, Term).

%! it has the related heading {Term}.
near_part(Document, Part, related, Term) :- near_heading(Document, Part, related, Term), own_term(Document, Term).

%! it has no headings at all.
near_part(Document, Part, unindexed, none) :- near_heading(Document, Part, unindexed, _).

% ---- Instead of a strategy's words

% String work: each word of a phrase as it was written; how an operand of a proximity reads; and the
% documents' words that start like a word of a phrase, each with the stem that the two share.
#defined phrase_pattern/3.
#defined operand_text/2.
#defined shares_stem/4.

%- The pieces of a part, with the scope that they are sought in: its own phrase,
piece(Part, Scope, Part) :- sought_words(Part, Scope, _), scope_field(Scope, _).

%- or its own proximity,
piece(Part, Scope, Part) :- seek_near(Part, Scope, _, _, _), scope_field(Scope, _).

%- and every operand within that.
piece(Part, Scope, Operand) :- piece(Part, Scope, Outer), operand(Outer, Operand).

%- What a part searches in a document: the text of a field,
searched(Document, Part, Document, Field) :- asked_document(Document), piece(Part, Scope, Part), scope_field(Scope, Field).

%- and each label of a zone.
searched(Document, Part, Label, label) :-
    asked_document(Document), piece(Part, Scope, Part), scope_field(Scope, Zone), bears(Document, Zone, Label).

%- The document has a piece somewhere in what is searched.
has_piece(Document, Part, Piece) :-
    searched(Document, Part, Holder, Field), piece(Part, _, Piece), worded(Holder, Field, _, _, Piece, _).

%- The phrases that a part needs and the document lacks. A part that seeks a name has none.
lacks_phrase(Document, Part, Phrase) :-
    asked_document(Document), piece(Part, _, Piece), sought_words(Piece, _, Phrase),
    not has_piece(Document, Part, Piece), not seeks_name(Part).

%- A name is sought whole,
seeks_name(Part) :- seek_as(Part, whole).

%- or by its first words.
seeks_name(Part) :- seek_as(Part, leading).

%- The document has one word of such a phrase, somewhere in what is searched.
has_place(Document, Part, Phrase, Place) :-
    lacks_phrase(Document, Part, Phrase), phrase_word(Phrase, Place, Word),
    searched(Document, Part, Holder, Field), occurs(Holder, Field, _, Word).

%- It lacks another altogether.
lacks_place(Document, Part, Phrase, Place) :-
    lacks_phrase(Document, Part, Phrase), phrase_pattern(Phrase, Place, _),
    not has_place(Document, Part, Phrase, Place).

%- A proximity within a part that the document fails, with its operands either way round.
fails_near(Document, Part, One, Other) :-
    asked_document(Document), piece(Part, _, Piece), not has_piece(Document, Part, Piece),
    operand(Piece, One), operand(Piece, Other), One != Other.

%- How many words lie between those operands, where they are in one field.
gap(Document, Part, Between) :-
    fails_near(Document, Part, One, Other), operand(Part, One), searched(Document, Part, Holder, Field),
    stretch(Holder, Field, _, End, One), stretch(Holder, Field, Start, _, Other),
    End < Start, Between = Start - End - 1, Between < 98.

%- The least of those gaps.
least_gap(Document, Part, Least) :- gap(Document, Part, _), Least = #min { Between : gap(Document, Part, Between) }.

%! it has no abstract.
near_part(Document, Part, no_abstract, none) :-
    searched(Document, Part, Document, abstract), near_field(Document, abstract).

%! it has that in its {Field}, which is not searched.
near_part(Document, Part, field, Field) :-
    asked_document(Document), worded(Document, Field, _, _, Part, Scope), not scope_field(Scope, Field),
    scope_field(Scope, (title; abstract)).

%! it has {Found}, but not {Missing}.
near_part(Document, Part, operand, Other) :-
    fails_near(Document, Part, One, Other), has_piece(Document, Part, One), not has_piece(Document, Part, Other),
    operand_text(One, Found), operand_text(Other, Missing).

% Where an operand is itself a proximity, the sentence must say which two are meant.
%! it has both {Found} and {Also}, with a gap of {Between}.
near_part(Document, Part, gap, Between) :-
    least_gap(Document, Part, Between), operand(Part, One), operand(Part, Other), One != Other,
    operand(One, _), operand_text(One, Found), operand_text(Other, Also).

%! it has both, with 0 words between, in the other order.
near_part(Document, Part, gap, 0) :- least_gap(Document, Part, 0).

%! it has both, with 1 word between.
near_part(Document, Part, gap, 1) :- least_gap(Document, Part, 1).

%! it has both, with {Between} words between.
near_part(Document, Part, gap, Between) :- least_gap(Document, Part, Between), Between > 1.

%! it has both {Found} and {Also}, but not where the proximity needs them.
near_part(Document, Part, far, One) :-
    fails_near(Document, Part, One, Other), One > Other, has_piece(Document, Part, One),
    has_piece(Document, Part, Other), not gap(Document, Part, _), operand_text(One, Found), operand_text(Other, Also).

%! it has every word of "{Phrase}", but not together in that order.
near_part(Document, Part, apart, Phrase) :-
    lacks_phrase(Document, Part, Phrase), phrase_length(Phrase, Length), Length > 1,
    not lacks_place(Document, Part, Phrase, _).

%- A word of the document that is another form of the one word that a phrase lacks.
other_form(Document, Part, Phrase, Place, Word) :-
    lacks_place(Document, Part, Phrase, Place), shares_stem(Phrase, Place, Word, _),
    not phrase_word(Phrase, Place, Word), searched(Document, Part, Document, Field), word(Document, Field, _, Word),
    #count { Lacking : lacks_place(Document, Part, Phrase, Lacking) } = 1.

%! it has the word {Word}, where "{Pattern}" is sought.
near_part(Document, Part, form, Word) :-
    other_form(Document, Part, Phrase, Place, Word), phrase_pattern(Phrase, Place, Pattern).

%! it has that only {Found} of the {Times} times that are needed in one field.
near_part(Document, Part, seldom, Field) :-
    asked_document(Document), seek_times(Part, Times), in_text(Document, Part, Field, _, _),
    Found = #count { First : in_text(Document, Part, Field, First, _) }, Found < Times.

% ---- Instead of words without a tag

%- The concepts of a part that a document lacks.
lacks_concept(Document, Part, Text) :-
    asked_document(Document), untagged(Part, Scope, Run), concept(Run, Text), not has_concept(Document, Scope, Text).

%! it has neither the words of "{Text}" nor the {Kind} {Name}.
near_part(Document, Part, concept, Text) :-
    lacks_concept(Document, Part, Text), maps(Text, Kind, Name), Kind != author.

%! it is not by an author named "{Text}".
near_part(Document, Part, concept, Text) :- lacks_concept(Document, Part, Text), maps(Text, author, _).

%! it does not have the heading {Term} with the subheading {Role}.
near_part(Document, Part, concept, Text) :- lacks_concept(Document, Part, Text), qualified_heading(Text, Term, Role).

%! it does not have "{Text}" in any field.
near_part(Document, Part, concept, Text) :-
    lacks_concept(Document, Part, Text), not maps(Text, _, _), not qualified_heading(Text, _, _).

%! it has no abstract.
near_part(Document, Part, no_abstract, none) :- lacks_concept(Document, Part, _), near_field(Document, abstract).

%! it has no headings at all.
near_part(Document, Part, unindexed, none) :-
    lacks_concept(Document, Part, Text), maps(Text, heading, Term), near_term(Document, Term, unindexed, _).

% ---- Instead of a strategy's dates and names

%! its {Event} date is {Day}.
near_part(Document, Part, date, Day) :-
    asked_document(Document), seek_dates(Part, Event, _, _), date(Document, Event, Day).

%! it has no {Event} date.
near_part(Document, Part, undated, Event) :-
    asked_document(Document), seek_dates(Part, Event, _, _), not date(Document, Event, _).

% First comes a name that has the first word of the one sought, such as an author with other initials.
%! it has the {Zone} {Label}.
near_part(Document, Part, name, Label) :-
    asked_document(Document), seeks_name(Part), sought_words(Part, Scope, Phrase), scope_field(Scope, Zone),
    lists(Document, Zone, Label), label_word(Label, _, Word), phrase_word(Phrase, 1, Word).

%! it has the {Zone} {Label}.
near_part(Document, Part, name, Label) :-
    asked_document(Document), seeks_name(Part), sought_words(Part, Scope, _), scope_field(Scope, Zone),
    lists(Document, Zone, Label).

%! it has no {Zone}.
near_part(Document, Part, nameless, Zone) :-
    asked_document(Document), seeks_name(Part), sought_words(Part, Scope, _), scope_field(Scope, Zone),
    not bears(Document, Zone, _).

%! it has no abstract.
near_part(Document, Part, no_abstract, none) :-
    asked_document(Document), seek_as(Part, abstracted), near_field(Document, abstract).

%! this is not supported, so under NOT it takes no record away.
near_part(Document, Part, unsupported, Part) :-
    asked_document(Document), seek_as(Part, unsupported), not seek_as(Part, everything).
