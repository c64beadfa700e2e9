"""How many rows each relation is likely to have, from a trial or else from a formula."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from termrole.engines.tape.fields import Fields
from termrole.engines.tape.narrowing import Narrowed
from termrole.engines.tape.passes import Positions
from termrole.engines.tape.trial import Sample, Trial
from termrole.logic.join_order import assignment, ready
from termrole.logic.strata import by_head, components, is_recursive
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Predicate,
    Rule,
    Variable,
    term_variables,
    variables,
)
from termrole_loader.values import Value

UNSEEN = 1.3  # how much fuller a key may be than any in the sample
ROUNDS = 4  # of a recursion
KEPT_BY = {"=": 0.2, "!=": 0.9}  # the share of rows that pass a test; otherwise most do
MOST = 0.8
TOTALS = 10  # different values of an aggregate


@dataclass(frozen=True)
class Size:
    """A number of rows, and of different values in each field. An input's are counted."""

    rows: float
    distinct: tuple[float, ...]
    counts: tuple[Counter[Value], ...] | None = None
    sample: Sample | None = None

    @cached_property
    def commonest(self) -> list[int]:
        """For each field of an input, the most rows that have one value."""
        return [max(counts.values()) for counts in self.counts or ()]

    @cached_property
    def counted(self) -> int:
        """An input's rows, before any field was dropped."""
        return self.counts[0].total() if self.counts else 0

    def values(self, positions: Iterable[int]) -> float:
        """How many different rows there are of some fields."""
        return max(1, min(self.rows, math.prod(self.distinct[p] for p in positions)))


@dataclass(frozen=True)
class Found:
    """The ways in which some conditions hold, and each variable's number of values."""

    rows: float
    distinct: Mapping[Variable, float]

    def values(self, among: Iterable[Variable]) -> float:
        return max(1, min(self.rows, math.prod(self.distinct[v] for v in set(among))))


class Need(NamedTuple):
    """The rows of an area: a sure limit, the number to make room for, and the usual number."""

    most: float
    room: float
    likely: float


