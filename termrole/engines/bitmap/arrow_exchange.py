"""An exchange for a load, which reads so many numbers that it is worth importing pyarrow."""

import sys
from array import array
from itertools import pairwise
from typing import Any

import pyarrow as pa

from termrole.engines.bitmap.exchange import Exchange
from termrole.engines.sql.values import Parameters


class ArrowExchange(Exchange):
    """An exchange that fetches its columns through Arrow, with no limit on rows."""

    most_rows = sys.maxsize  # a segment is bound enough, and a load has no other way

    def columns(self, sql: str, parameters: Parameters, width: int) -> tuple[int, list[Any]]:
        table = self.sql.connection.sql(sql, params=parameters.used_by(sql)).to_arrow_table()
        return len(table), [
            [cell for chunk in column.chunks for cell in _cells(chunk)] for column in table.columns
        ]


def _cells(chunk: Any) -> Any:
    """Lists of numbers stay packed."""
    if not pa.types.is_list(chunk.type) or chunk.type.value_type != pa.uint32():
        return chunk.to_pylist()
    values, numbers = chunk.values, array("I")
    if len(values):
        numbers.frombytes(memoryview(values.buffers()[1])[4 * values.offset :][: 4 * len(values)])
    return [numbers[start:end] for start, end in pairwise(chunk.offsets.to_pylist())]
