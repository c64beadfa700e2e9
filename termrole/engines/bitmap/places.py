"""Sets of places. A place is a document and a position in one of its fields.

Within a segment a place is 32 bits: the document's number above, and the position below. Only the
lower half of the positions is used, so that a step from one place never lands in another document.
"""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from pyroaring import BitMap

from termrole.engines.bitmap import numbering
from termrole.engines.bitmap.frames import NotSupported

POSITION_BITS = 16
LAST_POSITION = (1 << POSITION_BITS - 1) - 1  # and the first is 1
LOW_BITS = (1 << POSITION_BITS) - 1
MOST_PAIRS = 20_000_000  # of places that are near one another, in one segment
LOOK_UP_COST = 20  # steps of a merge that take as long as one binary search

Array = NDArray[np.uint32]
Sorted = dict[int, Array]  # by the first number of each segment that has any


class Listing(Protocol):
    """Lists of places that an index holds."""

    def runs(self, entries: Collection[int]) -> Iterator[tuple[int, Array]]:
        """The places of some entries, in pieces, each after the first number of its segment."""


Part = Sorted | tuple[Listing, int]


class Places:
    """A union, which is not worked out until it must be. Its length is the most that it can be."""

    __slots__ = ("_documents", "_parts", "_size", "_sorted")

    def __init__(self, parts: tuple[Part, ...], size: int, in_order: bool = False) -> None:
        self._parts, self._size = parts, size
        self._sorted: Sorted | None = dict(self._runs()) if in_order else None
        self._documents: BitMap | None = None

    @classmethod
    def of(cls, segments: Sorted) -> "Places":
        kept = {base: places for base, places in segments.items() if len(places)}
        return cls((kept,), sum(map(len, kept.values())), in_order=True)

    @classmethod
    def at(cls, pairs: Iterable[tuple[int, Any]]) -> "Places":
        """From the documents' numbers and the positions."""
        found: defaultdict[int, set[int]] = defaultdict(set)
        for number, position in pairs:
            if not (isinstance(position, int) and 0 < position <= LAST_POSITION):
                raise NotSupported
            base = number >> numbering.SEGMENT_BITS << numbering.SEGMENT_BITS
            found[base].add(number - base << POSITION_BITS | position)
        return cls.of({base: np.array(sorted(own), np.uint32) for base, own in found.items()})

    def __len__(self) -> int:
        return self._size

    def union(*sets: "Places") -> "Places":
        return Places(tuple(chain.from_iterable(s._parts for s in sets)), sum(map(len, sets)))

    __or__ = union

    def __sub__(self, other: "Places") -> "Places":
        others = other.in_order()
        return Places.of(
            {
                base: own[~_among(own, others[base])] if base in others else own
                for base, own in self.in_order().items()
            }
        )

    def __and__(self, documents: BitMap) -> "Places":
        """The places that are in some documents."""
        kept, size = {}, 1 << numbering.SEGMENT_BITS
        for base in {base for base, _ in self._runs()}:
            if members := documents & BitMap(range(base, base + size)):
                wanted, own = np.zeros(size, bool), self.in_order()[base]
                wanted[np.frombuffer(members.to_array(), np.uint32) - base] = True
                kept[base] = own[wanted[own >> POSITION_BITS]]
        return Places.of(kept)

    def min(self) -> int:
        """A number that none of its documents' is below."""
        if not all(isinstance(part, dict) for part in self._parts):
            return 0
        return min((base for base, _ in self._runs()), default=0)

    def documents(self) -> BitMap:
        if self._documents is None:
            runs = self._sorted.items() if self._sorted else self._runs()
            self._documents = _bitmap([(run >> POSITION_BITS) + base for base, run in runs])
        return self._documents

    def by_position(self) -> dict[int, BitMap]:
        """The documents that have a place at each position."""
        if not (runs := list(self._runs())):
            return {}
        numbers = np.concatenate([(run >> POSITION_BITS) + base for base, run in runs])
        positions = np.concatenate([run & LOW_BITS for _, run in runs])
        return {position: _bitmap([own]) for position, own in _grouped(positions, numbers)}

    def moved(self, steps: int) -> "Places":
        """Each place so many positions on."""
        for own in self.in_order().values():
            positions = own & LOW_BITS
            if (
                not 0
                < int(positions.min()) + steps
                <= int(positions.max()) + steps
                <= LAST_POSITION
            ):
                raise NotSupported
        return Places.of({base: _moved(own, steps) for base, own in self.in_order().items()})

    def beside(self, other: "Places", least: int, most: int) -> dict[int, "Places"]:
        """By distance, those of these places that have one of the other's so far after them."""
        least, most = max(least, -LAST_POSITION), min(most, LAST_POSITION)
        found: defaultdict[int, Sorted] = defaultdict(dict)
        others = other.in_order() if least <= most else {}
        for base, own in self.in_order().items() if others else ():
            if base not in others:
                continue
            if len(own) <= len(others[base]):
                for distance, places in _beside(own, others[base], least, most):
                    found[distance][base] = places
            else:
                for distance, places in _beside(others[base], own, -most, -least):
                    found[-distance][base] = _moved(places, distance)
        return {distance: Places.of(segments) for distance, segments in found.items()}

    def in_order(self) -> Sorted:
        if self._sorted is None:
            runs: defaultdict[int, list[Array]] = defaultdict(list)
            for base, run in self._runs():
                runs[base].append(run)
            self._sorted = {base: self._merged(own) for base, own in runs.items()}
        return self._sorted

    def _merged(self, runs: list[Array]) -> Array:
        if len(self._parts) == 1:
            return runs[0]
        places = np.concatenate(runs)
        places.sort(kind="stable")  # which makes use of the order within each word's list
        repeats = places[1:] == places[:-1]
        return np.delete(places, repeats.nonzero()) if repeats.any() else places

    def _runs(self) -> Iterator[tuple[int, Array]]:
        listed: defaultdict[Listing, set[int]] = defaultdict(set)
        for part in self._parts:
            if isinstance(part, dict):
                yield from part.items()
            else:
                listed[part[0]].add(part[1])
        for listing, entries in listed.items():
            yield from listing.runs(entries)


