"""The numbers that stand for values in bitmaps."""

from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

from pyroaring import BitMap

from termrole.engines.bitmap.resident import Resident
from termrole.engines.sql.columns import unnested
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.values import Parameters
from termrole_loader.values import Value

SEGMENT_BITS = 16  # a number is a segment's, and a place in the bits below it
FIRST_EXTRA = 1 << 31
ID_BYTES = 200


class Ids(NamedTuple):
    """A library's whole table of numbers, both ways."""

    by_number: tuple[Any, ...]
    numbers: dict[str, int]


class Numbering:
    """`table` has a `number` for each `id` that is kept. Other values get theirs when first met."""

    def __init__(self, sql: SqlEngine, table: str = "", resident: Resident | None = None) -> None:
        self.table = table
        self._sql, self._resident = sql, resident
        self._numbers: dict[Value, int] = {}
        self._values: dict[int, Value] = {}
        self._known = BitMap()
        self._extras = count(FIRST_EXTRA)
        self._ids: Ids | None = None

    def numbers(self, values: Sequence[Value], kept: bool = True) -> list[int]:
        """Unless `kept`, the table is known to have none of them."""
        if missing := [value for value in dict.fromkeys(values) if value not in self._numbers]:
            ids = [value for value in missing if isinstance(value, str)] if kept else []
            if ids and (whole := self._whole()):
                self._numbers.update((i, whole.numbers[i]) for i in ids if i in whole.numbers)
            else:
                self._numbers.update((i, n) for n, i in self._fetch("id", "VARCHAR", ids))
            extras = {next(self._extras): value for value in missing if value not in self._numbers}
            self._numbers.update(zip(extras.values(), extras, strict=True))
            self._values |= extras
            self._known.update(extras)
        return list(map(self._numbers.__getitem__, values))

    def prepare(self, members: BitMap) -> None:
        """Fetch the values of any of these numbers that are not yet known."""
        if (missing := members - self._known) and not self._whole():
            self._values.update(self._fetch("number", "UINTEGER", missing.to_array().tolist()))
            self._known |= missing

    def values(self, members: BitMap) -> list[Value]:
        """They must have been prepared."""
        numbers = members.to_array()
        if not self._ids:
            return list(map(self._values.__getitem__, numbers))
        stored = members.rank(FIRST_EXTRA - 1)
        by_number = self._ids.by_number
        found = [by_number[number] for number in numbers[:stored]]
        found += map(self._values.__getitem__, numbers[stored:])
        return found

    def _whole(self) -> Ids | None:
        if self._resident and self.table and not self._ids:
            self._ids = self._resident.earned(self.table, self._read_whole, self._sql.deadline)
        return self._ids

    def _read_whole(self, free: int) -> tuple[Ids, int] | None:
        run = self._sql.connection.execute
        ((last,),) = run(f"SELECT coalesce(max(number), 0) FROM {self.table}").fetchall()
        ((size,),) = run(f"SELECT count(*) * {ID_BYTES} + {8 * last} FROM {self.table}").fetchall()
        if size > free:
            return None
        numbers = dict(run(f"SELECT id, number FROM {self.table}").fetchall())
        by_number: list[Any] = [None] * (last + 1)
        for name, number in numbers.items():
            by_number[number] = name
        return Ids(tuple(by_number), numbers), size

    def _fetch(self, column: str, cell_type: str, cells: Sequence[object]) -> list[tuple[int, str]]:
        if not (self.table and cells):
            return []
        wanted = unnested(cells, cell_type, parameters := Parameters())
        sql = f"SELECT number, id FROM {self.table} WHERE {column} IN (SELECT {wanted})"
        return self._sql.connection.execute(sql, parameters.used_by(sql)).fetchall()
