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
from termrole_loader.cards.multiterms import LINE, subjects, written
from termrole_loader.records import Record


def rotations(multiterm: str) -> list[str]:
    """A Multiterm written once for each subject, rotated so that the subject comes first."""
    parts = subjects(multiterm)
    return [written(parts[index:] + parts[:index]) for index in range(len(parts))]


def _in_order(material: Material, document: str) -> tuple[float, object]:
    return material.numbers.get(document, float("inf")), id_order(document)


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
    for heading, name, remark in sorted(
        set(entries),
        key=lambda e: (e[0].replace("/", "\0").replace(" -", "\1"), _in_order(material, e[1])),
    ):
        yield (
            (heading, material.mark(name), material.documents[name].title[:LINE])
            if name
            else (heading, "", remark)
        )


def _index(kind: str, material: Material) -> Iterator[Cells]:
    entries = ((str(name), str(d)) for k, name, d in material.rows(INDEX_ENTRY) if str(k) == kind)
    for name, document in sorted(
        entries, key=lambda e: (alphabetical(e[0]), _in_order(material, e[1]))
    ):
        yield (
            name,
            material.mark(document),
            material.details[document, "report_number"],
            material.documents[document].title[:LINE],
        )


def _control_numbers(material: Material) -> dict[str, list[tuple[str, str]]]:
    held = material.grouped(CONTROL_NUMBER)
    return {
        d: [(str(location), str(number)) for location, number in held[d]]
        for d in material.documents
    }


def _listed(numbers: Iterable[tuple[str, str]]) -> str:
    return "; ".join(" ".join(pair) for pair in numbers)


def _by_abstract_number(material: Material) -> Iterator[Cells]:
    held = _control_numbers(material)
    for name in sorted(material.documents, key=partial(_in_order, material)):
        numbers = filter(None, (_listed(held[name]), material.details[name, "ad_number"]))
        yield material.mark(name), "; ".join(numbers), material.documents[name].title[:LINE]


def _by_control_number(material: Material) -> Iterator[Cells]:
    held = _control_numbers(material)
    entries = ((own, document) for document in held for own in held[document])
    for own, document in sorted(entries, key=lambda entry: (entry[0][0], id_order(entry[0][1]))):
        yield (
            *own,
            material.mark(document),
            _listed(other for other in held[document] if other != own),
        )


def _by_source(material: Material, names: Iterable[object]) -> list[str]:
    def key(name: str) -> tuple[object, ...]:
        return (
            alphabetical(material.documents[name].source),
            id_order(material.details[name, "report_number"]),
            id_order(name),
        )

    return sorted(map(str, names), key=key)


def new_numbers(material: Material) -> list[Record]:
    """Abstract numbers for the documents that have none, rising through the next bulletin."""
    given = [
        (int(str(number)), int(str(issue))) for _, number, issue in material.rows(ABSTRACT_NUMBER)
    ]
    last, issue = (max(column) for column in zip((0, 0), *given, strict=True))
    records = []
    for number, document in enumerate(
        _by_source(material, (d for (d,) in material.rows(UNNUMBERED))), last + 1
    ):
        records.append(Record(f"abstract number {document}", 0))
        records[-1].state("abstract_number", document, number, issue + 1)
    return records


def _bulletin(material: Material) -> Iterator[Cells]:
    held, multiterms = _control_numbers(material), material.grouped(MULTITERM)
    for name in _by_source(material, (document for (document,) in material.rows(IN_BULLETIN))):
        document = material.documents[name]
        report, contract, ad = (
            material.details[name, f] for f in ("report_number", "contract", "ad_number")
        )
        byline = ". ".join(filter(None, (str(document.year or ""), ", ".join(document.authors))))
        terms = "\n".join(str(multiterm) for (multiterm,) in multiterms[name])
        numbers = "; ".join(filter(None, (_listed(held[name]), ad)))
        yield (
            document.source or "(no source)",
            material.mark(name),
            report,
            document.title.upper(),
            byline,
            contract,
            document.abstract,
            terms,
            numbers,
        )


def _bulletin_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    return (
        (str(source), (mark, "\n".join(filter(None, map(str, rest)))))
        for source, mark, *rest in rows
    )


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
