"""A tree as a SIDAR question."""

from termrole.languages.sidar.reader import CODE_WIDTH, MARKS
from termrole.languages.tree import Combination, Keyword, Node, Reference, Strategy


def write(strategy: Strategy) -> str:
    """SIDAR has only keywords and groups of alternative keywords, all of them required."""

    def required(node: Node) -> str:
        if isinstance(node, Reference):
            return required(node.line.node)
        if isinstance(node, Combination) and node.operator == "and":
            return "".join(map(required, node.parts))
        if isinstance(node, Combination) and node.operator == "or":
            return f"%{''.join(map(item, node.parts))}/"
        return item(node)

    def item(node: Node) -> str:
        if not isinstance(node, Keyword):
            raise strategy.unwritable(node, "SIDAR")
        return node.code.ljust(CODE_WIDTH) + (MARKS[node.form][node.role - 1] if node.role else " ")

    return required(strategy.lines[-1].node)
