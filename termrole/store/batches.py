"""Records as Arrow batches, one a predicate, with the string work that goes with their facts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any

import pyarrow as pa

from termrole.engines.sql_columns import to_column
from termrole.engines.sql_values import sql_type
from termrole_loader.records import Record
from termrole_loader.schema import CLIPPED, FOLDED, INPUTS, SHARED
from termrole_loader.strings import fold, words
from termrole_loader.values import Kind, Row, Value

RECORDS, WORDS = "records", "word"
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

_ROW = itemgetter(2)


def batched(records: Iterable[Record]) -> Iterator[Batches]:
    """Facts have columns c0, c1, ..., then their record's number in the batch, and their line."""
    held: list[Record] = []
    facts: defaultdict[str, list[Fact]] = defaultdict(list)
    count = characters = 0
    for record in records:
        number, texts = len(held), len(facts["text"])
        held.append(record)
        for name, line, row in record.facts:
            facts[name].append((number, line, row))
        count += len(record.facts) + 1
        characters += sum(len(str(row[2])) for _, _, row in facts["text"][texts:])
        if count >= BATCH_FACTS or characters >= BATCH_CHARACTERS:
            yield _batches(held, facts)
            held, facts, count, characters = [], defaultdict(list), 0, 0
    if held:
        yield _batches(held, facts)


def _batches(records: Sequence[Record], facts: defaultdict[str, list[Fact]]) -> Batches:
    fields = ("key", "line", "version", "cancels", "wording", "sweeps")
    columns = {field: list(map(attrgetter(field), records)) for field in fields}
    columns |= {"digest": list(map(_digest, records)), "number": list(range(len(records)))}
    found = {RECORDS: pa.record_batch(columns)}

    def values(name: str, position: int) -> set[Value]:
        return set(map(itemgetter(position), map(_ROW, facts.get(name, ()))))

    names = set().union(*(values(name, i) for name, at in FOLDED.items() for i in at))
    facts["folded"] = [(0, 0, (name, fold(name))) for name in names if isinstance(name, str)]
    for (name, position), width in CLIPPED.items():
        texts = map(str, values(name, position))
        facts["clipped"] += [(0, 0, (t, width, fold(t[:width]))) for t in texts if len(t) > width]
    facts[WORDS] = list(_worded(facts["text"]))
    for name, stated in facts.items():
        if name in SHARED:
            stated = [(0, 0, row) for row in set(map(_ROW, stated))]
        if stated:
            numbers, lines, rows = zip(*stated, strict=True)
            arrays = enumerate(map(_array, zip(*rows, strict=True), INPUTS[name]))
            places = {"number": pa.array(numbers, pa.int64()), "line": pa.array(lines, pa.int64())}
            found[name] = pa.record_batch({f"c{i}": array for i, array in arrays} | places)
    return found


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
