"""The program of one pass."""

from collections.abc import Mapping, Sequence

from termrole.engines.tape.fields import Fields
from termrole.engines.tape.ibm1401.assembler import At, Program
from termrole.engines.tape.ibm1401.conditions import Conditions, Workspace, nothing
from termrole.engines.tape.ibm1401.media import Codes
from termrole.engines.tape.ibm1401.routines import Routines
from termrole.engines.tape.ibm1401.sorts import sort_program
from termrole.engines.tape.ibm1401.transport import Transport, kind_of, record_cell
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.passes import File, Run, Sorting, Stage, Step, record_of
from termrole.logic.syntax import Predicate, variables

CARD_ORIGIN, TAPE_ORIGIN = 181, 100  # above the punch area, and above the index registers
COUNT_DIGITS = 8


def program_for(work: Run | Sorting, machine: Machine, codes: Codes, load: int = 0) -> Program:
    """Raises `Unsupported` if a rule needs what cannot be assembled."""
    origin = CARD_ORIGIN if machine.on_cards else TAPE_ORIGIN
    program = Program(f"The program that writes {work.output.name}, for the {machine.name}", origin)
    routines = Routines(program, codes.fields.numbers)
    if isinstance(work, Sorting):
        sort_program(work, program, routines, machine, codes.fields)
    else:
        _Pass(work, program, routines, machine, codes, load).assemble()
    routines.finish()
    return program


class _Reader:
    """A file's current record, and its key if it is read by key."""

    def __init__(self, program: Program, fields: Fields, file: File, key_width: int = 0) -> None:
        self.file, self.next = file, program.label("NEXT")
        self.cell, self.places = record_cell(program, fields, file)
        self.key = program.cell("KEY", " " * key_width, "its key") if key_width else self.cell


