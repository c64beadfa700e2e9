"""Keep a library file open between calls, until a writer wants it.

DuckDB shares one open file, and all that it has read of it, among a process's connections. So a
lease is only an idle connection. No one can write while it lasts.
"""

import threading
from contextlib import ExitStack, suppress
from pathlib import Path

from termrole.store import database

WATCH_SECONDS = 0.05


class Lease:
    """Holds the file from now until `end` is called, or a writer waits for it."""

    def __init__(self, path: Path) -> None:
        self._path, self._identity = path, _identity(path)
        self._ended, self._open = threading.Event(), ExitStack()
        self._open.enter_context(database.reading(path))
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    @property
    def is_valid(self) -> bool:
        """Whether it still holds the file, and no other file has been moved into its place."""
        return not self._ended.is_set() and _identity(self._path) == self._identity

    def end(self) -> None:
        """Let the file go. Calls that are under way keep their own connections."""
        self._ended.set()
        self._watcher.join()

    def _watch(self) -> None:
        with self._open:
            while not self._ended.wait(WATCH_SECONDS):
                if database.writer_is_waiting(self._path):
                    self._ended.set()


def _identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        return (status := path.stat()).st_ino, status.st_mtime_ns
    return None
