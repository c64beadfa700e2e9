"""Ovid's `limit` lines, as the searches that they stand for."""

import re
from datetime import date

from termrole.languages.doubts import unsupported
from termrole.languages.ovid.fields import EVENTS
from termrole.languages.tree import Combination, Leaf, Node, Splice, Splices, Strategy, either
from termrole.languages.vendors import filters, operands

LIMIT = re.compile(r"(?i)limit +#?(\d+)( +to +)(\S.*)")
RANGE = re.compile(r'(\w\w) *= *"? *(\d+)\*? *(?:(-) *(\d+|current)?)? *"?')


def limit(strategy: Strategy, text: str, start: int) -> Node:
    """Read a line such as `limit 5 to humans`."""
    if not (found := LIMIT.fullmatch(text)):
        raise strategy.error(start, "a limit reads: limit 5 to humans")
    end = start + len(text)
    line = strategy.reference(found[1], start + found.start(1), start + found.end(1))
    parts = [line, _limits(strategy, found[3], start + found.start(3), 0)]
    cuts: list[Splices | None] = [None, (Splice(start, end, found[1]),)]
    return Combination(start=start, end=end, operator="and", parts=parts, cuts=cuts, sealed=True)


def _limits(strategy: Strategy, text: str, start: int, depth: int) -> Node:
    end = start + len(text)
    if depth > operands.LONGEST_CHAIN:
        raise strategy.error(start, "these limits nest too deep")
    if known := filters.named(strategy, text, start, end) if _is_one_name(text) else None:
        return known[1]
    level, marks = 0, []
    for mark in re.finditer(r'(?i)"[^"]*"|[()]| +(and|or) +', text):
        level += (mark[0] == "(") - (mark[0] == ")")
        if mark[1] and not level:
            marks.append(mark)
    if marks:
        operators = {mark[1].lower() for mark in marks}
        if len(operators) > 1:
            strategy.note(start, "AND and OR are mixed without parentheses; OR is applied first")
        operator = min(operators)
        edges = [0, *(e for m in marks if m[1].lower() == operator for e in m.span()), len(text)]
        spans = list(zip(edges[::2], edges[1::2], strict=True))
        parts = [_limits(strategy, text[a:b], start + a, depth + 1) for a, b in spans]
        if operator == "or":
            return either(parts, start, end)
        for part, (a, b) in zip(parts, spans, strict=True):
            part.outer = start + a, start + b
        return Combination(
            start=start, end=end, operator="and", parts=parts, sealed=True, limits=True
        )
    if text.startswith("(") and text.endswith(")"):
        return _limits(strategy, text[1:-1], start + 1, depth + 1)
    return _one_limit(strategy, text, start, end)


def _is_one_name(text: str) -> bool:
    """What follows a name's own parentheses, as in `child (6 to 12 years) and humans`, is more."""
    return bool(re.fullmatch(r'"[^"]*"|[^"()]*(?:\([^()]*\))?', text.strip()))


def _one_limit(strategy: Strategy, text: str, start: int, end: int) -> Node:
    name = text.lower().strip()
    if (found := RANGE.fullmatch(name)) and found[1] in EVENTS:
        last = found[4] if (found[4] or "").isdigit() else "9999" if found[3] else found[2]
        return operands.dates(strategy, EVENTS[found[1]], f"{found[2]}:{last}", start, end)
    if found := re.fullmatch(r'"?last (\d{1,2} )?years?"?', name):
        since = date.today().year - int(found[1] or 1)
        strategy.note(start, f"{text} is counted back from this year, to {since}")
        return operands.dates(strategy, "published", f"{since}:9999", start, end)
    if name.strip('"') in ("abstract", "abstracts"):
        return Leaf(start=start, end=end, ways=("abstracted",), is_filter=True)
    return unsupported(
        strategy, f"the limit {text} is not supported, and is not applied", start, end
    )
