"""Errors that say where the trouble is."""

from dataclasses import dataclass

EXCERPT_WIDTH = 120


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input. A line or column of 0 means that it has none."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        headline = f"{place}: {self.message}" if place else self.message
        if not self.text.strip():
            return headline
        start = max(0, self.column - EXCERPT_WIDTH + 30)
        excerpt = self.text[start : start + EXCERPT_WIDTH].replace("\t", " ").rstrip()
        caret = f"\n  {'^':>{self.column - start}}" if self.column else ""
        return f"{headline}\n  {excerpt}{caret}"


class TermroleError(Exception):
    """A failure that can be told to the user without a traceback."""


class InputError(TermroleError):
    """A file, question or argument that cannot be used as it is."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(f) if isinstance(f, str) else f for f in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))
