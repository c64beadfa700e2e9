"""Make one report, and write it out as it is made."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields, replace
from datetime import date
from itertools import chain, islice
from pathlib import Path

from termrole.errors import InputError
from termrole.features.reports import goodrich, hercules, kodak, kodak_cards, luhn, sidar
from termrole.features.reports.html import PAGE_CELLS, Pages
from termrole.features.reports.interface import UNNUMBERED
from termrole.features.reports.material import Material
from termrole.features.reports.model import Cells, Report
from termrole.features.reports.scope import Options
from termrole.features.reports.text import as_text
from termrole.features.search.exports import csv_text
from termrole.reasoner.labels import retired_terms, unmarked
from termrole.reasoner.library_file import LibraryFile
from termrole_loader.text.strings import counted

REPORTS = luhn.REPORTS | hercules.REPORTS | goodrich.REPORTS | kodak.REPORTS | sidar.REPORTS
FORMATS = ("text", "html", "csv")
TERM_COLUMNS = ("term", "other_term", "descriptor")
LIMITS = ("question", "batch", "published", "loaded")


def make_report(
    library: LibraryFile,
    kind: str,
    layout: str,
    options: Options,
    output: Path | Callable[[str], object],
) -> list[str]:
    """`output` takes the text piece by piece, or is a folder for HTML. Returns any warnings."""
    report = _checked(kind, layout, options, isinstance(output, Path))
    if not _limits(options):
        options = replace(options, batch=report.batch)
    if kind == "bulletin":
        _number_the_new(library, options)
    if kind == "bibliography" and options.reference == "source":
        report = replace(report, widths=luhn.EXTENDED_WIDTHS)
    with library.reading() as reasoner:
        material = Material(reasoner, options)
        documents = material.documents if layout == "html" else {}
        rest = _marked(report, material, in_place=layout != "csv" and not options.cards)
        rows = chain(list(islice(rest, 1)), rest)  # so that a mistake is told before any output
        covered = [counted(len(documents), "document"), *_limits(options)]
        pages = Pages(report, f"{date.today()}: {', '.join(covered)}", documents)
        if isinstance(output, Path):
            pages.folder(report.arrange(rows), output)
            return material.warnings
        if layout == "html":
            pieces = pages.single(report.arrange(rows))
        else:
            pieces = _plain(report, layout, material, rows)
        while text := "".join(islice(pieces, 1000)):
            output(text)
        if pages.cells > 5 * PAGE_CELLS:
            material.warnings.append("this is a very long page; --output FOLDER splits it")
        return material.warnings


def _marked(report: Report, material: Material, in_place: bool) -> Iterator[Cells]:
    """Its rows, with retired terms marked. Data for another program gets a warning instead."""
    places = {place for place, column in enumerate(report.columns) if column in TERM_COLUMNS}
    if not places or not (retired := retired_terms(material.inquiry)):
        yield from report.rows(material)
        return
    met: set[str] = set()
    for row in report.rows(material):
        own = {place: str(row[place]) for place in places if row[place] in retired}
        met.update(own.values())
        yield tuple(f"{c} (retired)" if in_place and p in own else c for p, c in enumerate(row))
    material.warnings += [] if in_place else unmarked(met)


def _limits(options: Options) -> list[str]:
    """Each limit that was given, with its value."""
    return [f"{name} {value}" for name in LIMITS if (value := getattr(options, name)) is not None]


def _plain(report: Report, layout: str, material: Material, rows: Iterable[Cells]) -> Iterator[str]:
    if material.options.cards:
        yield from kodak_cards.profile_cards(material, rows)
    elif layout == "text":
        yield from as_text(report, report.arrange(rows), material.options.two_columns)
    else:
        cells = ([cell if isinstance(cell, int) else str(cell) for cell in row] for row in rows)
        table = chain([report.columns], cells)
        while text := csv_text(islice(table, 20)):
            yield text


def _checked(kind: str, layout: str, options: Options, to_folder: bool) -> Report:
    if kind not in REPORTS:
        raise InputError(f'"{kind}" is not a report; the reports are {", ".join(REPORTS)}')
    if (
        layout not in FORMATS
        or (to_folder and layout != "html")
        or (options.cards and layout != "text")
    ):
        raise InputError(
            "a report comes as text, html or csv; only html fills a folder, and cards are text"
        )
    if options.two_columns and layout != "text":
        raise InputError("--two-columns is a layout of text")
    for option in fields(options):
        usable = option.name in (*LIMITS, "syntax", *REPORTS[kind].takes)
        if not usable and getattr(options, option.name) != option.default:
            raise InputError(f"the report {kind} does not take --{option.name.replace('_', '-')}")
    return REPORTS[kind]


def _number_the_new(library: LibraryFile, options: Options) -> None:
    """Under the write lock, so that two bulletins cannot give out one number."""
    from termrole.store.record_updates import restate

    with library.reading() as reasoner:
        if not Material(reasoner, options).rows(UNNUMBERED):
            return
    with library.writing() as reasoner:
        restate(reasoner.catalog, hercules.new_numbers(Material(reasoner, options)))
