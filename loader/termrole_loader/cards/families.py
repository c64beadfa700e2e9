"""Punched cards, parsed column by column with a family's Lark grammar.

Each field is a terminal of fixed width. The comment after a terminal says what belongs there,
and is the message for a card that has something else.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput

from termrole_loader.faults import Fault, InputError
from termrole_loader.folders import data_folder
from termrole_loader.records import Record
from termrole_loader.text.source import Source

COLUMNS = 80
ADVICE = re.compile(r"^([A-Z_0-9]+):.*?  // (.+)$", re.MULTILINE)


class Card(dict[str, str]):
    """A card's fields, by their terminals' names in lower case."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self.tokens = list(tokens)
        super().__init__((token.type.lower(), str(token)) for token in self.tokens)

    def each(self, name: str) -> list[Token]:
        """All the fields of a kind that repeats. Each knows its `column`."""
        return [token for token in self.tokens if token.type.lower() == name]


class CardFamily:
    """The parser for one family of cards, built from the grammar of that name."""

    def __init__(self, name: str, folder: str = "cards") -> None:
        grammar = (data_folder("grammar") / folder / f"{name}.lark").read_text(encoding="utf-8")
        self._parser = Lark(grammar, parser="lalr")
        self._advice: dict[str, str] = dict(ADVICE.findall(grammar))

    def parse(self, line: str) -> Card:
        """The fields of one card. A bad card raises an InputError that gives the column."""
        card = unicodedata.normalize("NFC", line).replace("\xa0", " ").rstrip()
        if "\t" in card:
            raise _bad("a tab hides the columns; use blanks", card.index("\t") + 1)
        if len(card) > COLUMNS:
            raise _bad(f"a card has {COLUMNS} columns, and this has {len(card)}", COLUMNS + 1)
        return Card(self.tree(card.ljust(COLUMNS)).scan_values(lambda v: isinstance(v, Token)))

    def tree(self, text: str) -> Tree[Token]:
        """The parse tree of a text, taken as it is and not padded to a card's width."""
        try:
            return self._parser.parse(text)
        except UnexpectedInput as error:
            raise self._explained(error, text) from None

    def _explained(self, error: UnexpectedInput, card: str) -> InputError:
        allowed = isinstance(error, UnexpectedCharacters)
        expected = [
            n for n in self._advice if n in getattr(error, "allowed" if allowed else "expected")
        ]
        at_end = getattr(error, "token", None) == ""
        column = len(card.rstrip()) + 1 if at_end else error.column
        width = self._parser.get_terminal(expected[0]).pattern.max_width
        found = card[column - 1 :][:width]
        advice = ", or ".join(self._advice[name] for name in expected)
        shown = f'"{found.rstrip()}"' if found.strip() else "blanks"
        return _bad(f"{advice}, found {shown}", column)

    def likeness(self, head: str) -> float:
        """The share of a file's first cards that belong to this family."""
        lines = [line for line in head.splitlines() if _is_card(line)][:60]
        return sum(map(self._fit, lines)) / max(len(lines), 1)

    def _fit(self, line: str) -> float:
        """A card with tabs for blanks counts for half, so that its reader can name the tabs."""
        if "\t" not in line.rstrip():
            return self._accepts(line)
        spaced = [line.replace("\t", " " * width) for width in range(1, 9)]
        return any(map(self._accepts, [line.expandtabs(8), line.expandtabs(4), *spaced])) / 2

    def _accepts(self, line: str) -> bool:
        try:
            self.parse(line)
        except InputError:
            return False
        return True

    def read(self, source: Source) -> Iterator[tuple[int, str, Card]]:
        """Each good card with its line number and text. Bad ones become the source's faults."""
        for number, line in source.lines():
            if _is_card(line):
                try:
                    yield number, line, self.parse(line)
                except InputError as error:
                    source.fault(error.faults[0].message, number, error.faults[0].column, line)


def _is_card(line: str) -> bool:
    return bool(line.strip()) and not line.startswith("#")


def _bad(message: str, column: int) -> InputError:
    return InputError(Fault(message, column=column))


@cache
def family(name: str, folder: str = "cards") -> CardFamily:
    """The parser for the named family of cards."""
    return CardFamily(name, folder)


def without_clashes(source: Source, records: Iterable[Record]) -> Iterator[Record]:
    """Two cards of a deck that have one key but differ are a mistake, unless one is deleted."""
    firsts: dict[str, tuple[int, str]] = {}  # the line and wording of each key's first card
    deleted: set[str] = set()
    clashes = []
    for record in records:
        if record.cancels:
            deleted.add(record.key)
        first_line, wording = firsts.setdefault(record.key, (record.line, record.wording))
        if record.key in deleted or record.wording == wording:
            yield record
        else:
            clashes.append((record, first_line))
    for record, first_line in clashes:
        if record.key in deleted:
            yield record
        else:
            source.fault(
                f"line {first_line} has the same codes or numbers, with other text", record.line
            )
