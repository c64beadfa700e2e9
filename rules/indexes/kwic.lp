% Luhn's keyword-in-context index: every word is a keyword unless it is a common one.

%: open common_word(Word) "{Word}" {is|is not} a common word.

%- Luhn's sixteen,
common_word("a"; "an"; "and"; "as"; "at"; "by"; "for"; "from"; "if"; "in"; "of"; "on"; "or"; "the";
            "to"; "with").
%- other words of grammar,
common_word("about"; "after"; "against"; "all"; "also"; "among"; "are"; "be"; "been"; "before";
            "between"; "both"; "but"; "can"; "did"; "do"; "does"; "during"; "following"; "had"; "has";
            "have"; "how"; "into"; "is"; "it"; "its"; "may"; "no"; "not"; "other"; "our"; "over"; "s";
            "some"; "than"; "that"; "their"; "there"; "these"; "they"; "this"; "those"; "through";
            "under"; "up"; "upon"; "using"; "was"; "we"; "were"; "what"; "when"; "which"; "while";
            "why"; "within"; "without").
%- and words that any paper might have.
common_word("analysis"; "report"; "studies"; "study"; "theory").

%: open significant_word(Word) "{Word}" {is|is not} significant, however common.
#defined significant_word/1.

%: open word_see_also(Word, OtherWord) the keyword "{Word}" {says|does not say} to see also "{OtherWord}".
#defined word_see_also/2.

% One run's own list, in place of all the above.
#defined listed_word/1.

%- A word is rejected if it is common, and no editor has ruled otherwise,
rejected(Word) :- common_word(Word), not significant_word(Word), not option(own_words).
%- or if this run lists it.
rejected(Word) :- listed_word(Word).

%- Titles are indexed,
kwic_field(title).
%- and abstracts on request.
kwic_field(abstract) :- option(abstracts).

%- An entry for each other word.
kwic(Word, Document, Field) :-
    word(Document, Field, _, Word), kwic_field(Field), chosen(Document), not rejected(Word).

%- A reference is printed if it leads somewhere.
kwic_reference(Word, Other) :- word_see_also(Word, Other), kwic(Other, _, _).
