"""Terms: completing one, and what stands around it."""

import re
from dataclasses import dataclass

from termrole.features.search.interface import ASKED_TERM
from termrole.features.thesaurus.interface import (
    NEIGHBOUR,
    SHOWN_DETAIL,
    SHOWN_NOTE,
    STATES,
    SUCCESSOR,
    TERM_COUNT,
    TERM_FOR,
    TOP_TERM,
)
from termrole.features.thesaurus.notes import Note, notes_by_name
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.vocabularies import keys_fitting
from termrole_loader.text.strings import fold

COMPLETIONS = 10


@dataclass(frozen=True)
class Neighbour:
    """A term that stands next to another, and how the two are related."""

    name: str
    relation: str  # broader, narrower, related, synonym, or above
    stated: bool
    documents: int | None


@dataclass(frozen=True)
class TermPage:
    """What the workbench shows of a term: its document counts, neighbours and namesakes."""

    name: str
    counts: dict[str, int]  # about, indexed and major
    neighbours: list[Neighbour]
    namesakes: list[str]  # other terms that the same label stands for
    notes: list[Note]
    successors: list[str]


def completions(knowledge: Knowledge, start: str) -> list[str]:
    """The terms that have a name or synonym that starts so, shortest first."""
    keys = keys_fitting(knowledge, TERM_FOR, [f"{re.escape(fold(start))}.*"])
    rows = knowledge.rows_of(TERM_FOR, *sorted(sorted(keys), key=len)[: 10 * COMPLETIONS])
    ranked = sorted((fold(str(term)) != key, len(str(key)), str(term)) for key, term in rows)
    return list(dict.fromkeys(term for *_, term in ranked))[:COMPLETIONS]


def top_terms(knowledge: Knowledge) -> list[str]:
    """The terms that have narrower ones and no broader one."""
    return sorted((str(term) for (term,) in knowledge.rows(TOP_TERM)), key=fold)


def term_page(inquiry: Inquiry, label: str) -> TermPage:
    """The term that a label stands for, with its neighbours and its counts."""
    meanings = inquiry.labels.required("Term", label)
    name, *namesakes = sorted(map(str, meanings), key=lambda each: each != label)
    knowledge = inquiry.given([ASKED_TERM(name)])
    rows = knowledge.keyed([NEIGHBOUR, STATES, SHOWN_NOTE, SHOWN_DETAIL, SUCCESSOR], [name])
    counts = {(t, str(way)): int(str(n)) for t, way, n in knowledge.counted(TERM_COUNT)}
    stated = {other for _, other in rows[STATES]}
    neighbours = [
        Neighbour(str(other), str(relation), other in stated, counts.get((other, "about")))
        for _, relation, other in rows[NEIGHBOUR]
    ]
    own = {way: count for (term, way), count in counts.items() if term == name}
    neighbours.sort(key=lambda each: fold(each.name))
    notes = notes_by_name([*rows[SHOWN_NOTE], *rows[SHOWN_DETAIL]])[name]
    successors = sorted(str(other) for _, other in rows[SUCCESSOR])
    return TermPage(name, own, neighbours, namesakes, notes, successors)
