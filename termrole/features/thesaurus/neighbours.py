"""Terms: completing one, and what stands around it."""

import re
from dataclasses import dataclass
from pathlib import Path

from termrole.errors import InputError
from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.inquiry import opened
from termrole.reasoner.labels import LOOKUPS, Labels
from termrole_loader.text.strings import fold

NEIGHBOUR, STATES = Predicate("neighbour", 3), Predicate("states", 2)
COMPLETIONS = 10


@dataclass(frozen=True)
class Neighbour:
    name: str
    relation: str  # broader, narrower, related, synonym, or above
    stated: bool
    documents: int | None


@dataclass(frozen=True)
class Entry:
    name: str
    counts: dict[str, int]  # about, indexed and major
    neighbours: list[Neighbour]
    namesakes: list[str]  # other terms that the same label stands for


def completions(library: Path, start: str) -> list[str]:
    """The terms that have a name or synonym that starts so, shortest first."""
    with opened(library, whole=False) as inquiry:
        knowledge, lookup = inquiry.knowledge, LOOKUPS["Term"]
        with knowledge.tables([lookup]) as tables:
            keys = knowledge.engine.fitting(tables[lookup], f"{re.escape(fold(start))}.*")
        rows = knowledge.keyed([lookup], sorted(keys, key=len)[: 10 * COMPLETIONS])[lookup]
    ranked = sorted((fold(str(term)) != key, len(str(key)), str(term)) for key, term in rows)
    return list(dict.fromkeys(term for *_, term in ranked))[:COMPLETIONS]


def top_terms(library: Path) -> list[str]:
    with opened(library) as inquiry:
        return sorted((str(term) for (term,) in inquiry.knowledge.rows("top_term", 1)), key=fold)


def entry(library: Path, label: str) -> Entry:
    with opened(library) as inquiry:
        if (meaning := Labels(inquiry.knowledge).meaning("Term", label)).unknown:
            raise InputError(meaning.remark)
        name, *namesakes = sorted(map(str, meaning.values), key=lambda each: each != label)
        knowledge = inquiry.given([Atom("asked_term", (name,))]).knowledge
        rows = knowledge.keyed([NEIGHBOUR, STATES], [name])
        counts = {(t, str(way)): int(str(n)) for t, way, n in knowledge.rows("term_count", 3)}
    stated = {other for _, other in rows[STATES]}
    neighbours = [
        Neighbour(str(other), str(relation), other in stated, counts.get((other, "about")))
        for _, relation, other in rows[NEIGHBOUR]
    ]
    own = {way: count for (term, way), count in counts.items() if term == name}
    return Entry(name, own, sorted(neighbours, key=lambda each: fold(each.name)), namesakes)
