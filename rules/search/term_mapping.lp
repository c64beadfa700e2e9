% PubMed's automatic term mapping: what a run of words without a tag is taken to mean.
%
% The run is cut into concepts, each the longest phrase that the thesaurus knows, and a document must
% have them all. So `heart attack in children` needs "heart attack" and "children". A document has
% "heart attack" if it is about Myocardial Infarction, or has the words of either phrase in any field.

% String work. A piece is what stands between blanks, so beta-blocker is one piece.
%: mute excerpt(Run, First, Last, Text)
%: mute alike(Text, Key)
%: mute akin(Text, Key)
#defined excerpt/4.        % each stretch of a run, from its First piece to its Last
#defined alike/2.          % a label's key that differs from the text only in punctuation, spelling or number
#defined akin/2.           % one that is another form of the same word, as Seasons is of seasonal
#defined slashed_as/3.     % a text with a slash, and the keys of what stands before and after it
#defined initialled/3.     % a text that ends in initials, those initials, and an author's key that it fits
#defined uninverted/2.     % Influenza, Human and "human influenza"
#defined piece_of/2.       % the pieces of a text that has several
#defined has_short_piece/1. % a number or a single letter stands by itself in the text
#defined form_of/2.        % a text and the same in another spelling; a single word and its other forms

%: mute stop_word(Text)
%- PubMed's own list of the words that it ignores.
stop_word(
    "a"; "about"; "again"; "all"; "almost"; "also"; "although"; "always"; "among"; "an"; "and";
    "another"; "any"; "are"; "as"; "at"; "be"; "because"; "been"; "before"; "being"; "between"; "both";
    "but"; "by"; "can"; "could"; "did"; "do"; "does"; "done"; "due"; "during"; "each"; "either";
    "enough"; "especially"; "etc"; "for"; "found"; "from"; "further"; "had"; "has"; "have"; "having";
    "here"; "how"; "however"; "i"; "if"; "in"; "into"; "is"; "it"; "its"; "itself"; "just"; "kg"; "km";
    "made"; "mainly"; "make"; "may"; "mg"; "might"; "ml"; "mm"; "most"; "mostly"; "must"; "nearly";
    "neither"; "no"; "nor"; "obtained"; "of"; "often"; "on"; "our"; "overall"; "perhaps"; "pmid";
    "quite"; "rather"; "really"; "regarding"; "seem"; "seen"; "several"; "should"; "show"; "showed";
    "shown"; "shows"; "significantly"; "since"; "so"; "some"; "such"; "than"; "that"; "the"; "their";
    "theirs"; "them"; "then"; "there"; "therefore"; "these"; "they"; "this"; "those"; "through"; "thus";
    "to"; "upon"; "various"; "very"; "was"; "we"; "were"; "what"; "when"; "which"; "while"; "with";
    "within"; "without"; "would").

%: mute untagged(Part, Scope, Run)
%- The runs of words that are to be mapped.
untagged(Part, Scope, Run) :- seek_as(Part, mapped), seek_words(Part, Scope, Run).

% ---- What a phrase maps to

%: maps(Text, Kind, Name) "{Text}" {maps|does not map} to the {Kind} {Name}.

%- A subject comes first.
maps(Text, Kind, Name) :- subject(Text, Kind, Name).

%! "{Text}" is taken for the author {Name}.
maps(Text, author, Name) :-
    initialled(Text, Initials, Key), author_for(Key, Name), not stop_word(Initials), not subject(Text, _, _).

%: mute subject_named(Text, Kind, Name)

%! "{Text}" maps to the {Kind} {Name}.
subject(Text, Kind, Name) :- subject_named(Text, Kind, Name), not stop_word(Text).

%- A subject is a heading, by its name or an entry term,
subject_named(Text, heading, Term) :- alike(Text, Key), term_for(Key, Term).

%- or a label that a user's rules add,
subject_named(Text, heading, Term) :- alike(Text, Key), coined(Key, _), term_spelt(Key, Term).

