"""Hits: what to mark in them, and finding one by its id, DOI or title."""

import re
from collections import defaultdict
from collections.abc import Sequence

from termrole.features.search.documents import in_id_order
from termrole.features.search.hits import search
from termrole.features.search.interface import (
    ASKED_TERM,
    ASKED_WORD,
    MARKED_TERM,
    MARKED_WORD,
    PAPER_WITH_DOI,
)
from termrole.features.search.printed_names import printed_as
from termrole.languages.question import Question
from termrole.logic.syntax import term_text
from termrole.reasoner.interface import ASKED_DOCUMENT
from termrole.reasoner.reasoner import Reasoner
from termrole.store.interface import DOCUMENT
from termrole_loader.text.identifiers import document_id
from termrole_loader.text.strings import words

NAMED = {"Term": ASKED_TERM, "Word": ASKED_WORD}
DOI = re.compile(r"10\.\d{4,9}/\S+")
MOST_CANDIDATES = 20

Marks = defaultdict[tuple[str, str], set[str]]


def marks(reasoner: Reasoner, question: Question, ids: Sequence[str]) -> Marks:
    """What the question names, by document and by `terms`, `title` or `abstract`."""
    found: Marks = defaultdict(set)
    inquiry = reasoner.ask(question)
    if inquiry.program.outside_fragment:
        return found
    named = () if question.has_lines else inquiry.labels_sought(question.source.name)
    inquiry = inquiry.given(NAMED[sort](label) for sort, label in named)
    inquiry = inquiry.given(ASKED_DOCUMENT(document) for document in ids)
    for document, term in inquiry.rows(MARKED_TERM):
        found[str(document), "terms"].add(str(term))
    for document, field, word in inquiry.counted(MARKED_WORD):
        found[str(document), str(field)].add(str(word))
    return found


def candidates(reasoner: Reasoner, text: str) -> Sequence[str]:
    """The documents with this id, or else printed name, DOI, or all these words in the title."""
    knowledge, text = reasoner.builtin(), document_id(text.strip())
    if knowledge.rows_of(DOCUMENT, text):
        return [text]
    if printed := printed_as(knowledge, text):
        return list(printed)
    if doi := DOI.search(text):
        return in_id_order(d for _, d in knowledge.rows_of(PAPER_WITH_DOI, doi[0], doi[0].lower()))
    longest = sorted(set(words(text)), key=len, reverse=True)[:8]
    body = ", ".join(f"word(D, title, _, {term_text(word)})" for word in longest)
    return search(reasoner, Question.of(body)).ids[:MOST_CANDIDATES] if longest else []
