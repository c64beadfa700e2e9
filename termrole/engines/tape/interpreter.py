"""Carry out one step in Python, over areas that have no more room than they are given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from termrole.engines.tape.fields import EXTREMES
from termrole.engines.tape.number_range import NumberRange
from termrole.engines.tape.passes import Area, Positions, Step, record_of, tuples_of
from termrole.engines.tape.reels import Record
from termrole.logic import arithmetic
from termrole.logic.arithmetic import decode, encode
from termrole.logic.join_order import assignment
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Predicate,
    Simple,
    Variable,
    term_variables,
    variables,
)
from termrole_loader.values import Value

Action = Callable[[], object]


class Full(Exception):
    """An area has no room for another row."""


class Rows:
    """An area. Its indexes only spare the simulator the machine's own search of it."""

    def __init__(
        self, area: Area, skip: int | None = None, numbers: NumberRange | None = None
    ) -> None:
        self._numbers = numbers
        self.area, self._skip = area, skip  # rows that earlier loads have taken
        self._indexes: dict[Positions, dict[Record, list[Record]]] = {}
        self.more = False
        self.clear()

    def clear(self) -> None:
        self.rows: dict[Record, None] = {}
        self._offered = 0
        self._indexes.clear()
        if self.area.total:
            self.rows[(encode(arithmetic.total(self.area.total, ())),)] = None

    def add(self, row: Record) -> None:
        if function := self.area.total:
            ((so_far,),) = self.rows
            own = arithmetic.total(function, [(decode(row[0]),)])
            if self._numbers and function.startswith("sum"):
                self._numbers.check_sum([decode(so_far), own])
            both = arithmetic.total(function.removesuffix("+"), [(decode(so_far), 0), (own, 1)])
            self.rows = {(encode(both),): None}
            return
        if self._skip is not None:
            self._offered += 1
            self.more |= self._offered > self._skip + self.area.capacity
            if not 0 < self._offered - self._skip <= self.area.capacity:
                return
        if row not in self.rows:
            if len(self.rows) == self.area.capacity:
                raise Full
            self.rows[row] = None
            for positions, index in self._indexes.items():
                index.setdefault(tuple([row[p] for p in positions]), []).append(row)

    def having(self, positions: Positions, key: Record) -> Sequence[Record]:
        if positions not in self._indexes:
            index = self._indexes[positions] = {}
            for row in self.rows:
                index.setdefault(tuple([row[p] for p in positions]), []).append(row)
        return self._indexes[positions].get(key, ())


@dataclass
class Core:
    """What the steps of a pass share. `cells` has the key, and then variables and constants."""

    areas: Mapping[Predicate, Rows]
    cells: list[Any] = field(default_factory=list)
    record: Record = ()  # the one that has just been read
    numbers: NumberRange | None = None


