"""The facts of one bibliographic record, the same whichever format it came in."""

import re
from collections.abc import Sequence

from termrole_loader.dates import date_number
from termrole_loader.records import WITHDRAWN, Record
from termrole_loader.values import NONE, Constant, Value

AFTER_ANY_DATE = "~"


def pubmed_version(number: int, revised: str) -> str:
    """PubMed's version number, then the revision date, as text that sorts in that order."""
    return f"{number:04}-{revised}"


def withdrawal(document: str, line: int, number: int) -> Record:
    """An empty record that outranks every revision of a version, whichever is loaded first."""
    version = pubmed_version(number, AFTER_ANY_DATE)
    return Record(f"document {document}", line, version, wording=WITHDRAWN)


def role_of(text: str) -> Value:
    """A role as written: a number, a label, or none."""
    return int(text) if re.fullmatch(r"[0-9]{1,4}", text) else text or NONE


def term_and_role(keyword: str) -> tuple[str, Value]:
    """Split `Term/role` at its last slash."""
    term, _, role = (part.strip(" *") for part in keyword.rpartition("/"))
    return (term, role_of(role)) if term else (keyword.strip(" *") or keyword, NONE)


class Citation:
    def __init__(self, document: str, line: int) -> None:
        self.document = document
        self.record = Record(f"document {document}", line)
        self.record.state("document", document)
        self._authors = 0

    def name(self, predicate: str, name: str, line: int) -> None:
        """A source, publication type, substance, language or project."""
        if name:
            self.record.state(predicate, self.document, name, line=line)

    def text(self, field: str, text: str, line: int) -> None:
        if text:
            self.record.state("text", self.document, Constant(field), text, line=line)

    def detail(self, field: str, text: str, line: int) -> None:
        if text:
            self.record.state("detail", self.document, Constant(field), text, line=line)

    def date(self, kind: str, text: str, line: int) -> int | None:
        if number := date_number(text):
            self.record.state("date", self.document, Constant(kind), number, line=line)
        return number

    def author(self, name: str, line: int) -> None:
        if name:
            self._authors += 1
            self.record.state("byline", self.document, self._authors, name, line=line)

    def heading(
        self, term: str, roles: Sequence[Value], major: bool, line: int, identifier: str = ""
    ) -> None:
        hint = identifier or NONE
        for role in roles or (NONE,):
            self.record.state("assigned", self.document, NONE, term, hint, role, line=line)
        if major:
            self.record.state("starred", self.document, term, hint, line=line)
