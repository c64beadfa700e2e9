"""Hold a file's facts on disk, as Arrow batches, until the library can be locked."""

import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from typing import IO, Any

import pyarrow as pa

from termrole.store.batches import RECORDS, Batches


class Stage:
    """Each batch comes with the number of the file's lines that its own do not count."""

    def __init__(self, parts: Iterable[tuple[Batches, int]], cleanup: ExitStack) -> None:
        self.count = 0
        self._cleanup = cleanup
        self._files: dict[str, IO[bytes]] = {}
        self._writers: dict[str, Any] = {}
        for batches, lines_before in parts:
            for name, batch in batches.items():
                self._write(
                    name, _shifted(_shifted(batch, "number", self.count), "line", lines_before)
                )
            self.count += len(batches[RECORDS])
        for writer in self._writers.values():
            writer.close()

    @property
    def predicates(self) -> list[str]:
        """The names under which facts have been staged."""
        return [name for name in self._files if name != RECORDS]

    def batches(self, name: str) -> Any:
        """An Arrow reader over the batches staged under a name, from the first."""
        self._files[name].seek(0)
        return pa.ipc.open_stream(self._files[name])

    def _write(self, name: str, batch: Any) -> None:
        if name not in self._writers:
            self._files[name] = file = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            self._writers[name] = pa.ipc.new_stream(file, batch.schema)
        self._writers[name].write_batch(batch)


def _shifted(batch: Any, column: str, by: int) -> Any:
    if not by:
        return batch
    from pyarrow.compute import add

    return batch.set_column(batch.schema.get_field_index(column), column, add(batch[column], by))
