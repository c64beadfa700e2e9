"""Rows of a CSV file, as spreadsheets and people save it."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from termrole_loader.text.source import MAX_LINE_CHARACTERS, Source
from termrole_loader.text.strings import fold, tidy

SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 20
FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")  # how an export keeps such a cell as text


@dataclass(frozen=True)
class Header:
    """A table's header row: its line, its separator and the names of its columns."""

    line: int
    separator: str
    names: list[str]


def find_header(head: str, columns: Collection[str]) -> Header | None:
    """The early line, and the separator, that give the most of these column names."""
    lines = re.split(r"\r\n|\r|\n", head)[:HEADER_WITHIN_LINES]

    def known(line: str, separator: str) -> int:
        return sum(fold(cell.strip(" \"'\ufeff")) in columns for cell in line.split(separator))

    candidates = ((line, separator) for line in lines for separator in SEPARATORS)
    line, separator = max(candidates, key=lambda candidate: known(*candidate))
    if not known(line, separator):
        return None
    cells = _cells(line, separator)
    cells = _cells(cells[0], separator) if len(cells) == 1 else cells
    return Header(lines.index(line) + 1, separator, [fold(c.strip(" '\ufeff")) for c in cells])


def _cells(line: str, separator: str) -> list[str]:
    return next(
        csv.reader([line.replace("\0", "")], delimiter=separator, skipinitialspace=True), [""]
    )


def table(source: Source, columns: Collection[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line, and its cells under all of the columns."""
    if not (header := find_header(source.head, columns)):
        raise source.refusal(f"found no header row with any of the columns {', '.join(columns)}")
    if twice := [name for name in columns if header.names.count(name) > 1]:
        raise source.refusal(f'the column "{twice[0]}" appears twice', header.line)
    if unknown := [name for name in header.names if name and name not in columns]:
        source.warn(f"columns not loaded: {', '.join(unknown)}", header.line)
    for line, cells in rows(source, header):
        yield line, dict.fromkeys(columns, "") | dict(zip(header.names, cells, strict=False))


def rows(source: Source, header: Header, quoted: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Unless `quoted`, quotation marks are plain text, and rows may stop short."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    body = (text + "\n" for number, text in source.lines() if number > header.line)
    reader = csv.reader(
        body,
        delimiter=header.separator,
        skipinitialspace=True,
        strict=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    width = max(index for index, name in enumerate(header.names, 1) if name)
    while True:
        line = header.line + reader.line_num + 1
        try:
            cells = [FORMULA_GUARD.sub("", tidy(cell)) for cell in next(reader)]
        except StopIteration:
            return
        except csv.Error as error:
            source.fault(f"a quotation mark is unbalanced, or the file is cut off ({error})", line)
            continue
        if len(cells) == 1 < width and len(inner := _cells(cells[0], header.separator)) >= width:
            cells = inner  # the whole row was quoted again
        if not quoted:
            cells += [""] * (width - len(cells))
        if not any(cells) or [fold(cell) for cell in cells] == header.names:
            continue
        if len(cells) < width or any(cells[len(header.names) :]):
            advice = f'put quotes round a cell that holds "{header.separator}"'
            source.fault(
                f"the header has {width} columns and this row has {len(cells)}; "
                + ("add the missing cells, even if empty" if len(cells) < width else advice),
                line,
                text=header.separator.join(cells),
            )
        else:
            yield line, cells
