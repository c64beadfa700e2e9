"""How alike two records' pages are, however each vendor writes them."""

import re
from typing import NamedTuple

PAGE = re.compile(r"[1-9][0-9]{0,11}")
#: An end with no start, as Ovid has made of "S12-9" and "965-71": "Suppl-9", "t-71".
LOST_START = re.compile(r"[^\d-]+-+\D?\d+")
ROMAN = re.compile(r"[ivxlc]+\b")
SUPPLEMENT = re.compile(r"(?i)sup|^s ?\d|^a\d|\d[as]$")
LEAST_ARTICLE_NUMBER = 100_000  # no page has such a number
SHORTEST_RANGE = 3  # pages; several abstracts or letters may share fewer


class Pages(NamedTuple):
    """Numbers alone, as vendors differ on the letters of e123 and S12. 0 is not known."""

    first: int
    last: int


def pages_in(text: str) -> Pages | None:
    """`11-9` ends on page 19. Roman pages get negative numbers."""
    text = re.sub(r"\s+", "", text.lower().replace("\u2013", "-")).partition(";")[0]
    numbers = PAGE.findall(re.sub(r"(?<=\d)\.?e\d+", "", text))
    if not numbers:
        roman = ROMAN.match(text)
        return Pages(-int(roman[0][:8], 36), 0) if roman else None
    if LOST_START.fullmatch(text):
        return Pages(0, int(numbers[0]))
    first, last = numbers[0], numbers[1] if len(numbers) > 1 and "-" in text else ""
    return Pages(int(first), int(first[: -len(last)] + last) if last else 0)


def grade(one: Pages, other: Pages) -> str:
    """`range`, `start`, `overlapping` or `different`; or `renumbered` if they cannot be compared.

    Online journals number each paper from page 1, so a range from there says little.
    """
    earlier, later = sorted((one, other))
    if not earlier.first:
        ending = str(later.last or later.first).endswith(str(earlier.last))
        return "overlapping" if ending else "renumbered"
    if earlier.first == later.first:
        if earlier.first == 1:
            return "start" if earlier.last in (0, later.last) else "renumbered"
        long = earlier == later and later.last - later.first + 1 >= SHORTEST_RANGE
        return "range" if long else "start"
    if earlier.first == 1 or earlier.first < LEAST_ARTICLE_NUMBER <= later.first:
        return "renumbered"
    inside = later.first < earlier.last or max(later) == earlier.last
    return "overlapping" if inside else "different"
