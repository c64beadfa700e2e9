"""Try the rules on a sample of the input, to see how its rows really fall.

A formula cannot foresee that documents and profiles favour the same few keywords. A trial on some
whole documents does, and it also finds how many rows the fullest of them has.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from termrole.engines.tape.fields import Fields
from termrole.engines.tape.interpreter import Core, Full, Interpreter, Rows
from termrole.engines.tape.narrowing import Narrowed
from termrole.engines.tape.passes import Area, Positions, Step, shape, tuples_of
from termrole.engines.tape.reels import Record
from termrole.logic.arithmetic import encode
from termrole.logic.join_order import ordered
from termrole.logic.strata import by_head, is_recursive, uses
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Predicate,
    Rule,
    Variable,
    atoms,
    variables,
)

KEYS = 250  # values of the job's subject in the sample, such as documents
MOST_ROWS = 60_000  # of one relation; a larger one is not measured
MOST_WORK = 3_000_000  # rows that the whole trial looks at, of which one stratum may take half


@dataclass(frozen=True)
class Sample:
    """Some of a relation's rows. There are `scale` times as many, and with 1 these are all."""

    rows: Sequence[Record]
    scale: float
    _groups: dict[object, list[int]] = field(default_factory=dict)

    def groups(self, atom: Atom, key: Positions, kept: Positions) -> list[int]:
        """For each key, the number of different rows of the `kept` fields that fit the atom."""
        if (asked := (shape(atom), key, kept)) not in self._groups:
            found = defaultdict(set)
            for row in self._fitting(atom):
                found[tuple([row[p] for p in key])].add(tuple([row[p] for p in kept]))
            self._groups[asked] = [len(own) for own in found.values()]
        return self._groups[asked]

    def _fitting(self, atom: Atom) -> Sequence[Record]:
        rows = self.rows
        for position, term in enumerate(atom.arguments):
            if not isinstance(term, Variable):
                value = encode(term)
                rows = [row for row in rows if row[position] == value]
            elif (first := atom.arguments.index(term)) < position:
                rows = [row for row in rows if row[position] == row[first]]
        return rows


class Trial:
    """Relations are measured from the inputs up, as far as the sample speaks for the whole."""

    def __init__(self, job: Narrowed, fields: Fields) -> None:
        self._inputs, self._fields = dict(job.inputs), fields
        values = fields.subject.values if fields.subject else []
        self._scale = max(1, len(values) / KEYS)
        self._keys = set(random.Random(0).sample(values, min(KEYS, len(values))))
        self._areas: dict[Predicate, Rows] = {}
        self.work = self.least_work = MOST_WORK  # that is left, and at which a stratum is given up

    def samples(self, stratum: Sequence[Rule]) -> dict[Predicate, Sample]:
        """Those of the relations that some rules define, unless they cannot be measured."""
        heads = by_head(stratum)
        if not all(map(self._is_fair, stratum)):
            return {}
        if not all(self._has(relation) for relation in uses(stratum) if relation not in heads):
            return {}
        areas = {relation: _Metered(self) for relation in heads}
        self.least_work = self.work // 2
        try:
            self._apply(stratum, areas)
        except Full:
            return {}
        self._areas |= areas
        return {
            relation: Sample(list(area.rows), self._scale if self._places(relation) else 1)
            for relation, area in areas.items()
        }

    def _places(self, relation: Predicate) -> list[int]:
        """The fields that the sample has only some of the values of."""
        domains = self._fields.of(relation) if self._scale > 1 else ()
        return [n for n, domain in enumerate(domains) if domain is self._fields.subject]

    def _is_fair(self, rule: Rule) -> bool:
        """Whether it finds, for each key in the sample, all that it would from the whole input."""
        own = (rule.head, *(atom for atom, _ in atoms(rule.body)))
        keys = {atom.arguments[n] for atom in own for n in self._places(atom.predicate)}
        return len(keys) <= 1 and keys <= {*variables(rule.head)}

    def _has(self, relation: Predicate) -> bool:
        """Whether its rows are known. An input's are read when they are first wanted."""
        if relation in self._inputs:
            (census, kept), area = self._inputs.pop(relation), _Metered(self)
            places = [kept[n] for n in self._places(relation)]
            if census.rows <= MOST_ROWS * (self._scale if places else 1):
                rows = (r for r in census.read() if all(r[n] in self._keys for n in places))
                area.rows = dict.fromkeys(tuple([encode(r[n]) for n in kept]) for r in rows)
                self._areas[relation] = area
        return relation in self._areas

    def _apply(self, stratum: Sequence[Rule], heads: dict[Predicate, "_Metered"]) -> None:
        totals = (c for rule in stratum for c in rule.body if isinstance(c, Aggregate))
        core = Core({**self._areas, **heads, **{tuples_of(c): _Metered(self) for c in totals}})
        steps = (Step(replace(rule, body=tuple(_in_order(rule.body)))) for rule in stratum)
        actions = [Interpreter(core, s).action(heads[s.rule.head.predicate].add) for s in steps]
        size = -1
        while size < (size := sum(len(area.rows) for area in heads.values())):
            for action in actions:
                action()
            if not is_recursive(stratum):
                break


class _Metered(Rows):
    """An area that is also full once the trial has looked at too many rows."""

    def __init__(self, trial: Trial) -> None:
        super().__init__(Area(MOST_ROWS, 0, False, False, math.inf, 0))
        self._trial = trial

    def having(self, positions: Positions, key: Record) -> Sequence[Record]:
        rows = super().having(positions, key)
        self._trial.work -= 1 + len(rows)
        if self._trial.work < self._trial.least_work:
            raise Full
        return rows


def _in_order(body: Sequence[Literal], given: Iterable[Variable] = ()) -> Iterator[Literal]:
    for literal in ordered(body, given):
        if isinstance(literal, Aggregate):
            keys, elements = literal.keys, literal.elements
            own = (Element(e.terms, tuple(_in_order(e.conditions, keys))) for e in elements)
            literal = replace(literal, elements=tuple(own))
        yield literal
