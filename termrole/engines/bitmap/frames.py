"""Algebra on rows that each carry a bitmap: join is AND, projection OR, negation AND NOT.

Rows are held by column and moved with `map` and `zip`, so that few loops run in Python.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress, repeat
from operator import and_, is_, is_not, not_, sub
from typing import Any, TypeVar

from pyroaring import BitMap

from termrole_loader.values import Value

MOST_PAIRS = 2_000_000
FEW_PAIRS = 20_000  # a join of more must have fewer pairs of bitmaps than they have members
MOST_MEMBERS = 2_000_000_000  # of all the bitmaps of a join, at two bytes each at worst
NOTHING = BitMap()

Item = TypeVar("Item")


class NotSupported(Exception):
    """This work cannot be done on bitmaps, or is better done in SQL."""


class TooWide(Exception):
    """The plan needs more memory on bitmaps than it may have, so all of it is left to SQL."""


@dataclass(frozen=True, slots=True)
class Frame:
    """Columns are named by variables or by positions. A bitmap is never empty, and never changed.

    The column `bit`, if there is one, is held in `bits`: a row stands for one row a member.
    If there are `offsets`, even none, sets of places stand in for the bitmaps: see placed.py.
    """

    size: int
    columns: Mapping[Any, Sequence[Value]]
    bit: Any = None
    bits: Sequence[Any] = ()
    unique: bool = False  # no two rows agree on `columns`
    offsets: frozenset[Any] | None = None  # the columns that hold positions, counted from a place

    def keys(self, names: Sequence[Hashable]) -> Sequence[Hashable]:
        """For each row, a value that stands for its cells in these columns."""
        if len(names) == 1:
            return self.columns[names[0]]
        return self.tuples(names)

    def tuples(self, names: Iterable[Hashable]) -> list[tuple[Value, ...]]:
        """The named columns as rows, without the bitmaps."""
        columns = [self.columns[name] for name in names]
        return list(zip(*columns, strict=True)) if columns else [()] * self.size

    def only(self, names: Iterable[Hashable]) -> "Frame":
        """The frame with only the named columns. Rows may then repeat."""
        columns = {name: self.columns[name] for name in names}
        unique = self.unique and len(columns) == len(self.columns)
        offsets = self.offsets and self.offsets.intersection(columns)
        return Frame(self.size, columns, self.bit, self.bits, unique, offsets)

    def where(self, tests: Iterable[object]) -> "Frame":
        """The rows whose test is true, given one test for each row."""
        passed = list(map(bool, tests))
        if (size := sum(passed)) == self.size:
            return self
        columns = {name: list(compress(cells, passed)) for name, cells in self.columns.items()}
        bits = list(compress(self.bits, passed))
        return Frame(size, columns, self.bit, bits, self.unique, self.offsets)

    def with_bits(self, bits: Iterable[BitMap]) -> "Frame":
        """The rows with new bitmaps, less any row whose new bitmap is empty."""
        changed = Frame(self.size, self.columns, self.bit, list(bits), self.unique, self.offsets)
        return changed.where(changed.bits)

    def within(self, members: BitMap) -> "Frame":
        """The frame with each bitmap cut down to these members."""
        return self.with_bits(map(and_, self.bits, repeat(members)))

    def members(self) -> BitMap:
        """The union of all the rows' bitmaps."""
        if not self.bits:
            return NOTHING
        found: BitMap = union(self.bits) if self.offsets is None else union(self.bits).documents()
        return found


def union(bitmaps: Sequence[Any]) -> Any:
    """The union of one or more bitmaps. A single bitmap is returned without copying."""
    if len(bitmaps) < 3:
        return bitmaps[0] if len(bitmaps) == 1 else bitmaps[0] | bitmaps[1]
    return type(bitmaps[0]).union(*bitmaps)


def grouped(keys: Iterable[Hashable], items: Iterable[Item]) -> dict[Any, list[Item]]:
    """The items in lists by key, given one key for each item."""
    groups: defaultdict[Hashable, list[Item]] = defaultdict(list)
    for key, item in zip(keys, items, strict=True):
        groups[key].append(item)
    return groups


def from_tuples(
    names: Sequence[Hashable],
    rows: Sequence[Sequence[Value]],
    bit: Hashable = None,
    bits: Sequence[Any] = (),
    unique: bool = False,
) -> Frame:
    """A frame made from rows, with `names` as its columns."""
    cells = zip(*rows, strict=True) if rows else repeat(())
    return Frame(len(rows), dict(zip(names, cells, strict=False)), bit, bits, unique)


def from_keys(
    names: Sequence[Hashable],
    keys: Sequence[Any],
    bit: Hashable,
    bits: Sequence[BitMap],
    offsets: frozenset[Any] | None = None,
) -> Frame:
    """From different keys, as `Frame.keys` gives them."""
    columns = {names[0]: keys} if len(names) == 1 else from_tuples(names, keys).columns
    return Frame(len(keys), columns, bit, bits, True, offsets)


