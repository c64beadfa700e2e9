"""The records of a job's files, kept on disk, and the sort that stands for the machine's."""

import heapq
import marshal
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby, islice
from pathlib import Path
from typing import Any

from termrole.engines.tape.passes import File, Positions, Sorting
from termrole.logic.limits import Deadline

#: A record's kind, and then its fields in `arithmetic.encode`'s text, which sorts as codes do.
Record = tuple[Any, ...]
BLOCK, RUN = 500, 100_000  # records that are written, and sorted, at a time


class Rack:
    """Each file can only be added to, or read from its start."""

    def __init__(self, folder: Path, deadline: Deadline) -> None:
        self._folder, self.deadline, self._numbers = folder, deadline, count()
        self._paths: dict[File, Path] = {}
        self.counts: dict[File, Counter[int]] = {}  # of each kind of record

    def erase(self, file: File) -> None:
        """Start a file afresh."""
        self._paths[file], self.counts[file] = self._blank(), Counter()

    def append(self, file: File, records: Iterable[Record]) -> None:
        self._write(self._paths[file], records, self.counts[file])

    def read(self, file: File) -> Iterator[Record]:
        return self._read(self._paths[file])

    def reel(self, file: File) -> object:
        """What tells one writing of a file from another."""
        return self._paths[file]

    def rename(self, file: File, new: File) -> None:
        """Let a file take the place of another of the same layout."""
        self._paths[new], self.counts[new] = self._paths[file], self.counts[file]

    def sort(self, work: Sorting) -> None:
        """Carry out a sort or a collation."""
        records = (
            (work.output.kind(name), *record[1:])
            for name, parts in work.takes.items()
            for file, own in parts
            for kind in [file.kind(own)]
            for record in self.read(file)
            if record[0] == kind
        )
        self.file_in_order(work.output, records, [work.keys[name] for name in work.output.orders])

    def file_in_order(
        self, file: File, records: Iterable[Record], keys: Sequence[Positions]
    ) -> None:
        """Make a file of the records, without repeats, in order of each kind's key."""

        def key(record: Record) -> tuple[list[str], Record]:
            return [record[1 + position] for position in keys[record[0]]], record

        runs, rest = [], iter(records)
        while run := sorted(islice(rest, RUN), key=key):
            runs.append(self._blank())
            self._write(runs[-1], run, Counter())
        self.erase(file)
        merged = heapq.merge(*map(self._read, runs), key=key)
        self.append(file, (record for record, _ in groupby(merged)))
        for path in runs:
            path.unlink()

    def _blank(self) -> Path:
        (path := self._folder / str(next(self._numbers))).touch()
        return path

    def _write(self, path: Path, records: Iterable[Record], counts: Counter[int]) -> None:
        rest = iter(records)
        with path.open("ab") as reel:
            while block := list(islice(rest, BLOCK)):
                self.deadline.remaining()
                counts.update(record[0] for record in block)
                data = marshal.dumps(block)
                reel.write(len(data).to_bytes(8) + data)

    def _read(self, path: Path) -> Iterator[Record]:
        with path.open("rb") as reel:
            while size := int.from_bytes(reel.read(8)):
                self.deadline.remaining()
                yield from marshal.loads(reel.read(size))
