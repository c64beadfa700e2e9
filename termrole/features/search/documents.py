"""A document's id today, and its citation, gathered from its facts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import quote

from termrole.errors import InputError
from termrole.features.search.interface import ALIAS, AMENDMENT, CITATION, INDEXING
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole.store.interface import DOCUMENT
from termrole_loader.exports.fields import NAMES, TEXTS
from termrole_loader.exports.keywords import plain_keyword, plain_keywords
from termrole_loader.values import NONE, Row, Value

OTHER_DETAILS = ("pmid", "journal", "report_number", "contract", "ad_number", "security")
PUBMED, DOI = "https://pubmed.ncbi.nlm.nih.gov/", "https://doi.org/"

Facts = defaultdict[str, list[Row]]  # of one document, by predicate, and without its id


class Marking(NamedTuple):
    """How one kind of amendment is shown."""

    mark: str  # before the title
    sentence: str
    publication_type: str  # which rules/documents/corrections.lp knows when an export is loaded


RETRACTION = "retraction"
#: Gravest first.
MARKINGS = {
    RETRACTION: Marking("[RETRACTED]", "This paper has been retracted", "Retracted Publication"),
    "expression of concern": Marking(
        "[Concern raised]",
        "This paper is the subject of an expression of concern",
        "Publication with Expression of Concern",
    ),
    "erratum": Marking("[Corrected]", "This paper has an erratum", "Corrected Publication"),
}


@dataclass(frozen=True)
class Amendment:
    """That a paper has a retraction, an expression of concern or an erratum."""

    kind: str
    notices: tuple[str, ...] = field(default=(), compare=False)  # citations or ids, if known

    @property
    def mark(self) -> str:
        return MARKINGS[self.kind].mark

    def __str__(self) -> str:
        see = f": see {'; '.join(self.notices)}" if self.notices else ""
        return f"{MARKINGS[self.kind].sentence}{see}."


@dataclass(frozen=True)
class Document:
    """A document's citation, abstract and index terms, and whether it has been amended."""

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
    keywords: tuple[str, ...] = ()  # the index terms, as in the plain CSV
    url: str = ""
    other: dict[str, tuple[str, ...]] = field(default_factory=dict, hash=False)  # by CSV column
    retracted: bool = False
    amendments: tuple[Amendment, ...] = ()  # gravest first

    @property
    def mark(self) -> str:
        """That of its gravest amendment, such as "[RETRACTED]", if it has any."""
        return self.amendments[0].mark if self.amendments else ""

    @property
    def marked_title(self) -> str:
        """The title as a list shows it."""
        return self.marked(self.title)

    def marked(self, text: str) -> str:
        """A text that stands for the document, after its mark."""
        return " ".join(filter(None, (self.mark, text)))

    @property
    def terms(self) -> list[str]:
        """The index terms, each once, without their stars, roles and links."""
        keywords = plain_keywords((0, text) for text in self.keywords)
        return list(dict.fromkeys(keyword.term for keyword in keywords))

    @property
    def citation(self) -> str:
        """The source, year, volume, issue and pages, as far as they are known."""
        place = self.volume + (f"({self.issue})" if self.issue else "")
        parts = (self.source, str(self.year or ""), ":".join(filter(None, (place, self.pages))))
        return " ".join(filter(None, parts))


def present_ids(knowledge: Knowledge, ids: Iterable[str]) -> dict[str, str]:
    """Each id with the one that its document has now. An unknown id stands for itself."""
    present = {name: name for name in ids}
    found = knowledge.rows_of(DOCUMENT, *present) if present else []
    if others := present.keys() - {name for (name,) in found}:
        present |= {str(old): str(new) for old, new in sorted(knowledge.rows_of(ALIAS, *others))}
    return present


def renamings(present: Mapping[str, str]) -> list[str]:
    """A note on each old id among those that `present_ids` has looked up."""
    return [f"{old} is now known as {new}" for old, new in present.items() if old != new]


def require_document(knowledge: Knowledge, document: str) -> None:
    """An id that the library lacks is an error, which says what may have been meant."""
    guesses = [document.strip().lstrip("0").zfill(width) for width in range(9)]
    found = {str(name) for (name,) in knowledge.rows_of(DOCUMENT, document, *guesses)}
    if document not in found:
        hint = f"; did you mean {min(found)}?" if found else ""
        raise InputError(f'there is no document "{document}" in the library{hint}')


def id_order(document: str) -> tuple[list[tuple[int, str]], str]:
    """Sorts 9 before 10."""
    parts = (part.lstrip("0") for part in re.split(r"([0-9]+)", document))
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(parts)], document


def in_id_order(documents: Iterable[Value], distinct: bool = False) -> tuple[str, ...]:
    """Each id once. Plain numbers, as PMIDs are, are quickly sorted by length and then as text."""
    ids: list[Any] = list(documents if distinct else dict.fromkeys(map(str, documents)))
    try:
        joined = "".join(ids)
    except TypeError:  # a user's rule has made a hit of a number or a bare word
        return in_id_order(ids)
    ids.sort()
    plain = joined.isascii() and joined.encode().isdigit() and ids[0] >= "1"
    ids.sort(key=len if plain else id_order)
    return tuple(ids)


