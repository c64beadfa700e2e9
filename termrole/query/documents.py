"""A document's citation, gathered from its facts."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from termrole.errors import InputError
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Predicate
from termrole.query.knowledge import Knowledge
from termrole_loader.values import NONE, Constant, Row, Value

PUBMED, DOI = "https://pubmed.ncbi.nlm.nih.gov/", "https://doi.org/"
PARTS = (("document", 1), ("text", 3), ("detail", 3), ("byline", 3), ("year", 2), ("source", 2))


@dataclass(frozen=True)
class Document:
    id: str
    title: str
    authors: tuple[str, ...] = ()
    year: int | None = None
    source: str = ""
    volume: str = ""
    issue: str = ""
    pages: str = ""
    doi: str = ""
    abstract: str = ""
    keywords: tuple[str, ...] = ()  # the index terms, as Term or Term/role
    url: str = ""

    @property
    def terms(self) -> list[str]:
        return list(dict.fromkeys(k.rpartition("/")[0] or k for k in self.keywords))

    @property
    def citation(self) -> str:
        """The source, year, volume, issue and pages, as far as they are known."""
        place = self.volume + (f"({self.issue})" if self.issue else "")
        parts = (self.source, str(self.year or ""), ":".join(filter(None, (place, self.pages))))
        return " ".join(filter(None, parts))


def require_document(knowledge: Knowledge, document: str) -> None:
    predicate = Predicate("document", 1)
    guesses = [document.strip().lstrip("0").zfill(width) for width in range(9)]
    found = {str(name) for (name,) in knowledge.keyed([predicate], [document, *guesses])[predicate]}
    if document not in found:
        hint = f"; did you mean {min(found)}?" if found else ""
        raise InputError(f'there is no document "{document}" in the library{hint}')


def id_order(document: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts 9 before 10."""
    parts = (part.lstrip("0") for part in re.split(r"([0-9]+)", document))
    return [(len(part) * (index % 2), part) for index, part in enumerate(parts)], document


def describe(knowledge: Knowledge, ids: Sequence[str], terms: bool = True) -> list[Document]:
    """The citations of those of the ids that are in the library, in the same order."""
    facts: defaultdict[Value, defaultdict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    predicates = [Predicate(*part) for part in (*PARTS, *[("indexed", 4)] * terms)]
    for predicate, rows in knowledge.keyed(predicates, ids).items():
        for row in sorted(rows, key=row_order):
            facts[row[0]][predicate.name].append(row[1:])
    return [_document(name, facts[name]) for name in ids if facts[name]["document"]]


def _document(name: str, facts: defaultdict[str, list[Row]]) -> Document:
    def field(wanted: str) -> str:
        rows = facts["text"] + facts["detail"]
        return " ".join(str(text) for kind, text in rows if kind == Constant(wanted))

    doi, pmid = (field(name).partition(" ")[0] for name in ("doi", "pmid"))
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
        doi=doi,
        url=PUBMED + quote(pmid) if pmid else DOI + quote(doi) if doi else "",
        abstract=field("abstract"),
        keywords=tuple(dict.fromkeys(keywords)),
    )


def _keyword(term: str, role: Value) -> str:
    if role != NONE:
        return f"{term}/{role}"
    return f"{term}/" if "/" in term else term