def _moved(places: Array, steps: int) -> Array:
    """Sorted places stay so: those that would come before the very first stop at 0."""
    if steps >= 0:
        return places + np.uint32(steps) if steps else places
    back = np.uint32(-steps)
    return (places if not len(places) or places[0] >= back else np.maximum(places, back)) - back


def _among(places: Array, others: Array) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = others.take(others.searchsorted(places), mode="clip") == places
    return found


def _beside(few: Array, many: Array, least: int, most: int) -> Iterable[tuple[int, Array]]:
    """Each of the few is looked up among the many, unless it is quicker to merge the two."""
    if least == most:
        if len(many) > LOOK_UP_COST * len(few):
            found = few[_among(_moved(few, least), many)]
        else:
            both = np.concatenate((_moved(few, least), many))
            both.sort(kind="stable")
            twice = both[1:][both[1:] == both[:-1]]
            found = _moved(twice[twice > 0], -least)  # any that stopped at 0 met only each other
        return [(least, found)] if len(found) else []
    firsts, lasts = many.searchsorted(_moved(few, least)), _moved(few, most)
    near = (many.take(firsts, mode="clip") <= lasts).nonzero()[0]
    counts = many.searchsorted(lasts[near], "right") - (firsts := firsts[near])
    if not (total := int(counts.sum())):
        return []
    if total > MOST_PAIRS:
        raise NotSupported
    own = few[near].repeat(counts)
    partners = many[(firsts - counts.cumsum() + counts).repeat(counts) + np.arange(total)]
    return _grouped(partners - own, own)


def _grouped(keys: NDArray[Any], items: Array) -> Iterator[tuple[int, Array]]:
    """The items by their keys, which fit 16 bits and a sign. They keep their order."""
    short = keys.astype(np.int16)
    order = short.argsort(kind="stable")
    short, items = short[order], items[order]
    starts = [0, *((short[1:] != short[:-1]).nonzero()[0] + 1).tolist()]
    for key, start, end in zip(short[starts].tolist(), starts, [*starts[1:], None], strict=True):
        yield key, items[start:end]


def _bitmap(runs: list[Any]) -> BitMap:
    numbers = array("I")
    for run in runs:
        numbers.frombytes(run.tobytes())
    return BitMap(numbers, optimize=False)
