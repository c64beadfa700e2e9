"""The plainest document file: a table with a header row."""

import hashlib
import re
from collections.abc import Iterator

from termrole_loader import hercules
from termrole_loader.citation import Citation, term_and_role
from termrole_loader.records import Record
from termrole_loader.source import Source
from termrole_loader.strings import words
from termrole_loader.tables import find_header, table

COLUMNS = (
    "id",
    "title",
    "authors",
    "year",
    "source",
    "abstract",
    "keywords",
    *hercules.OWN.values(),
)
YEAR = re.compile(r"(?<!\d)([12])[,. ]?(\d\d\d)(?!\d)")


def recognises(head: str) -> bool:
    header = find_header(head, COLUMNS)
    return header is not None and len({*header.names} & {*COLUMNS}) >= min(2, len(header.names))


def read(source: Source) -> Iterator[Record]:
    seen: dict[str, tuple[int, int]] = {}
    for line, row in table(source, COLUMNS):
        document = row["id"] or _made_id(row)
        first, content = seen.setdefault(document, (line, hash(tuple(row.values()))))
        if content != hash(tuple(row.values())):
            source.fault(f'line {first} has the same id, "{document}", with other contents', line)
        elif row["year"] and not YEAR.search(row["year"]):
            source.fault(f'a year has four digits, or is left empty; found "{row["year"]}"', line)
        elif first == line:
            citation, faults = _citation(document, row, line), len(source.faults)
            lists = {
                name: row[name].split(";") if name in hercules.LISTS else [row[name]]
                for name in hercules.OWN.values()
            }
            hercules.state_own_fields(
                source, citation, {n: [(line, v.strip()) for v in lists[n]] for n in lists}
            )
            if len(source.faults) == faults:
                yield citation.record


def _made_id(row: dict[str, str]) -> str:
    """An id that depends only on the citation, so that it is the same at every load."""
    parts = ("title", "authors", "year", "source", "control_numbers") if row["title"] else COLUMNS
    citation = "|".join(" ".join(words(row[part])) for part in parts)
    return "x" + hashlib.sha256(citation.encode()).hexdigest()[:12]


def _citation(document: str, row: dict[str, str], line: int) -> Citation:
    citation = Citation(document, line)
    for field in ("title", "abstract"):
        citation.text(field, row[field], line)
    citation.name("source", row["source"], line)
    if year := YEAR.search(row["year"]):
        citation.date("published", year[1] + year[2], line)
    for author in row["authors"].split(";"):
        citation.author(author.strip(), line)
    for keyword in filter(None, (part.strip() for part in row["keywords"].split(";"))):
        term, role = term_and_role(keyword)
        whole = keyword.strip("*") if isinstance(role, str) else ""  # which may be the term
        if whole:
            citation.record.state("slashed", whole)
        citation.heading(term, [role], keyword.startswith("*") or "/*" in keyword, line, whole)
    return citation
