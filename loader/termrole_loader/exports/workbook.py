"""Tables of documents in the sheets of a workbook, with the same columns as in CSV."""

from collections.abc import Iterator

from termrole_loader.exports.columns import is_header, is_long, telling
from termrole_loader.exports.table_rows import Seen, table_records
from termrole_loader.records import Record
from termrole_loader.text.sheets import Sheet, sheets
from termrole_loader.text.source import Source
from termrole_loader.text.tables import HEADER_WITHIN_LINES, Header, column_names


def read(source: Source) -> Iterator[Record]:
    """The records of every sheet that has a table of documents. A row's number is its line."""
    found, file = sheets(source), source.name
    headers = [None if sheet.hidden else _header(sheet) for sheet in found]
    if not any(headers):
        raise source.refusal(
            "no sheet has a header row with columns such as title, authors and year; "
            "save a table of anything else as CSV"
        )
    seen: Seen = {}
    try:
        for sheet, header in zip(found, headers, strict=True):
            source.name = f"{file}[{sheet.name}]" if len(found) > 1 else file
            if header:
                rows = ((line, cells) for line, cells in sheet.rows if line > header.line)
                yield from table_records(source, header, rows, seen)
            elif sheet.rows:
                why = "is hidden" if sheet.hidden else "has no header row for documents"
                source.warn(f"this sheet {why}, so it is not loaded")
    finally:
        source.name = file


def _header(sheet: Sheet) -> Header | None:
    """The first row that is plainly a header, or else a first row that may be one."""
    rows = [(line, column_names(cells)) for line, cells in sheet.rows[:HEADER_WITHIN_LINES]]
    for line, names in rows:
        if is_header(names):
            return Header(line, ",", names)
    for line, names in rows[:1]:
        known = {*telling(names)}
        if len(known) > 1 or is_long(names) or known & {"title", "pmid", "doi"}:
            return Header(line, ",", names) if _is_table(sheet, names) else None
    return None


def _is_table(sheet: Sheet, names: list[str]) -> bool:
    """A cover sheet has its labels down the first column instead."""
    return not {*telling(column_names(cells[0] for _, cells in sheet.rows[1:]))} - {*names}
