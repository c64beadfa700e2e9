"""Hold a file's facts on disk, as Arrow batches, until the library can be locked."""

import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from functools import lru_cache
from hashlib import blake2b
from itertools import chain, repeat
from typing import IO, Any

import pyarrow as pa

from termrole.engines.sql_values import sql_type, to_cell
from termrole_loader.records import Record
from termrole_loader.schema import CLIPPED, FOLDED, INPUTS, SHARED
from termrole_loader.strings import fold, words
from termrole_loader.values import Kind, Row, Value

RECORDS = "records"
BATCH_FACTS = 50_000
BATCH_CHARACTERS = 2_000_000
TEXT_GAP = 100  # word positions left between two texts of a field, so that no phrase spans them

Fact = tuple[int, int, Row]  # record number, line, arguments


class Stage:
    """Facts have columns c0, c1, ..., then their record's number and their line."""

    def __init__(self, records: Iterable[Record], cleanup: ExitStack) -> None:
        self.count = 0
        self._cleanup = cleanup
        self._files: dict[str, IO[bytes]] = {}
        self._writers: dict[str, Any] = {}
        batch: list[Record] = []
        facts = characters = 0
        for record in records:
            batch.append(record)
            facts += len(record.facts) + 1
            characters += sum(len(str(row[2])) for name, _, row in record.facts if name == "text")
            if facts >= BATCH_FACTS or characters >= BATCH_CHARACTERS:
                self._write_batch(batch)
                batch, facts, characters = [], 0, 0
        if batch:
            self._write_batch(batch)
        for writer in self._writers.values():
            writer.close()

    @property
    def predicates(self) -> list[str]:
        return [name for name in self._files if name != RECORDS]

    def batches(self, name: str) -> Any:
        self._files[name].seek(0)
        return pa.ipc.open_stream(self._files[name])

    def _write_batch(self, records: Sequence[Record]) -> None:
        facts: defaultdict[str, list[Fact]] = defaultdict(list)
        for number, record in enumerate(records, self.count):
            for name, line, row in record.facts:
                facts[name].append((number, line, row))
        fields = ("key", "line", "version", "cancels", "wording", "sweeps")
        columns = {field: [getattr(record, field) for record in records] for field in fields}
        columns["digest"] = [_digest(record) for record in records]
        self._write(RECORDS, {"number": range(self.count, self.count + len(records)), **columns})
        self.count += len(records)
        names = {row[i] for n, at in FOLDED.items() for _, _, row in facts.get(n, ()) for i in at}
        facts["folded"] = [(0, 0, (name, fold(name))) for name in names if isinstance(name, str)]
        for (name, position), width in CLIPPED.items():
            texts = {str(row[position]) for _, _, row in facts.get(name, ())}
            facts["clipped"] += [
                (0, 0, (t, width, fold(t[:width]))) for t in texts if len(t) > width
            ]
        for name, stated in facts.items():
            if name in SHARED:
                stated = [(0, 0, row) for row in {row for _, _, row in stated}]
            if stated:
                numbers, lines, rows = zip(*stated, strict=True)
                self._write_facts(name, [*zip(*rows, strict=True)], numbers, lines)
        self._write_words(facts["text"])

    def _write_words(self, texts: Sequence[Fact]) -> None:
        split = [words(str(row[2])) for _, _, row in texts]
        ends: dict[tuple[int, Value], int] = {}
        positions: list[int] = []
        for (number, _, row), found in zip(texts, split, strict=True):
            start = ends.get((number, row[1]), -TEXT_GAP) + TEXT_GAP
            ends[number, row[1]] = start + len(found)
            positions += range(start + 1, start + len(found) + 1)
        if not positions:
            return
        lengths = map(len, split)
        owners = pa.array(chain.from_iterable(map(repeat, range(len(split)), lengths)), pa.int32())
        numbers, lines, rows = zip(*texts, strict=True)
        columns = {
            "c0": _array([row[0] for row in rows], Kind.STRING).take(owners),
            "c1": _array([row[1] for row in rows], Kind.CONSTANT).take(owners),
            "c2": _array(positions, Kind.NUMBER),
            "c3": _array(list(chain.from_iterable(split)), Kind.STRING),
            "number": pa.array(numbers).take(owners),
            "line": pa.array(lines).take(owners),
        }
        self._write("word", columns)

    def _write_facts(
        self, name: str, values: list[Row], numbers: Sequence[int], lines: Sequence[int]
    ) -> None:
        arrays = enumerate(map(_array, values, INPUTS[name]))
        self._write(
            name, {**{f"c{i}": array for i, array in arrays}, "number": numbers, "line": lines}
        )

    def _write(self, name: str, columns: dict[str, Any]) -> None:
        batch = pa.record_batch(columns)
        if name not in self._writers:
            self._files[name] = file = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            options = pa.ipc.IpcWriteOptions(compression="lz4")
            self._writers[name] = pa.ipc.new_stream(file, batch.schema, options=options)
        self._writers[name].write_batch(batch)


def _digest(record: Record) -> bytes:
    """Of what a record says, wherever in a file it says it."""
    said = "\0".join([str(value) for _, _, row in record.facts for value in row])
    return blake2b(said.encode(), digest_size=8).digest()


_cell = lru_cache(maxsize=1 << 16)(to_cell)


def _array(values: Sequence[Value], kind: Kind) -> Any:
    cells = values if kind in (Kind.NUMBER, Kind.STRING) else list(map(_cell, values, repeat(kind)))
    return pa.array(cells, pa.int32() if sql_type(kind) == "INTEGER" else pa.string())
