"""Hercules' six indexes and its weekly bulletin."""

from collections.abc import Iterable, Iterator
from functools import partial

from termrole.features.reports.interface import (
    ABBREVIATION,
    ABSTRACT_NUMBER,
    CONTROL_NUMBER,
    GENERIC_LIST,
    IN_BULLETIN,
    INDEX_ENTRY,
    MULTITERM,
    MULTITERM_ENTRY,
    UNNUMBERED,
)
from termrole.features.reports.material import Material, alphabetical
from termrole.features.reports.model import Cells, Line, Report, under_first
from termrole.features.search.documents import id_order
from termrole.logic.syntax import Predicate
from termrole_loader.cards.multiterms import LINE, subjects, written
from termrole_loader.records import Record
from termrole_loader.values import Row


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
                f"longer than {LINE} characters, and printed whole: {multiterm}"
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
    entries = [(str(name), str(d)) for k, name, d in material.rows(INDEX_ENTRY) if str(k) == kind]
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


def _by_source(material: Material, documents: Predicate) -> list[str]:
    def key(name: str) -> tuple[object, ...]:
        return (
            alphabetical(material.documents[name].source),
            id_order(material.details[name, "report_number"]),
            id_order(name),
        )

    return sorted((str(name) for (name,) in material.rows(documents)), key=key)


def new_numbers(material: Material) -> list[Record]:
    """Abstract numbers for the documents that have none, rising through the next bulletin."""
    given = material.rows(ABSTRACT_NUMBER)
    last = max((int(str(number)) for _, number, _ in given), default=0)
    issue = max((int(str(issue)) for _, _, issue in given), default=0)
    records = []
    for number, document in enumerate(_by_source(material, UNNUMBERED), last + 1):
        records.append(Record(f"abstract number {document}", 0))
        records[-1].state("abstract_number", document, number, issue + 1)
    return records


def _bulletin(material: Material) -> Iterator[Cells]:
    held, multiterms = material.grouped(CONTROL_NUMBER), material.grouped(MULTITERM)
    for name in _by_source(material, IN_BULLETIN):
        document = material.documents[name]
        yield (
            document.source or "(no source)",
            material.mark(name),
            material.details[name, "report_number"],
            document.marked_title.upper(),
            ". ".join(filter(None, (str(document.year or ""), ", ".join(document.authors)))),
            material.details[name, "contract"],
            document.abstract,
            "\n".join(str(multiterm) for (multiterm,) in multiterms[name]),
            _listed(held[name], material.details[name, "ad_number"]),
        )


def _bulletin_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for source, mark, *rest in rows:
        yield str(source), (mark, "\n".join(filter(None, map(str, rest))))


def _index_report(kind: str) -> Report:
    columns = (kind.removesuffix("s"), "abstract_number", "report_number", "title")
    return Report(
        f"Index by {columns[0]}", columns, partial(_index, kind), (16, 14, LINE), under_first
    )


REPORTS = {
    "multiterm": Report(
        "Multiterm index",
        ("multiterm", "abstract_number", "title"),
        _multiterms,
        (16, LINE),
        under_first,
        style="entries",
    ),
    **{kind: _index_report(kind) for kind in ("authors", "contracts", "sources")},
    "abstract-numbers": Report(
        "Index by abstract number",
        ("abstract_number", "control_numbers", "title"),
        _by_abstract_number,
        (16, 22, LINE),
    ),
    "control-numbers": Report(
        "Index by control number",
        ("location", "control_number", "abstract_number", "elsewhere"),
        _by_control_number,
        (14, 16, 44),
        under_first,
    ),
    "bulletin": Report(
        "Awareness bulletin",
        (
            "source",
            "abstract_number",
            "report_number",
            "title",
            "byline",
            "contract",
            "abstract",
            "multiterms",
            "numbers",
        ),
        _bulletin,
        (16, LINE),
        _bulletin_lines,
        style="entries",
    ),
}