%- or by another form of its name, though not of an entry term, as too many of those are trade names;
subject_named(Text, heading, Term) :- akin(Text, Key), name_key(Key, Name), preferred(Name, Term).

%- a subheading, in any form
subject_named(Text, subheading, Role) :- akin(Text, Key), role_for(Key, Role).

%- but its two letters,
subject_named(Text, subheading, Role) :- alike(Text, Key), role_for(Key, Role), not two_letters(Key).

%- a publication type,
subject_named(Text, type, Type) :- alike(Text, Key), type_for(Key, Type).

%- or a substance.
subject_named(Text, substance, Name) :- alike(Text, Key), substance_for(Key, Name).

% String work: the keys that have no more than two letters.
#defined two_letters/1.

%! "{Text}" is the heading {Term} with the subheading {Role}.
qualified_heading(Text, Term, Role) :-
    slashed_as(Text, Before, RoleKey), alike(Before, Key), term_for(Key, Term), role_meant(RoleKey, Role).

% ---- The concepts of a run

%- A phrase is known if it maps,
known_phrase(Run, First, Last) :- excerpt(Run, First, Last, Text), maps(Text, _, _).

%- or is a heading with a subheading.
known_phrase(Run, First, Last) :- excerpt(Run, First, Last, Text), qualified_heading(Text, _, _).

%- A phrase gives way to a longer one that starts within it.
outdone(Run, First, Last) :-
    known_phrase(Run, First, Last), known_phrase(Run, Start, End),
    First < Start, Start <= Last, End - Start > Last - First.

%- The known phrases that remain may be concepts,
eligible(Run, First, Last) :- known_phrase(Run, First, Last), not outdone(Run, First, Last).

%- and so may any single piece.
eligible(Run, Place, Place) :- excerpt(Run, Place, Place, _).

%- Of those that start at one place, only the longest counts.
shorter(Run, First, Last) :- eligible(Run, First, Last), eligible(Run, First, End), End > Last.

%- The run is read from its start,
reached(Run, 1) :- untagged(_, _, Run).

%- and goes on after each phrase, so that a phrase is not mapped again word by word.
reached(Run, Next) :- reached(Run, First), eligible(Run, First, Last), not shorter(Run, First, Last), Next = Last + 1.

%: mute concept(Run, Text)
%- Each phrase that is reached is a concept, unless it is a stop word.
concept(Run, Text) :-
    reached(Run, First), eligible(Run, First, Last), not shorter(Run, First, Last),
    excerpt(Run, First, Last, Text), not stop_word(Text).

%- What the concepts of each part map to, for the warning that says what was searched.
mapping(Part, Text, Kind, Name) :- untagged(Part, _, Run), concept(Run, Text), maps(Text, Kind, Name).

%: mute in_play(Scope, Text)
%- The concepts that are sought, each with the fields to search.
in_play(Scope, Text) :- untagged(_, Scope, Run), concept(Run, Text).

% ---- The words that a concept is searched by

%: mute by_words(Text)
%- A concept is searched by words, unless it is an author or a heading with a subheading.
by_words(Text) :- concept(_, Text), not maps(Text, author, _), not qualified_heading(Text, _, _).

%- It is searched as it was written,
wording(Text, Text) :- by_words(Text).

%! "{Text}" is also searched as "{Wording}", the name of the {Kind} that it maps to.
wording(Text, Wording) :- by_words(Text), subject(Text, Kind, Name), uninverted(Name, Wording), Wording != Text.

%! "{Form}" is another form of "{Text}".
wording(Text, Form) :- by_words(Text), form_of(Text, Form).

%- MeSH's supplementary concepts, which are mostly substances, have no place in its trees.
supplementary(Term) :- subject(_, heading, Term), named(Concept, Term), scope(Concept, "MeSH"), not tree_position(Concept, _).

%- The words of a heading or subheading
splits(Text) :- subject(Text, heading, Term), not supplementary(Term).
%- may stand apart,
splits(Text) :- subject(Text, subheading, _).

%: mute word_by_word(Text, Wording)
%- unless one is a number or a single letter, as in Protein C.
word_by_word(Text, Wording) :-
    wording(Text, Wording), splits(Text), piece_of(Wording, _), not has_short_piece(Wording).

