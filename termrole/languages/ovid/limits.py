"""Ovid's `limit` lines, as the searches that they stand for."""

import re
from collections.abc import Mapping

from termrole.languages.tree import Combination, Node, Splice, Splices, Strategy
from termrole.languages.vendors import limits, operands
from termrole.languages.vendors.operands import either

LIMIT = re.compile(r"(?i)limit +#?(\d+)( +to +)(\S.*)")
RANGE = re.compile(r'(\w\w) *= *"? *(\d+)\*? *(?:(-) *(\d+|current)?)? *"?')


def limit(strategy: Strategy, text: str, start: int, events: Mapping[str, str]) -> Node:
    """Read a line such as `limit 5 to humans`. `events` has the kind of date for each field."""
    if not (found := LIMIT.fullmatch(text)):
        raise strategy.error(start, "a limit reads: limit 5 to humans")
    end, at = start + len(text), start + found.start(3)
    line = strategy.reference(found[1], start + found.start(1), start + found.end(1))
    if not (kept := _limits(strategy, found[3], at, events, 0)):
        return line
    cuts: list[Splices | None] = [None, (Splice(start, end, found[1]),)]
    return Combination(
        start=start, end=end, operator="and", parts=[line, kept], cuts=cuts, sealed=True
    )


def _limits(
    strategy: Strategy, text: str, start: int, events: Mapping[str, str], depth: int
) -> Node | None:
    """None lets every record through."""
    end = start + len(text)
    if depth > operands.MAX_DEPTH:
        raise strategy.error(start, "these limits nest too deep")
    level, marks = 0, []
    for mark in re.finditer(r'(?i)"[^"]*"|[()]| +(and|or) +', text):
        level += (mark[0] == "(") - (mark[0] == ")")
        if mark[1] and not level:
            marks.append(mark)
    if marks:
        operator = "and" if any(mark[1].lower() == "and" for mark in marks) else "or"
        edges = [0, *(e for m in marks if m[1].lower() == operator for e in m.span()), len(text)]
        spans = list(zip(edges[::2], edges[1::2], strict=True))
        parts = [_limits(strategy, text[a:b], start + a, events, depth + 1) for a, b in spans]
        kept = [part for part in parts if part]
        if not kept or (operator == "or" and len(kept) < len(parts)):
            return None
        if operator == "or":
            return either(kept, start, end)
        for part, (a, b) in zip(parts, spans, strict=True):
            if part:
                part.outer = start + a, start + b
        return Combination(
            start=start, end=end, operator="and", parts=kept, sealed=True, limits=True
        )
    if text.startswith("(") and text.endswith(")"):
        return _limits(strategy, text[1:-1], start + 1, events, depth + 1)
    name = text.lower().strip()
    if (found := RANGE.fullmatch(name)) and found[1] in events:
        last = found[4] if (found[4] or "").isdigit() else "9999" if found[3] else found[2]
        return operands.dates(strategy, events[found[1]], f"{found[2]}:{last}", start, end)
    if known := limits.named(name, start, end):
        return known[1]
    strategy.note(start, f"the limit {text} is not supported, and is not applied", True)
    return None
