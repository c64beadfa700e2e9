"""Carry out a pass in Python, with no more room in each area than the plan gives it."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from termrole.engines.tape.fields import EXTREMES
from termrole.engines.tape.number_range import NumberRange
from termrole.engines.tape.passes import (
    Area,
    Positions,
    Run,
    Sorting,
    Stage,
    Step,
    record_of,
    tuples_of,
)
from termrole.engines.tape.reels import BLOCK, Rack, Record
from termrole.engines.tape.running import Halt
from termrole.errors import TermroleError
from termrole.logic import arithmetic
from termrole.logic.arithmetic import decode, encode
from termrole.logic.join_order import assignment
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Simple,
    Variable,
    term_variables,
    variables,
)
from termrole_loader.values import Value

Action = Callable[[], object]


class Simulator:
    """The computer that needs no emulator. Given `numbers`, it refuses any outside that range."""

    def __init__(self, rack: Rack, numbers: NumberRange | None = None) -> None:
        self._rack, self._numbers = rack, numbers

    def sort(self, work: Sorting) -> None:
        self._rack.sort(work)

    def run(self, work: Run, load: int) -> Halt:
        core = _Core(work, self._rack, load, self._numbers)
        try:
            return core.run()
        except _Full:
            return Halt.FULL
        finally:
            core.flush()


class _Full(Exception):
    pass


class _Rows:
    """An area. Its indexes only spare the simulator the machine's own search of it."""

    def __init__(self, area: Area, skip: int | None, numbers: NumberRange | None) -> None:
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
                raise _Full
            self.rows[row] = None
            for positions, index in self._indexes.items():
                index.setdefault(tuple([row[p] for p in positions]), []).append(row)

    def having(self, positions: Positions, key: Record) -> Sequence[Record]:
        if positions not in self._indexes:
            index = self._indexes[positions] = {}
            for row in self.rows:
                index.setdefault(tuple([row[p] for p in positions]), []).append(row)
        return self._indexes[positions].get(key, ())


class _Core:
    """Each step becomes nested closures over `cells`, which holds the variables and constants."""

    def __init__(self, work: Run, rack: Rack, load: int, numbers: NumberRange | None) -> None:
        self._work, self._rack, self._numbers = work, rack, numbers
        self._areas = {
            name: _Rows(area, load * area.capacity if name == work.window else None, numbers)
            for name, area in work.areas.items()
        }
        self._cells: list[Any] = [None] * len(work.key)
        self._record: list[Record] = [()]
        self._output: list[Record] = []

    def run(self) -> Halt:
        work, read = self._work, self._rack.read
        for stage in work.set_up:
            self._stage(stage)(read(stage.file) if stage.file else ())
        stages = [(stage.file, self._stage(stage)) for stage in work.groups]
        keyed = heapq.merge(*map(self._keyed, range(len(work.merged))), key=itemgetter(0, 1))
        for key, records in groupby(keyed, itemgetter(0)):
            self._cells[: len(key)] = key
            for rows in self._areas.values():
                if rows.area.per_group:
                    rows.clear()
            parts = groupby(records, itemgetter(1))
            waiting = next(parts, None)
            for number, (file, carry_out) in enumerate(stages):
                mine = bool(file and waiting and waiting[0] == number)
                carry_out(map(itemgetter(2), waiting[1]) if mine and waiting else ())
                waiting = next(parts, None) if mine else waiting
        return Halt.MORE if any(rows.more for rows in self._areas.values()) else Halt.DONE

    def _keyed(self, number: int) -> Iterator[tuple[Record, int, Record]]:
        """Each record that is wanted of a file, after its key and the number of its stage."""
        work = self._work
        file, wanted = work.merged[number], {}
        keys = work.keys_in(file)
        for place, stage in enumerate(work.groups):
            for name in (record_of(step).predicate for step in stage.steps if stage.file is file):
                wanted[file.kind(name)] = place, [1 + position for position in keys[name]]
        last: tuple[Record, int] = (), 0
        for record in self._rack.read(file):
            if own := wanted.get(record[0]):
                if last > (last := (tuple([record[position] for position in own[1]]), own[0])):
                    raise TermroleError(f"{file.name} is out of sequence, so its plan is at fault")
                yield *last, record

    def _stage(self, stage: Stage) -> Callable[[Iterable[Record]], None]:
        by_kind: dict[int, list[Action]] = {}
        for step in stage.steps:
            kind = stage.file.kind(record_of(step).predicate) if stage.file else 0
            by_kind.setdefault(kind, []).append(self._action(step, bool(stage.file)))
        areas = [self._areas[step.rule.head.predicate] for step in stage.steps if stage.repeats]
        current = self._record

        def on_records(records: Iterable[Record]) -> None:
            for record in records:
                current[0] = record
                for action in by_kind.get(record[0], ()):
                    action()

        def in_core(_: Iterable[Record]) -> None:
            size = -1
            while size < (size := sum(len(own.rows) for own in areas)):
                self._rack.deadline.remaining()
                for action in by_kind.get(0, ()):
                    action()

        return on_records if stage.file else in_core

    def write(self, record: Record) -> None:
        self._output.append(record)
        if len(self._output) >= 20 * BLOCK:
            self.flush()

    def flush(self) -> None:
        self._rack.append(self._work.output, self._output)
        self._output.clear()

    def _action(self, step: Step, on_record: bool) -> Action:
        """A running total's step has no rule of its own, so it is put down to its pass's."""
        action = _Compiler(self, step).action(on_record)
        if not (numbers := self._numbers):
            return action

        def checked() -> None:
            try:
                action()
            except OverflowError:
                raise numbers.refusal(step.source or self._work.steps[-1].source) from None

        return checked


