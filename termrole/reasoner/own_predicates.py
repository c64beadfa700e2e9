"""A predicate that a user defines is the user's own, unless the rulebook marks it `open`.

One that has the name of a rulebook predicate is renamed with a prime, so the two never mix.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

from clingo.ast import AST, ASTType, Transformer

from termrole.logic.mentions import function_of, mentions
from termrole.logic.program import Program
from termrole.logic.statements import Statement
from termrole.logic.syntax import Predicate


def clashes(statements: Sequence[Statement], book: Program) -> set[Predicate]:
    found = {m.predicate for statement in statements for m in mentions(statement) if m.defines}
    announced = {_signature(s.tree) for s in statements if s.tree.ast_type == ASTType.Defined}
    declared = book.declarations
    found -= {predicate for predicate in declared if declared[predicate].open}
    announced -= {predicate for predicate in declared if declared[predicate].public}
    return (found | announced) & (book.defined | book.announced)


def primed(predicate: Predicate) -> Predicate:
    return Predicate(predicate.name + "'", predicate.arity)


def renamed(statements: Sequence[Statement], predicates: Set[Predicate]) -> list[Statement]:
    if not predicates:
        return list(statements)
    return [replace(s, tree=_Renaming(predicates)(s.tree)) for s in statements]


def _signature(tree: AST) -> Predicate:
    return Predicate(tree.name, tree.arity)


class _Renaming(Transformer):
    def __init__(self, predicates: Set[Predicate]) -> None:
        self._predicates = predicates

    def visit_SymbolicAtom(self, atom: AST) -> AST:
        predicate, function = function_of(atom)
        if predicate not in self._predicates:
            return atom
        return atom.update(symbol=function.update(name=primed(predicate).name))

    def visit_Defined(self, tree: AST) -> AST:
        predicate = _signature(tree)
        return tree.update(name=primed(predicate).name) if predicate in self._predicates else tree
