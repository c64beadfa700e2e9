"""Tables of documents as text: termrole's plain CSV, and vendors' own."""

import csv
import io
from collections.abc import Iterator
from itertools import islice

from termrole_loader.exports.columns import KNOWN, has_tags, is_header, is_long, meanings, telling
from termrole_loader.exports.fields import FIRST
from termrole_loader.exports.table_rows import table_records
from termrole_loader.records import Record
from termrole_loader.text.identifiers import doi_in, pmid_in
from termrole_loader.text.source import Source
from termrole_loader.text.tables import Header, find_header, written_rows

DOUBTFUL = 0.01  # the likeness of a text that only its file's name can show to be a table
SAMPLE_ROWS = 10


def likeness(head: str) -> float:
    """1 if a file starts with the header of a table of documents, and rows that bear it out."""
    if not (header := find_header(head, KNOWN)):
        return 0
    lines = io.StringIO(head, newline=None).readlines()
    names = [name for name in header.names if name]
    rows = _first_rows(lines[header.line :], header)
    if len(names) == 1:
        return 0 if "".join(lines[: header.line - 1]).strip() else _list_likeness(names, rows)
    known = len(telling(names))
    if known < 2 and not is_long(header.names):
        return 0
    full = [len(row) >= len(names) for row in rows]
    most_are_full = 2 * sum(full) >= len(full)
    if header.separator + " " in lines[header.line - 1] and known < len(names):  # as in prose
        fits = most_are_full and is_header(names) and all(n.count(" ") < 4 for n in names)
    elif 2 * known > len(names) or known > 4:
        fits = most_are_full or len(rows[0]) > 1
    else:
        fits = most_are_full or (full[0] and is_header(names))
    return 1 if fits or (known > 4 and most_are_full) else DOUBTFUL


def _first_rows(lines: list[str], header: Header) -> list[list[str]]:
    """A row that was quoted again as a whole is split again."""
    rows = csv.reader(lines, delimiter=header.separator, skipinitialspace=True)
    try:
        filled = list(islice((row for row in rows if "".join(row).strip()), SAMPLE_ROWS))
    except csv.Error:
        return []
    return [row[0].split(header.separator) if len(row) == 1 else row for row in filled]


def _list_likeness(names: list[str], rows: list[list[str]]) -> float:
    """Any text could be a column of titles, but a column of identifiers shows what it is."""
    (name,) = meanings(names)
    if found_in := {"pmid": pmid_in, "doi": doi_in}.get(name):
        return 1 if not rows or any(found_in(row[0].strip()) for row in rows) else DOUBTFUL
    return DOUBTFUL if name in ("title", "id") else 0


def read(source: Source) -> Iterator[Record]:
    """The records of a table, read in the layout that its header row shows."""
    if not (header := find_header(source.head, KNOWN)):
        raise source.refusal(f"found no header row with any of the columns {', '.join(FIRST)}")
    quoted = not has_tags(header.names) or header.separator != "\t"
    return table_records(source, header, written_rows(source, header, quoted, is_header), {})
