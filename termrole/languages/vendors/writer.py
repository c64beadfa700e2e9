"""What writing a tree in PubMed's syntax and in Ovid's have in common.

A part that a syntax cannot say is written so as to find more. Under NOT it is written so as to find
less, which makes the whole find more.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from termrole.languages.doubts import is_excluded, is_unsupported
from termrole.languages.tree import (
    Combination,
    Dates,
    Errs,
    Heading,
    Leaf,
    Line,
    Node,
    Reference,
    Strategy,
    is_mapped,
    lines_needed,
    nodes,
)

EFFECTS = {Errs.MORE: "widens", Errs.FEWER: "narrows", Errs.EITHER: "widens and narrows"}
NOTHING = ""  # the text of a part that finds no record


class Wording(NamedTuple):
    """One way to write a part: how it errs against the original, and why."""

    text: str
    errs: Errs = Errs.EXACT
    why: str = ""


@dataclass(frozen=True)
class Loss:
    """Something that a translation cannot say exactly. `effect` is what that does to the result."""

    line: str
    terms: tuple[str, ...]
    effect: str
    reason: str


class Writer(ABC):
    """Writes a strategy, whole or in parts. `meanings` has the parts that a library spells out."""

    language: str
    operators: Mapping[str, str]
    number_mark: str  # stands before the number of a line
    everything: str
    text_zones: tuple[str, ...]  # where a new word is sought
    wide_zones: tuple[str, ...]  # and one that the title or abstract alone has missed
    shortest_stem: int
    explosion: tuple[str, ...]  # the ways in which an exploded heading is sought

    def __init__(self, strategy: Strategy, meanings: Mapping[Node, Node] | None = None) -> None:
        self.strategy, self.meanings = strategy, meanings or {}
        self._lines: list[str] = []
        self._numbers: dict[tuple[Line, bool], str] = {}
        self._label = ""
        self.remarks: dict[str, None] = {}  # on what is exact, but may puzzle a reader
        self._losses: defaultdict[tuple[str, str, str], dict[str, None]] = defaultdict(dict)

    @property
    def losses(self) -> tuple[Loss, ...]:
        """Those of all that has been written. A line's terms that lose alike go together."""
        return tuple(
            Loss(line, tuple(terms), effect, reason)
            for (line, effect, reason), terms in self._losses.items()
        )

    def whole(self) -> str:
        """Every line, numbered afresh. One that is also used under NOT may need two versions."""
        for line, ways in self._uses().items():
            self._label, written = line.label, {NOTHING: NOTHING}
            for wide in sorted(ways, reverse=True):
                if (text := self.node(line.node, wide)) not in written:
                    written[text] = self.add_line(text)
                self._numbers[line, wide] = written[text]
        if not self._numbers[self.strategy.lines[-1], True]:
            self.add_line(self.operators["not"].join([self.everything] * 2))
        return "".join(f"{self.number_mark}{n} {text}\n" for n, text in enumerate(self._lines, 1))

    def _uses(self) -> dict[Line, set[bool]]:
        """For each line, whether it must find at least its own records, at most, or both."""
        uses: dict[Line, set[bool]] = {line: set() for line in lines_needed(self.strategy)}
        for line in reversed(uses):
            uses[line] = uses[line] or {True}
            ways = {line.node: uses[line]}
            for node in reversed(list(nodes(line.node))):
                if isinstance(node, Reference):
                    uses[node.line] |= ways[node]
                elif isinstance(node, Combination):
                    for part in node.parts:
                        ways[part] = {wide != is_excluded(part, node) for wide in ways[node]}
        return uses

    def add_line(self, text: str) -> str:
        """Add a line, and return the way to refer to it."""
        self._lines.append(text)
        return f"{self.number_mark}{len(self._lines)}"

    def node(self, node: Node, wide: bool = True) -> str:
        """A part of a line. It finds at least the original's records if `wide`, or else at most."""
        text = self._node(node, wide)
        # Where termrole finds too few, the translation is as good as the original.
        if text and Errs.MORE in node.errs and not is_unsupported(node) and not is_mapped(node):
            self.lose(node, wide, Wording("", node.errs, "termrole reads it only approximately"))
        return text

    def _node(self, node: Node, wide: bool) -> str:
        if isinstance(node, Reference):
            return self._numbers[node.line, wide]
        if isinstance(node, Combination):
            return self._combination(node, wide)
        assert isinstance(node, Leaf)
        if is_unsupported(node):
            return self.lose(node, wide, self.left_out(wide, "termrole does not support it"))
        if "everything" in node.ways:
            return self.everything
        unsaid = self.left_out(wide, f"{self.language} has no form for it")
        return self.lose(node, wide, self.leaf(node, wide) or unsaid)

    def _combination(self, node: Combination, wide: bool) -> str:
        texts = [self.operand(part, wide != is_excluded(part, node)) for part in node.parts]
        required = texts if node.operator == "and" else texts[:1] if node.operator == "not" else []
        if NOTHING in required:
            return NOTHING
        if node.operator == "and":
            texts = [text for text in texts if text != self.everything] or [self.everything]
        kept = list(filter(None, texts))
        return self.operators[node.operator].join(
            kept if node.operator == "not" else dict.fromkeys(kept)
        )

    def operand(self, node: Node, wide: bool) -> str:
        """A part, in parentheses if it has operators of its own."""
        text = self.node(node, wide)
        joined = any(operator in text for operator in self.operators.values())
        return f"({text})" if isinstance(node, Combination) and joined else text

    def lose(self, node: Node, wide: bool, wording: Wording) -> str:
        """The wording's text, with a record of what it loses."""
        if wording.why and not wording.errs:
            self.remarks[wording.why] = None
        elif wording.errs:
            effect = EFFECTS[wording.errs if wide else wording.errs.negated]
            reason = wording.why if wide else f"under NOT, {wording.why}"
            self._losses[self._label, effect, reason][self.strategy.brief(node, 40)] = None
        return wording.text

    def left_out(self, wide: bool, why: str) -> Wording:
        """For a part that cannot be written at all."""
        if wide:
            return Wording(self.everything, Errs.MORE, f"{why}, so every record is let through")
        return Wording(NOTHING, Errs.FEWER, f"{why}, so it is left out")

    def either(self, texts: Collection[str], operator: str = "or") -> str:
        """Alternatives, or else parts that are all needed, as one operand."""
        joined = self.operators[operator].join(texts := dict.fromkeys(texts))
        return f"({joined})" if len(texts) > 1 else joined

    def exploded(self, leaf: Heading) -> Heading:
        """The heading, as this language explodes it."""
        return replace(leaf, ways=tuple(dict.fromkeys((*leaf.ways, *self.explosion))))

    @abstractmethod
    def leaf(self, leaf: Leaf, wide: bool) -> Wording | None:
        """None if the language has nothing near to it."""

    @abstractmethod
    def field(self, zones: tuple[str, ...]) -> str:
        """The tag or field that searches just these zones. Empty if there is none."""

    @abstractmethod
    def proximity(self, between: int) -> str:
        """The operator for at most so many words between, in either order."""

    @abstractmethod
    def dates_like(self, old: str, dates: Dates, years: range) -> tuple[Dates, str]:
        """A wider range in the manner of the old text, and what that seeks. It takes in `years`."""


def within(
    zones: Collection[str], fields: Mapping[str, tuple[str, ...]]
) -> tuple[list[str], set[str]]:
    """Few fields that together have as many of these zones as can be and no other; and the rest."""
    chosen, left = [], set(zones)
    for name in sorted(fields, key=lambda name: -len(fields[name])):
        if left & set(fields[name]) and set(fields[name]) <= set(zones):
            chosen.append(name)
            left -= set(fields[name])
    return chosen, left


def named(zones: Collection[str]) -> str:
    """Some zones, for a message."""
    return ", ".join(
        sorted(zone.replace("keyword", "keywords").replace("_", " ") for zone in zones)
    )
