"""The numbers that stand for values in bitmaps."""

import json
from collections.abc import Iterable
from itertools import count

from pyroaring import BitMap

from termrole.engines.sql import Connection
from termrole_loader.values import Value

FIRST_EXTRA = 1 << 31


class Numbering:
    """`table` has a `number` for each `id` that is kept. Other values get theirs when first met."""

    def __init__(self, connection: Connection, table: str = "") -> None:
        self.table = table
        self._connection = connection
        self._numbers: dict[Value, int] = {}
        self._values: dict[int, Value] = {}
        self._known = BitMap()
        self._extras = count(FIRST_EXTRA)

    def numbers(self, values: Iterable[Value], kept: bool = True) -> list[int]:
        """Unless `kept`, the table is known to have none of them."""
        values = list(values)
        if missing := [value for value in dict.fromkeys(values) if value not in self._numbers]:
            if self.table and kept:
                self._fetch("id", "VARCHAR", [value for value in missing if isinstance(value, str)])
            extra = (value for value in missing if value not in self._numbers)
            self._learn([(next(self._extras), value) for value in extra])
        return list(map(self._numbers.__getitem__, values))

    def prepare(self, members: BitMap) -> None:
        if missing := members - self._known:
            self._fetch("number", "UINTEGER", list(missing))

    def values(self, members: BitMap) -> list[Value]:
        """They must have been prepared."""
        return list(map(self._values.__getitem__, members.to_array()))

    def _fetch(self, column: str, sql_type: str, cells: list[int] | list[str]) -> None:
        if cells:
            wanted = f"""SELECT unnest(from_json($1, '["{sql_type}"]'))"""
            sql = f"SELECT number, id FROM {self.table} WHERE {column} IN ({wanted})"
            self._learn(self._connection.execute(sql, [json.dumps(cells)]).fetchall())

    def _learn(self, pairs: list[tuple[int, Value]]) -> None:
        self._values.update(pairs)
        self._numbers.update((value, number) for number, value in pairs)
        self._known.update(number for number, _ in pairs)
