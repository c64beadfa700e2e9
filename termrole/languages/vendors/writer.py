"""What writing a tree in PubMed's syntax and in Ovid's have in common."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import replace

from termrole.languages.tree import (
    Combination,
    Dates,
    Heading,
    Leaf,
    Line,
    Node,
    Reference,
    Strategy,
)


class Writer(ABC):
    """Writes one strategy, whole or a part at a time. It is exact, or else it refuses."""

    language: str
    operators: Mapping[str, str]
    number_mark: str  # stands before the number of a line
    text_zones: tuple[str, ...]  # where a new word is sought
    wide_zones: tuple[str, ...]  # and one that the title or abstract alone has missed
    shortest_stem: int
    explosion: tuple[str, ...]  # the ways in which an exploded heading is sought

    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self._lines: list[str] = []
        self._numbers: dict[Line, str] = {}

    def whole(self) -> str:
        """Every line, numbered afresh."""
        for line in self.strategy.lines:
            self._numbers[line] = self.add_line(self.node(line.node))
        return "".join(f"{self.number_mark}{n} {text}\n" for n, text in enumerate(self._lines, 1))

    def add_line(self, text: str) -> str:
        """Add a line, and return the way to refer to it."""
        self._lines.append(text)
        return f"{self.number_mark}{len(self._lines)}"

    def node(self, node: Node) -> str:
        """A part of a line."""
        if isinstance(node, Reference):
            return self._numbers[node.line]
        if isinstance(node, Combination):
            parts = (
                f"({self.node(p)})" if isinstance(p, Combination) else self.node(p)
                for p in node.parts
            )
            return self.operators[node.operator].join(parts)
        assert isinstance(node, Leaf)
        if not (text := self.leaf(node)):
            raise self.strategy.unwritable(node, self.language)
        return text

    def either(self, texts: Collection[str]) -> str:
        """Alternatives, as one operand."""
        joined = self.operators["or"].join(texts)
        return f"({joined})" if len(texts) > 1 else joined

    def exploded(self, leaf: Heading) -> Heading:
        """The heading, as this language explodes it."""
        return replace(leaf, ways=tuple(dict.fromkeys((*leaf.ways, *self.explosion))))

    @abstractmethod
    def leaf(self, leaf: Leaf) -> str:
        """Empty if the language has no way to say it."""

    @abstractmethod
    def field(self, zones: tuple[str, ...]) -> str:
        """The tag or field that searches just these zones. Empty if there is none."""

    @abstractmethod
    def proximity(self, between: int) -> str:
        """The operator for at most so many words between, in either order."""

    @abstractmethod
    def dates_like(self, old: str, dates: Dates, years: range) -> tuple[Dates, str]:
        """A wider range in the manner of the old text, and what that seeks. It takes in `years`."""


def covering(zones: Collection[str], fields: Mapping[str, tuple[str, ...]]) -> list[str]:
    """Few fields that together have just these zones, or none if there are no such fields."""
    chosen, left = [], set(zones)
    for name in sorted(fields, key=lambda name: -len(fields[name])):
        if left & set(fields[name]) and set(fields[name]) <= set(zones):
            chosen.append(name)
            left -= set(fields[name])
    return [] if left else chosen
