"""Move relations between frames and DuckDB's tables. A frame's columns here are positions."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import Any

from pyroaring import BitMap

from termrole.engines.bitmap.frames import (
    Frame,
    NotSupported,
    TooWide,
    distinct,
    from_keys,
    from_tuples,
    grouped,
)
from termrole.engines.bitmap.numbering import FIRST_EXTRA, Numbering
from termrole.engines.sql.columns import among, column_of, from_column, unnested
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table, select_list
from termrole.engines.sql.values import Expression, Parameters
from termrole.logic.plan import Kinds, Scan
from termrole_loader.values import Kind, Row, Value

SEGMENT_BITS = 16  # a number is a segment's, and a place in the bits below it
FEW_MEMBERS = 100_000  # these are worth naming to DuckDB
MOST_BITMAPS = 1_000_000  # read for one scan

Wanted = Mapping[int, frozenset[Value]]  # at some positions, the only values that are of use


def named_by(scan: Scan) -> dict[int, frozenset[Value]]:
    """The value that each of a scan's constants asks for, by position."""
    return {position: frozenset([value]) for position, value in scan.constants.items()}


@dataclass(frozen=True)
class Inverted:
    """A relation that is stored as bitmaps of its first column.

    Its table has a row for each `segment` and key, with the key as encoded text, and `bits`.
    """

    table: str
    kinds: Kinds


