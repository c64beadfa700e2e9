% A library's own rules. Questions can use these predicates, and proofs speak their sentences.

%: oil_seal_study(Document) {Document} {is|is not} a study of seals in oil.

%! {Document} is a study of seals in oil, because link {Link} has both.
oil_seal_study(Document) :-
    posted(Document, Link, "Seals", _),
    posted(Document, Link, "Lubricating Oils", _).
