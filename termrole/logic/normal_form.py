"""One clingo rule to normal form, or the reason that it is outside the compiled fragment."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from termrole.logic.arithmetic import evaluate
from termrole.logic.statement_view import Intervals, OutsideFragment
from termrole.logic.statements import MAX_INTERVAL
from termrole.logic.syntax import (
    MIRRORED,
    OPPOSITE,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Operation,
    Simple,
    Term,
    Variable,
    term_variables,
    variables,
)
from termrole_loader.values import Constant, Value

RELATIONS = {
    ast.ComparisonOperator.Equal.value: "=",
    ast.ComparisonOperator.NotEqual.value: "!=",
    ast.ComparisonOperator.LessThan.value: "<",
    ast.ComparisonOperator.LessEqual.value: "<=",
    ast.ComparisonOperator.GreaterThan.value: ">",
    ast.ComparisonOperator.GreaterEqual.value: ">=",
}
BINARY = {
    ast.BinaryOperator.Plus.value: "+",
    ast.BinaryOperator.Minus.value: "-",
    ast.BinaryOperator.Multiplication.value: "*",
    ast.BinaryOperator.Division.value: "/",
    ast.BinaryOperator.Modulo.value: "\\",
    ast.BinaryOperator.Power.value: "**",
    ast.BinaryOperator.And.value: "&",
    ast.BinaryOperator.Or.value: "?",
    ast.BinaryOperator.XOr.value: "^",
}
UNARY = {
    ast.UnaryOperator.Minus.value: "-",
    ast.UnaryOperator.Negation.value: "~",
    ast.UnaryOperator.Absolute.value: "|",
}
FUNCTIONS = {
    ast.AggregateFunction.Count.value: "count",
    ast.AggregateFunction.Sum.value: "sum",
    ast.AggregateFunction.SumPlus.value: "sum+",
    ast.AggregateFunction.Min.value: "min",
    ast.AggregateFunction.Max.value: "max",
}


def value_of(symbol: clingo.Symbol) -> Value:
    """A clingo symbol as a string, a number or a Constant."""
    if symbol.type == clingo.SymbolType.String:
        return symbol.string
    return symbol.number if symbol.type == clingo.SymbolType.Number else Constant(str(symbol))


class Lowering:
    """Lowers one statement. An interval such as `1..3` becomes a predicate in `intervals`."""

    def __init__(self, constants: Mapping[str, AST]) -> None:
        self.intervals: Intervals = {}
        self._constants = constants
        self._numbers = count(1)

    def rule(self, tree: AST) -> tuple[Atom, list[Literal]]:
        """The head and body in normal form. Raises OutsideFragment if it cannot be compiled."""
        head = tree.head
        if head.ast_type != ASTType.Literal:
            raise OutsideFragment("a choice or disjunction")
        if head.sign != ast.Sign.NoSign or head.atom.ast_type != ASTType.SymbolicAtom:
            raise OutsideFragment("a constraint")
        body: list[Literal] = []
        for literal in tree.body:
            self._literal(literal, body)
        atom = self._atom(head.atom, body)
        shared = variables(atom, *body)
        body = [_with_keys(part, shared) if isinstance(part, Aggregate) else part for part in body]
        return atom, body

    def _literal(self, literal: AST, body: list[Literal]) -> None:
        if literal.ast_type != ASTType.Literal:
            raise OutsideFragment("a conditional literal")
        sign, atom = literal.sign, literal.atom
        if sign == ast.Sign.DoubleNegation:
            raise OutsideFragment("double negation")
        negated, kind = sign == ast.Sign.Negation, atom.ast_type
        if kind == ASTType.SymbolicAtom:
            lowered = self._atom(atom, body)
            body.append(Negation(lowered) if negated else lowered)
        elif kind == ASTType.BooleanConstant:
            body.append(Comparison(0, "=" if bool(atom.value) != negated else "!=", 0))
        elif kind == ASTType.Comparison:
            tests, left = [], self._term(atom.term, body)
            for guard in atom.guards:
                right = self._term(guard.term, body)
                tests.append(Comparison(left, RELATIONS[guard.comparison], right))
                left = right
            body += _signed(tests, negated)
        elif kind == ASTType.BodyAggregate:
            self._aggregate(atom, negated, body)
        else:
            raise OutsideFragment("a cardinality or theory atom")

    def _aggregate(self, atom: AST, negated: bool, body: list[Literal]) -> None:
        elements = []
        for element in atom.elements:
            conditions: list[Literal] = []
            for condition in element.condition:
                self._literal(condition, conditions)
            terms = tuple(self._simple(term, conditions) for term in element.terms)
            elements.append(Element(terms, tuple(conditions)))
        result, tests = self._fresh("="), []
        if guard := atom.left_guard:
            bound = self._term(guard.term, body)
            tests.append(Comparison(result, MIRRORED[RELATIONS[guard.comparison]], bound))
        if guard := atom.right_guard:
            bound = self._term(guard.term, body)
            tests.append(Comparison(result, RELATIONS[guard.comparison], bound))
        body.append(Aggregate(FUNCTIONS[atom.function], result, tuple(elements), ()))
        body += _signed(tests, negated)

    def _atom(self, atom: AST, body: list[Literal]) -> Atom:
        symbol = atom.symbol
        if symbol.ast_type != ASTType.Function:
            raise OutsideFragment("classical negation")
        return Atom(symbol.name, tuple([self._simple(term, body) for term in symbol.arguments]))

    def _simple(self, tree: AST, body: list[Literal]) -> Simple:
        term = self._term(tree, body)
        if not isinstance(term, Operation):
            return term
        variable = self._fresh()
        body.append(Comparison(variable, "=", term))
        return variable

    def _term(self, tree: AST, body: list[Literal], within: tuple[str, ...] = ()) -> Term:
        kind = tree.ast_type
        if kind == ASTType.Variable:
            name = tree.name
            return self._fresh("_") if name == "_" else Variable(name)
        if kind == ASTType.SymbolicTerm:
            value = value_of(tree.symbol)
            if not isinstance(value, Constant) or value.name not in self._constants:
                return value
            if value.name in within:
                raise OutsideFragment("a #const defined by itself")
            return self._term(self._constants[value.name], body, (*within, value.name))
        if kind == ASTType.UnaryOperation:
            operand = self._term(tree.argument, body, within)
            return _folded(Operation(UNARY[tree.operator_type], (operand,)))
        if kind not in (ASTType.BinaryOperation, ASTType.Interval):
            raise OutsideFragment("a compound term")
        left, right = self._term(tree.left, body, within), self._term(tree.right, body, within)
        if kind == ASTType.BinaryOperation:
            return _folded(Operation(BINARY[tree.operator_type], (left, right)))
        if not (isinstance(left, int) and isinstance(right, int)) or right - left > MAX_INTERVAL:
            raise OutsideFragment("a variable or very long interval")
        member = Atom(f"{left}..{right}", (variable := self._fresh(),))
        self.intervals[member.name] = range(left, right + 1)
        body.append(member)
        return variable

    def _fresh(self, prefix: str = "") -> Variable:
        return Variable(f"{prefix}#{next(self._numbers)}")


def _folded(operation: Operation) -> Term:
    if any(term_variables([operation])):
        return operation
    value = evaluate(operation, {})
    return operation if value is None else value


def _signed(tests: list[Comparison], negated: bool) -> list[Comparison]:
    if not negated:
        return tests
    if len(tests) != 1:
        raise OutsideFragment("a negated pair of bounds")
    return [replace(tests[0], operator=OPPOSITE[tests[0].operator])]


def _with_keys(aggregate: Aggregate, shared: tuple[Variable, ...]) -> Aggregate:
    inside: list[Variable] = []
    for element in aggregate.elements:
        inside += (*term_variables(element.terms), *variables(*element.conditions))
    return replace(aggregate, keys=tuple(v for v in dict.fromkeys(inside) if v in shared))
