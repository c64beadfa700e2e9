"""Read the index of a relation of documents, fields, positions and words.

Each segment has a sorted vocabulary, and its places in order of field and then word. So a word's
places in a field are one stretch of them, and so are those of all the words that start alike.
"""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from termrole.engines.bitmap import numbering
from termrole.engines.bitmap.exchange import Exchange, Positional
from termrole.engines.bitmap.frames import Frame
from termrole.engines.bitmap.places import Array, Places
from termrole_loader.values import Constant, Value

HEAD = 20  # the bytes of a word that are searched for; a longer word is also kept whole
PAGE_BITS, SEGMENT_PAGE_BITS = 11, 24  # places are read by pages, numbered across the segments
PAGES_AT_ONCE = 2_000

Numbers = NDArray[Any]


@dataclass(frozen=True)
class Vocabulary:
    """One segment's. `starts` has a row a field: where each word's places start, then the end."""

    segment: int
    fields: list[Constant]
    heads: NDArray[np.bytes_]
    long_words: dict[int, str]
    starts: Numbers

    def word(self, number: int) -> str:
        return self.long_words.get(number) or self.heads[number].decode()

    def ranges(self, words: Sequence[str], heads: NDArray[np.bytes_]) -> tuple[Numbers, Numbers]:
        """For each word, the range of the vocabulary that is that word: one entry, or none."""
        firsts, ends = self.heads.searchsorted(heads), self.heads.searchsorted(heads, "right")
        for index in (np.strings.str_len(heads) == HEAD).nonzero()[0]:
            search = (range(len(self.heads)), words[index], firsts[index], ends[index])
            firsts[index] = bisect_left(*search, key=self.word)
            ends[index] = bisect_right(*search, key=self.word)
        return firsts, ends

    def starting(self, start: str) -> list[str]:
        """At least the words that start so."""
        head = start.encode()[: HEAD - 1]
        first, end = self.heads.searchsorted(np.array([head, head + b"\xff"], self.heads.dtype))
        words = b"\n".join(self.heads[first:end].tolist()).decode(errors="replace").split("\n")
        for number in self.long_words.keys() & range(first, end):
            words[number - first] = self.long_words[number]
        return words if first < end else []


