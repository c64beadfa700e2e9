"""Put values in place of constants in a statement. One constant may stand for several."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import clingo
from clingo import ast
from clingo.ast import AST, ASTSequence, ASTType, Transformer

from termrole.logic.statements import Statement, unpool
from termrole_loader.values import Value


def substituted(statement: Statement, values: Mapping[object, Sequence[Value]]) -> list[Statement]:
    """`values` is keyed by the constants' locations. Any of them will do; under `not`, none may."""
    if not values:
        return [statement]
    tree = _Substitution(values)(statement.tree)
    return [replace(statement, tree=part) for part in unpool(tree, statement.place)]


def _symbol(value: Value) -> clingo.Symbol:
    if isinstance(value, str):
        return clingo.String(value)
    return clingo.Number(value) if isinstance(value, int) else clingo.parse_term(value.name)


class _Substitution(Transformer):
    def __init__(self, values: Mapping[object, Sequence[Value]]) -> None:
        self._values = values

    def visit_SymbolicTerm(self, term: AST) -> AST:
        terms = [term.update(symbol=_symbol(v)) for v in self._values.get(term.location, ())]
        return ast.Pool(term.location, terms) if len(terms) > 1 else next(iter(terms), term)

    def visit_sequence(self, sequence: ASTSequence, *args: Any, **kwargs: Any) -> Any:
        nodes = [self(node) for node in sequence]
        return [part for node in nodes for part in (node.unpool() if _denies(node) else [node])]


def _denies(node: AST) -> bool:
    if node.ast_type != ASTType.Literal:
        return False
    atom, negated = node.atom, bool(node.sign == ast.Sign.Negation)
    if atom.ast_type == ASTType.Comparison:
        return negated != bool(atom.guards[0].comparison == ast.ComparisonOperator.NotEqual)
    return negated and atom.ast_type == ASTType.SymbolicAtom
