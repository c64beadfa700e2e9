"""A question as a circuit over sets of documents, and the edits that could widen it."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class Splice(NamedTuple):
    """Put `new` in place of `text[start:end]`."""

    start: int
    end: int
    new: str


@dataclass(frozen=True)
class Gate:
    """A leaf holds for its `documents`; `sum` where its parts' `weights` reach `least`."""

    kind: Literal["leaf", "all", "any", "none", "sum"]
    parts: tuple[int, ...] = ()  # earlier gates
    documents: frozenset[str] = frozenset()
    weights: tuple[int, ...] = ()
    least: int = 0


@dataclass(frozen=True)
class Edit:
    """Makes a gate hold for more documents, or with `adds` of None for all."""

    description: str
    gate: int
    adds: frozenset[str] | None
    splices: tuple[Splice, ...]
    new_term: bool = False  # other things being equal, a change to what is there comes first


@dataclass
class Problem:
    """The last gate is the whole question. `run` gives the true hits of an edited text.

    `stale` gives the splices that take out what the given ones make untrue, such as hit counts.
    """

    text: str
    run: Callable[[str], Collection[str]]
    gates: list[Gate] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    stale: Callable[[Sequence[Splice]], Iterable[Splice]] = lambda _: ()

    def add(self, gate: Gate) -> int:
        self.gates.append(gate)
        return len(self.gates) - 1


def spliced(text: str, splices: Iterable[Splice]) -> str:
    for start, end, new in sorted(splices, reverse=True):
        text = text[:start] + new + text[end:]
    return text
