"""Keep plans by the shape of a question, with its strings and numbers as parameters.

The compiler asks of two values only whether they are equal. So a plan that was made with stand-ins
for the values is right for any others, once they are put in their places.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from termrole.logic import plan
from termrole.logic.plan import Branch, Node, Plan, Stratum
from termrole.logic.statements import Place, Text
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Operation,
    Rule,
    Simple,
    Term,
)
from termrole_loader.values import Value

MOST_BRANCHES = 50_000  # of all the plans that are kept; each takes about 4 kB
FIRST_NUMBER = 1 << 40  # no rule can hold this, nor a string with a NUL
SHAPE = Text("", "")  # a shape's rules are its lines

Change = Callable[[Simple], Simple]


class Plans:
    """The plans that were used last. Threads may share it."""

    def __init__(self) -> None:
        self._plans: OrderedDict[Hashable, Plan] = OrderedDict()
        self._branches, self._lock = 0, threading.Lock()

    def plan(
        self,
        rules: Sequence[Rule],
        fixed: Collection[Value],
        setting: Hashable,
        compiled: Callable[[list[Rule]], Plan],
    ) -> Plan:
        """What `compiled` would make of the rules.

        `setting` stands for all else that it depends on, and `fixed` has the values in that.
        """
        stand_ins: dict[Simple, Simple] = {}
        numbers = count(FIRST_NUMBER)

        def stand_in(term: Simple) -> Simple:
            if not isinstance(term, str | int) or term in fixed:
                return term
            if term not in stand_ins:
                stand_ins[term] = next(numbers) if isinstance(term, int) else f"\0{next(numbers)}"
            return stand_ins[term]

        shape = tuple(
            (_atom(r.head, stand_in), _body(r.body, stand_in), bool(r.place)) for r in rules
        )
        if (found := self._recalled(key := (shape, setting))) is None:
            places = (Place(SHAPE, n, 0) if r.place else None for n, r in enumerate(rules))
            found = compiled([Rule(*own[:2], at) for own, at in zip(shape, places, strict=True)])
            self._keep(key, found)
        values = {given: value for value, given in stand_ins.items()}
        return _filled(found, values, rules) if values or any(r.place for r in rules) else found

    def _recalled(self, key: Hashable) -> Plan | None:
        with self._lock:
            if found := self._plans.pop(key, None):
                self._plans[key] = found
            return found

    def _keep(self, key: Hashable, found: Plan) -> None:
        with self._lock:
            if self._plans.setdefault(key, found) is found:
                self._branches += _size(found)
            while self._branches > MOST_BRANCHES:
                self._branches -= _size(self._plans.popitem(last=False)[1])


def values_in(rule: Rule) -> list[Value]:
    """The strings and numbers that a rule names."""
    terms: list[Simple] = []

    def note(term: Simple) -> Simple:
        terms.append(term)
        return term

    _body((rule.head, *rule.body), note)
    return [term for term in terms if isinstance(term, str | int)]


def _size(found: Plan) -> int:
    return 1 + sum(len(s.branches) + sum(map(len, s.facts.values())) for s in found.strata)


def _filled(shape: Plan, values: Mapping[Simple, Simple], rules: Sequence[Rule]) -> Plan:
    """Each branch also gets back the place of its rule, which messages may name."""

    def value(term: Simple) -> Simple:
        return values.get(term, term) if isinstance(term, str | int) else term

    def branch(old: Branch) -> Branch:
        place = old.rule.place
        own = place is not None and place.text is SHAPE
        if not own and values.keys().isdisjoint(values_in(old.rule)):
            return old
        place = rules[place.line].place if place and own else place
        new: dict[Node, Node] = {}
        for node in old.nodes:
            new[node] = _node(node, new, value)
        rows = new[old.rows]
        assert isinstance(rows, plan.Project)
        rule = Rule(_atom(old.rule.head, value), _body(old.rule.body, value), place)
        return Branch(old.predicate, rows, rule)

    def stratum(old: Stratum) -> Stratum:
        facts = {p: tuple(_atom(p(*row), value).row for row in own) for p, own in old.facts.items()}
        return Stratum(facts, tuple(map(branch, old.first)), tuple(map(branch, old.again)))

    return replace(shape, strata=tuple(map(stratum, shape.strata)))


def _node(node: Node, new: Mapping[Node, Node], change: Change) -> Node:
    match node:
        case plan.Scan():
            pattern = tuple(map(change, node.pattern))
            return plan.Scan(node.columns, node.predicate, pattern, node.delta)
        case plan.Project():
            return plan.Project(node.columns, new[node.source], tuple(map(change, node.terms)))
        case plan.Join() | plan.SemiJoin():
            return replace(node, left=new[node.left], right=new[node.right])
        case plan.Filter():
            return plan.Filter(node.columns, new[node.source], _test(node.test, change))
        case plan.Extend():
            return plan.Extend(node.columns, new[node.source], _term(node.term, change))
        case plan.Group():
            members = (new[member] for member in node.members)
            projects = tuple(member for member in members if isinstance(member, plan.Project))
            return replace(node, keys=new[node.keys], members=projects)
    return node


def _body(literals: Iterable[Literal], change: Change) -> tuple[Literal, ...]:
    return tuple([_literal(literal, change) for literal in literals])


def _literal(literal: Literal, change: Change) -> Literal:
    match literal:
        case Atom():
            return _atom(literal, change)
        case Negation():
            return Negation(_atom(literal.atom, change))
        case Comparison():
            return _test(literal, change)
        case Aggregate():
            elements = (
                Element(tuple(map(change, each.terms)), _body(each.conditions, change))
                for each in literal.elements
            )
            return replace(literal, elements=tuple(elements))


def _atom(atom: Atom, change: Change) -> Atom:
    return Atom(atom.name, tuple(map(change, atom.arguments)))


def _test(test: Comparison, change: Change) -> Comparison:
    return Comparison(_term(test.left, change), test.operator, _term(test.right, change))


def _term(term: Term, change: Change) -> Term:
    if isinstance(term, Operation):
        return Operation(term.operator, tuple(_term(operand, change) for operand in term.operands))
    return change(term)
