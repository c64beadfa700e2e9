"""The one place where a library is opened."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from termrole.logic.limits import Deadline
from termrole.reasoner.reasoner import Memory, Reasoner
from termrole.store import database
from termrole.store.catalog import Catalog
from termrole.store.lease import Lease

YIELD_SECONDS = 5  # after this, a waiting writer must be held up by some other reader
QUIET_SECONDS = 60  # changes come in runs, as ratings do, and each would waste what had been read


class LibraryFile:
    """Each use opens the file and lets it go, unless the file is being held."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._holders, self._lock = 0, threading.RLock()
        self._lease: Lease | None = None
        self._memory = Memory()
        self._quiet_from = 0.0

    @property
    def exists(self) -> bool:
        """Whether the file is there and is not empty."""
        return self.path.is_file() and bool(self.path.stat().st_size)

    def hold(self) -> None:
        """From the next reading on, keep the file open and remember what has been read of it."""
        with self._lock:
            self._holders += 1

    def release(self) -> None:
        """Undo one `hold`."""
        with self._lock:
            self._holders -= 1
            if not self._holders:
                self._let_go()

    @contextmanager
    def reading(self, time_limit: float | None = None) -> Iterator[Reasoner]:
        """A reasoner whose work stops after so many seconds."""
        if self._holders and database.writer_is_waiting(self.path):
            self._let_go()
            database.wait_for_writers(self.path, YIELD_SECONDS)
        elif (lease := self._lease) and not lease.is_valid:
            self._let_go()
        with database.reading(self.path, check=False) as connection:
            memory = self._remembered()
            if time.monotonic() >= self._quiet_from:
                memory.resident.begin_call()
            memory.resident.kept("format", lambda: database.require_format(connection, self.path))
            yield Reasoner(Catalog(connection, memory.resident), Deadline(time_limit), memory)

    @contextmanager
    def writing(self, create: bool = False) -> Iterator[Reasoner]:
        """One transaction. Only with `create` is a missing library made."""
        self._let_go()
        if not create:
            with database.reading(self.path):
                pass
        with database.writing(self.path) as connection:
            yield Reasoner(Catalog(connection), Deadline(), None)

    @contextmanager
    def copied(self) -> Iterator["LibraryFile"]:
        """A temporary copy, to try a load on."""
        with database.copied(self.path) as copy:
            yield LibraryFile(copy)

    def _remembered(self) -> Memory:
        """The caller has the file open, so nothing can be written before a new lease begins."""
        with self._lock:
            if self._lease and self._lease.is_valid:
                return self._memory
            self._let_go()
            if not self._holders:
                return Memory()
            self._lease, self._memory = Lease(self.path), Memory()
            return self._memory

    def _let_go(self) -> None:
        with self._lock:
            if self._lease:
                self._lease.end()
                self._quiet_from = time.monotonic() + QUIET_SECONDS * bool(self._holders)
            self._lease, self._memory = None, Memory()
