% Where the words of a phrase, or of a proximity, stand. strategy.lp says what follows from that.
%
% A holder of words is a document, or a label such as a heading or an author's name.

% String work, done for each run: a phrase's key and its number of words; the words that fit each of
% its places, wildcards and all; and where in a label those words stand, and how many it has.
#defined phrase_key/2.
#defined phrase_length/2.
#defined phrase_word/3.
#defined label_word/3.
#defined label_length/2.

% ---- The labels that a document bears, by the zone that each is searched under

%: bears(Document, Zone, Name)

%- A document bears its headings,
bears(Document, heading, Term) :- indexed(Document, _, Term, _).
%- and their subheadings.
bears(Document, subheading, Role) :- indexed(Document, _, _, Role), subheading(Role).
%- Its other labels are as they were loaded.
bears(Document, Zone, Name) :- lists(Document, Zone, Name).

%- A subheading is a role that is a string. Goodrich's roles are numbers, which sort before strings.
subheading(Role) :- role_reads_as(_, Role), Role >= "".

%- Publication types,
lists(Document, publication_type, Type) :- publication_type(Document, Type).
%- substances,
lists(Document, substance, Name) :- substance(Document, Name).
%- languages,
lists(Document, language, Name) :- language(Document, Name).
%- authors,
lists(Document, author, Name) :- byline(Document, _, Name).
%- the first author
lists(Document, first_author, Name) :- scope_field(_, first_author), byline(Document, 1, Name).
%- and the last,
lists(Document, last_author, Name) :-
    scope_field(_, last_author), byline(Document, Place, Name), Next = Place + 1, not byline(Document, Next, _).
%- the journal, in short
lists(Document, source, Name) :- source(Document, Name).
%- and in full,
lists(Document, source, Name) :- detail(Document, journal, Name).
%- and each detail, such as an affiliation, under its own name.
lists(Document, Zone, Text) :- scope_field(_, Zone), detail(Document, Zone, Text).

%- A PubMed record that does not give its status is in MEDLINE if it has headings.
lists(Document, status, "MEDLINE") :-
    scope_field(_, status), detail(Document, pmid, _), not detail(Document, status, _), indexed(Document, _, _, _).

%- Labels are split into words only if their zone is searched: the headings in use,
label_searched(Term) :- scope_field(_, heading), reads_as(_, _, Term).
%- those with a slash too,
label_searched(Term) :- scope_field(_, heading), whole_keyword(_, _, Term).
%- the subheadings,
label_searched(Role) :- scope_field(_, subheading), subheading(Role).
%- and the rest.
label_searched(Name) :- scope_field(_, Zone), lists(_, Zone, Name).

% ---- Where the words that are sought stand

% Whether a run is about the documents of asked_document alone.
#defined only_asked/0.

%- They stand in documents,
occurs(Document, Field, Position, Word) :-
    phrase_word(_, _, Word), word(Document, Field, Position, Word), not only_asked.
%- among them any that is being explained,
occurs(Document, Field, Position, Word) :-
    only_asked, asked_document(Document), word(Document, Field, Position, Word), phrase_word(_, _, Word).
%- and in labels.
occurs(Label, label, Position, Word) :- label_word(Label, Position, Word).

%- Any word that fits a place of a phrase fills it.
fills(Holder, Field, Position, Phrase, Place) :- phrase_word(Phrase, Place, Word), occurs(Holder, Field, Position, Word).

% ---- Phrases and proximities. A single word is a phrase too.

%- A phrase starts with its first word,
begun(Holder, Field, First, First, Phrase, 1) :- fills(Holder, Field, First, Phrase, 1).

%- and goes on a word at a time.
begun(Holder, Field, First, Next, Phrase, Place) :-
    begun(Holder, Field, First, Last, Phrase, Before), Place = Before + 1, Next = Last + 1,
    fills(Holder, Field, Next, Phrase, Place).

%- The stretch of words that a phrase takes up.
phrase_at(Holder, Field, First, Last, Part) :-
    sought_words(Part, _, Phrase), phrase_length(Phrase, Length),
    begun(Holder, Field, First, Last, Phrase, Length).

%- A proximity has an operand
operand(Part, Left) :- seek_near(Part, _, Left, _, _).
%- on either side.
operand(Part, Right) :- seek_near(Part, _, _, Right, _).

%- An operand's stretch is a phrase's,
stretch(Holder, Field, First, Last, Part) :- operand(_, Part), phrase_at(Holder, Field, First, Last, Part).

%- or runs from one of its own operands to the other.
stretch(Holder, Field, First, Last, Part) :-
    seek_near(Part, _, One, Other, Between),
    stretch(Holder, Field, First, End, One), stretch(Holder, Field, Start, Last, Other),
    End < Start, Start - End - 1 <= Between.

%- Words are found as a phrase,
worded(Holder, Field, First, Last, Part, Scope) :-
    sought_words(Part, Scope, _), phrase_at(Holder, Field, First, Last, Part).

%- or near one another.
worded(Holder, Field, First, Last, Part, Scope) :-
    seek_near(Part, Scope, _, _, _), stretch(Holder, Field, First, Last, Part).
