"""Where predicates occur in a statement, whether or not it is in the compiled fragment."""

from collections.abc import Iterator
from dataclasses import dataclass

from clingo import ast
from clingo.ast import AST, ASTType

from termrole.logic.statements import Place, Statement
from termrole.logic.syntax import Predicate


@dataclass(frozen=True)
class Mention:
    """One occurrence of a predicate in a statement. It `defines` it if it is in the head."""

    predicate: Predicate
    function: AST
    defines: bool
    statement: Statement

    @property
    def place(self) -> Place:
        return Place.of(self.statement.place.text, self.function)


def function_of(atom: AST) -> tuple[Predicate, AST]:
    """The predicate of a symbolic atom, and the node that holds its name and arguments."""
    function, sign = atom.symbol, ""
    while function.ast_type == ASTType.UnaryOperation:
        function, sign = function.argument, "" if sign else "-"
    return Predicate(sign + function.name, len(function.arguments)), function


def mentions(statement: Statement) -> Iterator[Mention]:
    """Every occurrence of a predicate in a statement."""
    heads = {atom.symbol.location for atom in _head_atoms(statement.tree)}
    for node in statement.nodes.get(ASTType.SymbolicAtom, ()):
        predicate, function = function_of(node)
        yield Mention(predicate, function, node.symbol.location in heads, statement)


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
