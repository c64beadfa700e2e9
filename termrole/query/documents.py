"""A document's citation, gathered from its facts."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Predicate
from termrole.query.knowledge import Knowledge
from termrole_loader.values import NONE, Constant, Row, Value

PARTS = (("document", 1), ("text", 3), ("detail", 3), ("byline", 3), ("year", 2), ("source", 2))


@dataclass(frozen=True)
class Document:
    id: str
    title: str
    authors: tuple[str, ...]
    year: int | None
    source: str
    volume: str
    issue: str
    pages: str
    doi: str
    abstract: str
    keywords: tuple[str, ...]  # the index terms, as Term or Term/role


def id_order(document: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts 9 before 10."""
    parts = (part.lstrip("0") for part in re.split(r"([0-9]+)", document))
    return [(len(part) * (index % 2), part) for index, part in enumerate(parts)], document


def describe(knowledge: Knowledge, ids: Sequence[str]) -> list[Document]:
    """The citations of those of the ids that are in the library, in the same order."""
    facts: defaultdict[Value, defaultdict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    predicates = [Predicate(*part) for part in (*PARTS, ("indexed", 4))]
    for predicate, rows in knowledge.keyed(predicates, ids).items():
        for row in sorted(rows, key=row_order):
            facts[row[0]][predicate.name].append(row[1:])
    return [_document(name, facts[name]) for name in ids if facts[name]["document"]]


def _document(name: str, facts: defaultdict[str, list[Row]]) -> Document:
    def field(wanted: str) -> str:
        rows = facts["text"] + facts["detail"]
        return " ".join(str(text) for kind, text in rows if kind == Constant(wanted))

    keywords = (_keyword(str(term), role) for _, term, role in facts["indexed"])
    return Document(
        id=name,
        title=field("title") or field("original_title"),
        authors=tuple(str(author) for _, author in facts["byline"]),
        year=next((year for (year,) in facts["year"] if isinstance(year, int)), None),
        source="; ".join(str(source) for (source,) in facts["source"]),
        volume=field("volume"),
        issue=field("issue"),
        pages=field("pages"),
        doi=field("doi").partition(" ")[0],
        abstract=field("abstract"),
        keywords=tuple(dict.fromkeys(keywords)),
    )


def _keyword(term: str, role: Value) -> str:
    if role != NONE:
        return f"{term}/{role}"
    return f"{term}/" if "/" in term else term
