"""Algebra on frames whose rows carry sets of places, in which positions are offsets from a place.

A row (First 0, Last 2) stands for a stretch of three words that starts at each of its places.
So a join on neighbouring positions is a search in sorted lists, however many documents there are.
"""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from typing import Any

from pyroaring import BitMap

from termrole.engines.bitmap.distances import reach
from termrole.engines.bitmap.frames import (
    FEW_PAIRS,
    Frame,
    NotSupported,
    TooWide,
    distinct,
    from_tuples,
    grouped,
    pairs,
)
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Comparison
from termrole_loader.values import Value

# Past these, SQL is quicker, and is held to the memory limit.
MOST_BITMAPS = 100_000  # that the places of one frame are spread over
MOST_ROWS, MOST_PLACES = 15_000, 100_000_000  # that one join makes


def settled(frame: Frame, dead: BitMap) -> Frame:
    """The same rows with bitmaps of documents, and with true positions in place of offsets."""
    if frame.offsets is None:
        return frame
    frame, names = distinct(frame), list(frame.columns)
    if not frame.offsets:
        found = replace(frame, offsets=None).with_bits(own.documents() for own in frame.bits)
    else:
        rows: list[list[Any]] = []
        bits: list[BitMap] = []
        steps = [name in frame.offsets for name in names]
        for row, places in zip(frame.tuples(names), frame.bits, strict=True):
            for at, documents in places.by_position().items():
                rows.append([c + at if step else c for c, step in zip(row, steps, strict=True)])
                bits.append(documents)
            if len(rows) > MOST_BITMAPS:
                raise TooWide
        found = from_tuples(names, rows, frame.bit, bits)
    return found.with_bits(bits - dead for bits in found.bits) if dead else found


def placed(frame: Frame, bit: Hashable, offsets: frozenset[Any], numbers: Sequence[int]) -> Frame:
    """Plain rows as places. `numbers` stand for the cells of the column `bit`."""
    from termrole.engines.bitmap.places import Places

    names = [name for name in frame.columns if name != bit]
    if not all(isinstance(cell, int) for name in offsets for cell in frame.columns[name]):
        raise NotSupported
    anchors = frame.columns[min(offsets)]
    keys = _less(frame, offsets, anchors).tuples(names)
    groups = grouped(keys, zip(numbers, anchors, strict=True))
    found = from_tuples(names, list(groups), bit, list(map(Places.at, groups.values())), True)
    return replace(found, offsets=offsets)


def anchored(frame: Frame) -> Frame:
    """With the places at the first of the positions, so that equal rows are written alike."""
    if not frame.offsets or not any(steps := frame.columns[min(frame.offsets)]):
        return frame
    moved = [own.moved(n) if n else own for own, n in zip(frame.bits, steps, strict=True)]
    return replace(_less(frame, frame.offsets, steps), bits=moved, unique=False)


def _less(frame: Frame, names: Collection[Hashable], steps: Sequence[Any]) -> Frame:
    less = {n: [a - b for a, b in zip(frame.columns[n], steps, strict=True)] for n in names}
    return replace(frame, columns={**frame.columns, **less})


def neighbours(
    left: Frame, right: Frame, tests: Sequence[Comparison], deadline: Deadline
) -> Frame | None:
    """The join of two such frames, unless nothing bounds the distance between their places.

    That takes a position that they share, or `tests` that the rows will have to pass.
    """
    fixed, moving = left.offsets or frozenset(), right.offsets or frozenset()
    left, right, shared, offsets = distinct(left), distinct(right), fixed & moving, fixed | moving
    common = [name for name in left.columns if name in right.columns and name not in shared]
    lefts, rights = pairs(left, right, common)
    if len(lefts) > FEW_PAIRS:
        return None
    own_rows, other_rows = (
        [dict(zip(side.columns, row, strict=True)) for row in side.tuples(side.columns)]
        for side in (left, right)
    )
    names = list({**left.columns, **right.columns})
    rows: list[list[Value]] = []
    bits, size = [], 0
    for own, other in zip(lefts, rights, strict=True):
        deadline.remaining()
        one: dict[Any, Any] = own_rows[own]
        two: dict[Any, Any] = other_rows[other]
        gaps = [one[name] - two[name] for name in shared]
        bounds = (max(gaps), min(gaps)) if gaps else reach(tests, one | two, offsets, moving)
        if bounds is None:
            return None
        for distance, places in left.bits[own].beside(right.bits[other], *bounds).items():
            row = two | {name: two[name] + distance for name in moving} | one
            rows.append([row[name] for name in names])
            bits.append(places)
            size += len(places)
        if len(rows) > MOST_ROWS or size > MOST_PLACES:
            raise NotSupported
    return replace(from_tuples(names, rows, left.bit, bits), offsets=offsets)
