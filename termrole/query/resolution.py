"""Replace each label in a user's rules with what it stands for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from clingo.ast import AST, ASTType

from termrole.errors import Fault
from termrole.logic.declarations import Declaration
from termrole.logic.lowering import value_of
from termrole.logic.reading import Place, Statement, descendants
from termrole.logic.syntax import Predicate
from termrole.query.labels import Labels
from termrole.query.sorts import Occurrence, occurrences
from termrole.query.substitution import substituted
from termrole_loader.values import Value


@dataclass(frozen=True)
class Remark:
    about: Place  # of the statement
    fault: Fault
    unknown: bool = False  # an error under --strict
    routine: bool = False  # worth saying only beside a proof


def resolve(
    statements: Sequence[Statement], declared: Mapping[Predicate, Declaration], labels: Labels
) -> tuple[list[Statement], list[Remark]]:
    found = occurrences(statements, declared)
    constants = {
        s.tree.name: s.tree.value for s in statements if s.tree.ast_type == ASTType.Definition
    }
    written = [(o, value) for o in found if (value := _value(o.node, constants)) is not None]
    labels.look_up((occurrence.sort, value) for occurrence, value in written)
    changes: list[dict[object, list[Value]]] = [{} for _ in statements]
    remarks = []

    def remark(occurrence: Occurrence, message: str, *flags: bool) -> None:
        place = statements[occurrence.statement].place
        remarks.append(Remark(place, Place.of(place.text, occurrence.node).fault(message), *flags))

    for occurrence, value in written:
        meaning = labels.meaning(occurrence.sort, value)
        if meaning.values != [value]:
            changes[occurrence.statement][occurrence.node.location] = meaning.values
        if meaning.remark and not (meaning.unknown and occurrence.introduces):
            routine = not meaning.unknown and len(meaning.values) == 1
            remark(occurrence, meaning.remark, meaning.unknown, routine)
    for occurrence in found:
        tree = statements[occurrence.statement].tree
        if _is_lone_variable(occurrence, tree) and labels.known(
            "Term", name := occurrence.node.name
        ):
            remark(occurrence, f'{name} is a variable, which fits any term; write "{name}"')
    pairs = zip(statements, changes, strict=True)
    return [new for pair in pairs for new in substituted(*pair)], remarks


def _value(node: AST, constants: Mapping[str, AST]) -> Value | None:
    if node.ast_type == ASTType.SymbolicTerm:
        node = constants.get(str(node), node)
    return value_of(node.symbol) if node.ast_type == ASTType.SymbolicTerm else None


def _is_lone_variable(occurrence: Occurrence, tree: AST) -> bool:
    node = occurrence.node
    if occurrence.sort != "Term" or node.ast_type != ASTType.Variable or len(node.name) < 3:
        return False
    return sum(other == node for other in descendants(tree)) == 1
