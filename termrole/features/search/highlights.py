"""Hits: what to mark in them, and finding one by its id, DOI or title."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from termrole.errors import InputError
from termrole.features.search.documents import require_document
from termrole.features.search.hits import hits_of
from termrole.languages import STRATEGIES, translate
from termrole.languages.logic.shorthand import text_of
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.logic.syntax import Atom, Predicate, term_text
from termrole.reasoner.engine_choice import AUTO
from termrole.reasoner.inquiry import ONLY_ASKED, inquire, labels_sought, opened
from termrole.store import database
from termrole.store.catalog import Catalog
from termrole_loader.text.identifiers import document_id
from termrole_loader.text.strings import words

TERMS, WORDS = Predicate("marked_term", 2), Predicate("marked_word", 3)
NAMED = {"Term": "asked_term", "Word": "listed_word"}
DOI = re.compile(r"10\.\d{4,9}/\S+")
MOST_CANDIDATES = 20

Marks = defaultdict[tuple[str, str], set[str]]


def marks(library: Path, question: str, syntax: str, ids: Sequence[str], seconds: float) -> Marks:
    """What the question names, by document and by `terms`, `title` or `abstract`."""
    found: Marks = defaultdict(set)
    rules = translate(text_of(question, "question"), syntax)
    with database.reading(library) as connection:
        inquiry = inquire(Catalog(connection), rules, Deadline(seconds), extra=True)
        if inquiry.knowledge.program.outside_fragment:
            return found
        asked = [ONLY_ASKED, *(Atom("asked_document", (each,)) for each in ids)]
        if syntax not in STRATEGIES:  # whose rules say what they seek
            asked += (Atom(NAMED[s], (label,)) for s, label in labels_sought(inquiry, rules.name))
        rows = inquiry.given(asked).knowledge.keyed([TERMS, WORDS], ids)
    for document, term in rows[TERMS]:
        found[str(document), "terms"].add(str(term))
    for document, field, word in rows[WORDS]:
        found[str(document), str(field)].add(str(word))
    return found


def candidates(library: Path, text: str, seconds: float) -> list[str]:
    """The document with this id, or those with this DOI, or with all these words in the title."""
    text = document_id(text.strip())
    with opened(library, whole=False) as inquiry, suppress(InputError):
        require_document(inquiry.knowledge, text)
        return [text]
    if doi := DOI.search(text):
        body = f"identifier(Entry, doi, {term_text(doi[0].lower())}), entry(Entry, D, _)"
        bodies = [body, f"detail(D, doi, {term_text(doi[0])})"]
    else:
        longest = sorted(set(words(text)), key=len, reverse=True)[:8]
        bodies = [", ".join(f"word(D, title, _, {term_text(word)})" for word in longest)]
    rules = "".join(f"hit(D) :- document(D), {body}." for body in bodies if body)
    if not rules:
        return []
    with opened(library, Text("paper", rules, builtin=True), seconds, whole=False) as inquiry:
        return list(hits_of(inquiry, AUTO, []).ids[:MOST_CANDIDATES])