class Estimates:
    """The formula takes fields to be independent, and the side with fewer keys to share all."""

    def __init__(self, job: Narrowed, fields: Fields) -> None:
        self._fields, self._trial = fields, Trial(job, fields)
        self.sizes: dict[Predicate, Size] = {}
        for predicate, (census, kept) in job.inputs.items():
            counts = tuple(census.counts[position] for position in kept)
            distinct = tuple(map(len, counts))
            self.sizes[predicate] = Size(min(census.rows, math.prod(distinct)), distinct, counts)
        self.learn(fields.rules)

    def learn(self, rules: Sequence[Rule]) -> None:
        """Estimate the relations that some rules define."""
        definitions = by_head(rules)
        for group in components(definitions):
            self.sizes |= {p: Size(0, (1,) * p.arity) for p in group}
            stratum = [rule for p in group for rule in definitions[p]]
            for predicate in group * (ROUNDS if is_recursive(stratum) else 1):
                parts = [self.of_rule(rule) for rule in definitions[predicate]]
                columns = zip(*(part.distinct for part in parts), strict=True)
                domains = self._fields.of(predicate)
                distinct = tuple(min(sum(c), d.size) for c, d in zip(columns, domains, strict=True))
                rows = min(sum(part.rows for part in parts), math.prod(distinct))
                self.sizes[predicate] = Size(rows, distinct)
            for predicate, sample in self._trial.samples(stratum).items():
                self.sizes[predicate] = _measured(sample, self.sizes[predicate])

    def of_rules(self, rules: Sequence[Rule], are_all: bool) -> float:
        """The rows that some of one relation's rules give."""
        size = self.sizes[rules[0].head.predicate]
        rows = sum(self.of_rule(rule).rows for rule in rules)
        return rows if not size.sample else size.rows if are_all else min(rows, size.rows)

    def of_rule(self, rule: Rule) -> Size:
        """The rows that one rule gives."""
        found = self.in_order(rule.body)[1]
        terms = rule.head.arguments
        distinct = tuple(found.distinct[t] if isinstance(t, Variable) else 1 for t in terms)
        return Size(min(found.rows, found.values(term_variables(terms))), distinct)

    def of_atom(self, atom: Atom) -> Found:
        """The rows that fit an atom."""
        size, distinct = self.sizes[atom.predicate], {}
        rows = size.rows
        for position, term in enumerate(atom.arguments):
            if isinstance(term, Variable) and term not in distinct:
                distinct[term] = size.distinct[position]
            elif size.counts and not isinstance(term, Variable):
                rows *= size.counts[position][term] / size.counted
            else:
                rows /= max(1, size.distinct[position])
        if size.sample and len(distinct) < len(atom.arguments):
            every = tuple(range(len(atom.arguments)))
            rows = sum(size.sample.groups(atom, (), every)) * size.sample.scale
        return Found(rows, {v: max(1, min(count, rows)) for v, count in distinct.items()})

    def need(self, atom: Atom, key: Positions, kept: Positions) -> Need:
        """For the `kept` fields of the rows that fit an atom and have one key."""
        size, domains = self.sizes[atom.predicate], self._fields.of(atom.predicate)
        found, terms = self.of_atom(atom), atom.arguments
        most = math.prod(domains[position].size for position in kept)
        likely = found.values(term_variables(terms[p] for p in (*key, *kept)))
        likely /= found.values(term_variables(terms[p] for p in key))
        room = _with_margin(likely)
        if size.counts is not None:
            pairs = zip(size.counts, terms, strict=True)
            limits = [counts[term] for counts, term in pairs if not isinstance(term, Variable)]
            room = most = min([most, size.rows, *limits, *(size.commonest[p] for p in key)])
        elif sample := size.sample:
            fullest = max(sample.groups(atom, key, kept), default=1)
            if sample.scale == 1:
                room = most = fullest
            elif any(domains[position] is self._fields.subject for position in key):
                room = UNSEEN * fullest + 2
            else:
                room = _with_margin(fullest * sample.scale)
        return Need(most, min(most, room), min(most, likely))

    def need_of_total(self, aggregate: Aggregate) -> Need:
        """For an aggregate's tuples. They are taken to be as many as its fullest atom's rows."""
        most = room = likely = 0.0
        for element in aggregate.elements:
            needs = []
            for atom in (c for c in element.conditions if isinstance(c, Atom)):
                places = [atom.arguments.index(v) for v in variables(atom)]
                key = tuple(p for p in places if atom.arguments[p] in aggregate.keys)
                needs.append(self.need(atom, key, tuple(p for p in places if p not in key)))
            most += math.prod(need.most for need in needs)
            room += max((need.room for need in needs), default=1)
            likely += max((need.likely for need in needs), default=1)
        return Need(most, min(most, room), likely)

    def in_order(self, body: Sequence[Literal]) -> tuple[list[Literal], Found]:
        """The conditions in the order that keeps the rows fewest, and what they find."""
        found, waiting, order = Found(1, {}), list(body), []

        def promise(literal: Literal) -> tuple[int, float]:
            if isinstance(literal, Comparison):
                return 0, 0
            if isinstance(literal, Aggregate):
                return 3, 0
            apart = bool(found.distinct) and found.distinct.keys().isdisjoint(variables(literal))
            return 1 + apart, self._after(found, literal).rows

        while waiting:
            order.append(min((c for c in waiting if ready(c, found.distinct)), key=promise))
            waiting.remove(order[-1])
            found = self._after(found, order[-1])
        return order, found

    def _after(self, found: Found, literal: Literal) -> Found:
        match literal:
            case Atom():
                other = self.of_atom(literal)
                shared = [v for v in other.distinct if v in found.distinct]
                singly = (side.values([v]) for v in shared for side in (found, other))
                keys = max([min(found.values(shared), other.values(shared)), *singly])
                fewer = {v: min(n, found.distinct.get(v, n)) for v, n in other.distinct.items()}
                return Found(found.rows * other.rows / keys, {**found.distinct, **fewer})
            case Negation():
                return Found(found.rows * MOST, found.distinct)
            case Aggregate():
                return Found(found.rows, {**found.distinct, literal.result: TOTALS})
        if given := assignment(literal, found.distinct):
            values = found.values(term_variables([given[1]]))
            return Found(found.rows, {**found.distinct, given[0]: values})
        return Found(found.rows * KEPT_BY.get(literal.operator, MOST), found.distinct)


def _measured(sample: Sample, guess: Size) -> Size:
    """A field has at least the values that the sample has, and at most in proportion to them."""
    seen = (len({row[n] for row in sample.rows}) for n in range(len(guess.distinct)))
    pairs = zip(seen, guess.distinct, strict=True)
    distinct = tuple(max(1, own, min(own * sample.scale, guessed)) for own, guessed in pairs)
    return Size(len(sample.rows) * sample.scale, distinct, sample=sample)


def _with_margin(rows: float) -> float:
    """Room for an estimate that is a little low, and for chance, which matters most to few rows."""
    return 1.25 * rows + 3 * math.sqrt(rows) + 4
