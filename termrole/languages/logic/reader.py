"""A question in logic, read into a tree, from clingo's own parse of it.

Each predicate of one document is a line, and each of its rules is an alternative. A predicate that
is recursive, negated or used in any other way stays closed: its callers have it as a condition.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from clingo import ast
from clingo.ast import AST, ASTType

from termrole.languages.logic.shorthand import HIT, as_rules
from termrole.languages.tree import (
    Combination,
    Leaf,
    Line,
    Node,
    Reference,
    Span,
    Splice,
    Strategy,
    spliced,
)
from termrole.logic import program
from termrole.logic.clingo_trees import descendants, trees_of
from termrole.logic.normal_form import RELATIONS
from termrole.logic.statements import Text
from termrole.logic.strata import cycles
from termrole_loader.text.strings import tidy

BOUNDS = {"<": "<", "<=": "<", ">": ">", ">=": ">"}


@dataclass(frozen=True)
class Argument:
    """An atom's argument. It has `labels` if it is a string or number, or a list of them."""

    span: Span
    variables: frozenset[str]
    labels: tuple[Span, ...] = ()


@dataclass(frozen=True)
class Condition:
    """A literal. Only an atom has a name and arguments, and only the like of `Y < 1980` a bound."""

    span: Span
    variables: frozenset[str]
    calls: frozenset[str]  # the predicates that it mentions
    name: str = ""
    arguments: tuple[Argument, ...] = ()
    denied: bool = False
    bound: tuple[str, str] | None = None  # the variable, and < or >


@dataclass(eq=False, kw_only=True)
class Conditions(Leaf):
    """Conditions on a document that are joined by variables other than the document's."""

    text: str
    document: str
    conditions: Sequence[Condition]

    def atoms(self) -> list[Condition]:
        """The conditions that give the document's variable its values."""
        plain = (condition for condition in self.conditions if not condition.denied)
        return [c for c in plain if self.document in (a.span.of(self.text) for a in c.arguments)]

    def quoted(self, span: Span) -> str:
        """A stretch of the question, on one line."""
        return tidy(span.of(self.text))

    def body(self, *splices: Splice, without: Condition | None = None) -> str:
        """The conditions, after some splices, as the body of a safe rule."""
        parts = [] if self.atoms() else [f"document({self.document})"]
        for start, end in (c.span for c in self.conditions if c != without):
            inside = (
                Splice(a - start, b - start, new) for a, b, new in splices if start <= a < end
            )
            parts.append(spliced(self.text[start:end], inside).replace("\xa0", " "))
        return ", ".join(parts)


@dataclass(eq=False, kw_only=True)
class Clause(Combination):
    """One rule. Each of its groups is a part, unless it only asks for another line."""

    body: Sequence[Condition]
    groups: Sequence[Conditions]


def parse(source: Text, closed: Collection[str] = ()) -> Strategy:
    """`closed` names the predicates that rules outside the question define or use."""
    return _Reader(source, set(closed)).strategy


