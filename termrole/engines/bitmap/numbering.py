"""The numbers that stand for values in bitmaps."""

from collections.abc import Sequence
from itertools import count

from pyroaring import BitMap

from termrole.engines.sql.columns import unnested
from termrole.engines.sql.engine import Connection
from termrole.engines.sql.values import Parameters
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

    def numbers(self, values: Sequence[Value], kept: bool = True) -> list[int]:
        """Unless `kept`, the table is known to have none of them."""
        if missing := [value for value in dict.fromkeys(values) if value not in self._numbers]:
            ids = [value for value in missing if isinstance(value, str)] if kept else []
            self._numbers.update(
                (name, number) for number, name in self._fetch("id", "VARCHAR", ids)
            )
            extras = {next(self._extras): value for value in missing if value not in self._numbers}
            self._numbers.update(zip(extras.values(), extras, strict=True))
            self._values |= extras
            self._known.update(extras)
        return list(map(self._numbers.__getitem__, values))

    def prepare(self, members: BitMap) -> None:
        """Fetch the values of any of these numbers that are not yet known."""
        if missing := members - self._known:
            self._values.update(self._fetch("number", "UINTEGER", missing.to_array().tolist()))
            self._known |= missing

    def values(self, members: BitMap) -> list[Value]:
        """They must have been prepared."""
        return list(map(self._values.__getitem__, members.to_array()))

    def _fetch(self, column: str, cell_type: str, cells: Sequence[object]) -> list[tuple[int, str]]:
        if not (self.table and cells):
            return []
        wanted = unnested(cells, cell_type, parameters := Parameters())
        sql = f"SELECT number, id FROM {self.table} WHERE {column} IN (SELECT {wanted})"
        return self._connection.execute(sql, parameters.used_by(sql)).fetchall()
