"""A question, or a part of one, as a single search that PubMed itself can run.

A line that is referred to is written out in place, so nothing rests on a history that PubMed keeps
and may drop. What is in PubMed's syntax already is sent as the user wrote it.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

from termrole.errors import InputError
from termrole.languages.pubmed.writer import PubMedWriter
from termrole.languages.tree import TOO, Combination, Errs, Line, Node, Reference, Strategy, nodes
from termrole.languages.vendors.lines import MAX_CHARACTERS
from termrole.languages.vendors.operands import PLAIN
from termrole.languages.vendors.writer import EFFECTS, NOTHING, Loss

EVERYTHING = PubMedWriter.everything
ONE_TERM = re.compile(r'(?:"[^"]*"|[^\s()|&\[]+)(?:\[[^\]]*\])?')


@dataclass(frozen=True)
class OneSearch:
    """The text to send, which is empty if it would find nothing, and what it loses."""

    text: str
    losses: tuple[Loss, ...] = ()

    @property
    def errs(self) -> str:
        """As for a search's hits: "too many", "too few", both or neither."""
        effects = {loss.effect for loss in self.losses}
        return TOO.get(reduce(or_, (e for e in EFFECTS if EFFECTS[e] in effects), Errs.EXACT), "")


def one_search(
    strategy: Strategy,
    part: Node | Line | None = None,
    wording: Callable[[Node], str | None] = lambda node: None,
) -> OneSearch:
    """The search for a part, or else the last line. `wording` may give the text of any node."""
    writer = _Writer(strategy, wording)
    part = part or strategy.lines[-1]
    text = writer.line(part, True) if isinstance(part, Line) else writer.part(part, True)
    return OneSearch(text, writer.losses)


def any_of(labels: Iterable[str], tag: str) -> str:
    """A search for any of some names or words in one field."""
    return joined("OR", (f'"{label.replace(chr(34), " ")}"[{tag}]' for label in sorted(labels)))


def joined(operator: str, searches: Iterable[str]) -> str:
    """Searches under one operator."""
    first, *rest = list(dict.fromkeys(searches)) or [NOTHING]
    return f" {operator} ".join(map(_enclosed, (first, *rest))) if rest else first


class _Writer(PubMedWriter):
    def __init__(self, strategy: Strategy, wording: Callable[[Node], str | None]) -> None:
        super().__init__(strategy)
        self._wording, self._texts = wording, dict[tuple[Line, bool], str]()
        self._own: dict[Node, str] = {}

    def line(self, line: Line, wide: bool) -> str:
        if (line, wide) not in self._texts:
            outer, self._label = self._label, line.label
            self._texts[line, wide] = self.part(line.node, wide)
            self._label = outer
        if len(self._texts[line, wide]) > MAX_CHARACTERS:
            raise InputError(
                f"line {line.label} is too long for PubMed, with the lines that it uses written out"
            )
        return self._texts[line, wide]

    def part(self, node: Node, wide: bool) -> str:
        if self.strategy.syntax == "pubmed":
            self._own.update(_as_written(self.strategy, node))
        return self.node(node, wide)

    def node(self, node: Node, wide: bool = True) -> str:
        if isinstance(node, Reference):
            return self.line(node.line, wide)
        return self._own.get(node) or self._wording(node) or super().node(node, wide)

    def operand(self, node: Node, wide: bool) -> str:
        return _enclosed(self.node(node, wide))


def _as_written(strategy: Strategy, node: Node) -> Iterator[tuple[Node, str]]:
    """The largest parts that PubMed takes as they stand: no line's number, filter or line end."""
    if isinstance(node, Combination) and node.limits:
        return
    start, end = node.outer or (node.start, node.end)
    text = strategy.source.content[start:end].translate(PLAIN)
    if "\n" not in text and not any(
        isinstance(each, Reference) or (isinstance(each, Combination) and each.limits)
        for each in nodes(node)
    ):
        yield node, " ".join(text.split())
    elif isinstance(node, Combination) and not node.sealed:
        for part in node.parts:
            yield from _as_written(strategy, part)


def _enclosed(text: str) -> str:
    """In parentheses, unless it is one term or has them all round already."""
    depth = 0
    for token in re.findall(r'"[^"]*"|.', text)[:-1]:
        depth += {"(": 1, ")": -1}.get(token, 0)
        if not depth:
            return text if ONE_TERM.fullmatch(text) else f"({text})"
    return text
