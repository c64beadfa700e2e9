"""The CSV file that PubMed gives as its search history."""

import csv
import io
import re
from dataclasses import replace

from termrole.errors import InputError
from termrole.logic.statements import Text

HEADER = re.compile(r'(?i)\A[\s\ufeff]*"?Search number"?([,;\t])"?Query\b')


def as_lines(source: Text) -> Text:
    """A history as numbered lines, each on the line of its row. Other text is left as it is."""
    if not (header := HEADER.match(source.content)):
        return source
    reader = csv.reader(io.StringIO(source.content, newline=""), delimiter=header[1])
    lines: list[str] = []
    names: list[str] = []
    try:
        for row in reader:
            cells = dict(zip(names, (" ".join(cell.split()) for cell in row), strict=False))
            if not names and len(row) > 1:
                names = ["number", *(name.strip().lower() for name in row[1:])]
            elif any(cells.values()):
                number, filters = cells["number"].lstrip("#"), cells.get("filters")
                if not (number.isdigit() and cells.get("query")):
                    raise csv.Error("it needs a search number and a query")
                ending = f" Filters: {filters}" if filters else ""
                lines.append(f"#{number}: {cells['query']}{ending}")
            lines += [""] * (reader.line_num - len(lines))
    except csv.Error as error:
        message = f"this row of the history cannot be read: {error}"
        raise InputError(source.fault(message, len(lines) + 1, 1)) from None
    return replace(source, content="\n".join(lines))
