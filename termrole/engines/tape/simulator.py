"""Carry out a pass in Python, with no more room in each area than the plan gives it."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter

from termrole.engines.tape.interpreter import Action, Core, Full, Interpreter, Rows
from termrole.engines.tape.number_range import NumberRange
from termrole.engines.tape.passes import Run, Sorting, Stage, Step, record_of
from termrole.engines.tape.reels import BLOCK, Rack, Record
from termrole.engines.tape.running import Halt
from termrole.errors import TermroleError


class Simulator:
    """The computer that needs no emulator. Given `numbers`, it refuses any outside that range."""

    def __init__(self, rack: Rack, numbers: NumberRange | None = None) -> None:
        self._rack, self._numbers = rack, numbers

    def sort(self, work: Sorting) -> None:
        self._rack.sort(work)

    def run(self, work: Run, load: int) -> Halt:
        program = _Program(work, self._rack, load, self._numbers)
        try:
            return program.run()
        except Full:
            return Halt.FULL
        finally:
            program.flush()


class _Program:
    def __init__(self, work: Run, rack: Rack, load: int, numbers: NumberRange | None) -> None:
        self._work, self._rack, self._numbers = work, rack, numbers
        self._areas = {
            name: Rows(area, load * area.capacity if name == work.window else None, numbers)
            for name, area in work.areas.items()
        }
        self._core = Core(self._areas, [None] * len(work.key), numbers=numbers)
        self._output: list[Record] = []

    def run(self) -> Halt:
        work, read = self._work, self._rack.read
        for stage in work.set_up:
            self._stage(stage)(read(stage.file) if stage.file else ())
        stages = [(stage.file, self._stage(stage)) for stage in work.groups]
        keyed = heapq.merge(*map(self._keyed, range(len(work.merged))), key=itemgetter(0, 1))
        for key, records in groupby(keyed, itemgetter(0)):
            self._core.cells[: len(key)] = key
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
        core = self._core

        def on_records(records: Iterable[Record]) -> None:
            for record in records:
                core.record = record
                for action in by_kind.get(record[0], ()):
                    action()

        def in_core(_: Iterable[Record]) -> None:
            size = -1
            while size < (size := sum(len(own.rows) for own in areas)):
                self._rack.deadline.remaining()
                for action in by_kind.get(0, ()):
                    action()

        return on_records if stage.file else in_core

    def _write(self, kind: int, row: Record) -> None:
        self._output.append((kind, *row))
        if len(self._output) >= 20 * BLOCK:
            self.flush()

    def flush(self) -> None:
        self._rack.append(self._work.output, self._output)
        self._output.clear()

    def _action(self, step: Step, on_record: bool) -> Action:
        """A running total's step has no rule of its own, so it is put down to its pass's."""
        head, output = step.rule.head.predicate, self._work.output
        put = partial(self._write, output.kind(head)) if step.writes else self._areas[head].add
        action = Interpreter(self._core, step).action(put, on_record)
        if not (numbers := self._numbers):
            return action

        def checked() -> None:
            try:
                action()
            except OverflowError:
                raise numbers.refusal(step.source or self._work.steps[-1].source) from None

        return checked
