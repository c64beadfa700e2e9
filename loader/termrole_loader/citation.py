"""The facts of one bibliographic record, the same whichever format it came in."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache

from termrole_loader.records import WITHDRAWN, Record
from termrole_loader.text.dates import date_number
from termrole_loader.text.identifiers import PLACEHOLDERS, doi_in, pmid_in
from termrole_loader.text.strings import words
from termrole_loader.values import NONE, Constant, Row, Value

AFTER_ANY_DATE = "~"
ON_HEADING, ON_SUBHEADING = Constant("heading"), Constant("subheading")  # where a star stands
AMENDMENT = re.compile("retract|erratum|concern")
SHORTEST_TELLING_TITLE = 25  # letters; "Editorial" or "Letter to the editor" suggests nothing

_constant = cache(Constant)


def pubmed_version(number: int, revised: str) -> str:
    """PubMed's version number, then the revision date, as text that sorts in that order."""
    return f"{number:04}-{revised}"


def withdrawal(document: str, line: int, number: int) -> Record:
    """An empty record that takes the place of a deleted one. The store gives it its date."""
    version = pubmed_version(number, AFTER_ANY_DATE)
    return Record(f"document {document}", line, version, wording=WITHDRAWN)


def role_of(text: str) -> Value:
    """A role as written: a number, a label, or none."""
    return int(text) if re.fullmatch(r"[0-9]{1,4}", text) else text or NONE


def term_and_role(keyword: str) -> tuple[str, Value]:
    """Split `Term/role` at its last slash."""
    term, _, role = (part.strip(" *") for part in keyword.rpartition("/"))
    return (term, role_of(role)) if term else (keyword.strip(" *") or keyword, NONE)


def stars_of(term: str, roles: Iterable[tuple[Value, str]]) -> list[Value]:
    """The stars of a term as it is written, and of its roles, each with its written form."""
    starred = [role for role, written in roles if "*" in written]
    return [ON_HEADING, *starred] if "*" in term else starred


class Rank(IntEnum):
    """Which of a document's records gives it its id, title and authors: the lowest."""

    PUBMED = 0
    NAMED = 1
    EXPORTED = 2


class Citation:
    """Builds the record of one document, a field at a time."""

    def __init__(self, document: str, line: int, key: str = "") -> None:
        self.document = document
        self.record = Record(key or f"document {document}", line)
        self.record.state("document", document)
        self._said: dict[str, tuple[int, Value]] = {}  # the first of each field, with its line
        self._authors = 0

    def name(self, predicate: str, name: str, line: int) -> None:
        """A source, publication type, substance, language or project."""
        if name:
            self._state(predicate, predicate, line, (self.document, name))

    def text(self, field: str, text: str, line: int) -> None:
        """State a field of text, such as the title, unless it is empty."""
        if text:
            self._state("text", field, line, (self.document, _constant(field), text))

    def detail(self, field: str, text: str, line: int) -> None:
        """State a bibliographic detail, such as the pages, unless it is empty."""
        if text:
            self._state("detail", field, line, (self.document, _constant(field), text))

    def notice(self, kind: str, pmid: str, cited: str, line: int) -> None:
        """State a link of some kind to another paper. Only an amendment's other end is kept."""
        self.detail("notice", kind, line)
        if AMENDMENT.search(kind):
            self.record.state("linked", self.document, kind, pmid, cited.rstrip(". "), line=line)

    def date(self, kind: str, text: str, line: int) -> int | None:
        """State a date and return it as a number, if the text holds a date."""
        if number := date_number(text):
            self._state("date", kind, line, (self.document, _constant(kind), number))
        return number

    def _state(self, predicate: str, field: str, line: int, row: Row) -> None:
        self.record.facts.append((predicate, line := line or self.record.line, row))
        if field not in self._said:
            self._said[field] = (line, row[-1])

    def author(self, name: str, line: int) -> None:
        """Add the next author to the byline."""
        if name:
            self._authors += 1
            self._state("byline", "byline", line, (self.document, self._authors, name))

    def heading(
        self,
        term: str,
        roles: Sequence[Value],
        stars: Sequence[Value],
        line: int,
        identifier: str = "",
        link: Value = NONE,
    ) -> None:
        """Index the document under a term, once for each role.

        `stars` has each role that is starred, and `ON_HEADING` if the term itself is.
        """
        hint, line, facts = identifier or NONE, line or self.record.line, self.record.facts
        for role in roles or (NONE,):
            facts.append(("assigned", line, (self.document, link, term, hint, role)))
            if stars and ON_HEADING in stars:
                facts.append(("star", line, (self.document, term, hint, role, ON_HEADING)))
            if stars and role in stars:
                facts.append(("star", line, (self.document, term, hint, role, ON_SUBHEADING)))

    def finish(self, rank: Rank) -> Record:
        """State the record as an entry, with its identifiers in one spelling each."""
        record = self.record

        def written(name: str) -> str:
            return str(self._said[name][1]) if name in self._said else ""

        found = {"pmid": pmid_in(written("pmid")), "doi": doi_in(written("doi")).lower()}
        if (report := "".join(words(written("report_number")))) not in PLACEHOLDERS and (
            source := "".join(words(written("source")))
        ):
            found["report"] = f"{source} {report}"
        record.state("entry", record.key, self.document, int(rank))
        for kind in filter(found.get, found):
            line = self._said.get(kind, (0, ""))[0]
            record.state("identifier", record.key, Constant(kind), found[kind], line=line)
        if record.version:  # of two copies of one revision, the fuller is kept
            record.version += f" {len(record.facts):06}"
        return record
