"""The rows of a table of documents as records, whether from CSV or from a workbook."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from termrole_loader.exports.columns import (
    KNOWN,
    SUBJECTS,
    has_own_layout,
    is_header,
    is_long,
    meanings,
)
from termrole_loader.exports.documents import (
    check_identifiers,
    fill_gaps,
    own_record,
    vendors_record,
)
from termrole_loader.exports.fields import COLUMNS, Fields
from termrole_loader.exports.joins import starts_other_format
from termrole_loader.exports.name_lists import own_items, vendors_items
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.tables import Header, column_names, fits

Rows = Iterable[tuple[int, list[str]]]
Seen = dict[str, tuple[int, int]]  # for each id, its first line and a hash of its fields

#: The first cell of a row that sums up a table, or says where it came from.
NO_DOCUMENT = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|count|average)(?: (?:records|results|rows))?[ :=]*[\d,.]*"
    r"(?: (?:records|results|rows))?"
    r"|(?:exported|downloaded|generated|printed|retrieved|searched)(?: (?:on|from|by|at)\b|:).*\d.*"
    r"|(?:copyright (?:© ?|\(c\) )?|© ?)\d{4}\b.*|page \d+ of \d+"
    r"|end of (?:report|file|list|export)"
    r"|[\d,]+ (?:records?|results?|rows?)(?: \w+)?\.?|[-=_*]{3,}",
    re.IGNORECASE,
)
FIGURES = re.compile(r"[\d\s,.:/%-]*")


def table_records(source: Source, header: Header, rows: Rows, seen: Seen) -> Iterator[Record]:
    """The records under a header, and under any later one, as when files have been joined."""
    for current, group in groupby(_under_headers(source, header, rows), lambda row: row[0]):
        table = ((line, cells) for _, line, cells in group)
        if is_long(current.names):
            yield from _subjects(source, current, table)
        else:
            yield from _documents(source, current, table, seen)


def _under_headers(
    source: Source, header: Header, rows: Rows
) -> Iterator[tuple[Header, int, list[str]]]:
    for line, cells in rows:
        first, *others = filter(None, cells)
        names = column_names(cells)
        if names == header.names:
            continue
        if is_header(names):
            header = Header(line, header.separator, names)
        elif first == "SEARCH QUERY" or (
            NO_DOCUMENT.fullmatch(first) and FIGURES.fullmatch("".join(others))
        ):
            source.warn(f'the row "{first[:60]}" is no document, so it is left out', line)
        elif len(cells) < len(header.names) and starts_other_format(
            source, "CSV", header.separator.join(cells) + "," * first.startswith("@"), line
        ):
            return
        elif fits(source, header, line, cells):
            yield header, line, cells


def _documents(source: Source, header: Header, rows: Rows, seen: Seen) -> Iterator[Record]:
    own = has_own_layout(header.names)
    columns = list(zip(header.names, meanings(header.names), strict=True))
    titled = _check_columns(source, header, columns)
    for line, cells in rows:
        fields = Fields(line)
        fields.reserves = reserves = Fields(line)
        for (column, name), cell in zip(columns, cells, strict=False):
            if name and cell:
                items = (own_items if own else vendors_items)(column, name, cell)
                (fields if column in KNOWN or name == "title" else reserves).add(name, line, *items)
        if reserves:
            check_identifiers(source, reserves)
            fill_gaps(reserves)
        if titled and not fields["title"] and not fields["original_title"]:
            first, *others = filter(None, cells)
            if not others and cells[0] and len(first.split()) > 3:
                source.warn(f'the row "{first[:60]}" is no document, so it is left out', line)
                continue
            source.warn_once("untitled", "this row has no title, and there may be more such", line)
        if not own:
            check_identifiers(source, fields)
            yield from vendors_record(source, fields)
        elif _is_new(source, fields, seen):
            yield from own_record(source, fields)


def _check_columns(source: Source, header: Header, columns: list[tuple[str, str]]) -> bool:
    """Warn of what will not be loaded, and say whether there is a title column."""
    names = {name for _, name in columns}
    unknown = ", ".join(column for column, name in columns if column and not name)
    if has_own_layout(header.names):
        if twice := [name for name in COLUMNS if header.names.count(name) > 1]:
            raise source.refusal(f'the column "{twice[0]}" appears twice', header.line)
        if unknown:
            source.warn(f"columns not loaded: {unknown}", header.line)
    if "title" not in names and (unknown or names & {"authors", "abstract", "year"}):
        source.warn(
            'found no title column, so these documents have no titles; name one "title"',
            header.line,
        )
    return "title" in names


def _is_new(source: Source, fields: Fields, seen: Seen) -> bool:
    if not (document := fields.first("id")):
        return True
    content = hash(frozenset((name, text) for name in fields for _, text in fields[name]))
    if document not in seen:
        seen[document] = fields.line, content
        return True
    first, first_content = seen[document]
    if content != first_content:
        source.fault(
            f'line {first} has the same id, "{document}", with other contents', fields.line
        )
    return False


def _subjects(source: Source, header: Header, rows: Rows) -> Iterator[Record]:
    column = next(name for name in SUBJECTS if name in header.names)
    documents: dict[str, Fields] = {}
    for line, cells in rows:
        row = dict(zip(header.names, cells, strict=False))
        fields = documents.setdefault(cells[0], Fields(line))
        fields["id"] = [(line, cells[0])]
        label = row.get("label", "") if ":" in row[column] else ""
        fields.add("keywords", line, f"{row[column]} {label}")
    for fields in documents.values():
        yield from own_record(source, fields)