class Exchange:
    """Remembers what it has read, so the tables must not change. Only `live` numbers count."""

    most_rows = 20_000_000  # that a frame is written out as

    def __init__(self, sql: SqlEngine, numbering: Numbering, live: BitMap | None = None) -> None:
        self.sql, self.numbering = sql, numbering
        self._live = live
        self._read: dict[Hashable, Frame] = {}

    def inverted(self, relation: Inverted, wanted: Wanted, within: BitMap | None) -> Frame:
        """The bitmaps are of the segments that `within` reaches, and may go beyond it."""
        assert self._live is not None
        segments = None if within is None or self.covers(within) else _segments(within)
        request = (relation, tuple(wanted.items()), segments)
        if request not in self._read:
            self._read[request] = self._inverted(relation, wanted, segments).within(self._live)
        return self._read[request]

    def covers(self, members: BitMap) -> bool:
        """Whether these are all that any stored bitmap can have."""
        return self._live is not None and self._live <= members

    def _inverted(
        self, relation: Inverted, wanted: Wanted, segments: frozenset[int] | None
    ) -> Frame:
        parameters, keys = Parameters(), range(1, len(relation.kinds))
        tests = [among(f"c{p}", Kind.ANY, values, parameters) for p, values in wanted.items()]
        tests += [] if segments is None else [among("segment", Kind.NUMBER, segments, parameters)]
        columns = ", ".join(["bits", *(f"c{position}" for position in keys)])
        sql = f"SELECT {columns} FROM {relation.table} WHERE {' AND '.join(tests) or 'true'}"
        sql += f" LIMIT {MOST_BITMAPS + 1}"
        size, (blobs, *cells) = self.columns(sql, parameters, len(relation.kinds))
        if size > MOST_BITMAPS:
            raise TooWide
        values = dict(zip(keys, map(from_column, cells, repeat(Kind.ANY)), strict=True))
        return distinct(Frame(size, values, 0, list(map(BitMap.deserialize, blobs))))

    def table(
        self,
        table: Table,
        keys: Sequence[int],
        bit: int | None,
        wanted: Wanted,
        within: BitMap | None = None,
        most: int | None = None,
    ) -> Frame:
        """Some columns of a table. With more than the `most` rows, it is better left there."""
        few = within if within is not None and len(within) <= FEW_MEMBERS else None
        request = (table, tuple(keys), bit, tuple(wanted.items()), few and few.serialize())
        if few is not None and not few:
            return from_tuples(keys, [], bit)
        if request not in self._read:
            self._read[request] = self._table(table, keys, bit, wanted, few, most)
        return self._read[request] if within is None else self._read[request].within(within)

    def _table(
        self,
        table: Table,
        keys: Sequence[int],
        bit: int | None,
        wanted: Wanted,
        few: BitMap | None,
        most: int | None,
    ) -> Frame:
        parameters, numbered = Parameters(), self.numbering.table
        tests = [among(f"c{p}", table.kinds[p], own, parameters) for p, own in wanted.items()]
        columns, source = [f"c{position}" for position in keys], table.name
        if bit is not None and numbered:
            name = Expression(f"c{bit}", table.kinds[bit]).held_as(Kind.STRING)
            columns.append("list(number) FILTER (number NOTNULL)")
            columns.append(f"list(c{bit}) FILTER (number ISNULL)")
            if few and few.max() < FIRST_EXTRA:
                listed = unnested(list(few), "UINTEGER", parameters)
                named = f"(FROM {numbered} WHERE number IN (SELECT {listed}))"
                source += f" JOIN {named} ON id = {name}"
            else:
                source += f" LEFT JOIN {numbered} ON id = {name}"
        elif bit is not None:
            columns += ["CAST(NULL AS INTEGER[])", f"list(c{bit})"]
        sql = f"""SELECT {", ".join(columns) or "DISTINCT 0"} FROM {source}
            WHERE {" AND ".join(tests) or "true"} {"GROUP BY ALL" if columns else ""}
            {"" if most is None else f"LIMIT {most + 1}"}"""
        size, cells = self.columns(sql, parameters, len(columns))
        if most is not None and size > most:
            raise NotSupported
        values = {p: from_column(own, table.kinds[p]) for p, own in zip(keys, cells, strict=False)}
        if bit is None:
            return Frame(size, values, unique=True)
        bits = [BitMap(numbers, optimize=False) for numbers in cells[-2]]
        if extras := list(chain.from_iterable(filter(None, cells[-1]))):
            numbers = iter(self.numbering.numbers(from_column(extras, table.kinds[bit]), False))
            for members, own in zip(bits, cells[-1], strict=True):
                members.update(islice(numbers, len(own or ())))
        return Frame(size, values, bit, unique=True).with_bits(bits)

    def columns(self, sql: str, parameters: Parameters, width: int) -> tuple[int, list[Any]]:
        """A query's number of rows, and its cells by column."""
        rows = self.sql.connection.execute(sql, parameters.used_by(sql)).fetchall()
        return len(rows), list(zip(*rows, strict=True)) if rows else [()] * width

    def rows(self, frame: Frame, arity: int) -> list[Row]:
        """A frame as plain rows, one for each member of each bitmap."""
        if frame.bit is None:
            return frame.tuples(range(arity))
        counts = self._counts(frame)
        self.numbering.prepare(frame.members())
        columns = (
            chain.from_iterable(
                map(self.numbering.values, frame.bits)
                if position == frame.bit
                else map(repeat, frame.columns[position], counts)
            )
            for position in range(arity)
        )
        return list(zip(*columns, strict=True))

    def _counts(self, frame: Frame) -> list[int]:
        """Each bitmap's members, unless they are too many to write out."""
        if sum(counts := list(map(len, frame.bits))) > self.most_rows:
            raise TooWide
        return counts

    def gathered(self, frame: Frame, bit: Hashable) -> Frame:
        """A plain frame, with one of its columns now in bitmaps."""
        names = [name for name in frame.columns if name != bit]
        groups = grouped(frame.keys(names), self.numbering.numbers(frame.columns[bit]))
        bits = [BitMap(numbers, optimize=False) for numbers in groups.values()]
        return from_keys(names, list(groups), bit, bits)

    def select(self, frame: Frame, kinds: Kinds) -> tuple[str, Parameters]:
        """SQL for a frame's rows."""
        parameters = Parameters()
        listed = [
            f"{column_of(frame.columns[p], kinds[p], parameters)} AS c{p}" for p in frame.columns
        ]
        cells = select_list(f"c{position}" for position in range(len(kinds)))
        if frame.bit is None:
            return f"SELECT {cells} FROM (SELECT {', '.join(listed) or 0})", parameters
        self._counts(frame)
        lists = [bits.to_array().tolist() for bits in frame.bits]
        listed.append(f"{unnested(lists, 'UINTEGER[]', parameters)} AS numbers")
        members = frame.members()
        extras = members & BitMap(range(FIRST_EXTRA, max(FIRST_EXTRA, members.max() + 1)))
        numbers = unnested(list(extras), "UINTEGER", parameters)
        values = column_of(self.numbering.values(extras), kinds[frame.bit], parameters)
        names = f"SELECT {numbers} AS number, {values} AS c{frame.bit}"
        if len(extras) < len(members):
            name = Expression("id", Kind.STRING).held_as(kinds[frame.bit])
            names += f""" UNION ALL SELECT number, {name} FROM {self.numbering.table}
                WHERE number BETWEEN {members.min()} AND {members.max()}"""
        rows = f"SELECT *, unnest(numbers) AS number FROM (SELECT {', '.join(listed)})"
        return f"SELECT {cells} FROM ({rows}) JOIN ({names}) USING (number)", parameters


def _segments(members: BitMap) -> frozenset[int]:
    found, start = set(), 0
    while members and start <= members.max():
        found.add(segment := members.next_set_bit(start) >> SEGMENT_BITS)
        start = (segment + 1) << SEGMENT_BITS
    return frozenset(found)
