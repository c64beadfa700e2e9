"""The hit counts that are pasted at the ends of a strategy's lines."""

import re
from collections.abc import Sequence

from termrole.languages.tree import LineText, Strategy

DIGITS = r"(?:\d{1,3}(?:[ ,.]\d{3})+|\d[\d,]*)"
UNIT = r"(?:results?|hits?|records?|references?|citations?|articles?|items?)"
#: The columns that follow the count in Ovid's and PubMed's tables.
COLUMNS = r"(?: +(?:Advanced|Basic|Multi-Field|Display(?: Results)?|More|\d\d?:\d\d:\d\d))*"
COUNT = re.compile(
    rf"(?: +(?:(?P<bare>{DIGITS})(?P<unit> {UNIT})?|\((?P<inner>{DIGITS})\))"
    rf"| *\( *(?:(?:n *=|{UNIT} *[:=]) *{DIGITS}|{DIGITS} {UNIT}) *\)| +n *= *{DIGITS})"
    rf"(?P<columns>{COLUMNS}) *",
    re.I,
)
LONGEST = 120  # characters that a count and its columns may take
CLOSED = re.compile(r"(?:[./\])]|#\d+)$")
NEEDS_MORE = re.compile(r"(?:^|\b(?:and|or|not|limit|from|to|last|adj\d*)|[=,(:-]) *$", re.I)
YEAR = re.compile(r"(?:1[89]|20)\d\d")


def cut_counts(strategy: Strategy, pieces: Sequence[LineText], has_numbers: bool) -> None:
    """A bare number could be a term, so it is a count only where its surroundings say so."""
    counts = [_count(piece.text) for piece in pieces]
    ends = (c or re.search(r" \d+ *$", p.text) for p, c in zip(pieces, counts, strict=True))
    table = has_numbers and len(pieces) > 1 and all(ends)
    for piece, count in zip(pieces, counts, strict=True):
        if count and _is_count(strategy, piece, count, table):
            strategy.counts.append((piece.start + count.start(), piece.start + len(piece.text)))
            piece.text = piece.text[: count.start()]


def _count(text: str) -> re.Match[str] | None:
    for at in range(max(1, len(text) - LONGEST), len(text)):
        found = text[at - 1] != " " and COUNT.fullmatch(text, at)
        if found and not NEEDS_MORE.search(text[:at]):
            return found
    return None


def _is_count(strategy: Strategy, piece: LineText, count: re.Match[str], table: bool) -> bool:
    number, at = count["bare"] or count["inner"], piece.start + count.start()
    if not number or count["columns"] or "\t" in strategy.source.content[at : at + 2]:
        return True
    apart = (
        count["inner"] or count[0].startswith("  ") or CLOSED.search(piece.text[: count.start()])
    )
    if not (apart or table):
        return False
    doubtful = strategy.syntax == "pubmed" and not table and number.isdigit()
    if doubtful and count["bare"] and not count["unit"] and YEAR.fullmatch(number):
        return False
    if doubtful or (" " in number and not apart and piece.text[count.start() - 1].isalpha()):
        strategy.note(at, f"{number} is taken for a hit count, and not searched")
    return True
