"""What every report is made of."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from termrole.features.reports.material import Material


class DocumentLink(NamedTuple):
    """A cell that leads to a document."""

    document: str
    label: str

    def __str__(self) -> str:
        return self.label


Cell = str | int | DocumentLink
Cells = tuple[Cell, ...]
Line = tuple[str, Cells]  # the heading that it stands under, and its cells


@dataclass(frozen=True)
class Options:
    """Which documents a report covers, and the choices that only some reports have."""

    question: str | Path | None = None
    syntax: str = "logic"
    batch: str | None = None
    published: str | None = None
    loaded: str | None = None
    abstracts: bool = False
    check_character: bool = False
    common_words: str | Path | None = None
    by: str = "code"
    root: str | None = None
    truncation: str = "both"
    cards: str | None = None
    term: str | None = None
    least: int = 2
    profile: str | None = None


def ungrouped(rows: Iterable[Cells]) -> Iterator[Line]:
    """Each row as a line under no heading."""
    return (("", row) for row in rows)


def under_first(rows: Iterable[Cells]) -> Iterator[Line]:
    """Each row as a line, with its first cell as the heading."""
    return ((str(row[0]), row[1:]) for row in rows)


def in_columns(
    rows: Iterable[Cells], heading: Callable[[Cells], str], place: Callable[[Cells], int]
) -> Iterator[Line]:
    """Under each heading, deal the rows' last cells into ten columns."""
    for title, group in groupby(rows, heading):
        columns: list[list[Cell]] = [[] for _ in range(10)]
        for row in group:
            columns[place(row)].append(row[-1])
        for index in range(max(map(len, columns))):
            yield title, tuple(column[index] if index < len(column) else "" for column in columns)


@dataclass(frozen=True)
class Report:
    """One kind of report: how its rows are found, and how they are laid out."""

    title: str
    columns: tuple[str, ...]  # of the rows, as CSV has them
    rows: Callable[["Material"], Iterable[Cells]]
    widths: tuple[
        int, ...
    ]  # of a line's cells in text. A longer cell wraps; a last width of 0 never
    arrange: Callable[[Iterable[Cells]], Iterator[Line]] = ungrouped
    takes: tuple[str, ...] = ()  # its own options
    style: str = ""  # kwic and grid have no column heads, and are set tight
    defaults: Mapping[str, str] = field(default_factory=dict)

    @property
    def heads(self) -> tuple[str, ...]:
        """The column heads to print. A report with a style of its own has none."""
        return () if self.style else self.columns[-len(self.widths) :]