%: mute needs(Text, Wording, Phrase)
%- Such a wording needs each of its pieces,
needs(Text, Wording, Piece) :- word_by_word(Text, Wording), piece_of(Wording, Piece), not stop_word(Piece).

%- and any other is one phrase.
needs(Text, Wording, Wording) :- wording(Text, Wording), not word_by_word(Text, Wording).

%- Whatever is needed is sought as a part of its own, which goes by that phrase.
sought_words(Phrase, Scope, Phrase) :- in_play(Scope, Text), needs(Text, _, Phrase).

% ---- The documents that have a concept

%! {Document} has "{Phrase}" in its {Field}.
has_phrase(Document, Scope, Phrase) :-
    needs(_, _, Phrase), worded(Document, Field, _, _, Phrase, Scope), scope_field(Scope, Field).

%- A phrase may stand in a label too.
has_phrase(Document, Scope, Phrase) :- phrase_in_label(Document, Scope, Phrase, _, _).

%! {Zone}: {Label}.
phrase_in_label(Document, Scope, Phrase, Zone, Label) :-
    needs(_, _, Phrase), label_fits(Phrase, Scope, Label), scope_field(Scope, Zone), bears(Document, Zone, Label).

%: mute pieces_needed(Text, Wording, Count)
%- How many pieces a wording has, if they may stand apart.
pieces_needed(Text, Wording, Count) :-
    word_by_word(Text, Wording), Count = #count { Piece : needs(Text, Wording, Piece) }.

%- A document has a concept if it is about the heading that it maps to,
has_concept(Document, Scope, Text) :- in_play(Scope, Text), subject(Text, heading, Term), about(Document, Term).

%- or has the subheading,
has_concept(Document, Scope, Text) :-
    in_play(Scope, Text), subject(Text, subheading, Role), indexed(Document, _, _, Role).

%- or one under that,
has_concept(Document, Scope, Text) :-
    in_play(Scope, Text), subject(Text, subheading, Role), narrower_role(Narrower, Role),
    indexed(Document, _, _, Narrower).

%- or a publication type under the heading,
has_concept(Document, Scope, Text) :-
    in_play(Scope, Text), subject(Text, heading, Term), posts_on(Narrower, Term), folded(Narrower, Key),
    type_for(Key, Type), publication_type(Document, Type).

%- or a drug whose action the heading is,
has_concept(Document, Scope, Text) :- in_play(Scope, Text), subject(Text, heading, Action), with_action(Document, Action).

%- or the heading with its subheading,
has_concept(Document, Scope, Text) :-
    in_play(Scope, Text), qualified_heading(Text, Term, Role), about(Document, Term, Role).

%- or the author,
has_concept(Document, Scope, Text) :- in_play(Scope, Text), maps(Text, author, Name), author(Document, Name).

%- or one of the wordings.
has_concept(Document, Scope, Text) :- in_play(Scope, Text), wording(Text, Wording), has_phrase(Document, Scope, Wording).

%- A wording whose words may stand apart needs them all.
has_concept(Document, Scope, Text) :-
    document(Document), in_play(Scope, Text), wording(Text, Wording), pieces_needed(Text, Wording, Count), Count > 0,
    Count <= #count { Piece : needs(Text, Wording, Piece), has_phrase(Document, Scope, Piece) }.

%- The drugs of an action are sought wherever words map to it.
action_sought(Action) :- in_play(_, Text), subject(Text, heading, Action).

% ---- A run is satisfied by a document that has all its concepts

%: mute concepts_needed(Run, Count)
%- How many it has.
concepts_needed(Run, Count) :- untagged(_, _, Run), Count = #count { Text : concept(Run, Text) }.

%- It must have as many as there are.
satisfies(Document, Part) :-
    document(Document), untagged(Part, Scope, Run), concepts_needed(Run, Count), Count > 0,
    Count <= #count { Text : concept(Run, Text), has_concept(Document, Scope, Text) }.
