"""Punched cards, parsed column by column with a family's Lark grammar.

Each field is a terminal of fixed width. The comment after a terminal says what belongs there,
and is the message for a card that has something else.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput

from termrole_loader.faults import Fault, InputError
from termrole_loader.folders import data_folder
from termrole_loader.source import Source

COLUMNS = 80
ADVICE = re.compile(r"^([A-Z_0-9]+):.*?  // (.+)$", re.MULTILINE)

Card = dict[str, str]


class CardFamily:
    def __init__(self, name: str) -> None:
        grammar = (data_folder("grammar") / f"{name}.lark").read_text(encoding="utf-8")
        self._parser = Lark(grammar, parser="lalr")
        self._advice: dict[str, str] = dict(ADVICE.findall(grammar))

    def parse(self, line: str) -> Card:
        """The fields of one card, by their terminals' names in lower case."""
        card = unicodedata.normalize("NFC", line).replace("\xa0", " ").rstrip()
        if "\t" in card:
            raise _bad("a tab hides the columns; use blanks", card.index("\t") + 1)
        if len(card) > COLUMNS:
            raise _bad(f"a card has {COLUMNS} columns, and this has {len(card)}", COLUMNS + 1)
        card = card.ljust(COLUMNS)
        try:
            tree = self._parser.parse(card)
        except UnexpectedInput as error:
            raise self._explained(error, card) from None
        tokens = tree.scan_values(lambda value: isinstance(value, Token))
        return {token.type.lower(): str(token) for token in tokens}

    def _explained(self, error: UnexpectedInput, card: str) -> InputError:
        allowed = isinstance(error, UnexpectedCharacters)
        expected = sorted(getattr(error, "allowed" if allowed else "expected"))
        width = self._parser.get_terminal(expected[0]).pattern.max_width
        found = card[error.column - 1 :][:width]
        advice = " or ".join(self._advice[name] for name in expected)
        shown = f'"{found.rstrip()}"' if found.strip() else "blanks"
        return _bad(f"{advice}, found {shown}", error.column)

    def likeness(self, head: str) -> float:
        """The share of a file's first cards that belong to this family."""
        lines = [line for line in head.splitlines() if _is_card(line)][:60]
        return sum(map(self._accepts, lines)) / max(len(lines), 1)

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
def family(name: str) -> CardFamily:
    return CardFamily(name)
