"""Text cut into numbered pages, each under a running head."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import count, islice, zip_longest

from rich.cells import cell_len, set_cell_size

BODY_LINES = 57  # which the head, a blank line under it and another at the foot bring to 60
COLUMN_LINES = 125
GUTTER = 4

Block = tuple[str, list[str]]  # a heading, and the lines under it


def headed_pages(title: str, width: int, blocks: Iterable[Block]) -> Iterator[str]:
    """A heading never ends a page, and is repeated where its lines run on to the next."""
    number, room = 1, BODY_LINES
    yield _head(title, width, number)
    for heading, lines in blocks:
        done = 0
        while done < len(lines):
            if room < 2:
                number += 1
                yield "\n" * (room + 1) + _head(title, width, number)
                room = BODY_LINES
            part = lines[done : done + room - 1]
            yield f"{heading} (CONTINUED)\n" if done else f"{heading}\n"
            yield from part
            done, room = done + len(part), room - 1 - len(part)


def two_columns(title: str, lines: Iterable[str]) -> Iterator[str]:
    """Read down the left column and then the right. The last page's columns are of one length."""
    rest = (line.rstrip("\n") for line in lines)
    for number in count(1):
        if not (page := list(islice(rest, 2 * COLUMN_LINES))):
            return
        half, width = (len(page) + 1) // 2, max(map(cell_len, page)) + GUTTER
        yield ("\n" if number > 1 else "") + _head(title, 2 * width - GUTTER, number)
        for left, right in zip_longest(page[:half], page[half:], fillvalue=""):
            yield (set_cell_size(left, width) + right).rstrip() + "\n"


def _head(title: str, width: int, number: int) -> str:
    day, page = f"DATE {date.today():%m-%d-%y}", f"PAGE {number}"
    return f"{day} {title.upper().center(width - len(day) - len(page) - 2)} {page}\n\n"
