"""Records as Arrow batches, one a predicate, with the string work that goes with their facts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any

import pyarrow as pa

from termrole.engines.sql.columns import to_column
from termrole.engines.sql.values import sql_type
from termrole_loader.records import Record
from termrole_loader.schema import CLIPPED, FOLDED, INPUTS, SHARED
from termrole_loader.text.strings import fold, words
from termrole_loader.values import Kind, Row, Value

RECORDS, WORDS = "records", "word"
DETAILS = ("key", "line", "version", "cancels", "wording", "sweeps")  # of a record
BATCH_FACTS = 50_000
BATCH_CHARACTERS = 2_000_000
TEXT_GAP = 100  # word positions left between two texts of a field, so that no phrase spans them

#: A batch of `word` has a row for each text, which this turns into a row for each word.
EACH_WORD = """(
    SELECT c0, c1, CAST(c2 + generate_subscripts(words, 1) AS INTEGER) AS c2, unnest(words) AS c3,
           number, line
    FROM (SELECT *, string_split(c3, ' ') AS words FROM staged))"""

Fact = tuple[int, int, Row]  # record number, line, arguments
Batches = dict[str, Any]

_ROW, _DETAILS = itemgetter(2), attrgetter(*DETAILS)


def batched(records: Iterable[Record]) -> Iterator[Batches]:
    """Facts have columns c0, c1, ..., then their record's number in the batch, and their line."""
    held: list[tuple[object, ...]] = []
    facts: defaultdict[str, list[Fact]] = defaultdict(list)
    count = characters = 0
    for record in records:
        number, texts = len(held), len(facts["text"])
        held.append((*_DETAILS(record), _digest(record), number))
        for name, line, row in record.facts:
            facts[name].append((number, line, row))
        count += len(record.facts) + 1
        characters += sum(len(str(row[2])) for _, _, row in facts["text"][texts:])
        if count >= BATCH_FACTS or characters >= BATCH_CHARACTERS:
            yield _batches(held, facts)
            held, facts, count, characters = [], defaultdict(list), 0, 0
    if held:
        yield _batches(held, facts)


def _batches(records: Sequence[tuple[object, ...]], facts: dict[str, list[Fact]]) -> Batches:
    details = zip((*DETAILS, "digest", "number"), zip(*records, strict=True), strict=True)
    found, names = {RECORDS: pa.record_batch(dict(details))}, set[Value]()
    clipped: list[Row] = []
    for name, stated in (facts | {WORDS: list(_worded(facts["text"]))}).items():
        if name in SHARED:
            stated = _unplaced(map(_ROW, stated))
        if stated:
            found[name], columns = _batch(name, stated)
            names.update(*(columns[position] for position in FOLDED.get(name, ())))
            for (other, position), width in CLIPPED.items():
                texts = map(str, set(columns[position]) if other == name else ())
                clipped += (
                    (text, width, fold(text[:width])) for text in texts if len(text) > width
                )
    folded: list[Row] = [(name, fold(name)) for name in names if isinstance(name, str)]
    for name, rows in (("folded", folded), ("clipped", clipped)):
        if rows:
            found[name], _ = _batch(name, _unplaced(rows))
    return found


def _unplaced(rows: Iterable[Row]) -> list[Fact]:
    return [(0, 0, row) for row in set(rows)]


def _batch(name: str, facts: Sequence[Fact]) -> tuple[Any, list[Row]]:
    """The batch, and its columns of values."""
    numbers, lines, rows = zip(*facts, strict=True)
    columns = list(zip(*rows, strict=True))
    arrays = {f"c{index}": array for index, array in enumerate(map(_array, columns, INPUTS[name]))}
    places = {"number": pa.array(numbers, pa.int64()), "line": pa.array(lines, pa.int64())}
    return pa.record_batch(arrays | places), columns


def _worded(texts: Iterable[Fact]) -> Iterator[Fact]:
    """For each text, the position before its first word, and its words with blanks between."""
    ends: dict[tuple[int, Value], int] = {}
    for number, line, (document, field, text) in texts:
        found, start = words(str(text)), ends.get((number, field), -TEXT_GAP) + TEXT_GAP
        ends[number, field] = start + len(found)
        if found:
            yield number, line, (document, field, start, " ".join(found))


def _digest(record: Record) -> bytes:
    """Of what a record says, wherever in a file it says it."""
    values = chain.from_iterable(map(_ROW, record.facts))
    said = "\0".join([value if type(value) is str else str(value) for value in values])
    return blake2b(said.encode(), digest_size=8).digest()


def _array(values: Sequence[Value], kind: Kind) -> Any:
    return pa.array(
        to_column(values, kind), pa.int32() if sql_type(kind) == "INTEGER" else pa.string()
    )
