"""Embase's plain text: RECORD 1, then each field's name in capitals above its indented values.

The names are those of the columns in Embase's CSV.
"""

import re
from collections.abc import Iterator

from termrole_loader.exports.columns import meanings
from termrole_loader.exports.documents import vendors_record
from termrole_loader.exports.fields import Fields
from termrole_loader.exports.joins import starts_other_format
from termrole_loader.exports.name_lists import MANY, vendors_items
from termrole_loader.records import Record
from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.text.strings import fold

#: Files that were joined with no line end leave the opening at the end of another line.
OPENING = re.compile(r"(.*?)\ufeff?(?<![ \t])(RECORD \d+|SEARCH QUERY)\s*")
NAME = re.compile(r"(?:AiP|[A-Z]{2})[A-Z /()&.-]*")

Entry = dict[str, list[tuple[int, str]]]  # the lines under each name


def recognises(head: str) -> bool:
    """Whether the start of a file has a RECORD line, with a field's name and value below it."""
    start = r"(?:^|\r)RECORD \d+\s*[\r\n](?:[A-Z][A-Z ]+[\r\n]+[ \t\xa0]+\S|TITLE\s*[\r\n])"
    return re.search(start, head, re.MULTILINE) is not None


def read(source: Source) -> Iterator[Record]:
    """The records of the file. The search above the first one is passed over."""
    for start, entry in _entries(source):
        fields = Fields(start)
        for (column, lines), name in zip(entry.items(), meanings(entry), strict=True):
            if name in MANY or name == "chemicals":
                for line, text in lines:
                    fields.add(name, line, *vendors_items(column, name, text.strip().rstrip(",")))
            elif name and lines:
                fields.add(name, lines[0][0], " ".join(text for _, text in lines))
        yield from vendors_record(source, fields)


def _entries(source: Source) -> Iterator[tuple[int, Entry]]:
    start, size = 0, 0  # a start of 0 is outside any record
    entry: Entry = {}
    values: list[tuple[int, str]] = []
    for number, whole in source.lines():
        opening = OPENING.fullmatch(whole) if "RECORD" in whole or "QUERY" in whole else None
        line = (opening[1] if opening else whole).rstrip()
        joined = bool(line) and starts_other_format(source, "Embase text", line, number)
        if start and NAME.fullmatch(line) and not joined:
            if fold(line) == "title" and "title" in entry:
                source.warn("this record has no RECORD line to start it", number)
                yield start, entry
                start, entry, size = number, {}, 0
            values = entry.setdefault(fold(line), [])
        elif start and line.strip(" -") and not joined:
            if not line[0].isspace():
                message = "this line is not indented, and is read as more of the field above it"
                source.warn_once("not indented", message, number)
            values.append((number, line))
        if opening or joined:
            if start:
                yield start, entry
            start = number if opening and opening[2].startswith("RECORD") else 0
            entry, values, size = {}, [], 0
        if start and (size := size + len(line)) > MAX_RECORD_CHARACTERS:
            limit = f"{MAX_RECORD_CHARACTERS:,}"
            raise source.refusal(f"a record may hold {limit} characters at most", start)
    if start:
        if not values:
            source.fault("the last field has no value, so the file looks cut off", start)
        else:
            yield start, entry
