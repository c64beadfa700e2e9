"""The fields of a job's relations, and the codes that stand for their values.

Fields that the rules compare share a list of values, and a value's place in that list is its code.
So a field is only as wide as it must be to tell its values apart, and codes sort as values do.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import count
from typing import Self

from termrole.engines.tape.names import Names
from termrole.engines.tape.narrowing import Narrowed
from termrole.engines.tape.passes import occurrences, plain_name, slot
from termrole.logic.arithmetic import encode
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Predicate,
    Rule,
    Term,
    Variable,
    bind,
    bind_atom,
)
from termrole_loader.values import INFIMUM, SUPREMUM, Value

SYMBOLS = 36  # the letters and digits
LEAST_DIGITS = 6
NUMBERS = "numbers"  # the one domain of all that is computed with
EXTREMES = {"min": SUPREMUM, "max": INFIMUM}  # of no values at all


@dataclass(eq=False)
class Domain:
    """The values of some fields, in order. A numeric one has any number too, as its own code."""

    values: list[Value]
    numeric: bool = False

    def __post_init__(self) -> None:
        self.size = math.inf if self.numeric else len(self.values)
        self.width = next(width for width in count(1) if SYMBOLS**width > len(self.values))
        if self.numeric:
            numbers = [abs(value) for value in self.values if isinstance(value, int)]
            self.width = max(LEAST_DIGITS, len(str(max([len(self.values), *numbers]))) + 2)


class Fields:
    """Each variable is renamed so that it is in one rule only, and so has one domain."""

    def __init__(self, job: Narrowed) -> None:
        self._numbers = count()
        self.rules = [self._renamed(rule) for rule in job.rules]
        self._parent: dict[Hashable, Hashable] = {}
        self._constants: list[tuple[Hashable, Iterable[Value]]] = []
        for predicate, (census, kept) in job.inputs.items():
            self._constants += (((predicate, n), census.counts[at]) for n, at in enumerate(kept))
        for rule in self.rules:
            self._link((rule.head, *rule.body))
        values: defaultdict[Hashable, set[Value]] = defaultdict(set)
        for thing, own in self._constants:
            values[self._root(thing)].update(own)
        numbers = self._root(NUMBERS)
        domains = {
            root: Domain(sorted(values[root], key=encode), root == numbers)
            for root in {self._root(thing) for thing in list(self._parent)}
        }
        self.numbers = domains[numbers]
        self._domains = {thing: domains[self._root(thing)] for thing in self._parent}
        self.subject = self._subject(job)
        goals = (own.predicate for _, own in job.goals.values())
        self._first_named = [*goals, *job.inputs]
        self.names = Names(self.rules, self._first_named)

    def _subject(self, job: Narrowed) -> Domain | None:
        """What the job is about, such as documents: the first field that most rules' heads have."""
        heads = [self.of(rule.head.predicate) for rule in self.rules]

        def claim(domain: Domain) -> tuple[int, int, int]:
            first = sum(own[:1] == [domain] for own in heads)
            return sum(domain in own for own in heads), first, len(domain.values)

        return max((self.of(p)[0] for p in job.inputs if p.arity), key=claim, default=None)

    def afresh(self) -> Self:
        """A copy for one plan, which is free to use names that other plans have taken."""
        fields = copy(self)
        fields.names = Names(self.rules, self._first_named)
        return fields

    def _renamed(self, rule: Rule) -> Rule:
        number = next(self._numbers)
        new = {
            v: Variable(f"{v.name}'{number}") for v in occurrences(rule.head.arguments, rule.body)
        }
        body = (_with_results(bind(literal, new), new) for literal in rule.body)
        return replace(rule, head=bind_atom(rule.head, new), body=tuple(body))

    def _root(self, thing: Hashable) -> Hashable:
        while (parent := self._parent.setdefault(thing, thing)) != thing:
            self._parent[thing] = self._parent[parent]
            thing = parent
        return thing

    def _unite(self, thing: Hashable, term: Term) -> None:
        """Put a term's values in the domain of a field, a variable or `NUMBERS`."""
        if isinstance(term, Operation):
            self._parent[self._root(thing)] = self._root(NUMBERS)
            for operand in term.operands:
                self._unite(NUMBERS, operand)
        elif isinstance(term, Variable):
            self._parent[self._root(term)] = self._root(thing)
        else:
            self._constants.append((thing, [term]))

    def _link(self, body: Iterable[Literal]) -> None:
        for literal in body:
            match literal:
                case Atom() | Negation():
                    atom = literal.atom if isinstance(literal, Negation) else literal
                    for position, term in enumerate(atom.arguments):
                        self._unite((atom.predicate, position), term)
                case Comparison(left, _, right):
                    self._unite(literal, left)
                    self._unite(literal, right)
                case Aggregate(function, result, elements):
                    weight = slot(result, 0)
                    self._unite(weight if function in EXTREMES else NUMBERS, result)
                    self._unite(weight, EXTREMES.get(function, weight))
                    if function.startswith("sum"):
                        self._unite(NUMBERS, weight)
                    for element in elements:
                        self._link(element.conditions)
                        for position, term in enumerate(element.terms):
                            self._unite(slot(result, position), term)

    def domain(self, thing: Variable | Comparison) -> Domain:
        """That of a variable, or of the two sides of a comparison."""
        return self._domains[thing]

    def of(self, predicate: Predicate) -> list[Domain]:
        """The domains of a relation's fields."""
        return [self._domains[predicate, position] for position in range(predicate.arity)]

    def of_tuples(self, aggregate: Aggregate) -> list[Domain]:
        """The domains of the places in an aggregate's longest tuple."""
        length = max((len(element.terms) for element in aggregate.elements), default=0)
        return [self._domains[slot(aggregate.result, position)] for position in range(length)]

    def width(self, predicate: Predicate) -> int:
        """The characters that a relation's fields take."""
        return sum(domain.width for domain in self.of(predicate))

    def new(self, after: Predicate, terms: Sequence[Variable], purpose: str = "") -> Atom:
        """An atom of a new relation with these fields. Without a `purpose`, it is a mere copy."""
        atom = Atom(f"{plain_name(after)}#{next(self._numbers)}#", tuple(terms))
        self._domains |= {(atom.predicate, n): self._domains[v] for n, v in enumerate(terms)}
        if purpose:
            self.names.add(atom.predicate, f"{plain_name(after)}_{purpose}")
        else:
            self.names.add_copy(atom.predicate, after)
        self.names.share(atom)
        return atom

    def variables(self, predicate: Predicate, anonymous: bool = False) -> tuple[Variable, ...]:
        """A new variable for each of a relation's fields."""
        found = []
        for position, domain in enumerate(self.of(predicate)):
            found.append(
                variable := Variable(
                    f"{'_#' if anonymous else '#'}{position}'{next(self._numbers)}"
                )
            )
            self._domains[variable] = domain
            self.names.add_variable(variable, self.names.field(predicate, position))
        return tuple(found)


def _with_results(literal: Literal, new: dict[Variable, Variable]) -> Literal:
    return (
        replace(literal, result=new[literal.result]) if isinstance(literal, Aggregate) else literal
    )
