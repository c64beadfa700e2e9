"""Interrupt DuckDB's statements when their time is up."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

ROUND_SECONDS = 0.05  # an interrupt between two statements is lost, so it is sent every round
IDLE_ROUNDS = 100


class Watchman:
    """One thread for all the work of a process. It ends when there has been none for a while."""

    def __init__(self) -> None:
        self._watched: dict[object, tuple[float, Callable[[], object]]] = {}
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    @contextmanager
    def watching(self, seconds: float, interrupt: Callable[[], object]) -> Iterator[None]:
        """After so many seconds, `interrupt` is called until the context ends."""
        with self._lock:
            self._watched[token := object()] = time.monotonic() + seconds, interrupt
            if not (self._thread and self._thread.is_alive()):  # a fork keeps no thread
                self._thread = threading.Thread(target=self._rounds, daemon=True)
                self._thread.start()
        try:
            yield
        finally:
            with self._lock:
                del self._watched[token]

    def _rounds(self) -> None:
        idle = 0
        while True:
            time.sleep(ROUND_SECONDS)
            with self._lock:
                if (idle := 0 if self._watched else idle + 1) > IDLE_ROUNDS:
                    self._thread = None
                    return
                for end, interrupt in self._watched.values():
                    if time.monotonic() >= end:
                        interrupt()
