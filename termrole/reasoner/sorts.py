"""Find which constants of a user's rules are terms, roles, words and so on.

A declared argument has a sort. Variables carry it to the user's own predicates, so in
`topic("tumors"). hit(D) :- topic(T), about(D, T).` the string is a term.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from clingo import ast
from clingo.ast import AST, ASTType

from termrole.logic.declarations import Declaration
from termrole.logic.mentions import mentions
from termrole.logic.statements import Statement
from termrole.logic.syntax import Predicate
from termrole.reasoner.interface import LOOKUPS
from termrole.reasoner.labels import NUMBERS

SORTS = (*LOOKUPS, *NUMBERS, "Word", "Field", "Link", "Document")
EQUALITIES = (ast.ComparisonOperator.Equal, ast.ComparisonOperator.NotEqual)


@dataclass(frozen=True)
class Occurrence:
    """A constant or a variable, in the statement with this index."""

    statement: int
    node: AST
    sorts: tuple[str, ...]
    introduces: bool  # it stands in the head of a rule that adds to a declared predicate


def occurrences(
    statements: Sequence[Statement], declared: Mapping[Predicate, Declaration]
) -> list[Occurrence]:
    """The constants and variables of some statements that have a sort, such as Term or Role."""
    slots = [slot for pair in enumerate(statements) for slot in _slots(*pair, declared)]
    neighbours: dict[Hashable, list[Hashable]] = {}
    for index, node, owner, introduces in slots:
        if node.ast_type == ASTType.Variable and node.name != "_" and introduces is not None:
            neighbours.setdefault(owner, []).append((index, node.name))
            neighbours.setdefault((index, node.name), []).append(owner)
    reached: dict[Hashable, list[str]] = {}
    for sort in SORTS:
        found: list[Hashable] = [sort]
        seen: set[Hashable] = set(SORTS)
        for owner in found:
            reached.setdefault(owner, []).append(sort)
            fresh = set(neighbours.get(owner, ())) - seen
            seen |= fresh
            found += fresh
    found_sorts = (
        (slot, [s for s in reached.get(slot[2], ()) if s in NUMBERS or slot[3] is not None])
        for slot in slots
    )
    return [
        Occurrence(slot[0], slot[1], tuple(sorts), bool(slot[3]))
        for slot, sorts in found_sorts
        if sorts
    ]


def _slots(
    index: int, statement: Statement, declared: Mapping[Predicate, Declaration]
) -> Iterator[tuple[int, AST, Hashable, bool | None]]:
    """Each argument, with what it takes its sort from: a sort, an argument or a variable.

    Last comes whether it introduces its label, or None for a bound such as the one in `Y < 1980`.
    """
    for mention in mentions(statement):
        declaration = declared.get(mention.predicate)
        for position, node in enumerate(mention.function.arguments):
            if declaration and declaration.sorts[position] in SORTS:
                introduces = mention.defines and declaration.open and not declaration.seeks
                yield index, node, declaration.sorts[position], introduces
            else:
                yield index, node, (mention.predicate, position), False
    for node in statement.nodes.get(ASTType.Comparison, ()):
        equates = node.guards[0].comparison in EQUALITIES
        sides = (node.term, node.guards[0].term)
        for variable, other in (sides, sides[::-1]):
            if variable.ast_type == ASTType.Variable:
                yield index, other, (index, variable.name), False if equates else None