class _Reader:
    def __init__(self, source: Text, closed: set[str]) -> None:
        self.strategy, self._rules = Strategy(source, "logic"), as_rules(source)
        self._starts = [0, *accumulate(len(line) + 1 for line in self._rules.lines)]
        self._bodies: defaultdict[str, list[tuple[str, list[Condition]]]] = defaultdict(list)
        for tree in trees_of(self._rules):
            if tree.ast_type == ASTType.Rule:
                name, document = _head(tree.head)
                self._bodies[name].append((document, list(map(self._condition, tree.body))))
        self._closed = self._closure(closed)
        self._line(HIT.name)

    def _closure(self, closed: set[str]) -> set[str]:
        """Widening a predicate is safe only if that can do nothing but add hits."""
        rules = [(name, *rule) for name, own in self._bodies.items() for rule in own]
        closed |= {predicate.name for predicate in cycles(program.parse(self._rules).definitions)}
        while True:
            barred = {
                called
                for name, document, body in rules
                for condition in body
                if name in closed or not self._asks(condition, document)
                for called in condition.calls
            }
            if barred <= closed:
                return closed
            closed |= barred

    def _asks(self, condition: Condition, document: str) -> bool:
        arguments = [argument.span.of(self._rules.content) for argument in condition.arguments]
        return arguments == [document] and not condition.denied

    def _line(self, name: str) -> Line:
        if line := self.strategy.find(name):
            return line
        rules = [] if name in self._closed else self._bodies[name]
        parts: list[Node] = [self._clause(document, body) for document, body in rules if document]
        end = len(self.strategy.source.content)
        node = Combination(start=0, end=end, operator="or", parts=parts)
        self.strategy.lines.append(line := Line(name, 0, end, node))
        return line

    def _clause(self, document: str, body: list[Condition]) -> Clause:
        groups, parts = [], list[Node]()
        for own in _groups(body, document):
            start, end, name = own[0].span.start, own[-1].span.end, own[0].name
            text = self.strategy.source.content
            groups.append(
                Conditions(start=start, end=end, text=text, document=document, conditions=own)
            )
            if name in self._bodies.keys() - self._closed:
                parts.append(Reference(start=start, end=end, line=self._line(name)))
            else:
                parts.append(groups[-1])
        start, end = body[0].span.start, body[-1].span.end
        return Clause(start=start, end=end, operator="and", parts=parts, body=body, groups=groups)

    def _condition(self, literal: AST) -> Condition:
        nodes = list(descendants(literal))
        atoms = (node.symbol for node in nodes if node.ast_type == ASTType.SymbolicAtom)
        calls = (
            n.name for atom in atoms for n in descendants(atom) if n.ast_type == ASTType.Function
        )
        condition = Condition(self._span(literal), _variables(literal), frozenset(calls))
        atom, denied = literal.atom, literal.sign != ast.Sign.NoSign
        if atom.ast_type == ASTType.SymbolicAtom and atom.symbol.ast_type == ASTType.Function:
            arguments = tuple(map(self._argument, atom.symbol.arguments))
            return replace(condition, name=atom.symbol.name, arguments=arguments, denied=denied)
        if atom.ast_type == ASTType.Comparison and len(atom.guards) == 1 and not denied:
            side, limit = BOUNDS.get(RELATIONS[atom.guards[0].comparison]), str(atom.guards[0].term)
            if side and atom.term.ast_type == ASTType.Variable and limit.lstrip("-").isdigit():
                return replace(condition, bound=(atom.term.name, side))
        return condition

    def _argument(self, term: AST) -> Argument:
        choices = term.arguments if term.ast_type == ASTType.Pool else [term]
        nodes = (node for node in descendants(term) if node.ast_type != ASTType.Pool)
        plain = all(
            n.ast_type == ASTType.SymbolicTerm and str(n)[0] in '"0123456789' for n in nodes
        )
        return Argument(
            self._span(term), _variables(term), tuple(map(self._span, choices)) if plain else ()
        )

    def _span(self, node: AST) -> Span:
        def offset(position: ast.Position) -> int:
            line = position.line - 1 - bool(self._rules.preamble)
            return self._starts[line] + len(
                self._rules.lines[line].encode()[: position.column - 1].decode()
            )

        return Span(offset(node.location.begin), offset(node.location.end))


def _head(head: AST) -> tuple[str, str]:
    """The predicate's name and, if its one argument is a variable, that variable."""
    functions = [node for node in descendants(head) if node.ast_type == ASTType.Function]
    if not functions:
        return "", ""
    kinds = [argument.ast_type for function in functions for argument in function.arguments]
    return functions[0].name, functions[0].arguments[0].name if kinds == [ASTType.Variable] else ""


def _variables(tree: AST) -> frozenset[str]:
    return frozenset(n.name for n in descendants(tree) if n.ast_type == ASTType.Variable) - {"_"}


def _groups(body: Sequence[Condition], document: str) -> Iterator[list[Condition]]:
    groups: list[list[Condition]] = []
    for condition in body:
        own = condition.variables - {document}
        joined = [group for group in groups if any(own & c.variables for c in group)]
        merged = [c for c in body if c == condition or any(c in group for group in joined)]
        groups = [*(group for group in groups if group not in joined), merged]
    yield from sorted(groups, key=lambda group: group[0].span)
