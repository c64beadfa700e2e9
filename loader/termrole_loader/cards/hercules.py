"""Hercules' document cards, and the abbreviations and generic lists of its subject index."""

import re
from collections.abc import Iterator, Mapping

from termrole_loader.cards.families import family
from termrole_loader.cards.hercules_fields import FIELDS, LISTS, OWN
from termrole_loader.cards.multiterms import state_multiterm
from termrole_loader.citation import Citation, Rank
from termrole_loader.records import Record
from termrole_loader.text.names import surname_first
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy

Fields = Mapping[str, list[tuple[int, str]]]  # each field's values, with their lines


def read(source: Source) -> Iterator[Record]:
    """The documents and cross-references of a Hercules deck. An S card starts a document."""
    fields: dict[str, list[tuple[int, str]]] = {}
    for line, text, card in family("hercules").read(source):
        letter, value = card["field"].upper(), tidy(card["text"])
        if letter in "=G":
            yield from _cross_reference(source, letter, value.upper(), line)
            continue
        if letter == "S" and fields:
            yield from _document(source, fields)
            fields = {}
        if letter != "S" and not fields:
            source.fault("a document starts with its source, on an S card", line, 1, text)
            continue
        values = fields.setdefault(name := FIELDS[letter], [])
        if values and (name not in LISTS or (letter == "M" and not values[-1][1].endswith("/"))):
            values[-1] = values[-1][0], f"{values[-1][1]} {value}"
        else:
            parts = value.split(";") if name in LISTS else [value]
            values += ((line, part.strip()) for part in parts)
    if fields:
        yield from _document(source, fields)


def _cross_reference(source: Source, letter: str, value: str, line: int) -> Iterator[Record]:
    first, _, rest = (part.strip() for part in value.partition("="))
    if not first or not rest:
        source.fault("write this as BOR = BODY OF REVOLUTION, or MOTOR:SOLID = ONE; ANOTHER", line)
    for other in filter(None, map(str.strip, rest.split(";"))) if first else ():
        record = Record(f"hercules {letter} {first} = {other}", line)
        if letter == "=":
            record.state("abbreviation", first, other)
        else:
            record.state("specific_subject", other, first)
        yield record


def _document(source: Source, fields: Fields) -> Iterator[Record]:
    ((start, agency),) = fields["source"]
    if not (numbers := fields.get("control_numbers") or fields.get("report_number")):
        source.fault("a document needs a control number (L) or a report number (N)", start)
        return
    document = numbers[0][1].upper().replace(" ", "-")
    citation = Citation(document, start, f"row {document}")
    citation.name("source", agency, start)
    for name in ("title", "abstract"):
        for line, text in fields.get(name, ()):
            citation.text(name, text, line)
    for line, author in fields.get("authors", ()):
        for name in _names(author):
            citation.author(name, line)
    for line, date in fields.get("year", ()):
        year_first = re.sub(r"^([A-Za-z]+)\.? (\d{4})$", r"\2 \1", date)
        if not citation.date("published", year_first, line):
            source.fault(f'a date reads 1968, 1968-03 or March 1968; found "{date}"', line)
    faults = len(source.faults)
    state_own_fields(source, citation, fields)
    if len(source.faults) == faults:
        yield citation.finish(Rank.NAMED)


def _names(text: str) -> list[str]:
    """Commas part authors too, if each has initials first: DG Williamson, RJ Cvetanovic."""
    names = [name.strip() for name in text.removesuffix(".").split(",")]
    return names if names[1:] and all(surname_first(name) != name for name in names) else [text]


def state_own_fields(source: Source, citation: Citation, fields: Fields) -> None:
    """Add Hercules' own fields, such as Multiterms and control numbers, to a citation."""
    record, document = citation.record, citation.document
    for name in OWN.values():
        for line, value in (pair for pair in fields.get(name, ()) if pair[1]):
            if name == "multiterms":
                state_multiterm(source, citation, value, line)
            elif name == "control_numbers":
                if parts := re.fullmatch(r"([A-Za-z]+)[ :-]*(\S.*)", value):
                    record.state("control_number", document, parts[1].upper(), parts[2], line=line)
                else:
                    form = "a location and a number, as in RC 20050"
                    source.fault(f'control number: expected {form}, found "{value}"', line)
            elif name == "abstract_number":
                if re.fullmatch(r"[0-9]{1,9}", value):
                    record.state("abstract_number", document, int(value), 0, line=line)
                else:
                    source.fault(f'abstract number: expected a number, found "{value}"', line)
            else:
                citation.detail(name, value, line)