def distinct(frame: Frame) -> Frame:
    """The frame with equal rows merged into one, and their bitmaps united."""
    if frame.unique or frame.size < 2:
        return frame
    names = list(frame.columns)
    keys = frame.keys(names)
    groups: dict[Any, Any] = dict.fromkeys(keys) if frame.bit is None else grouped(keys, frame.bits)
    if len(groups) == frame.size:
        return replace(frame, unique=True)
    bits = [] if frame.bit is None else list(map(union, groups.values()))
    return from_keys(names, list(groups), frame.bit, bits, frame.offsets)


def stacked(frames: Sequence[Frame]) -> Frame:
    """The distinct rows of frames with the same columns."""
    if len(frames := [frame for frame in frames if frame.size] or frames[:1]) == 1:
        return distinct(frames[0])
    columns = {
        name: list(chain.from_iterable(frame.columns[name] for frame in frames))
        for name in frames[0].columns
    }
    bits = list(chain.from_iterable(frame.bits for frame in frames))
    size, first = sum(frame.size for frame in frames), frames[0]
    return distinct(Frame(size, columns, first.bit, bits, False, first.offsets))


def semi_join(left: Frame, right: Frame, negated: bool) -> Frame:
    """The left frame has all of the right one's columns."""
    if not right.size:
        return left if negated else left.where(repeat(False, left.size))
    names = list(right.columns)
    if right.bit is None:
        found = map(set(right.keys(names)).__contains__, left.keys(names))
        return left.where(map(not_, found) if negated else found)
    others = _partners(left, right)
    if not negated:
        return left.with_bits(map(and_, left.bits, others))
    both = zip(left.bits, others, strict=True)
    return left.with_bits([own if other is NOTHING else sub(own, other) for own, other in both])


def lacking_any(left: Frame, right: Frame, names: Sequence[Hashable]) -> Frame:
    """A negated semi-join and then a projection, which is how rules say "not all of them".

    Where the rows that become one share a bitmap, it loses only what all their partners have.
    """
    keys = left.keys(names)
    owners, partners = grouped(keys, left.bits), grouped(keys, _partners(left, right))
    bits = [
        own[0] - BitMap.intersection(*others)
        if all(map(is_, own, repeat(own[0])))
        else union(list(map(sub, own, others)))
        for own, others in zip(owners.values(), partners.values(), strict=True)
    ]
    return from_keys(names, list(owners), left.bit, bits).with_bits(bits)


def _partners(left: Frame, right: Frame) -> Iterable[BitMap]:
    names, right = list(right.columns), distinct(right)
    index = dict(zip(right.keys(names), right.bits, strict=True))
    return map(index.get, left.keys(names), repeat(NOTHING))


def join(left: Frame, right: Frame, wanted: Iterable[Hashable]) -> Frame:
    """Only the wanted columns are kept. The left side may have places, or a plain one's right."""
    common = [name for name in left.columns if name in right.columns]
    lefts, rights = pairs(left, right, common)
    columns = {
        name: _take(left.columns[name], lefts)
        if name in left.columns
        else _take(right.columns[name], rights)
        for name in wanted
        if name in left.columns or name in right.columns
    }
    unique = left.unique and right.unique and len(columns) == len({*left.columns, *right.columns})
    sides = [_take(s.bits, own) for s, own in ((left, lefts), (right, rights)) if s.bit is not None]
    if sides and min(sum(map(len, bits)) for bits in sides) > MOST_MEMBERS:
        raise TooWide
    carrier = right if left.bit is None else left
    offsets = carrier.offsets and carrier.offsets.intersection(columns)
    joined = Frame(len(lefts), columns, carrier.bit, sides[0] if sides else (), unique, offsets)
    return joined.with_bits(map(and_, *sides)) if sides[1:] else joined


def pairs(
    left: Frame, right: Frame, common: Sequence[Hashable]
) -> tuple[Sequence[int], Sequence[int]]:
    """The numbers of the rows that agree."""
    own, others = left.keys(common), right.keys(common)
    if left.size < right.size and (found := _looked_up(others, own)):
        return found[1], found[0]
    if found := _looked_up(own, others):
        return found
    matches = list(map(grouped(others, range(right.size)).get, own, repeat(())))
    counts = list(map(len, matches))
    total = sum(counts)
    both = left.bit is not None and right.bit is not None and total > FEW_PAIRS
    if total > MOST_PAIRS or (both and total > sum(map(len, chain(left.bits, right.bits)))):
        raise NotSupported
    lefts = chain.from_iterable(map(repeat, range(left.size), counts))
    return list(lefts), list(chain.from_iterable(matches))


def _looked_up(
    keys: Sequence[Hashable], unique: Sequence[Hashable]
) -> tuple[Sequence[int], Sequence[int]] | None:
    """The quick way to pair rows, if the second side's keys are all different."""
    index = dict(zip(unique, range(len(unique)), strict=True))
    if len(index) < len(unique):
        return None
    found: list[Any] = list(map(index.get, keys))
    if None not in found:
        return range(len(keys)), found
    present = list(map(is_not, found, repeat(None)))
    return list(compress(range(len(keys)), present)), list(compress(found, present))


def _take(items: Sequence[Item], numbers: Sequence[int]) -> Sequence[Item]:
    return items if isinstance(numbers, range) else list(map(items.__getitem__, numbers))
