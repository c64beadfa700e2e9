"""What the rest of termrole sees of a statement, whichever reader it came from."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Set
from typing import TYPE_CHECKING, NamedTuple

from termrole.logic.statements import Place
from termrole.logic.syntax import Atom, Literal, Predicate, Rule, Term
from termrole_loader.values import Value

if TYPE_CHECKING:
    from clingo.ast import AST

Position = tuple[int, int]  # a line and a byte, as in a Place
Replacements = Mapping[Position, Sequence[Value]]
Intervals = dict[str, range]  # by the name of the predicate that lists the numbers, as in `1..3`


class OutsideFragment(Exception):
    """The message names the construct that only clingo can run."""


class Argument(NamedTuple):
    """A term as it is written. Anything but a variable or a value is an Operation, even `-1`."""

    term: Term
    position: Position


class Mention(NamedTuple):
    """One occurrence of a predicate in a statement. It `defines` it if it is in the head."""

    predicate: Predicate
    arguments: tuple[Argument, ...]
    defines: bool
    position: Position


class Test(NamedTuple):
    """A comparison in a statement. Of a chain such as `1 < X < 9`, it is the first link."""

    left: Argument
    operator: str
    right: Argument


class Statement(ABC):
    """One statement with no pools in it. As a string, it is what clingo reads."""

    place: Place
    comments: tuple[str, ...]  # the lines above it

    @property
    @abstractmethod
    def mentions(self) -> Sequence[Mention]:
        """Every occurrence of a predicate, from left to right."""

    @property
    @abstractmethod
    def tests(self) -> Sequence[Test]:
        """Every comparison, from left to right."""

    @property
    def is_show(self) -> bool:
        return False

    @property
    def shows(self) -> set[Predicate] | None:
        """What `#show p/1.` names, or nothing for `#show.`; None for any other statement."""
        return None

    @property
    def announces(self) -> Predicate | None:
        """The predicate that `#defined` names."""
        return None

    @property
    def constant(self) -> tuple[str, Term] | None:
        """The name and the term that `#const` gives."""
        return None

    @property
    @abstractmethod
    def tree(self) -> "AST":
        """clingo's syntax tree of the statement."""

    @abstractmethod
    def lowered(self, constants: Mapping[str, "AST"]) -> tuple[Rule | None, Intervals]:
        """The safe rule in normal form, or None for a directive. May raise OutsideFragment."""

    @abstractmethod
    def count(self, variable: str) -> int:
        """How often a variable is written in the statement."""

    @abstractmethod
    def renamed(self, predicates: Set[Predicate]) -> "Statement":
        """With some predicates under the names of a user's own."""

    @abstractmethod
    def substituted(self, values: Replacements) -> list["Statement"]:
        """With other values at some positions. Any of several will do; under `not`, none may."""

    def at(self, position: Position) -> Place:
        """The place of a position in the statement's text."""
        return Place(self.place.text, *position)

    def rule(self, head: Atom, body: Sequence[Literal]) -> Rule:
        """A rule with the statement's place, and with what its comments tell a proof."""
        if not self.comments:
            return Rule(head, tuple(body), self.place)
        sentence = " ".join(c[2:].strip() for c in self.comments if c.startswith("%!"))
        silent = any(comment.startswith("%-") for comment in self.comments)
        return Rule(head, tuple(body), self.place, sentence, silent)
