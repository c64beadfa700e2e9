"""Any statement that clingo can parse. Each step through its tree is a slow call into clingo."""

from collections.abc import Iterator, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import clingo
from clingo import ast
from clingo.ast import AST, ASTSequence, ASTType, Transformer

from termrole.logic.clingo_trees import descendants, place_of, trees_of, unpool
from termrole.logic.join_order import is_safe
from termrole.logic.normal_form import RELATIONS, Lowering, value_of
from termrole.logic.statement_view import (
    Argument,
    Intervals,
    Mention,
    OutsideFragment,
    Position,
    Replacements,
    Statement,
    Test,
)
from termrole.logic.statements import Place, Text
from termrole.logic.syntax import Operation, Predicate, Rule, Term, Variable
from termrole_loader.values import Value

COMPOUND = Operation("", ())  # any term but a variable or a value


def read_with_clingo(text: Text) -> list[Statement]:
    """Parse a text, writing out alternatives such as `p(1;2)` as separate statements."""
    statements: list[Statement] = []
    comments: list[str] = []
    for tree in trees_of(text):
        place = place_of(text, tree)
        if tree.ast_type == ASTType.Comment:
            if not statements or place.line > statements[-1].tree.location.end.line:
                comments.append(tree.value)
            continue
        statements += (ClingoStatement(one, place, tuple(comments)) for one in unpool(tree, place))
        comments = []
    return statements


class ClingoStatement(Statement):
    """A statement that is held as clingo's syntax tree."""

    def __init__(self, tree: AST, place: Place, comments: tuple[str, ...]) -> None:
        self._tree, self._kind, self.place, self.comments = tree, tree.ast_type, place, comments

    def __str__(self) -> str:
        return str(self._tree)

    @property
    def tree(self) -> AST:
        return self._tree

    @cached_property
    def _nodes(self) -> dict[ASTType, list[AST]]:
        found: dict[ASTType, list[AST]] = {}
        for node in descendants(self._tree):
            found.setdefault(node.ast_type, []).append(node)
        return found

    @cached_property
    def mentions(self) -> Sequence[Mention]:
        heads, found = {atom.symbol.location for atom in _head_atoms(self._tree)}, []
        for node in self._nodes.get(ASTType.SymbolicAtom, ()):
            predicate, function = _function_of(node)
            arguments, defines = map(_argument, function.arguments), node.symbol.location in heads
            found.append(Mention(predicate, tuple(arguments), defines, _position(function)))
        return found

    @cached_property
    def tests(self) -> Sequence[Test]:
        links = ((node.term, node.guards[0]) for node in self._nodes.get(ASTType.Comparison, ()))
        return [
            Test(_argument(left), RELATIONS[guard.comparison], _argument(guard.term))
            for left, guard in links
        ]

    @property
    def is_show(self) -> bool:
        return self._kind in (ASTType.ShowSignature, ASTType.ShowTerm)

    @property
    def shows(self) -> set[Predicate] | None:
        if self._kind != ASTType.ShowSignature:
            return None
        name, sign = self._tree.name, "" if self._tree.positive else "-"
        return {Predicate(sign + name, self._tree.arity)} if name else set()

    @property
    def announces(self) -> Predicate | None:
        return _signature(self._tree) if self._kind == ASTType.Defined else None

    @property
    def constant(self) -> tuple[str, Term] | None:
        if self._kind != ASTType.Definition:
            return None
        return self._tree.name, _term(self._tree.value)

    def lowered(self, constants: Mapping[str, AST]) -> tuple[Rule | None, Intervals]:
        if self._kind == ASTType.Rule:
            lowering = Lowering(constants)
            if not is_safe(rule := self.rule(*lowering.rule(self._tree))):
                raise OutsideFragment("solving for a variable")  # unless clingo finds it unsafe too
            return rule, lowering.intervals
        directives = (ASTType.Defined, ASTType.ShowSignature, ASTType.Definition)
        if self._kind in directives or str(self) == "#program base.":
            return None, {}
        minimizes = self._kind == ASTType.Minimize
        raise OutsideFragment("#minimize" if minimizes else str(self).split()[0])

    def count(self, variable: str) -> int:
        return sum(node.name == variable for node in self._nodes.get(ASTType.Variable, ()))

    def renamed(self, predicates: Set[Predicate]) -> Statement:
        return ClingoStatement(_Renaming(predicates)(self._tree), self.place, self.comments)

    def substituted(self, values: Replacements) -> list[Statement]:
        trees = unpool(_Substitution(values)(self._tree), self.place)
        return [ClingoStatement(tree, self.place, self.comments) for tree in trees]


