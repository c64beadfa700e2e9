"""A rule of atoms and comparisons alone, which comes to normal form without clingo."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import count
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from termrole.logic.statement_view import (
    Argument,
    Intervals,
    Mention,
    Position,
    Replacements,
    Statement,
    Test,
)
from termrole.logic.statements import MAX_ALTERNATIVES, Place, Text, too_many_alternatives
from termrole.logic.syntax import (
    MIRRORED,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Predicate,
    Rule,
    Simple,
    Term,
    Variable,
    predicate_of,
    term_text,
)

if TYPE_CHECKING:
    from clingo.ast import AST

Item = TypeVar("Item")


class Call(NamedTuple):
    """An atom, or a comparison whose `name` is its operator.

    An argument that is an Operation is a negative number, an interval, or a step such as `P + 1`.
    """

    name: str
    arguments: tuple[Argument, ...]
    negated: bool
    position: Position

    def __str__(self) -> str:
        terms = [term_text(argument.term) for argument in self.arguments]
        if self.name in MIRRORED:
            return f" {self.name} ".join(terms)
        atom = f"{self.name}({','.join(terms)})" if terms else self.name
        return f"not {atom}" if self.negated else atom


def crossed(choices: Sequence[Sequence[Item]]) -> list[tuple[Item, ...]]:
    """Every way to take one item of each choice, in the order in which clingo writes out pools."""
    if len(firsts := tuple([item for choice in choices for item in choice])) == len(choices):
        return [firsts]
    ways: list[tuple[Item, ...]] = [()]
    for first, *rest in choices:
        ways = [(*way, first) for way in ways] + [(*way, item) for way in ways for item in rest]
    return ways


def unpooled(
    calls: Sequence[Sequence[Call]], place: Place, comments: tuple[str, ...]
) -> list["PlainStatement"]:
    """A statement for each choice among the alternatives of the head and of each condition."""
    return [
        PlainStatement((head, *body), place, comments)
        for body in crossed(calls[1:])
        for head in calls[0]
    ]


class PlainStatement(Statement):
    """`calls` are the head and then the conditions."""

    def __init__(self, calls: tuple[Call, ...], place: Place, comments: tuple[str, ...]) -> None:
        self.calls, self.place, self.comments = calls, place, comments
        self._lowered: tuple[Rule, Intervals] | None = None
        self._mentions: list[Mention] = []
        self._tests: list[Test] = []
        for index, (name, arguments, _, position) in enumerate(calls):
            if name in MIRRORED:
                self._tests.append(Test(arguments[0], name, arguments[1]))
            else:
                predicate = predicate_of(name, len(arguments))
                self._mentions.append(Mention(predicate, arguments, not index, position))

    def __str__(self) -> str:
        head, *body = map(str, self.calls)
        return f"{head} :- {'; '.join(body)}." if body else f"{head}."

    @property
    def mentions(self) -> Sequence[Mention]:
        return self._mentions

    @property
    def tests(self) -> Sequence[Test]:
        return self._tests

    @property
    def tree(self) -> "AST":
        return self._parsed().tree

    def _parsed(self) -> Statement:
        from termrole.logic.clingo_statements import ClingoStatement
        from termrole.logic.clingo_trees import trees_of

        return ClingoStatement(trees_of(Text("", str(self)))[0], self.place, self.comments)

    def lowered(self, constants: Mapping[str, "AST"]) -> tuple[Rule | None, Intervals]:
        if constants:  # from another text
            return self._parsed().lowered(constants)
        if not self._lowered:
            lowering = _Lowering()
            for call in self.calls[1:]:
                lowering.condition(call)
            head = lowering.atom(self.calls[0])
            self._lowered = self.rule(head, lowering.body), lowering.intervals
        return self._lowered

    def count(self, variable: str) -> int:
        terms = [term for call in self.calls for term, _ in call.arguments]
        terms += [term.operands[0] for term in terms if isinstance(term, Operation)]
        return terms.count(Variable(variable))

    def renamed(self, predicates: Set[Predicate]) -> Statement:
        def own(call: Call) -> Call:
            predicate = Predicate(call.name, len(call.arguments))
            return call._replace(name=predicate.own.name) if predicate in predicates else call

        return PlainStatement(tuple(map(own, self.calls)), self.place, self.comments)

    def substituted(self, values: Replacements) -> list[Statement]:
        calls: list[list[Call]] = []
        for name, arguments, negated, position in self.calls:
            choices = [
                [Argument(v, a.position) for v in values[a.position]]
                if a.position in values
                else [a]
                for a in arguments
            ]
            ways = [Call(name, way, negated, position) for way in self._ways(choices)]
            calls += [[way] for way in ways] if negated or name == "!=" else [ways]
        self._require_few(calls)
        return [*unpooled(calls, self.place, self.comments)]

    def _ways(self, choices: list[list[Argument]]) -> list[tuple[Argument, ...]]:
        self._require_few(choices)
        return crossed(choices)

    def _require_few(self, choices: Sequence[Sequence[object]]) -> None:
        if math.prod(map(len, choices)) > MAX_ALTERNATIVES:
            raise too_many_alternatives(self.place)


class _Lowering:
    """Names its variables and intervals as `normal_form` does."""

    def __init__(self) -> None:
        self.body: list[Literal] = []
        self.intervals: Intervals = {}
        self._numbers: Iterator[int] = count(1)

    def condition(self, call: Call) -> None:
        if call.name in MIRRORED:
            left, right = (self._term(argument.term) for argument in call.arguments)
            self.body.append(Comparison(left, call.name, right))
        else:
            atom = self.atom(call)
            self.body.append(Negation(atom) if call.negated else atom)

    def atom(self, call: Call) -> Atom:
        return Atom(call.name, tuple([self._simple(term) for term, _ in call.arguments]))

    def _simple(self, term: Term) -> Simple:
        if isinstance(term, Variable):
            return self._fresh("_") if term.name == "_" else term
        if isinstance(term, Operation) and isinstance(term := self._term(term), Operation):
            self.body.append(Comparison(variable := self._fresh(), "=", term))
            return variable
        return term

    def _term(self, term: Term) -> Term:
        match term:
            case Operation("-", (int(number),)):
                return -number
            case Operation("..", (int(first), int(last))):
                member = Atom(f"{first}..{last}", (variable := self._fresh(),))
                self.intervals[member.name] = range(first, last + 1)
                self.body.append(member)
                return variable
        return term

    def _fresh(self, prefix: str = "") -> Variable:
        return Variable(f"{prefix}#{next(self._numbers)}")
