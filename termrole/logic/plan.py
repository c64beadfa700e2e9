"""The relational plan, from which every engine but clingo is compiled.

A node stands for a table whose columns are variables. Rows may repeat, except after `Project`
and in a relation.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from termrole.logic.syntax import Comparison, Predicate, Rule, Simple, Term, Variable
from termrole_loader.values import Kind, Row, Value

Columns = tuple[Variable, ...]
Kinds = tuple[Kind, ...]


@dataclass(frozen=True, eq=False)
class Unit:
    """One row with no columns."""

    columns: Columns = ()


@dataclass(frozen=True, eq=False)
class Scan:
    """The rows of a relation that fit a pattern. With `delta`, only the last round's new rows."""

    columns: Columns
    predicate: Predicate
    pattern: tuple[Simple, ...]
    delta: bool = False

    @cached_property
    def constants(self) -> dict[int, Value]:
        """The pattern's values, by position."""
        return {p: term for p, term in enumerate(self.pattern) if not isinstance(term, Variable)}


@dataclass(frozen=True, eq=False)
class Join:
    """Pairs of rows that agree on their common columns."""

    columns: Columns
    left: "Node"
    right: "Node"


@dataclass(frozen=True, eq=False)
class SemiJoin:
    """The left rows that agree with some right row or, if `negated`, with none."""

    columns: Columns
    left: "Node"
    right: "Node"
    negated: bool


@dataclass(frozen=True, eq=False)
class Filter:
    """The rows of the source for which a comparison holds."""

    columns: Columns
    source: "Node"
    test: Comparison


@dataclass(frozen=True, eq=False)
class Extend:
    """Adds a last column. Rows for which the term is undefined are dropped."""

    columns: Columns
    source: "Node"
    term: Term


@dataclass(frozen=True, eq=False)
class Project:
    """The distinct rows of one term a column."""

    columns: Columns
    source: "Node"
    terms: tuple[Simple, ...]


@dataclass(frozen=True, eq=False)
class Group:
    """Each row of `keys`, with a last column that totals its members.

    A member's columns are the keys' and then a tuple. A tuple counts once, whichever member has it.
    """

    columns: Columns
    keys: "Node"
    members: tuple[Project, ...]
    function: str


Node = Unit | Scan | Join | SemiJoin | Filter | Extend | Project | Group


@dataclass(frozen=True)
class Branch:
    """Rows for a relation, and the rule that they carry out."""

    predicate: Predicate
    rows: Project
    rule: Rule

    @cached_property
    def nodes(self) -> list[Node]:
        return list(walk(self.rows))

    @cached_property
    def scans(self) -> list[Scan]:
        return [node for node in self.nodes if isinstance(node, Scan)]

    @cached_property
    def required(self) -> list[Scan]:
        """The scans that every row must agree with, in the order in which they are joined."""
        scans: list[Scan] = []
        node: Node = self.rows
        while not isinstance(node, Unit | Group | Scan):
            if isinstance(node, Join | SemiJoin):
                if isinstance(node.right, Scan) and not getattr(node, "negated", False):
                    scans.append(node.right)
                node = node.left
            else:
                node = node.source
        return [*([node] if isinstance(node, Scan) else []), *reversed(scans)]

    @cached_property
    def given(self) -> dict[Scan, set[int]]:
        """For each scan, the positions whose values are known by the time that it is read."""
        joins = (node for node in self.nodes if isinstance(node, Join | SemiJoin))
        known = {node.right: node.left.columns for node in joins}
        return {
            scan: {p for p, term in enumerate(scan.pattern) if term in known.get(scan, ())}
            | scan.constants.keys()
            for scan in self.scans
        }

    @cached_property
    def has_totals(self) -> bool:
        return any(isinstance(node, Group) for node in self.nodes)

    @cached_property
    def shared_nodes(self) -> set[Node]:
        """The nodes that more than one other reads."""
        readers = Counter(child for node in self.nodes for child in children(node))
        return {node for node, count in readers.items() if count > 1}


@dataclass(frozen=True, eq=False)
class Stratum:
    """Relations that are worked out together.

    They start as their facts and the rows of `first`. Then `again` is repeated, with each branch
    reading one `delta`, until it adds nothing.
    """

    facts: Mapping[Predicate, tuple[Row, ...]]  # has every relation of the stratum
    first: tuple[Branch, ...]
    again: tuple[Branch, ...]

    @property
    def branches(self) -> tuple[Branch, ...]:
        return self.first + self.again

    @cached_property
    def rules(self) -> list[Rule]:
        """The rules that the branches carry out, each once."""
        return list({id(branch.rule): branch.rule for branch in self.branches}.values())


@dataclass(frozen=True)
class Plan:
    """Reads `inputs`, then the strata in order. A relation with no kinds of value is empty."""

    inputs: tuple[Predicate, ...]
    strata: tuple[Stratum, ...]
    kinds: Mapping[Predicate, Kinds]


def numbered(count: int) -> Columns:
    """Made-up names for so many columns: $0, $1 and so on."""
    return tuple(Variable(f"${index}") for index in range(count))


def children(node: Node) -> tuple[Node, ...]:
    """The nodes that a node takes its rows from."""
    match node:
        case Join() | SemiJoin():
            return node.left, node.right
        case Filter() | Extend() | Project():
            return (node.source,)
        case Group():
            return node.keys, *node.members
    return ()


def walk(root: Node) -> Iterator[Node]:
    """Each node once, after the nodes that it reads."""
    seen: set[Node] = set()
    stack = [(root, False)]
    while stack:
        node, opened = stack.pop()
        if opened:
            yield node
        elif node not in seen:
            seen.add(node)
            stack += [(node, True), *((child, False) for child in reversed(children(node)))]
