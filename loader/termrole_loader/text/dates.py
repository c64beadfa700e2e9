"""Dates as numbers of the form YYYYMMDD, with 00 for a month or day that is not known."""

import re
from functools import lru_cache

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
DATE = re.compile(
    rf"(?<!\d)([12]\d\d\d)(?!\d)(?:[ /-]+(\d\d?\b|{'|'.join(MONTHS)})[a-z]*(?:[ /-]+(\d\d?)\b)?)?"
)


@lru_cache(maxsize=4096)
def date_number(text: str) -> int | None:
    """The first date of a text that puts the year first: `1979 Jun 3`, `1978 Dec-1979 Jan`."""
    if re.fullmatch(r"[12]\d{7}", text):
        return int(text)
    if not (found := DATE.search(text.lower())):
        return None
    year, month, day = found.groups("0")
    month_number = int(month) if month.isdigit() else MONTHS.index(month) + 1
    if not 1 <= month_number <= 12:
        return int(year) * 10_000
    return int(year) * 10_000 + month_number * 100 + (int(day) if int(day) <= 31 else 0)
