% What the workbench marks in a hit, and how it finds a paper.

% The words that a question in logic names.
#defined asked_word/1.

%- A term that the question names,
marked_term(Document, Term) :- asked_term(Term), own_term(Document, Term).
%- or one under it,
marked_term(Document, Term) :- asked_term(Broader), own_term(Document, Term), posts_on(Term, Broader).
%- or a heading that a strategy seeks,
marked_term(Document, Term) :- own_term(Document, Term), covered_heading(_, Term).
%- or that its words map to,
marked_term(Document, Term) :- own_term(Document, Term), mapping(_, _, heading, Term).
%- or one under that.
marked_term(Document, Term) :- own_term(Document, Term), mapping(_, _, heading, Broader), posts_on(Term, Broader).

%- A word that the question names,
marked_word(Document, Field, Word) :- asked_word(Word), asked_document(Document), word(Document, Field, _, Word).
%- or one in a stretch that a strategy finds.
marked_word(Document, Field, Word) :-
    asked_document(Document), in_text(Document, _, Field, First, Last),
    occurs(Document, Field, Position, Word), First <= Position, Position <= Last.

% ---- Finding a paper by its DOI

%- As any of its records spells it for comparison,
paper_with_doi(Doi, Document) :- identifier(Entry, doi, Doi), ends_in(Entry, Document).
%- whatever id that record had,
paper_with_doi(Doi, Document) :- identifier(Entry, doi, Doi), entry(Entry, Old, _), alias(Old, Document).

%- or as it is printed.
paper_with_doi(Doi, Document) :- detail(Document, doi, Doi).