class _Pass:
    def __init__(
        self,
        work: Run,
        program: Program,
        routines: Routines,
        machine: Machine,
        codes: Codes,
        load: int,
    ) -> None:
        self._work, self._program, self._do, self._load = work, program, program.do, load
        self._routines, self._fields = routines, codes.fields
        self._transport = Transport(program, routines, machine)
        areas = {}
        for name, area in work.areas.items():
            remark = f"{self._fields.names.relation(name)}: {area.capacity} of {area.width}"
            part = "work" if area.per_group else "tables"
            size = area.width if area.total else area.size
            areas[name] = program.space("AREA", size, remark, part), area
        self._space = Workspace(program, routines, codes, areas, {})
        self._record, self._places = record_cell(program, self._fields, work.output)
        self._write, self._close = self._transport.writer(
            machine.drives, self._record, work.output.width, work.output.loose
        )
        self._key_widths = [self._fields.domain(variable).width for variable in work.key]
        self._key: list[At] = []
        if work.window:
            self._offered = program.cell("COUNT", "0" * COUNT_DIGITS, "rows offered to the area")
            self._more = program.cell("MORE", " ", "1 if some were left for another load")

    def assemble(self) -> None:
        program, work = self._program, self._work
        self._empty(per_group=False)
        for stage in work.set_up:
            if stage.file:
                self._whole_file(stage, stage.file)
            else:
                self._in_core(stage)
        if work.groups:
            self._groups()
        program.heading("The end of the pass")
        self._do("B", self._close)
        if work.window:
            self._do("BCE", self._routines.halt("MORE"), self._more, modifier="1")
        self._do("B", self._routines.halt("DONE"))

    def _empty(self, per_group: bool) -> None:
        for name, (top, area) in self._space.areas.items():
            if area.total and area.per_group == per_group:
                start = self._space.codes.code(self._fields.of(name)[0], nothing(area.total))
                self._do("MCW", self._program.constant(start), top, remark=f"the {area.total}")
            elif area.per_group and per_group:
                self._do(
                    "MCW",
                    self._program.constant(" "),
                    top,
                    remark=f"empty {self._fields.names.relation(name)}",
                )
        if per_group and self._work.window:
            self._do("MCW", self._program.constant("0" * COUNT_DIGITS), self._offered)

    def _whole_file(self, stage: Stage, file: File) -> None:
        program = self._program
        program.heading(f"Read all of {file.name}")
        self._do("H", remark=f"wait for {file.name}")
        reader, done = _Reader(program, self._fields, file), program.label()
        again = self._transport.read(1, reader.cell, file.width, done)
        self._on_record(stage, reader, again, again)
        program.place(done)

    def _on_record(self, stage: Stage, reader: _Reader, after: At, other: At) -> None:
        """Carry out the steps for the record's kind and go to `after`; or else go to `other`."""
        program = self._program
        names = dict.fromkeys(record_of(step).predicate for step in stage.steps)
        labels = {name: program.label() for name in names}
        for name, label in labels.items():
            self._do("BCE", label, reader.places[name][0], modifier=kind_of(reader.file, name))
        self._do("B", other)
        for name, label in labels.items():
            program.place(label)
            for step in stage.steps:
                if record_of(step).predicate == name:
                    self._step(step, reader.places[name][1:])
            self._do("B", after)

    def _in_core(self, stage: Stage) -> None:
        if stage.repeats:
            again = self._program.place(self._program.label())
            self._do("MCW", self._program.constant(" "), self._routines.changed)
        for step in stage.steps:
            self._step(step, None, stage.repeats)
        if stage.repeats:
            self._do("BCE", again, self._routines.changed, modifier="1", remark="until none is new")

    def _groups(self) -> None:
        program, do, work, width = self._program, self._do, self._work, sum(self._key_widths)
        readers = {file: _Reader(program, self._fields, file, width) for file in work.merged}
        key, ended = (
            program.cell("KEY", " " * width, "the group's key"),
            program.constant("9" * width),
        )
        program.heading(f"Read {', '.join(file.name for file in readers)}, a key at a time")
        do("H", remark="wait for the files")
        for drive, reader in enumerate(readers.values(), 1):
            self._keyed_reader(reader, drive, work.keys_in(reader.file), ended)
            do("B", reader.next)
        group, done = program.place(program.label("GROUP")), program.label()
        for number, reader in enumerate(readers.values()):
            higher = program.label()
            if number:
                do("C", key, reader.key)
                do("BH", higher)
            do("MCW", reader.key, key, remark="take the lowest key")
            program.place(higher)
        do("C", ended, key)
        do("BE", done)
        self._key = [key]
        if len(self._key_widths) > 1:
            self._key = [program.cell("KEY", " " * own) for own in self._key_widths]
            for number, cell in enumerate(self._key):
                do("MCW", key.plus(-sum(self._key_widths[number + 1 :])), cell)
        self._empty(per_group=True)
        for stage in work.groups:
            if stage.file:
                self._records_of_key(stage, readers[stage.file], key)
            else:
                self._in_core(stage)
        do("B", group)
        program.place(done)

    def _records_of_key(self, stage: Stage, reader: _Reader, key: At) -> None:
        program = self._program
        step_on, test, done = (program.label() for _ in range(3))
        program.heading(f"Take this key's records of {reader.file.name}")
        self._do("B", test)
        program.place(step_on)
        self._do("B", reader.next)
        program.place(test)
        self._do("C", reader.key, key)
        self._do("BU", done)
        self._on_record(stage, reader, step_on, done)
        program.place(done)

    def _keyed_reader(
        self, reader: _Reader, drive: int, keys: Mapping[Predicate, Sequence[int]], ended: At
    ) -> None:
        program, do, file = self._program, self._do, reader.file

        def assemble(_: At) -> None:
            purpose = f"Get the next record that is wanted of {file.name}, and its key"
            with self._routines.subroutine(reader.next, purpose) as done:
                at_end, labels = program.label(), dict[tuple[At, ...], At]()
                again = self._transport.read(drive, reader.cell, file.width, at_end)
                for name, key in keys.items():
                    kind, *places = reader.places[name]
                    label = labels.setdefault(tuple(places[p] for p in key), program.label())
                    do("BCE", label, kind, modifier=kind_of(file, name))
                do("B", again)
                for sources, label in labels.items():
                    program.place(label)
                    self._transport.gather(sources, self._key_widths, reader.key)
                    do("B", done)
                program.place(at_end)
                do("MCW", ended, reader.key, remark="no key is higher")

        self._routines.later(reader.next.label, assemble)

    def _step(self, step: Step, record: Sequence[At] | None, repeats: bool = False) -> None:
        program, body, known = self._program, step.rule.body, set(step.key)
        code, done = Conditions(self._space, step, self._key[: len(step.key)]), program.label()
        program.heading(str(code.wording))
        if record is not None:
            code.take(record_of(step), record, known, done, step.key)
            body, known = body[1:], known | set(variables(body[0]))
        code.loops(body, known, done, lambda back: self._head(code, step, back, repeats))
        program.place(done)

    def _head(self, code: Conditions, step: Step, back: At, repeats: bool) -> None:
        program, do, head = self._program, self._do, step.rule.head
        domains = self._fields.of(head.predicate)
        cells = [(code.value(t, d), d.width) for t, d in zip(head.arguments, domains, strict=True)]
        if step.writes:
            kind = program.constant(kind_of(self._work.output, head.predicate))
            sources = (kind, *(cell for cell, _ in cells))
            for source, place in zip(sources, self._places[head.predicate], strict=True):
                do("MCW", source, place)
            do("B", self._write)
            return
        top, area = self._space.areas[head.predicate]
        if head.predicate == self._work.window:
            self._only_this_load(area.capacity, back)
        if area.total:
            code.add(area.total, cells[0][0], top, domains[0], back)
        elif cells:
            code.put(cells, top)
            if repeats:
                do("BE", back)
        else:
            if repeats:
                do("BCE", back, top, modifier="1")
            do("MCW", program.constant("1"), top)
        if repeats:
            do("MCW", program.constant("1"), self._routines.changed)

    def _only_this_load(self, capacity: int, skip: At) -> None:
        program, do, taken = self._program, self._do, self._program.label()
        first, last = (
            f"{n:0{COUNT_DIGITS}}"
            for n in (self._load * capacity + 1, (self._load + 1) * capacity + 1)
        )
        do("A", program.constant("1"), self._offered)
        do("C", program.cell("FIRST", first, "this load's first row"), self._offered)
        do("BL", skip)
        do("C", program.cell("AFTER", last, "and the next load's"), self._offered)
        do("BL", taken)
        do("MCW", program.constant("1"), self._more)
        do("B", skip)
        program.place(taken)