class Interpreter:
    """A step becomes nested closures over the cells."""

    def __init__(self, core: Core, step: Step) -> None:
        self._core, self._step, self._cells = core, step, core.cells
        self._places: dict[Simple, int] = {v: place for place, v in enumerate(step.key)}

    def _place(self, term: Simple) -> int:
        if term not in self._places:
            self._places[term] = len(self._cells)
            self._cells.append(None if isinstance(term, Variable) else encode(term))
        return self._places[term]

    def _getter(self, terms: Iterable[Simple]) -> Callable[[], Record]:
        cells, places = self._cells, [self._place(term) for term in terms]
        return lambda: tuple([cells[place] for place in places])

    def action(self, put: Callable[[Record], None], on_record: bool = False) -> Action:
        """What carries out the step once, and gives each row of its head to `put`."""
        core, step, body = self._core, self._step, self._step.rule.body
        row, known = self._getter(step.rule.head.arguments), set(step.key)
        if not on_record:
            return self._conditions(body, known, _adding(put, row))
        record = record_of(step)
        fits = self._matcher(record.arguments, known, offset=1)
        rest = self._conditions(body[1:], known | set(variables(record)), _adding(put, row))
        return lambda: fits(core.record) and rest()

    def _matcher(
        self, terms: Sequence[Simple], known: set[Variable], offset: int = 0
    ) -> Callable[[Record], bool]:
        """Takes a row's values for the variables that have none, and says if the rest agree."""
        new = [
            (offset + terms.index(v), self._place(v)) for v in set(term_variables(terms)) - known
        ]
        tests = [(offset + n, self._place(term)) for n, term in enumerate(terms)]
        tests, cells = [test for test in tests if test not in new], self._cells

        def fits(row: Record) -> bool:
            for position, place in new:
                cells[place] = row[position]
            return not tests or all(row[position] == cells[place] for position, place in tests)

        return fits

    def _conditions(self, body: Sequence[Literal], known: set[Variable], last: Action) -> Action:
        if not body:
            return last
        literal = body[0]
        rest = self._conditions(body[1:], known | set(variables(literal)), last)
        if isinstance(literal, Atom | Negation):
            return self._search(literal, known, rest)
        if isinstance(literal, Aggregate):
            return self._total(literal, known, rest)
        return self._test(literal, known, rest)

    def _test(self, test: Comparison, known: set[Variable], rest: Action) -> Action:
        cells, numbers = self._cells, self._core.numbers
        places = [(v, self._place(v)) for v in variables(test) if v in known]
        given, left, right = assignment(test, known), test.left, test.right
        if not (given or isinstance(left, Operation) or isinstance(right, Operation)):
            holds, one, other = (
                arithmetic.TESTS[test.operator],
                self._place(left),
                self._place(right),
            )
            return lambda: holds(cells[one], cells[other]) and rest()

        def binding() -> dict[Variable, Value]:
            values = {variable: decode(cells[place]) for variable, place in places}
            if numbers:
                for side in (left, right):
                    numbers.check_term(side, values)
            return values

        if not given:
            return lambda: arithmetic.holds(test, binding()) and rest()
        target, term = self._place(given[0]), given[1]

        def assign() -> None:
            if (value := arithmetic.evaluate(term, binding())) is not None:
                cells[target] = encode(value)
                rest()

        return assign

    def _search(self, literal: Atom | Negation, known: set[Variable], rest: Action) -> Action:
        atom = literal.atom if isinstance(literal, Negation) else literal
        rows, terms = self._core.areas[atom.predicate], atom.arguments
        given = tuple(n for n, t in enumerate(terms) if not isinstance(t, Variable) or t in known)
        key, fits = self._getter(terms[n] for n in given), self._matcher(terms, known)
        if isinstance(literal, Negation) or set(variables(atom)) <= known | self._step.lonely:
            wanted = isinstance(literal, Atom)
            return lambda: any(map(fits, rows.having(given, key()))) == wanted and rest()

        def each() -> None:
            for row in rows.having(given, key()):
                if fits(row):
                    rest()

        return each

    def _total(self, aggregate: Aggregate, known: set[Variable], rest: Action) -> Action:
        rows, cells = self._core.areas[tuples_of(aggregate)], self._cells
        target, actions = self._place(aggregate.result), []
        function, numbers = aggregate.function, self._core.numbers
        for element in aggregate.elements:
            row = self._getter(element.terms)
            actions.append(self._conditions(element.conditions, known, _adding(rows.add, row)))

        def total() -> None:
            rows.clear()
            for action in actions:
                action()
            tuples = [tuple(map(decode, row)) for row in rows.rows]
            if numbers and function not in EXTREMES:
                numbers.check_sum(arithmetic.total(function, [row]) for row in tuples)
            cells[target] = encode(arithmetic.total(function, tuples))
            rest()

        return total


def _adding(put: Callable[[Record], None], row: Callable[[], Record]) -> Action:
    return lambda: put(row())
