"""How long a question may run and how much memory it may take."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from termrole.errors import InputError, LimitError

DEFAULT_SECONDS = 30.0
MEMORY_BYTES = 4 << 30
RUNAWAY = "a rule that feeds itself new numbers, such as n(X+1) :- n(X), needs a bound"


class Deadline:
    """A time limit that starts when it is made. With no seconds given, it never runs out."""

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not seconds > 0:
            raise InputError("a time limit is a number of seconds above 0")
        self.seconds = math.inf if seconds is None else seconds
        self._end = time.monotonic() + self.seconds

    def remaining(self) -> float | None:
        """Seconds left, or None if there is no limit worth waiting for."""
        left = self._end - time.monotonic()
        if left <= 0:
            raise self.missed()
        return left if left < 1e6 else None

    @contextmanager
    def paused(self) -> Iterator[None]:
        """The time spent within does not count."""
        start = time.monotonic()
        try:
            yield
        finally:
            self._end += time.monotonic() - start

    def missed(self) -> LimitError:
        """The error to raise when the time has run out."""
        return LimitError(
            f"stopped at the time limit of {self.seconds:g} s. "
            f"Raise it with --time-limit, or look for runaway recursion: {RUNAWAY}"
        )


def out_of_memory() -> LimitError:
    """The error to raise when a question reaches the memory limit."""
    return LimitError(f"stopped at the memory limit of {MEMORY_BYTES >> 30} GB; {RUNAWAY}")
