"""Results to stdout, everything else to stderr, with no control characters from anyone's data."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import repeat

CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
MOST_WARNINGS = 50


def harmless(text: str) -> str:
    """The text with a replacement mark for each character that could control a terminal."""
    return CONTROL.sub("\ufffd", text)


def say(text: object = "", end: str = "\n") -> None:
    """Write a result to stdout."""
    sys.stdout.write(harmless(str(text)) + end)


def say_json(value: object) -> None:
    """Write a value to stdout as JSON, with control characters escaped."""
    text = json.dumps(value, ensure_ascii=False, indent=2, default=str)
    sys.stdout.write(CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text) + "\n")


def say_table(rows: Sequence[Sequence[object]]) -> None:
    """Write rows to stdout, in columns that line up."""
    columns = [list(map(str, column)) for column in zip(*rows, strict=True)]
    padded = [map(str.ljust, cells, repeat(max(map(len, cells)))) for cells in columns]
    if rows:
        say("\n".join(map(str.rstrip, map("  ".join, zip(*padded, strict=True)))))


def tell(text: object) -> None:
    """Write a message to stderr."""
    with suppress(OSError):  # keeps the two streams in order, unless stdout is what has failed
        sys.stdout.flush()
    print(harmless(str(text)), file=sys.stderr)


def warn(warnings: Iterable[object]) -> None:
    """Write warnings to stderr. Past `MOST_WARNINGS`, only say how many more there are."""
    listed = list(warnings)
    for warning in listed[:MOST_WARNINGS]:
        tell(f"warning: {warning}")
    if len(listed) > MOST_WARNINGS:
        tell(f"and {len(listed) - MOST_WARNINGS:,} more warnings")


@contextmanager
def progress_bars() -> Iterator[Callable[[str, float], None]]:
    """A bar a task, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda task, share: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
    tasks: dict[str, TaskID] = {}
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def advance(task: str, share: float) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(harmless(task), total=1)
            bars.update(tasks[task], completed=share)

        yield advance