class _Compiler:
    def __init__(self, core: _Core, step: Step) -> None:
        self._core, self._step, self._cells = core, step, core._cells
        self._places: dict[Simple, int] = {v: place for place, v in enumerate(step.key)}

    def _place(self, term: Simple) -> int:
        if term not in self._places:
            self._places[term] = len(self._cells)
            self._cells.append(None if isinstance(term, Variable) else encode(term))
        return self._places[term]

    def _getter(self, terms: Iterable[Simple]) -> Callable[[], Record]:
        cells, places = self._cells, [self._place(term) for term in terms]
        return lambda: tuple([cells[place] for place in places])

    def action(self, on_record: bool) -> Action:
        core, step = self._core, self._step
        head, body = step.rule.head, step.rule.body
        row, known = self._getter(head.arguments), set(step.key)
        if step.writes:
            kind = (core._work.output.kind(head.predicate),)
            last: Action = lambda: core.write(kind + row())  # noqa: E731
        else:
            last = lambda: core._areas[head.predicate].add(row())  # noqa: E731
        if not on_record:
            return self._conditions(body, known, last)
        record, current = record_of(step), core._record
        fits = self._matcher(record.arguments, known, offset=1)
        rest = self._conditions(body[1:], known | set(variables(record)), last)
        return lambda: fits(current[0]) and rest()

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
        cells, numbers = self._cells, self._core._numbers
        places = [(v, self._place(v)) for v in variables(test) if v in known]
        given = assignment(test, known)

        def binding() -> dict[Variable, Value]:
            values = {variable: decode(cells[place]) for variable, place in places}
            if numbers:
                for side in (test.left, test.right):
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
        rows, terms = self._core._areas[atom.predicate], atom.arguments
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
        rows, cells = self._core._areas[tuples_of(aggregate)], self._cells
        target, actions = self._place(aggregate.result), []
        function, numbers = aggregate.function, self._core._numbers
        for element in aggregate.elements:
            row = self._getter(element.terms)
            actions.append(self._conditions(element.conditions, known, _adding(rows, row)))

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


def _adding(rows: _Rows, row: Callable[[], Record]) -> Action:
    return lambda: rows.add(row())
