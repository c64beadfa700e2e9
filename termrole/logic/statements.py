"""Texts of rules, and places in them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from termrole.errors import Fault, InputError
from termrole_loader.text.source import Source

MAX_CHARACTERS = 10_000_000
MAX_ALTERNATIVES = 10_000
MAX_INTERVAL = 100_000

STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|%\*.*?\*%|%[^\n]*', re.DOTALL)


@dataclass(frozen=True)
class Note:
    """What a translator has to say. One about something `unknown` is an error under --strict."""

    fault: Fault
    unknown: bool = False


@dataclass(frozen=True)
class Text:
    """A file of rules, or a question. `preamble` is one line that termrole puts before it.

    Rules translated from another syntax have an `original`, and for each line a place in it.
    """

    name: str
    content: str = field(repr=False)
    preamble: str = ""
    builtin: bool = False
    original: "Text | None" = field(default=None, repr=False)
    origins: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    notes: tuple[Note, ...] = field(default=(), repr=False, compare=False)

    def __hash__(self) -> int:
        return hash(self.content)

    @cached_property
    def lines(self) -> list[str]:
        return self.content.split("\n")

    @property
    def whole(self) -> str:
        """The text as it is parsed, preamble included."""
        return f"{self.preamble}\n{self.content}" if self.preamble else self.content

    def fault(self, message: str, line: int, column: int) -> Fault:
        """A fault at a line and character of the text as parsed, preamble included."""
        if self.original:
            return self.original.fault(message, *self.origins[min(line, len(self.origins)) - 1])
        line -= bool(self.preamble)
        last = self.content.rstrip().count("\n") + 1
        if line > last:
            line, column = last, len(self.lines[last - 1].rstrip()) + 1
        elif line < 1:
            line, column = 1, 1
        return Fault(message, self.name, line, column, self.lines[line - 1])


@dataclass(frozen=True)
class Place:
    """A line and column in a text of rules."""

    text: Text
    line: int
    byte: int  # clingo counts columns in bytes

    def fault(self, message: str) -> Fault:
        """A fault at this place, with its column counted in characters."""
        line = self.text.fault("", self.line, 1).text.encode()
        column = len(line[: self.byte - 1].decode(errors="ignore")) + 1
        return self.text.fault(message, self.line, column)

    def __str__(self) -> str:
        if self.text.original:
            return f"{self.text.name}:{self.fault('').line}"
        return f"{self.text.name}:{max(1, self.line - bool(self.text.preamble))}"


def code_only(content: str) -> str:
    """The text with comments blanked and strings filled with quotes, all else in its place."""

    def blanked(found: re.Match[str]) -> str:
        filler = '"' if found[0][0] == '"' else " "
        return "\n".join([filler * len(line) for line in found[0].split("\n")])

    return STRING_OR_COMMENT.sub(blanked, content)


def error_at(text: Text, offset: int, message: str) -> InputError:
    """An error at the line and column of a character offset in a text."""
    before = text.content[:offset].split("\n")
    return InputError(text.fault(message, len(before) + bool(text.preamble), len(before[-1]) + 1))


def too_many_alternatives(place: Place) -> InputError:
    """The error for a statement whose pools make more than MAX_ALTERNATIVES rules."""
    message = f"the alternatives here make more than {MAX_ALTERNATIVES:,} rules"
    return InputError(place.fault(f"{message}; give each list a predicate of its own"))


def text_of(given: str | Path, name: str) -> Text:
    """A path is read as a file; a string is the text itself."""
    if isinstance(given, Path):
        return Text(str(given), Source(given).whole())
    return Text(name, given.replace("\r\n", "\n"))
