% The edits that are worth trying on a strategy, beyond those that search/near_misses.lp suggests.

%- A heading could give way to a broader one that a missed document has,
could_broaden(Document, Part, Broader) :-
    seek_term(Part, Term), posts_on(Term, Broader), own_term(Document, Broader).

%- or to its parent, if the document has another heading under that.
could_broaden(Document, Part, Parent) :-
    seek_term(Part, Term), po(Term, Parent), own_term(Document, Other), posts_on(Other, Parent),
    Other != Term, not posts_on(Other, Term).

%- The last word of a phrase could be cut to the stem that it shares with a word of the document.
could_truncate(Document, Phrase, Stem) :-
    own_word(Document, Word, _), shares_stem(Phrase, Last, Word, Stem), phrase_length(Phrase, Last),
    not phrase_word(Phrase, Last, Word).

%- A word of a missed document's title or abstract could be added, as could any of its headings.
own_word(Document, Word, Field) :-
    asked_document(Document), word(Document, Field, _, Word), Field = (title; abstract).

%- How many documents have such a heading,
term_spread(Term, Count) :- own_term(_, Term), Count = #count { Document : indexed(Document, _, Term, _) }.

%- or such a word.
word_spread(Word, Count) :- own_word(_, Word, _), Count = #count { Document : word(Document, _, _, Word) }.
