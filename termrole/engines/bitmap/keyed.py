"""A whole table in memory, from which rows are taken by the values of some columns."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

from pyroaring import BitMap

from termrole.engines.bitmap.frames import Frame, grouped
from termrole_loader.values import Value

Wanted = Mapping[int, frozenset[Value]]  # at some positions, the only values that are of use
ROW_BYTES, CELL_BYTES = 150, 100  # what Python takes, at a generous guess


class Keyed:
    """With `decode`, each row's bitmap is still as it was stored, until the row is first taken.

    It holds tuples where it can, as Python's collector of cycles soon stops looking into those.
    """

    def __init__(self, frame: Frame, decode: Callable[[Any], BitMap] | None = None) -> None:
        columns = {position: tuple(cells) for position, cells in frame.columns.items()}
        self._bits, self._decode = list(frame.bits), decode
        self._frame = replace(frame, columns=columns, bits=self._bits)
        self._rows: dict[int, dict[Value, tuple[int, ...]]] = {}  # by position, and by value

    def having(self, wanted: Wanted) -> Frame:
        """The rows that have a wanted value at each of the positions."""
        frame, bits = self._frame, self._bits
        if not wanted and not self._decode:
            return frame
        rows = self._numbers(wanted)
        columns = {p: list(map(cells.__getitem__, rows)) for p, cells in frame.columns.items()}
        if frame.bit is None:
            return Frame(len(rows), columns, unique=True)
        for row in rows if self._decode else ():
            if self._decode and not isinstance(stored := bits[row], BitMap):
                bits[row] = self._decode(stored)
        return Frame(len(rows), columns, frame.bit, unique=True).with_bits(bits[r] for r in rows)

    def _numbers(self, wanted: Wanted) -> list[int]:
        if not wanted:
            return list(range(self._frame.size))
        first, *others = sorted(wanted, key=lambda p: len(wanted[p]) / (len(self._by(p)) + 1))
        rows = list(chain.from_iterable(filter(None, map(self._by(first).get, wanted[first]))))
        for position in others:
            cells = self._frame.columns[position]
            rows = [row for row in rows if cells[row] in wanted[position]]
        return rows

    def _by(self, position: int) -> dict[Value, tuple[int, ...]]:
        if position not in self._rows:
            groups = grouped(self._frame.columns[position], range(self._frame.size))
            self._rows[position] = {value: tuple(rows) for value, rows in groups.items()}
        return self._rows[position]


def bytes_for(rows: int, columns: int) -> int:
    """What so many rows may take, apart from their bitmaps and the text of their cells."""
    return rows * (ROW_BYTES + CELL_BYTES * columns)
