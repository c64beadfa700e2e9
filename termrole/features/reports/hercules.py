"""Hercules' six indexes, its weekly bulletin and its card files."""

from collections.abc import Iterable, Iterator
from functools import partial

from termrole.errors import InputError
from termrole.features.reports.interface import (
    ABBREVIATION,
    ABSTRACT_NUMBER,
    ASKED_LOCATION,
    CONTROL_NUMBER,
    FILE_CARD,
    GENERIC_LIST,
    HOLDING_LOCATION,
    IN_BULLETIN,
    MULTITERM,
    MULTITERM_ENTRY,
    UNNUMBERED,
)
from termrole.features.reports.material import Material, alphabetical
from termrole.features.reports.model import Cells, Line, Report, under_first
from termrole.features.search.documents import id_order
from termrole_loader.cards.multiterms import LINE, subjects, written
from termrole_loader.records import Record
from termrole_loader.values import Row

MONTHS = (
    *("", "January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
CARD_WIDTHS = (LINE, 24)  # the text of a document card, and the numbers down its right side
ON_A_CARD = (
    *("source", "abstract_number", "report_number", "title", "byline"),
    *("contract", "abstract", "multiterms", "numbers"),
)


def rotations(multiterm: str) -> list[str]:
    """A Multiterm written once for each subject, rotated so that the subject comes first."""
    parts = subjects(multiterm)
    return [written(parts[index:] + parts[:index]) for index in range(len(parts))]


def _in_order(material: Material, document: str) -> tuple[float, object]:
    return material.numbers.get(document, float("inf")), id_order(document)


def _title(material: Material, document: str) -> str:
    return material.documents[document].marked_title[:LINE]


def _multiterms(material: Material) -> Iterator[Cells]:
    entries: list[tuple[str, str, str]] = []  # heading, document, remark
    for multiterm, documents in material.grouped(MULTITERM_ENTRY).items():
        entries += [
            (rotation, str(d), "") for rotation in rotations(multiterm) for (d,) in documents
        ]
        if len(multiterm) > LINE:
            material.warnings.append(
                f"longer than {LINE} characters, so it takes two lines: {multiterm}"
            )
    for short, full in material.rows(ABBREVIATION):
        entries += [(f"{short} = {full}", "", ""), (f"{full},SEE {short}", "", "")]
    for generic, specifics in material.grouped(GENERIC_LIST).items():
        entries.append((f"{generic},SEE ALSO", "", "; ".join(sorted(str(s) for (s,) in specifics))))

    def filing(entry: tuple[str, str, str]) -> tuple[str, object]:
        return entry[0].replace("/", "\0").replace(" -", "\1"), _in_order(material, entry[1])

    for heading, name, remark in sorted(set(entries), key=filing):
        if name:
            yield heading, material.mark(name), _title(material, name)
        else:
            yield heading, "", remark


def _index(kind: str, material: Material) -> Iterator[Cells]:
    entries = list(material.index_entries(kind))
    entries.sort(key=lambda entry: (alphabetical(entry[0]), _in_order(material, entry[1])))
    for name, document in entries:
        report = material.details[document, "report_number"]
        yield name, material.mark(document), report, _title(material, document)


def _listed(numbers: Iterable[Row], ad_number: str = "") -> str:
    """Each control number after its location, and then any AD number."""
    listed = [f"{location} {number}" for location, number in numbers]
    return "; ".join([*listed, ad_number] if ad_number else listed)


def _by_abstract_number(material: Material) -> Iterator[Cells]:
    held = material.grouped(CONTROL_NUMBER)
    for name in sorted(material.documents, key=partial(_in_order, material)):
        numbers = _listed(held[name], material.details[name, "ad_number"])
        yield material.mark(name), numbers, _title(material, name)


def _by_control_number(material: Material) -> Iterator[Cells]:
    held = material.grouped(CONTROL_NUMBER)
    entries = [(own, document) for document in material.documents for own in held[document]]
    entries.sort(key=lambda entry: (str(entry[0][0]), id_order(str(entry[0][1]))))
    for own, document in entries:
        elsewhere = _listed(other for other in held[document] if other != own)
        yield *map(str, own), material.mark(document), elsewhere


def _by_source(material: Material, documents: Iterable[Row]) -> list[str]:
    def key(name: str) -> tuple[object, ...]:
        return (
            alphabetical(material.documents[name].source),
            id_order(material.details[name, "report_number"]),
            id_order(name),
        )

    return sorted((str(name) for (name,) in documents), key=key)


def new_numbers(material: Material) -> list[Record]:
    """Abstract numbers for the documents that have none, rising through the next bulletin."""
    given = material.rows(ABSTRACT_NUMBER)
    last = max((int(str(number)) for _, number, _ in given), default=0)
    issue = max((int(str(issue)) for _, _, issue in given), default=0)
    records = []
    for number, document in enumerate(_by_source(material, material.rows(UNNUMBERED)), last + 1):
        records.append(Record(f"abstract number {document}", 0))
        records[-1].state("abstract_number", document, number, issue + 1)
    return records


def _issued(date: str) -> str:
    """A date as a document card has it: March 1968, or 1968 if the month is unknown."""
    number = int(date[4:6] or 0)
    return f"{MONTHS[number if number <= 12 else 0]} {date[:4]}".strip()


def _cards(material: Material, documents: Iterable[Row]) -> Iterator[Cells]:
    """What is typed on each document's card, in order of source."""
    held, multiterms = material.grouped(CONTROL_NUMBER), material.grouped(MULTITERM)
    for name in _by_source(material, documents):
        document, issued = material.documents[name], _issued(material.dates.get(name, ""))
        yield (
            document.source or "(no source)",
            material.mark(name),
            material.details[name, "report_number"],
            document.marked_title.upper(),
            ". ".join(filter(None, (issued, ", ".join(document.authors)))),
            material.details[name, "contract"],
            document.abstract,
            "\n".join(str(multiterm) for (multiterm,) in multiterms[name]),
            _listed(held[name], material.details[name, "ad_number"]),
        )


def _bulletin(material: Material) -> Iterator[Cells]:
    return _cards(material, material.rows(IN_BULLETIN))


def _card_files(material: Material) -> Iterator[Cells]:
    if (asked := material.options.location) is not None:
        known = sorted(str(location) for (location,) in material.rows(HOLDING_LOCATION))
        if asked.upper() not in known:
            others = f"; the locations are {', '.join(known)}" if known else ""
            raise InputError(f'no document has a control number at "{asked}"{others}')
        material.give([ASKED_LOCATION(asked.upper())])
    for location, documents in sorted(material.grouped(FILE_CARD).items()):
        yield from ((location, *card) for card in _cards(material, documents))


def _card_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    """The source and report number head a card, and the contract number is at its foot."""
    for location, source, mark, report, title, byline, contract, *middle, numbers in rows:
        heading = f"CARD FILE OF {location}"
        text = "\n".join(filter(None, map(str, (title, byline, *middle, contract))))
        yield heading, (". ".join(filter(None, map(str, (source, report)))), mark)
        yield heading, (text, str(numbers).replace("; ", "\n"))
        yield heading, tuple("-" * width for width in CARD_WIDTHS)


def _bulletin_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for source, mark, *rest in rows:
        yield str(source), (mark, "\n".join(filter(None, map(str, rest))))


def _abstract_number_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    """Each control number has a line to itself, so that none is parted from its location."""
    for mark, numbers, title in rows:
        yield "", (mark, str(numbers).replace("; ", "\n"), title)


def _index_report(kind: str) -> Report:
    columns = (kind.removesuffix("s"), "abstract_number", "report_number", "title")
    return Report(
        f"Index by {columns[0]}",
        columns,
        partial(_index, kind),
        (16, 14, 34),
        under_first,
        line_width=LINE,
    )


REPORTS = {
    "multiterm": Report(
        "Multiterm index",
        ("multiterm", "abstract_number", "title"),
        _multiterms,
        (16, 49),
        under_first,
        style="entries",
        line_width=LINE,
    ),
    **{kind: _index_report(kind) for kind in ("authors", "contracts", "sources")},
    "abstract-numbers": Report(
        "Index by abstract number",
        ("abstract_number", "control_numbers", "title"),
        _by_abstract_number,
        (16, 16, 34),
        _abstract_number_lines,
        line_width=LINE,
    ),
    "control-numbers": Report(
        "Index by control number",
        ("location", "control_number", "abstract_number", "elsewhere"),
        _by_control_number,
        (14, 16, 34),
        under_first,
        line_width=LINE,
    ),
    "bulletin": Report(
        "Awareness bulletin",
        ON_A_CARD,
        _bulletin,
        (16, LINE),
        _bulletin_lines,
        style="entries",
    ),
    "card-files": Report(
        "Card files",
        ("location", *ON_A_CARD),
        _card_files,
        CARD_WIDTHS,
        _card_lines,
        ("location",),
        "cards",
    ),
}
