"""Move relations between frames and DuckDB's tables. A frame's columns here are positions."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, repeat
from typing import Any

from pyroaring import BitMap

from termrole.engines.bitmap import numbering as numbers
from termrole.engines.bitmap.frames import (
    Frame,
    NotSupported,
    TooWide,
    from_keys,
    from_tuples,
    grouped,
    union,
)
from termrole.engines.bitmap.keyed import Keyed, Wanted, bytes_for
from termrole.engines.bitmap.numbering import FIRST_EXTRA, Numbering
from termrole.engines.bitmap.resident import Resident
from termrole.engines.sql.columns import among, column_of, from_column, unnested
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table, select_list
from termrole.engines.sql.values import Expression, Parameters
from termrole.logic.plan import Kinds, Scan
from termrole_loader.values import Constant, Kind, Row, Value

FEW_MEMBERS = 100_000  # these are worth naming to DuckDB
MOST_BITMAPS = 1_000_000  # read for one scan
MOST_RESIDENT, LARGEST = 1_000_000, 256 << 20  # the rows of one table, and a plain one's bytes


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


@dataclass(frozen=True)
class Positional:
    """The tables of an index of documents, fields, positions and words: see word_index.py."""

    words: str
    places: str


@dataclass(frozen=True)
class Holdings:
    """What a library's runs share. Of its documents' numbers, only the `live` count."""

    live: BitMap = field(default_factory=BitMap)
    dead: BitMap = field(default_factory=BitMap)
    tables: Collection[Table] = ()  # those that stay as they are, and so may become resident
    resident: Resident = field(default_factory=partial(Resident, budget=0))


class Exchange:
    """Remembers what it has read, so the tables must not change."""

    most_rows = 20_000_000  # that a frame is written out as

    def __init__(
        self, sql: SqlEngine, numbering: Numbering, holdings: Holdings | None = None
    ) -> None:
        self.sql, self.numbering = sql, numbering
        self._holdings = holdings = holdings or Holdings()
        self.resident, self.dead = holdings.resident, holdings.dead
        self._read: dict[Hashable, Frame] = {}

    def covers(self, members: BitMap) -> bool:
        """Whether these are all that any stored bitmap can have."""
        return self._holdings.live <= members

    def segments(self, within: BitMap | None) -> frozenset[int] | None:
        """Those that some documents lie in, unless they may be all."""
        if within is None or self.covers(within):
            return None
        found, start = set(), 0
        while within and start <= within.max():
            found.add(segment := within.next_set_bit(start) >> numbers.SEGMENT_BITS)
            start = (segment + 1) << numbers.SEGMENT_BITS
        return frozenset(found)

    def resident_bitmaps(self, relation: Inverted, keys: Sequence[int]) -> Keyed | None:
        """All of the bitmaps by some of their keys, once they have been asked for often enough."""

        def read(free: int) -> tuple[Keyed, int] | None:
            sizes = f"{_distinct(keys)}, count(*), coalesce(sum(octet_length(bits)), 0)"
            rows, blobs, size = self._row(f"SELECT {sizes} FROM {relation.table}")
            size += bytes_for(rows, len(keys)) + bytes_for(blobs, 0) // 3
            if rows > MOST_RESIDENT or size > free:
                return None
            frame = self._bitmaps(relation, keys, {}, None, 2 * MOST_RESIDENT)
            return Keyed(frame, partial(_decoded, self.dead)), size

        return self.resident.earned((relation, *keys), read, self.sql.deadline)

    def inverted(
        self, relation: Inverted, keys: Sequence[int], wanted: Wanted, within: BitMap | None
    ) -> Frame:
        """The bitmaps are of the segments that `within` reaches, and may go beyond it."""
        request = (relation, tuple(keys), tuple(wanted.items()), segments := self.segments(within))
        if request not in self._read:
            frame = self._bitmaps(relation, keys, wanted, segments, MOST_BITMAPS)
            self._read[request] = frame.with_bits(map(partial(_decoded, self.dead), frame.bits))
        return self._read[request]

    def _bitmaps(
        self,
        relation: Inverted,
        keys: Sequence[int],
        wanted: Wanted,
        segments: frozenset[int] | None,
        most: int,
    ) -> Frame:
        """In place of each bitmap, a list of its parts as they are stored."""
        parameters = Parameters()
        tests = [among(f"c{p}", Kind.ANY, values, parameters) for p, values in wanted.items()]
        tests += [] if segments is None else [among("segment", Kind.NUMBER, segments, parameters)]
        columns = ", ".join(["list(bits)", *(f"c{position}" for position in keys)])
        sql = f"""SELECT {columns} FROM {relation.table} WHERE {" AND ".join(tests) or "true"}
            GROUP BY ALL HAVING count(*) > 0 LIMIT {most + 1}"""
        size, (blobs, *cells) = self.columns(sql, parameters, 1 + len(keys))
        if size > most:
            raise TooWide
        values = dict(zip(keys, map(from_column, cells, repeat(Kind.ANY)), strict=True))
        return Frame(size, values, 0, list(map(tuple, blobs)), True)

    def table(
        self,
        table: Table,
        keys: Sequence[int],
        bit: int | None,
        wanted: Wanted,
        within: BitMap | None = None,
        most: int | None = None,
    ) -> Frame:
        """At least some columns of a table. With more than the `most` rows, it is left there."""
        few = within if within is not None and len(within) <= FEW_MEMBERS else None
        if (few is not None and not few) or (few is None and self._lacks(table, wanted)):
            return from_tuples(keys, [], bit)
        few = None if few is None or (self._holdings.live and self.covers(few)) else few
        frame = self._from_memory(table, keys, bit, wanted, few is None)
        if frame is None:
            request = (table, tuple(keys), bit, tuple(wanted.items()), few and few.serialize())
            if request not in self._read:
                self._read[request] = self._table(table, keys, bit, wanted, few, most)
            frame = self._read[request]
        return frame if within is None else frame.within(within)

    def _lacks(self, table: Table, wanted: Wanted) -> bool:
        """Whether only bare words are wanted, and the table has none of them.

        Their column alone is scanned much sooner than the rows are.
        """
        if len(wanted) != 1 or table not in self._holdings.tables:
            return False
        ((position, values),) = wanted.items()
        if table.kinds[position] != Kind.CONSTANT or len(values) < 2:
            return False
        read = partial(self._table, table, [position], None, {}, None, None)
        return values.isdisjoint(self.resident.kept((table, position), read).columns[position])

    def _from_memory(
        self, table: Table, keys: Sequence[int], bit: int | None, wanted: Wanted, of_all: bool
    ) -> Frame | None:
        """A bare word such as `title` names a part of a table, which is resident by itself."""
        if table not in self._holdings.tables:
            return None
        fixed = {p: own for p, own in wanted.items() if all(isinstance(v, Constant) for v in own)}
        sought = {p: own for p, own in wanted.items() if p not in fixed}
        columns = sorted({*keys, *sought})

        def read(free: int) -> tuple[Keyed, int] | None:
            parameters = Parameters()
            tests = (among(f"c{p}", table.kinds[p], own, parameters) for p, own in fixed.items())
            texts = " + ".join(["0", *(f"strlen(CAST(c{p} AS VARCHAR))" for p in columns)])
            sizes = f"{_distinct(columns)}, count(*), coalesce(avg({texts}), 0)"
            sql = f"SELECT {sizes} FROM {table.name} WHERE {' AND '.join(tests) or 'true'}"
            rows, members, text = self._row(sql, parameters)
            size = bytes_for(rows, len(columns)) + int(rows * text) + 2 * members
            if rows > MOST_RESIDENT // (1 if bit is None else 10) or size > min(free, LARGEST):
                return None
            frame = self._table(table, columns, bit, fixed, None, None)
            if any(bits.max() >= FIRST_EXTRA for bits in frame.bits):
                return None  # such numbers last only for this run
            return Keyed(frame), size

        key = (table, tuple(columns), bit, frozenset(fixed.items()))
        keyed = self.resident.earned(key, read, self.sql.deadline, at_once=of_all and not sought)
        return keyed.having(sought) if keyed else None

    def _row(self, sql: str, parameters: Parameters | None = None) -> Any:
        values = parameters.used_by(sql) if parameters else None
        return self.sql.connection.execute(sql, values).fetchall()[0]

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
        bits = [BitMap(own, optimize=False) for own in cells[-2]]
        if extras := list(chain.from_iterable(filter(None, cells[-1]))):
            given = iter(self.numbering.numbers(from_column(extras, table.kinds[bit]), False))
            for members, own in zip(bits, cells[-1], strict=True):
                members.update(islice(given, len(own or ())))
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
        bits = [BitMap(own, optimize=False) for own in groups.values()]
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
        cells_of_extras = unnested(list(extras), "UINTEGER", parameters)
        values = column_of(self.numbering.values(extras), kinds[frame.bit], parameters)
        names = f"SELECT {cells_of_extras} AS number, {values} AS c{frame.bit}"
        if len(extras) < len(members):
            name = Expression("id", Kind.STRING).held_as(kinds[frame.bit])
            names += f""" UNION ALL SELECT number, {name} FROM {self.numbering.table}
                WHERE number BETWEEN {members.min()} AND {members.max()}"""
        rows = f"SELECT *, unnest(numbers) AS number FROM (SELECT {', '.join(listed)})"
        return f"SELECT {cells} FROM ({rows}) JOIN ({names}) USING (number)", parameters


def _distinct(positions: Sequence[int]) -> str:
    """SQL for about how many different rows some columns have."""
    return f"approx_count_distinct(hash({', '.join(['0', *(f'c{p}' for p in positions)])}))"


def _decoded(dead: BitMap, blobs: Sequence[bytes]) -> BitMap:
    found: BitMap = union(list(map(BitMap.deserialize, blobs)))
    return found - dead if dead else found
