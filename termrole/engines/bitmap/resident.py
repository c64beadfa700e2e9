"""What an open library keeps in memory of its tables, within a budget."""

import os
import threading
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from termrole.errors import InputError
from termrole.logic.limits import Deadline

BUDGET_GB = 3
MANY_CALLS = 4  # more than a command makes
PATIENCE = 2  # from then on, so many look-ups in the file, and a table is read whole
ONE_CALL_PATIENCE = 40  # the same, before then

Item = TypeVar("Item")


class Resident:
    """Nothing is evicted. Once the budget is spent, whatever else is needed is read from the file.

    Threads may share it. Only copies of what the file holds are kept, and never an answer.
    """

    def __init__(self, budget: int | None = None) -> None:
        self.lasting = False  # whether it has served so many calls that more are likely
        self._calls = 0
        self.free = _budget() if budget is None else budget
        self._items: dict[Hashable, Any] = {}
        self._requests: Counter[Hashable] = Counter()
        self._tried: set[Hashable] = set()
        self._lock = threading.Lock()

    def begin_call(self) -> None:
        with self._lock:
            self._calls += 1
            if self._calls == MANY_CALLS:
                self.lasting = True
                self._requests.clear()

    def kept(
        self, key: Hashable, read: Callable[[], Item], size: Callable[[Item], int] = lambda _: 1
    ) -> Item:
        """Something that has to be read whole in any case."""
        if key in self._items:
            item: Item = self._items[key]
            return item
        self._admit(key, item := read(), size(item))
        return item

    def earned(
        self,
        key: Hashable,
        read: Callable[[int], tuple[Item, int] | None],
        deadline: Deadline,
        at_once: bool = False,
    ) -> Item | None:
        """Something that is worth reading whole only when it is often looked up; until then, None.

        `read` is told how many bytes are free, and gives the thing and its bytes if it fits.
        """
        if (item := self._items.get(key)) is not None or not self.free:
            return item
        patience = ONE_CALL_PATIENCE if not self.lasting else 1 if at_once else PATIENCE
        with self._lock:
            self._requests[key] += 1
            if key in self._tried or self._requests[key] < patience or _is_short(deadline):
                return None
            self._tried.add(key)  # other threads go on using the file meanwhile
        try:
            found = read(self.free)
        except BaseException:
            self._tried.discard(key)
            raise
        if found:
            self._admit(key, *found)
        return found[0] if found else None

    def _admit(self, key: Hashable, item: object, size: int) -> None:
        with self._lock:
            if size <= self.free and key not in self._items:
                self._items[key] = item
                self.free -= size


def _is_short(deadline: Deadline) -> bool:
    """Half of a call's time is left to its own work."""
    return (deadline.remaining() or deadline.seconds) < deadline.seconds / 2


def _budget() -> int:
    given = os.environ.get("TERMROLE_KEEP_GB") or BUDGET_GB
    try:
        return max(0, int(float(given) * (1 << 30)))
    except (ValueError, OverflowError):
        raise InputError(f'TERMROLE_KEEP_GB is a number of gigabytes, found "{given}"') from None
