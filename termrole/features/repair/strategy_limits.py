"""Edits of a strategy's limits: dates, languages, publication types, check tags."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from termrole.features.search.clues import Clues
from termrole.languages.tree import Combination, Dates, Heading, Node, Reference, Strategy, Words
from termrole.languages.vendors.limits import TYPE_NAMES, is_check_tag

SEPARATOR = r"(?:\s+and\s+|\s*[,;]\s*)"


def is_limit(node: Node, types: Collection[Node]) -> bool:
    """Whether a heading or word would be out of place among the node's alternatives."""
    choices = _alternatives(node)
    return all(isinstance(c, Heading) and is_check_tag(c.term) for c in choices) or any(
        choice in types
        or isinstance(choice, Dates)
        or (isinstance(choice, Heading) and choice.term.lower() in TYPE_NAMES.split("|"))
        or (isinstance(choice, Words) and choice.zones in (("language",), ("publication_type",)))
        or "abstracted" in getattr(choice, "ways", ())
        for choice in choices
    )


def _alternatives(node: Node) -> list[Node]:
    found, seen, waiting = [], set(), [node]
    while waiting:
        if (each := waiting.pop()) in seen:
            continue
        seen.add(each)
        if isinstance(each, Reference):
            waiting.append(each.line.node)
        elif isinstance(each, Combination) and each.operator == "or":
            waiting += each.parts
        else:
            found.append(each)
    return found


def _harmless(join: Combination, clues: Clues) -> list[Node]:
    return [part for part in join.parts if all(clues.holds(part, d) for d in clues.documents)]


def needs_dropping(node: Node, clues: Clues) -> bool:
    """A list of limits is not dropped whole while some of them keep no wanted document out."""
    if not (
        isinstance(node, Combination) and node.limits and all(part.outer for part in node.parts)
    ):
        return True
    return not _harmless(node, clues)


def limit_cuts(text: str, join: Combination, clues: Clues) -> dict[Node, tuple[int, int]]:
    """What to delete for each limit. One stays, and the cuts face it, so that none overlap."""
    dates = [part for part in join.parts if isinstance(part, Dates)]
    staying = (_harmless(join, clues) or dates or join.parts)[0]
    cuts = {}
    for part in join.parts:
        if part is staying or not part.outer:
            continue
        start, end = part.outer
        if start < staying.start and (after := re.match(f"(?i){SEPARATOR}", text[end:])):
            cuts[part] = start, end + after.end()
        elif before := re.search(rf"(?i){SEPARATOR}\Z", text[join.start : start]):
            cuts[part] = join.start + before.start(), end
    return cuts


def wider_dates(strategy: Strategy, leaf: Dates, clues: Clues) -> Iterator[tuple[Dates, str]]:
    """The range out to the year of each missed document, and of them all, each with its text."""
    years = sorted({int(date) // 10000 for date in clues.all(leaf, "date")})
    spans = [*((year, year) for year in years), *zip(years[:1], years[-1:], strict=True)]
    old = strategy.source.content[leaf.start : leaf.end]
    for low, high in dict.fromkeys(spans):
        first, last = min(leaf.first, low * 10000), max(leaf.last, high * 10000 + 1231)
        wider = replace(leaf, first=first, last=last)
        if strategy.syntax == "pubmed":
            text = _pubmed_range(old, wider)
        elif "=" in old:
            text = _ovid_range(old[:2], wider)
        else:  # a field takes no range, so the years are listed
            wider = replace(leaf, first=low * 10000, last=high * 10000 + 1231)
            field = re.search(r"\.\w\w", old)
            star = "*" * bool(field and field[0].lower() not in (".yr", ".py"))
            listed = (f"{year}{star}{field[0]}." for year in range(low, high + 1) if field)
            text = f"({' or '.join([old, *listed])})" if field else ""
        if text:
            yield wider, text


def _pubmed_range(old: str, dates: Dates) -> str:
    first, last = (
        re.sub(whole, "", f"{date // 10000}/{date // 100 % 100:02}/{date % 100:02}")
        for date, whole in ((dates.first, "(/00)+$"), (dates.last, "(/12)?/31$"))
    )
    if tag := re.search(r"\[[^\]]*\]$", old):
        return f"{first}:{last}{'[dp]' if dates.event == 'published' and dates.ways else tag[0]}"
    return f"from {first} - {last}" if old.lower().startswith(("from", "in the")) else ""


def _ovid_range(code: str, dates: Dates) -> str:
    first, last = dates.first, dates.last
    if code.lower() in ("yr", "py"):
        return f'{code}="{first // 10000}-{"Current" if last > 99990000 else last // 10000}"'
    return f"{code}={first // 10000}{first // 100 % 100 or 1:02}{first % 100 or 1:02}-{last}"
