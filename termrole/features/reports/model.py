"""What every report is made of."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from termrole.features.reports.material import DocumentLink, Material

Cell = str | int | DocumentLink
Cells = tuple[Cell, ...]
Line = tuple[str, Cells]  # the heading that it stands under, and its cells


def ungrouped(rows: Iterable[Cells]) -> Iterator[Line]:
    """Each row as a line under no heading."""
    return (("", row) for row in rows)


def under_first(rows: Iterable[Cells]) -> Iterator[Line]:
    """Each row as a line, with its first cell as the heading."""
    return ((str(row[0]), row[1:]) for row in rows)


@dataclass(frozen=True)
class Report:
    """One kind of report: how its rows are found, and how they are laid out."""

    title: str
    columns: tuple[str, ...]  # of the rows, as CSV has them
    rows: Callable[[Material], Iterable[Cells]]
    #: Of a line's cells in text. A longer cell wraps, unless it is the last and its width is 0.
    widths: tuple[int, ...]
    arrange: Callable[[Iterable[Cells]], Iterator[Line]] = ungrouped
    takes: tuple[str, ...] = ()  # its own options
    style: str = ""  # kwic and grid have no column heads, and are set tight
    batch: str | None = None  # what it covers when no limit is given
    line_width: int = 0  # if set, headings wrap and long words break, so that no line is longer

    @property
    def heads(self) -> tuple[str, ...]:
        """The column heads to print. A report with a style of its own has none."""
        return () if self.style else self.columns[-len(self.widths) :]
