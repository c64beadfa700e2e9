"""PubMed's sidebar filters, as `english[Filter]` and as `Filters: Humans, English`."""

import re
from dataclasses import replace
from datetime import date, timedelta

from termrole.languages.doubts import is_unsupported, unsupported
from termrole.languages.tree import (
    Combination,
    Dates,
    Leaf,
    Node,
    Splice,
    Splices,
    Strategy,
    Words,
    either,
)
from termrole.languages.vendors import filters, operands
from termrole.languages.vendors.mesh import squeezed
from termrole_loader.pubmed.medline import NOTICES

RECENT = re.compile(
    r"(?i)(?:in the )?(?:last (?:(\d{1,4}) )?|(\d{1,2}) )(year|month|day)s?|y_(\d{1,3})"
)
RANGE = re.compile(r"(?i)(?:from )?(\d{4}[\d/]*) *(?:-|:|to) *(\d{4}[\d/]*)")
#: The words that find the records with some mark, tagged or not: each with a zone and its labels.
MARKS: dict[str, tuple[str, ...]] = {
    **{
        f"has{squeezed(kind.replace('corrected and', 'corrected'))}": ("notice", kind)
        for kind in NOTICES.values()
    },
    "pmcbook": ("book_part", "whole", "chapter"),
    "pmcbooktitle": ("book_part", "whole"),
    "pmcbookchapter": ("book_part", "chapter"),
}
#: The same, for those that need the tag [sb].
SUBSETS: dict[str, tuple[str, ...]] = {
    "medline": ("status", "medline", "oldmedline"),
    "inprocess": ("status", "in process", "in data review"),
    "publisher": ("status", "publisher"),
    "pubmednotmedline": ("status", "pubmed not medline"),
    "oldmedline": ("status", "oldmedline"),
    "pubmedbooks": ("book_part", "whole", "chapter"),
}
MARKS |= {f"jsubset{code}": ("subset", code) for code in ("aim", "d", "n", "im")}
WAYS = {"hasabstract": "abstracted", "haskeyword": "keyworded"}
UNSUPPORTED_MARKS = re.compile(
    r"has(?:structuredabstract|cois|databanklist|nihmsid)|pubstatus\w+|owner(?:nasa|nlm|pip|kie|hsr)"
)
KNOWN_UNSUPPORTED = re.compile(r"(?i)(?:free )?full text|(?:associated )?data|ffrft|fft")
#: A filter of a list. Some publication types have commas of their own.
LISTED = re.compile(
    r"(?i)[^\s,;](?:, *(?=phase|veterinary|modern|n\.?i\.?h\b|non-|u\.s\.|p\.h\.s|american rec"
    r"|..tramural)|[^,;])*(?<![\s.])"
)


def is_mark(word: str) -> bool:
    """Whether a word, such as `hasabstract`, is a filter even without a tag."""
    word = word.lower()
    return word in MARKS or word in WAYS or bool(UNSUPPORTED_MARKS.fullmatch(word))


def recent(strategy: Strategy, event: str, text: str, start: int, end: int) -> Dates | None:
    """`last 5 years`, counted back from today."""
    if not (found := RECENT.fullmatch(text)):
        return None
    today, unit = date.today(), (found[3] or "year").lower()
    number = int(found[1] or found[2] or found[4] or 1)
    if unit == "day":
        since = f"{today - timedelta(number):%Y/%m/%d}"
    else:
        months = number * 12 if unit == "year" else number
        year, month = divmod(today.year * 12 + today.month - 1 - months, 12)
        since = f"{max(year, 1000)}/{month + 1:02}/{today.day:02}"
    strategy.note(start, f'"{text}" is counted back from today, to {since}')
    return operands.dates(strategy, event, f"{since}:3000", start, end)


def one_filter(strategy: Strategy, text: str, start: int, end: int) -> tuple[str, Node]:
    """Its kind and its search."""
    dates = recent(strategy, "published", text, start, end)
    if found := RANGE.fullmatch(text):
        dates = operands.dates(strategy, "published", f"{found[1]}:{found[2]}", start, end)
    if dates:
        return "date", replace(dates, ways=("electronic",))
    if way := {**WAYS, "all": "everything"}.get(key := squeezed(text)):
        return way, Leaf(start=start, end=end, ways=(way,), is_filter=True)
    if key in (marks := MARKS | SUBSETS):
        zone, label, *others = marks[key]
        words = Words(start=start, end=end, phrase=label, forms=tuple(others), zones=(zone,))
        return zone, replace(words, ways=("whole",), is_filter=True)
    message = f"the filter {text} is not supported, and is not applied"
    known = filters.named(strategy, text, start, end)
    return known or (text, unsupported(strategy, message, start, end))


def filtered(strategy: Strategy, search: Node, listed: re.Match[str], start: int) -> Node:
    """Filters of one kind are alternatives, and each kind must hold. `listed[1]` names them."""
    kinds: dict[str, list[Node]] = {}
    at, end = start + listed.start(1), start + listed.end(1)
    unknown = []
    for item in LISTED.finditer(listed[1]):
        kind, node = one_filter(strategy, item[0], at + item.start(), at + item.end())
        kinds.setdefault(kind, []).append(node)
        if is_unsupported(node) and not KNOWN_UNSUPPORTED.fullmatch(item[0]):
            unknown.append(node)
    for kind, own in kinds.items():  # what is unknown may be an alternative to any of them
        own += (replace(node) for node in unknown if kind != "date" and node not in own)
    if not kinds:
        return search
    parts = [either(own, own[0].start, max(node.end for node in own)) for own in kinds.values()]
    for part in parts:
        if not any(part.start < other.start < part.end for other in parts):
            part.outer = part.start, part.end
    kept = Combination(start=at, end=end, operator="and", parts=parts, sealed=True, limits=True)
    cuts: list[Splices | None] = [None, (Splice(start + listed.start(), end),)]
    return Combination(start=start, end=end, operator="and", parts=[search, kept], cuts=cuts)