def describe(knowledge: Knowledge, ids: Sequence[str], terms: bool = True) -> list[Document]:
    """The citations of those of the ids that are in the library, in the same order."""
    found = documents_by_id(knowledge, ids, terms)
    return [found[name] for name in ids if name in found]


def documents_by_id(
    knowledge: Knowledge, ids: Sequence[str], terms: bool = True
) -> dict[str, Document]:
    """The document that each id stands for, if any. For an old id, its own id is another."""
    found = _described(knowledge, ids, terms)
    present = present_ids(knowledge, (name for name in ids if name not in found))
    if renamed := {old: new for old, new in present.items() if old != new}:
        merged = _described(knowledge, list(renamed.values()), terms)
        found |= {old: merged[new] for old, new in renamed.items() if new in merged}
    return found


def marks_of(knowledge: Knowledge, ids: Iterable[str]) -> dict[str, str]:
    """The mark of each of the documents that has one. It is quick for any number of ids."""
    wanted, rows = set(ids), defaultdict(list)
    for document, *rest in knowledge.rows(AMENDMENT):
        if document in wanted:
            rows[str(document)].append(tuple(rest))
    return {name: found[0].mark for name, own in rows.items() if (found := amendments_in(own))}


def with_marks(ids: Iterable[str], marks: Mapping[str, str]) -> str:
    """A list of ids, each followed by its mark."""
    return " ".join(f"{name} {marks[name]}" if name in marks else name for name in ids)


def amendments_in(rows: Iterable[Row]) -> tuple[Amendment, ...]:
    """From the kinds and notices that the rules give for one document. The gravest is first."""
    notices: defaultdict[Value, list[str]] = defaultdict(list)
    for kind, notice in rows:
        notices[kind] += [] if notice == NONE else [str(notice)]
    return tuple(Amendment(k, tuple(sorted(notices[k]))) for k in MARKINGS if k in notices)


def _described(knowledge: Knowledge, ids: Sequence[str], terms: bool) -> dict[str, Document]:
    facts: defaultdict[Value, Facts] = defaultdict(lambda: defaultdict(list))
    names = (Predicate(name, 2) for name in NAMES.values())
    predicates = dict.fromkeys((*CITATION, *INDEXING, *names) if terms else CITATION)
    for predicate, rows in knowledge.keyed(predicates, ids).items():
        for row in sorted(rows, key=row_order):
            facts[row[0]][predicate.name].append(row[1:])
    return {name: _document(name, facts[name]) for name in ids if facts[name]["document"]}


def _document(name: str, facts: Facts) -> Document:
    texts: defaultdict[str, list[str]] = defaultdict(list)  # by field
    for kind, value in facts["text"] + facts["detail"]:
        texts[str(kind)].append(str(value))

    def text(field: str) -> str:
        return " ".join(texts[field])

    doi, pmid = (text(name).partition(" ")[0] for name in ("doi", "pmid"))
    postings = (row for row in facts["indexed"] if row[:1] not in facts["multiterm"])
    keywords = (
        plain_keyword(link, str(term), role, _stars(facts, term, role))
        for link, term, role in postings
    )
    amendments = amendments_in(facts[AMENDMENT.name])
    return Document(
        id=name,
        title=text("title") or text("original_title"),
        authors=tuple(str(author) for _, author in facts["byline"]),
        year=next((year for (year,) in facts["year"] if isinstance(year, int)), None),
        source="; ".join(str(source) for (source,) in facts["source"]),
        volume=text("volume"),
        issue=text("issue"),
        pages=text("pages"),
        doi=doi,
        url=PUBMED + quote(pmid) if pmid else DOI + quote(doi) if doi else "",
        abstract=text("abstract"),
        keywords=tuple(dict.fromkeys(keywords)),
        other=_other(facts, texts, amendments),
        retracted=any(amendment.kind == RETRACTION for amendment in amendments),
        amendments=amendments,
    )


def _stars(facts: Facts, term: Value, role: Value) -> list[Value]:
    return [row[2] for row in facts["star_at"] if row[:2] == (term, role)]


def _other(
    facts: Facts, texts: defaultdict[str, list[str]], amendments: Iterable[Amendment]
) -> dict[str, tuple[str, ...]]:
    """An amendment becomes a publication type, which every format of export can carry."""
    found = {
        "dates": [f"{event} {date}" for event, date in facts["date"]],
        "multiterms": [str(multiterm) for (multiterm,) in facts["multiterm"]],
        "control_numbers": [f"{location} {number}" for location, number in facts["control_number"]],
    }
    found |= {
        column: [str(name) for (name,) in facts[p]] for column, p in NAMES.items() if p != "source"
    }
    types = (MARKINGS[amendment.kind].publication_type for amendment in amendments)
    found["publication_types"] = sorted({*found["publication_types"], *types})
    found |= {column: texts[TEXTS[column]] for column in ("original_title", "author_keywords")}
    found |= {column: texts[column] for column in OTHER_DETAILS}
    return {column: tuple(values) for column, values in found.items() if values}
