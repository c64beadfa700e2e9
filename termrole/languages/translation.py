"""A strategy as rules: facts for its parts, as rules/search/strategy.lp wants them, and a rule a join."""

from dataclasses import replace
from itertools import count

from termrole.languages.rule_text import RuleWriter
from termrole.languages.tree import (
    Combination,
    Dates,
    Heading,
    Leaf,
    Line,
    Near,
    Node,
    RecordId,
    Reference,
    Strategy,
    Words,
    nodes,
)
from termrole.logic.statements import Text
from termrole.logic.syntax import term_text


class Translation:
    """`parts` numbers the leaves, and `names` has the predicate of each join and line."""

    def __init__(self, strategy: Strategy) -> None:
        self.strategy = strategy
        self.parts: dict[Node, int] = {}
        self.names: dict[Node | Line, str] = {}
        self._writer = RuleWriter(strategy.source)
        self._scopes: dict[tuple[str, ...], str] = {(): '""'}
        self._numbers, self._operands = count(1), count(-1, -1)
        for index, line in enumerate(strategy.lines, 1):
            self._line(line, f"line{index}")
        self._write(strategy.lines[-1], f"hit(D) :- {self.names[strategy.lines[-1]]}(D).")

    def text(self) -> Text:
        return replace(self._writer.text(), notes=tuple(self.strategy.notes))

    def _write(self, node: Node | Line, *lines: str) -> None:
        self._writer.write(*self.strategy.place(node.start), *lines)

    def _line(self, line: Line, name: str) -> None:
        self._write(
            line, *([""] * bool(self.names)), f"% {line.label}: {self.strategy.brief(line)}"
        )
        self.names[line] = name
        joins = [node for node in nodes(line.node) if isinstance(node, Combination)]
        for node in [line.node, *(part for join in joins for part in join.parts)]:
            if isinstance(node, Leaf):  # those of one join are numbered in a row
                self.seek(node)
        for index, join in enumerate(joins, 1):
            self.names[join] = name if join is line.node else f"{name}_{index}"
            self._join(join, f"line {line.label}" if join is line.node else self._brief(join))
        if not isinstance(line.node, Combination):
            self._define(line, name, f"line {line.label}", [self._condition(line.node)])

    def _brief(self, node: Node | Line) -> str:
        """Without the marks that a declaration's sentence would read."""
        return self.strategy.brief(node).translate(str.maketrans("[]{}|", "()() "))

    def _join(self, join: Combination, title: str) -> None:
        first, *rest = conditions = [self._condition(part) for part in join.parts]
        if join.operator != "or":
            negation = "not " * (join.operator == "not")
            conditions = [", ".join([first, *(negation + condition for condition in rest)])]
        elif len(leaves := [self.parts[part] for part in join.parts if part in self.parts]) > 1:
            conditions = [self._condition(part) for part in join.parts if part not in self.parts]
            conditions.append(f"satisfies(D, Part), {leaves[0]} <= Part, Part <= {leaves[-1]}")
        self._define(join, self.names[join], title, conditions)

    def _define(self, node: Node | Line, name: str, title: str, bodies: list[str]) -> None:
        self._write(node, f"%: {name}(D) {{D}} {{is|is not}} found by {title}.")
        self._write(node, *(f"{name}(D) :- {body}." for body in dict.fromkeys(bodies)))

    def _condition(self, node: Node) -> str:
        if node in self.parts:
            return f"satisfies(D, {self.parts[node]})"
        return f"{self.names[node.line if isinstance(node, Reference) else node]}(D)"

    def seek(self, leaf: Leaf) -> int:
        """Number a leaf, and state what it seeks."""
        self.parts[leaf] = number = next(self._numbers)
        self._state(leaf, number, leaf.zones if isinstance(leaf, Words | Near) else ())
        return number

    def _state(self, leaf: Leaf, number: int, zones: tuple[str, ...]) -> None:
        if zones not in self._scopes:
            self._scopes[zones] = scope = term_text(f"scope {len(self._scopes)}")
            self._write(leaf, f"scope_field({scope}, ({'; '.join(zones)})).")
        scope, facts = self._scopes[zones], []
        match leaf:
            case Heading():
                facts += [f"seek_term({number}, {term_text(leaf.term)})."] * bool(leaf.term)
                facts += (f"seek_role({number}, {term_text(role)})." for role in leaf.roles)
            case Words():
                phrases = map(term_text, (leaf.phrase, *leaf.forms))
                facts += (f"seek_words({number}, {scope}, {phrase})." for phrase in phrases)
            case Near():
                left, right = self._operand(leaf.left), self._operand(leaf.right)
                pairs = [(left, right), (right, left)][: 2 - leaf.ordered]
                facts += (
                    f"seek_near({number}, {scope}, {a}, {b}, {leaf.between})." for a, b in pairs
                )
            case Dates():
                facts.append(f"seek_dates({number}, {leaf.event}, {leaf.first}, {leaf.last}).")
            case RecordId():
                facts.append(f"seek_document({number}, {term_text(leaf.id)}).")
        facts += (f"seek_as({number}, {way})." for way in leaf.ways)
        self._write(leaf, " ".join(facts) or f"% Part {number} finds nothing.")

    def _operand(self, choices: tuple[Words | Near, ...]) -> int:
        """Alternatives share a number."""
        number = next(self._operands)
        for choice in choices:
            self._state(choice, number, ())
        return number
