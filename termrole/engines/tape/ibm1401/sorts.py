"""The tape sort: deal the runs out to two drives and merge them back, until there is one run."""

from termrole.engines.tape.fields import Fields
from termrole.engines.tape.ibm1401.assembler import At, Program
from termrole.engines.tape.ibm1401.routines import Routines
from termrole.engines.tape.ibm1401.transport import Transport, kind_of, record_cell
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.passes import Sorting

INPUT, MERGED, HALVES = 1, 2, (3, 4)  # drives


def sort_program(
    work: Sorting, program: Program, routines: Routines, machine: Machine, fields: Fields
) -> None:
    """While it is sorted, a record has a 0 and its key before it, so that it is compared whole."""
    _Sort(work, program, routines, machine, fields).assemble()


class _Sort:
    def __init__(
        self, work: Sorting, program: Program, routines: Routines, machine: Machine, fields: Fields
    ) -> None:
        self._work, self._program, self._do = work, program, program.do
        self._routines, self._fields, self._last_drive = routines, fields, machine.drives
        self._transport = Transport(program, routines, machine)
        self._key_widths = {
            name: [fields.of(name)[position].width for position in key]
            for name, key in work.keys.items()
        }
        self._width = 1 + max(map(sum, self._key_widths.values())) + work.output.width
        self._last, self._blank = (program.cell(n, " " * self._width) for n in ("LAST", "BLANK"))
        self._writers = {
            drive: self._transport.writer(drive, self._last, self._width)
            for drive in (MERGED, *HALVES)
        }

    def assemble(self) -> None:
        program, do = self._program, self._do
        self._take()
        again, more = (
            program.place(program.label()),
            program.cell("MORE", " ", "1 for several runs"),
        )
        self._deal()
        self._merge(more)
        do("BCE", again, more, modifier="1")
        program.heading("Copy the records without their keys")
        output, done = self._work.output, program.label()
        record, _ = record_cell(program, self._fields, output)
        write, close = self._transport.writer(self._last_drive, record, output.width)
        copy = self._transport.read(MERGED, self._last, self._width, done)
        do("MCW", self._last, record)
        do("B", write)
        do("B", copy)
        program.place(done)
        do("B", close)
        do("B", self._routines.halt("DONE"))

    def _take(self) -> None:
        program, do, work, fields = self._program, self._do, self._work, self._fields
        (write, close), start = self._writers[MERGED], self._last.plus(-work.output.width)
        for file in work.inputs:
            program.heading(f"Put their keys before the records of {file.name}")
            do("H", remark=f"wait for {file.name}")
            (cell, places), done = record_cell(program, fields, file), program.label()
            again = self._transport.read(INPUT, cell, file.width, done)
            takes = [
                (name, p.name) for name, own in work.takes.items() for p in own if p.file is file
            ]
            for name, own in takes:
                wanted, other = program.label(), program.label()
                do("BCE", wanted, places[own][0], modifier=kind_of(file, own))
                do("B", other)
                program.place(wanted)
                do("MCW", self._blank, self._last)
                if width := fields.width(name):
                    self._transport.gather([places[own][-1]], [width], start.plus(1 + width), True)
                do("MCW", program.constant(kind_of(work.output, name)), start.plus(1))
                sources = [places[own][1 + position] for position in work.keys[name]]
                self._transport.gather(sources, self._key_widths[name], start, True)
                do("MCW", program.constant("0"), self._last.plus(1 - self._width))
                do("B", write)
                program.place(other)
            do("B", again)
            program.place(done)
        do("B", close)

    def _deal(self) -> None:
        program, do = self._program, self._do
        program.heading("Deal the runs out in turn")
        record, done = program.cell("REC", " " * self._width), program.label()
        turns = [program.label() for _ in HALVES]
        do("MCW", self._blank, self._last)
        for turn, drive in enumerate(HALVES):
            fetch = self._fetcher(MERGED, record)
            loop = program.place(program.label())
            do("B", fetch)
            do("BCE", done, record.plus(1 - self._width), modifier="9")
            do("C", self._last, record)
            do("BL", turns[1 - turn], remark="a new run")
            program.place(turns[turn])
            do("MCW", record, self._last)
            do("B", self._writers[drive][0])
            do("B", loop)
        program.place(done)
        do("RWD", f"%U{MERGED}")
        for drive in HALVES:
            do("B", self._writers[drive][1])

    def _fetcher(self, drive: int, record: At) -> At:
        """A subroutine that reads a record, and starts it with 9 at the end of the tape."""
        program = self._program

        def assemble(label: At) -> None:
            with self._routines.subroutine(label, f"Read a record from drive {drive}") as done:
                self._transport.read(drive, record, self._width, at_end := program.label())
                self._do("B", done)
                program.place(at_end)
                self._do("MCW", program.constant("9"), record.plus(1 - self._width))

        return self._routines.later(f"FETCH{drive}", assemble)

    def _merge(self, more: At) -> None:
        """Of the two records, the lower that is not below the last one goes on the run."""
        program, do, first = self._program, self._do, 1 - self._width
        program.heading("Merge the runs two at a time, and drop repeats")
        one, other = records = [program.cell("REC", " " * self._width) for _ in HALVES]
        fetches = [
            self._fetcher(drive, record) for drive, record in zip(HALVES, records, strict=True)
        ]
        takes = [program.label() for _ in HALVES]
        start, choose, only_other, new_run, done = (program.label() for _ in range(5))
        do("MCW", program.constant(" "), more)
        for fetch in fetches:
            do("B", fetch)
        program.place(start)
        do("MCW", self._blank, self._last)
        program.place(choose)
        do("BCE", only_other, one.plus(first), modifier="9")
        do("C", self._last, one)
        do("BL", only_other)
        do("C", self._last, other)
        do("BL", takes[0])
        do("C", one, other)
        do("BL", takes[1])
        do("B", takes[0])
        program.place(only_other)
        do("BCE", new_run, other.plus(first), modifier="9")
        do("C", self._last, other)
        do("BL", new_run)
        do("B", takes[1])
        program.place(new_run)
        both_ended = program.label()
        do("BCE", both_ended, one.plus(first), modifier="9")
        goes_on = program.place(program.label())
        do("MCW", program.constant("1"), more)
        do("B", start)
        program.place(both_ended)
        do("BCE", done, other.plus(first), modifier="9")
        do("B", goes_on)
        for take, record, fetch in zip(takes, records, fetches, strict=True):
            program.place(take)
            do("C", self._last, record)
            do("BE", repeat := program.label())
            do("MCW", record, self._last)
            do("B", self._writers[MERGED][0])
            program.place(repeat)
            do("B", fetch)
            do("B", choose)
        program.place(done)
        do("B", self._writers[MERGED][1])
        for drive in HALVES:
            do("RWD", f"%U{drive}")
