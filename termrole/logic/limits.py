"""How long a question may run and how much memory it may take, and what to say when it stops."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from termrole.errors import InputError, LimitError

if TYPE_CHECKING:  # every command imports this module at its start
    from termrole.logic.plan import Stratum

DEFAULT_SECONDS = 30.0
MEMORY_BYTES = 4 << 30
SPILL_BYTES = 16 << 30  # of disk, for the tables that SQL cannot keep in memory
MORE_TIME = "To allow longer, raise --time-limit (the workbench takes it from `termrole serve`)"


class Deadline:
    """A time limit that starts when it is made. With no seconds given, it never runs out.

    It notes what is under way. An error leaves the notes as they are, for its message.
    """

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not seconds > 0:
            raise InputError("a time limit is a number of seconds above 0")
        self.seconds = math.inf if seconds is None else seconds
        self._end = time.monotonic() + self.seconds
        self._task = self._advice = ""
        self.strata: Sequence[Stratum] = ()  # the one under way, and then any that may wait for it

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

    @contextmanager
    def during(self, task: str, advice: str = "") -> Iterator[None]:
        """Name the work that is done within, such as "the proof", and say how to lessen it."""
        outer = self._task, self._advice
        self._task, self._advice, self.strata = task, advice, ()
        yield
        self._task, self._advice = outer

    def through(self, strata: Sequence["Stratum"]) -> Iterator["Stratum"]:
        """A plan's strata, for an engine to carry out in turn."""
        for index, stratum in enumerate(strata):
            self.begin(strata[index:])
            yield stratum
        self.strata = ()

    def begin(self, strata: Sequence["Stratum"]) -> None:
        """Note that the first of these strata is now under way."""
        self.remaining()  # so that it is not blamed for the one before it
        self.strata = strata

    def missed(self) -> LimitError:
        """The error to raise when the time has run out."""
        return self._stopped(f"time limit of {self.seconds:g} s", MORE_TIME)

    def out_of_memory(self) -> LimitError:
        """The error to raise when an engine has used all the memory that it may."""
        return self._stopped(f"memory limit of {MEMORY_BYTES >> 30} GB")

    def out_of_disk(self, folder: str) -> LimitError:
        """The error to raise when what does not fit in memory cannot be written to a folder."""
        remedy = f"With room in {folder}, SQL can put up to {SPILL_BYTES >> 30} GB more there"
        return self._stopped(f"memory limit of {MEMORY_BYTES >> 30} GB", remedy)

    def _stopped(self, limit: str, remedy: str = "") -> LimitError:
        from termrole.logic.blame import blame

        rules, advice = blame(self.strata) if self.strata else ("", "")
        work = [self._task and f"during {self._task}", rules and f"while running {rules}"]
        where = ", ".join(filter(None, work)) or "while preparing the rules or reading their rows"
        sentences = (f"stopped at the {limit} {where}", advice or self._advice, remedy)
        return LimitError(". ".join(filter(None, sentences)))
