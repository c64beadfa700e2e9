"""What a report can draw on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from termrole.errors import InputError
from termrole.features.reports.interface import (
    CHOSEN,
    HERCULES_DETAIL,
    INDEX_ENTRY,
    NUMBERED,
    PUBLISHED_ON,
)
from termrole.features.reports.scope import Options, limits
from termrole.features.search.documents import Document, describe, id_order
from termrole.features.search.luhn_code import code_of, filing_name
from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.text.names import surname_first
from termrole_loader.text.strings import words
from termrole_loader.values import NONE, Constant, Row, Value


class DocumentLink(NamedTuple):
    """A cell that leads to a document."""

    document: str
    label: str

    def __str__(self) -> str:
        return self.label


def plain(value: Value) -> str:
    """A link or role as it is printed."""
    return "" if value in (NONE, Constant("any")) else str(value)


def month(date: Value) -> str:
    """A date as it is printed: 1979-06, or 1979 if its month is unknown."""
    return f"{str(date)[:4]}-{str(date)[4:6]}".removesuffix("-00")


def alphabetical(text: object) -> tuple[list[str], str]:
    """A sort key that files text word by word, whatever its case and punctuation."""
    return words(str(text)), str(text)


class Material:
    """The relations, documents and options that one report is made from."""

    def __init__(self, reasoner: Reasoner, options: Options) -> None:
        self.options = options
        self.warnings: list[str] = []
        self.inquiry = reasoner.knowledge.given(limits(reasoner, options, self.warnings))

    def give(self, facts: Iterable[Atom]) -> None:
        """Add facts that the report's later questions will see."""
        self.inquiry = self.inquiry.given(facts)

    def rows(self, goal: Predicate) -> list[Row]:
        return self.inquiry.rows(goal)

    def stream(self, goal: Predicate, *order: int) -> Iterator[Row]:
        """A relation's rows one at a time, sorted by the columns at these positions."""
        return self.inquiry.stream(goal, order)

    def grouped(self, goal: Predicate) -> defaultdict[str, list[Row]]:
        """The rest of each row, under its first value."""
        groups = defaultdict(list)
        for row in sorted(self.rows(goal), key=str):
            groups[str(row[0])].append(row[1:])
        return groups

    @cached_property
    def documents(self) -> dict[str, Document]:
        """The chosen ones, in order of id."""
        ids = sorted((str(document) for (document,) in self.rows(CHOSEN)), key=id_order)
        return {document.id: document for document in describe(self.inquiry, ids, terms=False)}

    @cached_property
    def codes(self) -> dict[str, DocumentLink]:
        """Luhn's reference to each chosen document, by id: its code, or its serial number."""
        check, reference = self.options.check_character, self.options.reference
        if reference not in ("code", "source", "serial"):
            raise InputError(f'a reference is code, source or serial, not "{reference}"')
        documents = self.documents.values()
        if reference != "serial":
            extended = reference == "source"
            return {d.id: DocumentLink(d.id, code_of(d, check, extended)) for d in documents}
        if check:
            raise InputError("a check character is for a code, not for a serial number")
        filed = sorted(documents, key=lambda d: (words(filing_name(d)), words(d.title)))
        digits = max(4, len(str(len(filed))))
        return {d.id: DocumentLink(d.id, f"{n:0{digits}}") for n, d in enumerate(filed, 1)}

    @cached_property
    def dates(self) -> dict[str, str]:
        """The date of publication of each chosen document that has one, as YYYYMMDD."""
        return {str(d): str(date) for d, date in sorted(self.rows(PUBLISHED_ON), reverse=True)}

    def index_entries(self, kind: str) -> set[tuple[str, str]]:
        """The headings of an index, each with a document. Authors have their surnames first."""
        filed = surname_first if kind == "authors" else str
        rows = self.rows(INDEX_ENTRY)
        return {(filed(str(name)), str(d)) for own, name, d in rows if str(own) == kind}

    @cached_property
    def details(self) -> defaultdict[tuple[str, str], str]:
        """By document and field."""
        found: defaultdict[tuple[str, str], str] = defaultdict(str)
        for document, field, text in sorted(self.rows(HERCULES_DETAIL), key=str):
            key = str(document), str(field)
            found[key] = "; ".join(filter(None, (found[key], str(text))))
        return found

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The abstract number of each document that has one, by id."""
        return {str(d): int(str(n)) for d, n, _ in sorted(self.rows(NUMBERED), reverse=True)}

    def mark(self, document: str) -> DocumentLink:
        """The abstract number, or else the id, always with the security class and limit."""
        parts = (str(self.numbers.get(document, document)), self.details[document, "security"])
        return DocumentLink(document, " ".join(filter(None, parts)))
