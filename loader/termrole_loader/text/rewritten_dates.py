"""What a spreadsheet leaves of a cell that it took for a date."""

import re
from datetime import date, timedelta

from termrole_loader.text.dates import MONTHS

MONTH = rf"(?:{'|'.join(MONTHS)}|mrz|mär|mai|okt|dez)[a-z]{{0,6}}\.?"
OTHER_MONTHS = {"mrz": "mar", "mär": "mar", "mai": "may", "okt": "oct", "dez": "dec"}
MONTH_AND_YEAR = re.compile(rf"(?:(\d\d?)[-./ ]+)?({MONTH})[-/ ](\d\d)", re.IGNORECASE)
DAY_AND_MONTH = re.compile(rf"\d\d?(?:-|\. ?|/){MONTH}", re.IGNORECASE)
IN_FIGURES = re.compile(r"\d\d?([/.-])\d\d?\1(\d\d|\d{4})(?: [\d:]+(?: [AP]M)?)?")
IN_WORDS = re.compile(
    rf"(?:(\d\d?)[-. ]+)?({MONTH})[- ](?:(\d\d?),? )?([12]\d{{3}})", re.IGNORECASE
)
YEAR_FIRST = re.compile(r"([12]\d{3})[-/](\d\d?)[-/](\d\d?)(?:[ T][\d:]+)?")
DAY_NUMBER = re.compile(r"([1-5]\d{4})(?:\.\d+)?")
DAY_ZERO = date(1899, 12, 30)
LAST_SHORT_YEAR = 29  # Excel reads 29 as 2029, and 30 as 1930


def became_date(text: str) -> bool:
    """Whether pages or an issue, such as 1-5, now read Jan-05, 5-Jan or 1/5/2020."""
    if figures := IN_FIGURES.fullmatch(text):
        return figures[1] == "/" or len(figures[2]) == 4
    return any(form.fullmatch(text) for form in (MONTH_AND_YEAR, DAY_AND_MONTH, YEAR_FIRST))


def restored_date(text: str) -> str | None:
    """The likeliest date, year first; "" if the year is lost; None if nothing was rewritten."""
    if found := MONTH_AND_YEAR.fullmatch(text):
        day, month, year = found.groups("")
        month = OTHER_MONTHS.get(month[:3].lower(), month[:3])
        return f"{_in_full(year)} {month.title()} {day}".strip()
    if found := DAY_NUMBER.fullmatch(text):
        return str(DAY_ZERO + timedelta(int(found[1])))
    # The year 2020 in a cell formatted as a date is day 2020, which is 12 July 1905.
    if (found := YEAR_FIRST.fullmatch(text)) and found[1] == "1905":
        try:
            return str((date(*map(int, found.groups())) - DAY_ZERO).days)
        except ValueError:
            return ""
    if (found := IN_FIGURES.fullmatch(text)) and (len(found[2]) == 2 or found[2] == "1905"):
        return "" if found[2] == "1905" else str(_in_full(found[2]))
    return "" if DAY_AND_MONTH.fullmatch(text) else None


def year_first(text: str) -> str | None:
    """A date with its year first and its parts apart; None if its day could be its month."""
    if found := re.fullmatch(r"([12]\d{3})([01]\d)([0-3]\d)", text):
        return "-".join(found.groups())
    if found := IN_WORDS.fullmatch(text):
        return f"{found[4]} {found[2]} {found[1] or found[3] or ''}"
    if (found := IN_FIGURES.fullmatch(text)) and len(found[2]) == 4:
        month, day = sorted(map(int, text.split(found[1])[:2]))
        return f"{found[2]}-{month}-{day}" if day > 12 or day == month else None
    return text


def _in_full(year: str) -> int:
    return int(year) + (2000 if int(year) <= LAST_SHORT_YEAR else 1900)
