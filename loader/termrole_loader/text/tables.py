"""Rows of a CSV file, as spreadsheets and people save it."""

import csv
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from termrole_loader.text.source import MAX_LINE_CHARACTERS, Source
from termrole_loader.text.strings import fold, tidy

SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 20
LONGEST_NAME = 300
FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")  # how an export keeps such a cell as text


@dataclass(frozen=True)
class Header:
    """A table's header row: its line, its separator and the names of its columns."""

    line: int
    separator: str
    names: list[str]

    @cached_property
    def width(self) -> int:
        """The number of columns up to the last that has a name."""
        return max((index for index, name in enumerate(self.names, 1) if name), default=0)


def column_names(cells: Iterable[str]) -> list[str]:
    """Cells as the names of columns, in which letter case and spacing do not count."""
    return [fold(cell.strip(" \"'\ufeff")) if len(cell) < LONGEST_NAME else "?" for cell in cells]


def cell_text(cell: str) -> str:
    """A cell on one line, without the apostrophe that kept it from being run as a formula."""
    return FORMULA_GUARD.sub("", tidy(cell))


def find_header(head: str, columns: Collection[str]) -> Header | None:
    """The first line that is mostly these column names, or else the early one with the most."""
    lines = re.split(r"\r\n|\r|\n", head)[:HEADER_WITHIN_LINES]
    most, best = 0, None
    for number, line in enumerate(lines, 1):
        counts = {
            mark: len({name for name in column_names(line.split(mark)) if name in columns})
            for mark in SEPARATORS
        }
        separator = max(counts, key=lambda mark: counts[mark])
        if counts[separator] > most:
            cells = _cells(line, separator)
            cells = _cells(cells[0], separator) if len(cells) == 1 else cells
            most, best = counts[separator], Header(number, separator, column_names(cells))
            if most > 4 or (most > 1 and 2 * most > sum(map(bool, best.names))):
                break
    return best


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


def rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Each row that fits the header, with its line. The header may be repeated."""
    for line, cells in written_rows(source, header):
        if column_names(cells) != header.names and fits(source, header, line, cells):
            yield line, cells


def written_rows(
    source: Source,
    header: Header,
    quoted: bool = True,
    is_header: Callable[[list[str]], bool] = lambda names: False,
) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty. Unless `quoted`, quotes are text, and rows may stop short."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    numbers: list[int] = []  # the lines of the row that is being read

    def body() -> Iterator[str]:
        for number, text in _parted_lines(source, header, is_header):
            numbers.append(number)
            yield text + "\n"

    reader = csv.reader(
        body(),
        delimiter=header.separator,
        skipinitialspace=True,
        strict=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    while True:
        numbers.clear()
        try:
            cells = [cell_text(cell) for cell in next(reader)]
        except StopIteration:
            return
        except csv.Error as error:
            message = f"a quotation mark is unbalanced, or the file is cut off ({error})"
            source.fault(message, numbers[0])
            continue
        width = header.width
        if len(cells) == 1 < width and len(inner := _cells(cells[0], header.separator)) >= width:
            cells = inner  # the whole row was quoted again
        if not quoted and len(cells) > 1:
            cells += [""] * (width - len(cells))
        if any(cells):
            yield numbers[0], cells


def _parted_lines(
    source: Source, header: Header, is_header: Callable[[list[str]], bool]
) -> Iterator[tuple[int, str]]:
    """The lines below the header. Files joined with no line end have a header that ends a row."""
    heading = ""
    for number, text in source.lines():
        if number == header.line and header.width > 1:
            heading = text.strip()
        elif number > header.line:
            before, mark, after = text.rpartition("\ufeff")
            if mark and is_header(column_names(after.split(header.separator))):
                yield from ((number, before), (number, after))
            elif heading and (bare := text.rstrip()).endswith(heading):
                yield from ((number, bare[: -len(heading)].rstrip("\ufeff")), (number, heading))
            else:
                yield number, text


def fits(source: Source, header: Header, line: int, cells: list[str]) -> bool:
    """Whether a row has a cell for each column, and no more. If not, that is a fault."""
    short = len(cells) < header.width
    if not short and not any(cells[len(header.names) :]):
        return True
    advice = f'put quotes round a cell that holds "{header.separator}"'
    source.fault(
        f"the header has {header.width} columns and this row has {len(cells)}; "
        + ("add the missing cells, even if empty" if short else advice),
        line,
        text=header.separator.join(cells),
    )
    return False
