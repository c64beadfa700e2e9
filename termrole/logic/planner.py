"""Stratified rules to relational algebra, with semi-naive recursion."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from termrole.logic import plan
from termrole.logic.join_order import assignment, ordered
from termrole.logic.plan import Branch, Node, Project, Stratum
from termrole.logic.strata import Definitions, components
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Predicate,
    Rule,
    Simple,
    Variable,
    term_variables,
    variables,
)
from termrole_loader.values import Row


class Hints(NamedTuple):
    """Of the atoms that a rule could join next, the `early` come first, and the `late` last."""

    late: Collection[Predicate]
    early: Collection[Predicate]

    def is_early(self, atom: Atom) -> bool:
        return atom.predicate.is_made_up or atom.predicate in self.early


def strata(
    definitions: Definitions, late: Collection[Predicate] = (), early: Collection[Predicate] = ()
) -> tuple[Stratum, ...]:
    """The plan for each group of mutually recursive predicates, in the order to run them."""
    hints = Hints(late, early)
    return tuple(_stratum(group, definitions, hints) for group in components(definitions))


def _stratum(group: Sequence[Predicate], definitions: Definitions, hints: Hints) -> Stratum:
    facts: dict[Predicate, tuple[Row, ...]] = {}
    first, again = [], []
    for predicate in group:
        rules = definitions[predicate]
        facts[predicate] = tuple(dict.fromkeys(rule.head.row for rule in rules if not rule.body))
        for rule in (rule for rule in rules if rule.body):
            own = [atom for atom in dict.fromkeys(rule.plain_atoms) if atom.predicate in group]
            again += [_branch(rule, delta, hints) for delta in own]
            first += [] if own else [_branch(rule, None, hints)]
    return Stratum(facts, tuple(first), tuple(again))


def _branch(rule: Rule, delta: Atom | None, hints: Hints) -> Branch:
    body = [literal for literal in dict.fromkeys(rule.body) if literal != delta]
    wanted = variables(rule.head)
    start = _scan(delta, {*wanted, *variables(*body)}, delta=True) if delta else plan.Unit()
    rows = _conjunction(start, body, wanted, hints)
    return Branch(rule.head.predicate, _numbered(rows, (), rule.head.arguments), rule)


def _conjunction(
    node: Node, body: Sequence[Literal], wanted: Iterable[Variable], hints: Hints
) -> Node:
    """Apply a body's literals to a node, dropping columns once nothing more needs them."""
    order = ordered(body, node.columns, hints.is_early, hints.late)
    needs = [set(wanted)]
    for literal in reversed(order):
        needs.insert(0, needs[0] | set(variables(literal)))
    for index, literal in enumerate(order):
        live = tuple(column for column in node.columns if column in needs[index])
        if isinstance(literal, Atom | Aggregate) and live != node.columns:
            node = Project(live, node, live)
        node = _apply(node, literal, needs[index + 1], hints)
    return node


def _apply(node: Node, literal: Literal, later: Collection[Variable], hints: Hints) -> Node:
    match literal:
        case Atom():
            return _join(node, _scan(literal, {*node.columns, *later}))
        case Negation(atom):
            return plan.SemiJoin(node.columns, node, _scan(atom, node.columns), negated=True)
        case Comparison():
            if given := assignment(literal, node.columns):
                return plan.Extend((*node.columns, given[0]), node, given[1])
            return plan.Filter(node.columns, node, literal)
        case Aggregate():
            keys = Project(literal.keys, node, literal.keys)
            members = tuple(_member(keys, element, hints) for element in literal.elements)
            columns = (*literal.keys, literal.result)
            return _join(node, plan.Group(columns, keys, members, literal.function))


def _member(keys: Project, element: Element, hints: Hints) -> Project:
    wanted = {*keys.columns, *term_variables(element.terms)}
    rows = _conjunction(keys, element.conditions, wanted, hints)
    return _numbered(rows, keys.columns, element.terms)


def _scan(atom: Atom, wanted: Collection[Variable], delta: bool = False) -> Node:
    own = variables(atom)
    columns = tuple(variable for variable in own if variable in wanted)
    return plan.Scan(columns, atom.predicate, atom.arguments, delta)


def _join(left: Node, right: Node) -> Node:
    if isinstance(left, plan.Unit):
        return _distinct(right)
    added = tuple(column for column in right.columns if column not in left.columns)
    if not added:
        return plan.SemiJoin(left.columns, left, right, negated=False)
    return plan.Join((*left.columns, *added), left, right)


def _distinct(node: Node) -> Node:
    """A scan that drops a column repeats rows, which later joins would multiply."""
    if isinstance(node, plan.Scan) and len(node.columns) < len(set(term_variables(node.pattern))):
        return Project(node.columns, node, node.columns)
    return node


def _numbered(node: Node, keys: tuple[Variable, ...], terms: Sequence[Simple]) -> Project:
    return Project((*keys, *plan.numbered(len(terms))), node, (*keys, *terms))
