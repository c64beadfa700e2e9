"""The relations of one run, each in the form that it was made in, and turned when need be."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import repeat
from operator import eq
from typing import NamedTuple

from pyroaring import BitMap

from termrole.engines.bitmap.exchange import Exchange, Inverted, Positional, named_by
from termrole.engines.bitmap.frames import (
    MOST_PAIRS,
    Frame,
    NotSupported,
    distinct,
    from_tuples,
    stacked,
)
from termrole.engines.bitmap.keyed import Wanted
from termrole.engines.bitmap.placed import placed, settled
from termrole.engines.sql.run import SqlRun
from termrole.engines.sql.text import Table
from termrole.logic.garbage import without_collection
from termrole.logic.plan import Kinds, Plan, Scan, Stratum
from termrole.logic.syntax import Predicate
from termrole_loader.values import Row, Value

MOST_KEYS = 3_000  # a table that would make more bitmaps than this is joined in SQL
MOST_PLAIN = 50_000  # more plain rows than this are better joined in SQL
WORD = 3  # the argument by which a positional relation is looked up


class Count(NamedTuple):
    """How many members a set has, and which of some values are among them."""

    size: int = 0
    among: tuple[Value, ...] = ()


@dataclass(frozen=True)
class Inputs:
    """What a plan reads. A positional relation is a table too, for scans that name no word."""

    relations: Mapping[Predicate, Table | Inverted | Frame]
    positional: Mapping[Predicate, Positional] = field(default_factory=dict)
    of_documents: Collection[Predicate] = ()  # tables whose first column may be put in bitmaps


class Relations:
    """If `eager`, a table is turned into bitmaps however many they are."""

    def __init__(self, exchange: Exchange, plan: Plan, inputs: Inputs, eager: bool) -> None:
        self._exchange, self._plan, self._inputs = exchange, plan, inputs
        self._most_keys = MOST_PAIRS if eager else MOST_KEYS
        given = inputs.relations.items()
        self._frames = {p: held for p, held in given if isinstance(held, Frame)}
        self._inverted = {p: held for p, held in given if isinstance(held, Inverted)}
        tables = {p: held for p, held in given if isinstance(held, Table)}
        self._sql = SqlRun(exchange.sql.connection, exchange.sql.deadline, plan.kinds, tables)
        self._narrowed: dict[Scan, tuple[Wanted, BitMap | None]] = {}
        self._named: defaultdict[tuple[Predicate, int], set[Value]] = defaultdict(set)
        self.delta: Mapping[Predicate, Frame] = {}
        self.deadline = exchange.sql.deadline

    def discard(self) -> None:
        """Drop the temporary tables that the run has made."""
        self._sql.discard()

    def bit(self, predicate: Predicate) -> int | None:
        """The position that is in bitmaps."""
        frame = self._frames.get(predicate)
        return frame.bit if frame else 0 if predicate in self._inverted else None

    def bit_of(self, scan: Scan, given: Collection[int]) -> int | None:
        """The same for one scan, whose arguments at some positions are known when it is read."""
        if scan.predicate in self._inputs.positional and WORD in given:
            return 0
        return self.bit(scan.predicate)

    def is_of_documents(self, predicate: Predicate) -> bool:
        return predicate in self._inputs.of_documents

    def is_table(self, predicate: Predicate) -> bool:
        return predicate in self._sql.tables and predicate not in self._frames

    def is_held(self, predicate: Predicate) -> bool:
        """Whether a relation is in memory, so that it is no help to say which rows are wanted."""
        return predicate in self._frames

    def is_small(self, predicate: Predicate) -> bool:
        """Whether it is a few plain rows, which are not worth sending to DuckDB."""
        frame = self._frames.get(predicate)
        return frame is not None and frame.bit is None and frame.size <= MOST_PLAIN

    def hold(self, predicate: Predicate, frame: Frame) -> None:
        """Keep a frame as the relation, in place of any earlier form of it."""
        self.forget([predicate])
        self._frames[predicate] = frame

    def forget(self, predicates: Iterable[Predicate]) -> None:
        for predicate in predicates:
            self._frames.pop(predicate, None)
            self._sql.tables.pop(predicate, None)

    def lacks(self, scan: Scan) -> bool:
        """Whether a scan is known to have no rows, without reading anything."""
        if (frame := self._frames.get(scan.predicate)) is None:
            return self._sql.is_empty(scan.predicate)
        if frame.bit is not None or frame.size > MOST_KEYS:
            return not frame.size
        return not frame.size or any(v not in frame.columns[p] for p, v in scan.constants.items())

    def rows(self, predicate: Predicate) -> list[Row]:
        """Each row once."""
        if self.is_table(predicate):
            return self._exchange.sql.rows(self._sql.tables[predicate])
        with without_collection():
            frame = distinct(self.whole(predicate, self.bit(predicate)))
            return self._exchange.rows(frame, predicate.arity)

    def members(self, predicate: Predicate) -> list[Value]:
        """The values of a relation of one argument, each once. This spares a row for each."""
        if self.bit(predicate) is None:
            return [value for (value,) in self.rows(predicate)]
        self._exchange.numbering.prepare(members := self.whole(predicate, 0).members())
        return self._exchange.numbering.values(members)

    def table(self, predicate: Predicate) -> Table:
        """It lasts as long as the run."""
        if predicate not in self._sql.tables:
            frame = distinct(self.whole(predicate, self.bit(predicate)))
            self._sql.tables[predicate] = self._written(frame, self._plan.kinds[predicate])
        return self._sql.tables[predicate]

    def counts(self, predicate: Predicate, among: Sequence[Value]) -> dict[Row, Count]:
        """Of its first arguments, by the others."""
        frame = distinct(self.whole(predicate, 0))
        numbered = list(zip(among, self._exchange.numbering.numbers(among), strict=True))
        return {
            key: Count(len(bits), tuple(value for value, number in numbered if number in bits))
            for key, bits in zip(frame.tuples(_keys(predicate)), frame.bits, strict=True)
        }

    def settled(self, frame: Frame) -> Frame:
        """With bitmaps in place of any places."""
        return settled(frame, self._exchange.dead)

    def whole(self, predicate: Predicate, bit: int | None) -> Frame:
        """All of a relation as a frame, read from wherever it is held."""
        keys = [position for position in range(predicate.arity) if position != bit]
        if predicate in self._frames:
            return self.turned(self._frames[predicate], bit, predicate.arity)
        if predicate in self._inverted:
            frame = self._exchange.inverted(self._inverted[predicate], _keys(predicate), {}, None)
            return self.turned(frame, bit, predicate.arity)
        if self._sql.is_empty(predicate):
            return from_tuples(keys, [], bit)
        return self._exchange.table(self._sql.tables[predicate], keys, bit, {})

    def as_it_is(self, predicate: Predicate) -> Frame:
        """The same, in the form that it is held in."""
        return self._frames.get(predicate) or self.whole(predicate, self.bit(predicate))

    def turned(self, frame: Frame, bit: int | None, arity: int) -> Frame:
        """The same rows, with the position `bit` in bitmaps."""
        if (frame := self.settled(frame)).bit == bit:
            return frame
        if frame.bit is not None:
            frame = from_tuples(range(arity), self._exchange.rows(frame, arity))
        return frame if bit is None else self._exchange.gathered(frame, bit)

    def alike(self, parts: Sequence[Frame], arity: int) -> list[Frame]:
        """Parts of one relation, in one form. It has places if all that are not plain have."""
        forms = list(
            dict.fromkeys((p.bit, p.offsets) for p in parts if p.size and p.bit is not None)
        )
        bit, offsets = forms[0] if forms else (None, None)
        plain = [part for part in parts if part.size and part.bit is None]
        if bit is not None and offsets is not None and not forms[1:] and (offsets or not plain):
            with suppress(NotSupported):
                return [self._placed(part, bit, offsets, arity) for part in parts]
        return [self.turned(part, bit, arity) for part in parts]

    def _placed(self, part: Frame, bit: int, offsets: frozenset[int], arity: int) -> Frame:
        if not part.size:
            return Frame(0, {p: () for p in range(arity) if p != bit}, bit, offsets=offsets)
        if part.bit is not None:
            return part
        return placed(part, bit, offsets, self._exchange.numbering.numbers(part.columns[bit]))

    def together(self, parts: Sequence[Frame], arity: int) -> Frame:
        """The rows of all the parts of one relation."""
        if not (filled := [part for part in parts if part.size])[1:]:
            return distinct(filled[0]) if filled else from_tuples(range(arity), [])
        return stacked(self.alike(filled, arity))

    def read(
        self,
        scan: Scan,
        keys: Sequence[int],
        bit: int | None,
        wanted: Wanted,
        within: BitMap | None,
        left: Frame | None,
    ) -> Frame:
        """At least the wanted rows of a scan, and at least the columns `keys`, by position.

        Their bitmaps lie `within` that one, and need have only members that `left` has. Sets of
        places may go beyond it.
        """
        predicate = scan.predicate
        self.deadline.remaining()
        if predicate in self._frames:
            frame = (self.delta if scan.delta else self._frames)[predicate]
            return self._fitted(self._having(frame, scan), scan, keys, bit, within)
        if self._sql.is_empty(predicate):
            return from_tuples(keys, [], bit)
        if bit == 0 and WORD in wanted and predicate in self._inputs.positional:
            from termrole.engines.bitmap.word_index import WordIndex  # NumPy is slow to import

            index = WordIndex(self._inputs.positional[predicate], self._exchange)
            frame = index.frame(wanted[WORD], self._exchange.segments(within))
            return self._fitted(self._having(frame, scan), scan, keys, bit, within)
        if left and left.bit and not all(bits is within for bits in left.bits):
            within = left.members() if within is None else within & left.members()
        if predicate not in self._inverted:
            plain = MOST_PLAIN if left and left.bit is None else MOST_PAIRS
            most = plain if bit is None else self._most_keys
            return self._exchange.table(
                self._sql.tables[predicate], keys, bit, wanted, within, most
            )
        self._narrowed[scan] = (wanted, within if bit == 0 else None)
        frame = self._read_inverted(scan, keys, *self._narrowed[scan])
        return self._fitted(frame, scan, keys, bit, None)

    def _read_inverted(
        self, scan: Scan, keys: Iterable[int], wanted: Wanted, within: BitMap | None
    ) -> Frame:
        """From the file, one query fetches the bitmaps of all the constants that the plan names."""
        relation, columns = self._inverted[scan.predicate], sorted({*keys, *wanted} - {0})
        sought = {position: values for position, values in wanted.items() if position}
        if 0 in scan.constants:
            within = BitMap(self._exchange.numbering.numbers([scan.constants[0]]))
        if resident := self._exchange.resident_bitmaps(relation, columns):
            frame = resident.having(sought)
        else:
            if sought.keys() <= scan.constants.keys():
                sought = {position: self._all_named(scan, position) for position in sought}
            frame = self._having(self._exchange.inverted(relation, columns, sought, within), scan)
        return frame if within is None or self._exchange.covers(within) else frame.within(within)

    def _all_named(self, scan: Scan, position: int) -> frozenset[Value]:
        if not self._named:
            for each in (scan for stratum in self._plan.strata for scan in _scans(stratum)):
                for at, value in each.constants.items():
                    self._named[each.predicate, at].add(value)
        return frozenset(self._named[scan.predicate, position])

    def _having(self, frame: Frame, scan: Scan) -> Frame:
        """The rows that have a scan's constants, leaving aside the column in bitmaps."""
        offsets = frame.offsets or frozenset()
        for position in sorted(scan.constants.keys() - {frame.bit}, key=offsets.__contains__):
            frame = self.settled(frame) if position in offsets else frame
            if frame.columns[position].count(value := scan.constants[position]) < frame.size:
                frame = frame.where(map(eq, frame.columns[position], repeat(value)))
        return frame

    def _fitted(
        self, frame: Frame, scan: Scan, keys: Sequence[int], bit: int | None, within: BitMap | None
    ) -> Frame:
        """A frame's rows as a scan sees them, with the right position in bitmaps."""
        if not frame.size:
            return from_tuples(keys, [], bit)
        if frame.bit in keys or (bit is not None and frame.bit not in (None, bit)):
            raise NotSupported
        if frame.offsets is not None:
            if bit is not None:
                return frame
            frame = self.settled(frame.only(keys))
        if frame.bit in scan.constants:
            (number,) = self._exchange.numbering.numbers([scan.constants[frame.bit]])
            frame = frame.where(number in bits for bits in frame.bits)
        if bit is None:
            return Frame(frame.size, frame.columns, unique=frame.unique)
        if frame.bit is None:
            frame = self._exchange.gathered(frame.only([*keys, bit]), bit)
        return frame if within is None else frame.within(within)

    def in_sql(self, stratum: Stratum) -> None:
        """Stored bitmaps are written out only as far as a scan needs them."""
        for scan in _scans(stratum):
            predicate = scan.predicate
            if predicate in self._sql.tables or predicate in stratum.facts:
                continue
            if predicate in self._frames:
                self.table(predicate)
                continue
            narrowed = None if stratum.again else self._narrowed.get(scan)
            frame = self._read_inverted(scan, _keys(predicate), *narrowed or (named_by(scan), None))
            self._sql.scans[scan] = self._written(frame, self._plan.kinds[predicate])
        self._sql.stratum(stratum)

    def _written(self, frame: Frame, kinds: Kinds) -> Table:
        if not (frame := self.settled(frame)).size:
            return self._sql.nothing(kinds)
        return Table(self._sql.create(*self._exchange.select(frame, kinds)), kinds)


def _scans(stratum: Stratum) -> list[Scan]:
    return [scan for branch in stratum.branches for scan in branch.scans]


def _keys(inverted: Predicate) -> list[int]:
    return list(range(1, inverted.arity))
