"""Aggregates. Where the bitmap's column is a key, sums and counts are bit-sliced."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from pyroaring import BitMap

from termrole.engines.bitmap.frames import Frame, NotSupported, from_tuples, grouped, union
from termrole.logic import arithmetic
from termrole.logic.syntax import Variable
from termrole_loader.values import Row, Value

Member = tuple[Row, BitMap]  # a tuple of the aggregate, and who has it


def totals(function: str, keys: Frame, members: Sequence[Frame], result: Variable) -> Frame:
    """A member's columns are those of the keys, and then its tuple's."""
    names = list(keys.columns)
    owners = [key for member in members for key in member.tuples(names)]
    tuples = [row for m in members for row in m.tuples(c for c in m.columns if c not in names)]
    if keys.bit is not None:
        having = zip(tuples, (bits for member in members for bits in member.bits), strict=True)
        groups, rows, bitmaps = grouped(owners, having), [], []
        for key, everyone in zip(keys.tuples(names), keys.bits, strict=True):
            own = groups.get(key, [])
            for total, bits in _split(function, everyone, _merged(own) if members[1:] else own):
                rows.append((*key, total))
                bitmaps.append(bits)
        return from_tuples([*names, result], rows, keys.bit, bitmaps)
    found: list[Value]
    if all(member.bit is None for member in members):
        plain = grouped(owners, tuples)
        found = [arithmetic.total(function, plain.get(key, ())) for key in keys.tuples(names)]
    elif len(members) == 1 and function == "count":
        sizes = grouped(owners, map(len, members[0].bits))
        found = [sum(sizes.get(key, ())) for key in keys.tuples(names)]
    else:
        raise NotSupported
    return Frame(keys.size, {**keys.columns, result: found}, unique=True)


def _merged(members: Sequence[Member]) -> list[Member]:
    groups = grouped((row for row, _ in members), (bits for _, bits in members))
    return [(row, union(bitmaps)) for row, bitmaps in groups.items()]


def _split(
    function: str, everyone: BitMap, members: Sequence[Member]
) -> Iterator[tuple[Value, BitMap]]:
    """Each total that occurs, and who has it."""
    if function in ("min", "max"):
        weighted = [(row[0], bits) for row, bits in members if row]
        weighted.sort(key=lambda pair: arithmetic.encode(pair[0]), reverse=function == "max")
        for weight, bits in [*weighted, (arithmetic.total(function, ()), everyone)]:
            if taken := bits & everyone:
                yield weight, taken
                everyone = everyone - taken
        return
    weights = repeat(1) if function == "count" else (row[0] if row else 0 for row, _ in members)
    slices: list[BitMap] = []
    least = 0
    for addend, (_, bits) in zip(weights, members, strict=False):
        if isinstance(addend, int) and addend > 0:
            _add(slices, addend, bits)
        elif isinstance(addend, int) and addend < 0 and function == "sum":
            least += addend  # taken from everyone, and given back to those who lack it
            _add(slices, -addend, everyone - bits)
    parts = [(least, everyone)]
    for place, ones in enumerate(slices):
        halves = (
            half
            for total, bits in parts
            for half in ((total, bits - ones), (total + (1 << place), bits & ones))
        )
        parts = [half for half in halves if half[1]] if ones else parts
    yield from ((arithmetic.wrap(total), bits) for total, bits in parts)


def _add(slices: list[BitMap], weight: int, bits: BitMap) -> None:
    """Slice n holds those whose sum so far has bit n set."""
    for start in range(weight.bit_length()):
        place, carry = start, bits if weight >> start & 1 else None
        while carry:
            slices += [BitMap()] * (place + 1 - len(slices))
            slices[place], carry = slices[place] ^ carry, slices[place] & carry
            place += 1