def _position(node: AST) -> Position:
    begin = node.location.begin
    return begin.line, begin.column


def _term(node: AST) -> Term:
    if (kind := node.ast_type) == ASTType.Variable:
        return Variable(node.name)
    return value_of(node.symbol) if kind == ASTType.SymbolicTerm else COMPOUND


def _argument(node: AST) -> Argument:
    return Argument(_term(node), _position(node))


def _signature(tree: AST) -> Predicate:
    return Predicate(tree.name, tree.arity)


def _function_of(atom: AST) -> tuple[Predicate, AST]:
    """The predicate of a symbolic atom, and the node that holds its name and arguments."""
    function, sign = atom.symbol, ""
    while function.ast_type == ASTType.UnaryOperation:
        function, sign = function.argument, "" if sign else "-"
    return Predicate(sign + function.name, len(function.arguments)), function


def _head_atoms(tree: AST) -> Iterator[AST]:
    if tree.ast_type == ASTType.External:
        yield tree.atom
    if tree.ast_type != ASTType.Rule or tree.head.ast_type == ASTType.TheoryAtom:
        return
    head = tree.head
    if head.ast_type == ASTType.Literal:
        literals = [head]
    elif head.ast_type == ASTType.HeadAggregate:
        literals = [element.condition.literal for element in head.elements]
    else:
        literals = [element.literal for element in head.elements]
    for literal in literals:
        if literal.sign == ast.Sign.NoSign and literal.atom.ast_type == ASTType.SymbolicAtom:
            yield literal.atom


class _Renaming(Transformer):
    def __init__(self, predicates: Set[Predicate]) -> None:
        self._predicates = predicates

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        predicate, function = _function_of(atom)
        if predicate not in self._predicates:
            return atom
        return atom.update(symbol=function.update(name=predicate.own.name))

    def visit_Defined(self, tree: AST) -> AST:
        predicate = _signature(tree)
        return tree.update(name=predicate.own.name) if predicate in self._predicates else tree

    visit_ShowSignature = visit_Defined


class _Substitution(Transformer):
    def __init__(self, values: Replacements) -> None:
        self._values = values

    def visit_SymbolicTerm(self, term: AST) -> AST:
        terms = [term.update(symbol=_symbol(v)) for v in self._values.get(_position(term), ())]
        return ast.Pool(term.location, terms) if len(terms) > 1 else next(iter(terms), term)

    def visit_sequence(self, sequence: ASTSequence, *args: Any, **kwargs: Any) -> Any:
        nodes = [self(node) for node in sequence]
        return [part for node in nodes for part in (node.unpool() if _denies(node) else [node])]


def _symbol(value: Value) -> clingo.Symbol:
    if isinstance(value, str):
        return clingo.String(value)
    return clingo.Number(value) if isinstance(value, int) else clingo.parse_term(value.name)


def _denies(node: AST) -> bool:
    if node.ast_type != ASTType.Literal:
        return False
    atom, negated = node.atom, bool(node.sign == ast.Sign.Negation)
    if atom.ast_type == ASTType.Comparison:
        return negated != bool(atom.guards[0].comparison == ast.ComparisonOperator.NotEqual)
    return negated and atom.ast_type == ASTType.SymbolicAtom