class WordIndex:
    """The index as one run sees it."""

    def __init__(self, relation: Positional, exchange: Exchange) -> None:
        self._relation, self._exchange = relation, exchange
        self._vocabularies = exchange.resident.kept(relation, self._read_vocabularies, _bytes_of)

    def starting(self, start: str) -> set[str]:
        """At least the words that start so. Some may be only in documents that are gone."""
        return {word for own in self._vocabularies for word in own.starting(start)}

    def frame(self, wanted: Collection[Value], segments: Collection[int] | None = None) -> Frame:
        """A row for each of some words in each field that has it, in some segments or in all."""
        words = sorted(word for word in wanted if isinstance(word, str) and "\0" not in word)
        heads = np.array([word.encode() for word in words], f"S{HEAD}")
        chosen = [v for v in self._vocabularies if segments is None or v.segment in segments]
        fields = sorted({field for own in chosen for field in own.fields}, key=str)
        bounds = np.zeros((2, len(fields), len(words), len(chosen)), np.int64)
        for index, own in enumerate(chosen):
            rows = list(map(fields.index, own.fields))
            for side, numbers in zip(bounds, own.ranges(words, heads), strict=True):
                side[rows, :, index] = own.starts[:, numbers]
        starts, ends = bounds.reshape(2, len(fields) * len(words), len(chosen))
        sizes = (ends - starts).sum(axis=1)
        listing = self._listing(chosen, starts, ends)
        entries = sizes.nonzero()[0].tolist()
        columns: dict[int, Sequence[Value]] = {
            1: [fields[entry // len(words)] for entry in entries],
            2: [0] * len(entries),
            3: [words[entry % len(words)] for entry in entries],
        }
        pairs = zip(entries, sizes[entries].tolist(), strict=True)
        sets = [Places(((listing, entry),), size) for entry, size in pairs]
        return Frame(len(entries), columns, 0, sets, True, frozenset([2]))

    def _listing(self, chosen: Sequence[Vocabulary], starts: Numbers, ends: Numbers) -> "_Listing":
        """Of a segment that is not resident, only the pages of the stretches are read.

        The pages are laid end to end, and the stretches are moved with them.
        """
        resident, deadline = self._exchange.resident, self._exchange.sql.deadline
        found = [
            resident.earned((self._relation, v.segment), partial(self._read_whole, v), deadline)
            for v in chosen
        ]
        unread = [index for index, places in enumerate(found) if places is None]
        firsts = np.array([chosen[index].segment << SEGMENT_PAGE_BITS for index in unread], int)
        lows, highs = (bounds[:, unread] + (firsts << PAGE_BITS) for bounds in (starts, ends))
        pages = _pages_of(lows[lows < highs], highs[lows < highs])
        starts[:, unread] = _among_pages(lows, pages)
        ends[:, unread] = starts[:, unread] + highs - lows
        read = self._read_pages(pages)
        bases = (own.segment << numbering.SEGMENT_BITS for own in chosen)
        places = (read if own is None else own for own in found)
        return _Listing(list(zip(bases, places, strict=True)), starts, ends)

    def _read_pages(self, pages: Numbers) -> Array:
        places = np.empty(len(pages) << PAGE_BITS, np.uint32)
        for at in range(0, len(pages), PAGES_AT_ONCE):
            listed = ", ".join(map(str, pages[at : at + PAGES_AT_ONCE].tolist()))
            spot = f"(page << {PAGE_BITS}) + ordinal % {1 << PAGE_BITS} AS spot"
            rows = self._select(f"{spot}, place", f"page IN ({listed})")
            places[_among_pages(rows["spot"], pages)] = rows["place"]
        return places

    def _read_whole(self, own: Vocabulary, free: int) -> tuple[Array, int] | None:
        if (places := np.empty(own.starts[-1, -1], np.uint32)).nbytes > free:
            return None
        rows = self._select("ordinal, place", f"segment = {own.segment}")
        places[rows["ordinal"]] = rows["place"]
        return places, places.nbytes

    def _select(self, columns: str, condition: str) -> dict[str, Any]:
        sql = f"SELECT {columns} FROM {self._relation.places} WHERE {condition}"
        return self._exchange.sql.connection.execute(sql).fetchnumpy()

    def _read_vocabularies(self) -> list[Vocabulary]:
        sql = f"SELECT segment, fields, heads, long_words, starts FROM {self._relation.words}"
        return [
            Vocabulary(
                segment,
                list(map(Constant, fields)),
                np.frombuffer(heads, f"S{HEAD}"),
                dict(json.loads(long_words)),
                np.frombuffer(starts, "<u4").reshape(len(fields), -1),
            )
            for segment, fields, heads, long_words, starts in self._exchange.sql.connection.execute(
                sql
            ).fetchall()
        ]


class _Listing:
    """An entry is a word in a field. The bounds have a row an entry, and a column a segment."""

    def __init__(self, places: list[tuple[int, Array]], starts: Numbers, ends: Numbers) -> None:
        self._places, self._starts, self._ends = places, starts, ends

    def runs(self, entries: Collection[int]) -> Iterator[tuple[int, Array]]:
        ordered = sorted(entries)
        starts, ends = self._starts[ordered], self._ends[ordered]
        if ordered[1:]:  # stretches that follow one another are taken as one
            breaks = (starts[1:] != ends[:-1]).any(axis=1)
            starts, ends = starts[np.append(True, breaks)], ends[np.append(breaks, True)]
        for own_starts, own_ends in zip(starts.tolist(), ends.tolist(), strict=True):
            for (base, places), start, end in zip(self._places, own_starts, own_ends, strict=True):
                if start < end:
                    yield base, places[start:end]


def _pages_of(starts: Numbers, ends: Numbers) -> Numbers:
    """The numbers of the pages that some stretches lie in, in order."""
    spans = zip((starts >> PAGE_BITS).tolist(), (ends - 1 >> PAGE_BITS).tolist(), strict=True)
    return np.array(sorted({page for first, last in spans for page in range(first, last + 1)}), int)


def _among_pages(spots: Numbers, pages: Numbers) -> Numbers:
    """Where some spots of the whole index lie, when only these pages are laid end to end."""
    moved: Numbers = pages.searchsorted(spots >> PAGE_BITS) << PAGE_BITS
    moved += spots & (1 << PAGE_BITS) - 1
    return moved


def _bytes_of(vocabularies: list[Vocabulary]) -> int:
    return sum(v.heads.nbytes + v.starts.nbytes + 200 * len(v.long_words) for v in vocabularies)
