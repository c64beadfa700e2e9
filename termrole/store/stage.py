"""Hold a file's facts on disk, as Arrow batches, until the library can be locked."""

import os
from collections.abc import Collection, Iterable, Iterator
from typing import IO, Any

import pyarrow as pa

from termrole.store.batches import BATCH_FACTS, RECORDS, Batches


class Stage:
    """Each batch comes with the number of the file's lines that its own do not count.

    All the stages of a load add to one `spool`, as a process may have only so many files open.
    """

    def __init__(self, parts: Iterable[tuple[Batches, int]], spool: IO[bytes]) -> None:
        self.count = 0
        self._spool = spool
        self._schemas: dict[str, Any] = {}
        self._places: dict[str, list[tuple[int, int]]] = {}  # of each batch, its start and size
        for batches, lines_before in parts:
            for name, batch in batches.items():
                self._write(
                    name, _shifted(_shifted(batch, "number", self.count), "line", lines_before)
                )
            self.count += len(batches[RECORDS])
        spool.flush()

    @property
    def predicates(self) -> list[str]:
        """The names under which facts have been staged."""
        return [name for name in self._places if name != RECORDS]

    def batches(self, name: str, without: Collection[int] = ()) -> Any:
        """An Arrow reader over what is staged under a name, less the records of some numbers."""
        found = self._read(name)
        if unwanted := set(without):
            wanted = pa.array([number not in unwanted for number in range(self.count)])
            found = (batch.filter(wanted.take(batch["number"])) for batch in found)
        return pa.RecordBatchReader.from_batches(self._schemas[name], found)

    def _write(self, name: str, batch: Any) -> None:
        self._schemas.setdefault(name, batch.schema)
        start = self._spool.seek(0, os.SEEK_END)
        self._places.setdefault(name, []).append((start, self._spool.write(batch.serialize())))

    def _read(self, name: str) -> Iterator[Any]:
        for start, size in self._places[name]:
            self._spool.seek(start)
            yield pa.ipc.read_record_batch(self._spool.read(size), self._schemas[name])


def as_stream(table: Any) -> Any:
    """An Arrow reader that lets go of the table once it has been read."""
    return pa.RecordBatchReader.from_batches(table.schema, iter(table.to_batches(BATCH_FACTS)))


def _shifted(batch: Any, column: str, by: int) -> Any:
    if not by:
        return batch
    from pyarrow.compute import add

    return batch.set_column(batch.schema.get_field_index(column), column, add(batch[column], by))
