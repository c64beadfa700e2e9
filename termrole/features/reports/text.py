"""A report as plain text."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest
from operator import itemgetter

from rich.cells import cell_len

from termrole.features.reports.model import Cells, Line, Report
from termrole.features.reports.paper import headed_pages, two_columns


def as_text(report: Report, lines: Iterable[Line], in_two_columns: bool) -> Iterator[str]:
    """A KWIC index in one column has no title, so that each of its lines is an entry."""
    if in_two_columns:
        yield from two_columns(report.title, _body(report, lines))
    elif report.style == "grid":
        blocks = (
            (heading, [text for _, cells in group for text in _set(report, cells, "  ")])
            for heading, group in groupby(lines, itemgetter(0))
        )
        yield from headed_pages(report.title, sum(report.widths) + len(report.widths), blocks)
    else:
        if report.style != "kwic":
            yield f"{report.title.upper()}\n\n"
        yield from _body(report, lines)


def _body(report: Report, lines: Iterable[Line]) -> Iterator[str]:
    heads = tuple(head.replace("_", " ").upper() for head in report.heads)
    for index, (heading, group) in enumerate(groupby(lines, itemgetter(0))):
        indent = "  " if heading else ""
        if heads and not index:
            yield from _set(report, heads, indent)
        if heading:
            yield from (f"{part}\n" for part in _wrapped(heading, report.line_width, True))
        for _, cells in group:
            yield from _set(report, cells, indent)


def _set(report: Report, cells: Cells, indent: str) -> Iterator[str]:
    """A negative width sets its cell flush right."""
    if report.style == "kwic":
        before, after, code = map(_padded, map(str, cells), report.widths)
        yield f"{before}{after}  {code}".rstrip() + "\n"
        return
    columns = [
        _wrapped(str(cell), 0 if report.style == "grid" else abs(width), bool(report.line_width))
        for cell, width in zip(cells, report.widths, strict=True)
    ]
    for parts in zip_longest(*columns, fillvalue=""):
        if any(parts):
            yield (indent + " ".join(map(_padded, parts, report.widths))).rstrip() + "\n"


def _wrapped(text: str, width: int, break_words: bool) -> list[str]:
    if not width or (len(text) <= width and "\n" not in text):
        return [text]
    return [
        line
        for part in text.split("\n")
        for line in textwrap.wrap(part, width, break_on_hyphens=False, break_long_words=break_words)
    ]


def _padded(text: str, width: int) -> str:
    blanks = " " * (abs(width) - (len(text) if text.isascii() else cell_len(text)))
    return blanks + text if width < 0 else text + blanks
