"""PubMed's sidebar filters, as `english[Filter]` and as `Filters: Humans, English`."""

import re
from dataclasses import replace
from datetime import date, timedelta

from termrole.languages.tree import Combination, Dates, Node, Splice, Splices, Strategy
from termrole.languages.vendors import limits, operands

RECENT = re.compile(r"(?i)(?:in the )?last (\d{1,3}) (year|month|day)s?|y_(\d{1,3})")
RANGE = re.compile(r"(?i)(?:from )?(\d{4}[\d/]*) *(?:-|:|to) *(\d{4}[\d/]*)")
WHOLE_AGES = {"child: birth": "allchild", "infant: birth": "allinfant", "adult: 19+": "alladult"}


def recent(strategy: Strategy, event: str, text: str, start: int, end: int) -> Dates | None:
    """`last 5 years`, counted back from today."""
    if not (found := RECENT.fullmatch(text)):
        return None
    today, number, unit = date.today(), int(found[1] or found[3]), (found[2] or "year").lower()
    if unit == "day":
        since = f"{today - timedelta(number):%Y/%m/%d}"
    else:
        months = number * 12 if unit == "year" else number
        year, month = divmod(today.year * 12 + today.month - 1 - months, 12)
        since = f"{year}/{month + 1:02}/{today.day:02}"
    strategy.note(start, f'"{text}" is counted back from today, to {since}')
    return operands.dates(strategy, event, f"{since}:3000", start, end)


def one_filter(strategy: Strategy, text: str, start: int, end: int) -> tuple[str, Node] | None:
    """Its kind and its search."""
    dates = recent(strategy, "published", text, start, end)
    if found := RANGE.fullmatch(text):
        dates = operands.dates(strategy, "published", f"{found[1]}:{found[2]}", start, end)
    if dates:
        return "date", replace(dates, ways=("electronic",))
    ages = (name for shown, name in WHOLE_AGES.items() if text.lower().startswith(shown))
    return limits.named(next(ages, text.partition(":")[0]), start, end, explodes=True)


def filtered(strategy: Strategy, search: Node, listed: re.Match[str], start: int) -> Node:
    """Filters of one kind are alternatives, and each kind must hold. `listed[1]` names them."""
    kinds: dict[str, list[Node]] = {}
    at, end = start + listed.start(1), start + listed.end(1)
    for item in re.finditer(r"(?i)[^\s,;](?:, *(?=phase)|[^,;])*(?<![\s.])", listed[1]):
        if found := one_filter(strategy, item[0], at + item.start(), at + item.end()):
            kinds.setdefault(found[0], []).append(found[1])
        else:
            message = f"the filter {item[0]} is not supported, and is not applied"
            strategy.note(at + item.start(), message, True)
    if not kinds:
        return search
    parts = [operands.either(own, own[0].start, own[-1].end) for own in kinds.values()]
    for part in parts:
        if not any(part.start < other.start < part.end for other in parts):
            part.outer = part.start, part.end
    kept = Combination(start=at, end=end, operator="and", parts=parts, sealed=True, limits=True)
    cuts: list[Splices | None] = [None, (Splice(start + listed.start(), end),)]
    return Combination(start=start, end=end, operator="and", parts=[search, kept], cuts=cuts)
