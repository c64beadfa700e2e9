"""The subroutines that read and write a file a record at a time, on cards or on tape."""

from collections.abc import Mapping, Sequence

from termrole.engines.tape.fields import Fields
from termrole.engines.tape.ibm1401.assembler import GROUP_MARK, X2, X3, At, Program, Unsupported
from termrole.engines.tape.ibm1401.media import SYMBOLS, TRAILER
from termrole.engines.tape.ibm1401.routines import Routines
from termrole.engines.tape.machine import CARD, Machine
from termrole.engines.tape.passes import File
from termrole.logic.syntax import Predicate

READ_AREA, PUNCH_AREA = At("", 0), At("", 100)  # the positions before them


def record_cell(
    program: Program, fields: Fields, file: File
) -> tuple[At, Mapping[Predicate, list[At]]]:
    """A cell for one of a file's records, and where each relation's kind and fields are in it."""
    if file.width > CARD - 1:
        raise Unsupported(f"a record of {file.width} characters")
    cell, places = program.cell("REC", " " * file.width, f"a record of {file.name}"), {}
    for relation in file.orders:
        places[relation] = own = [cell.plus(1 - file.width)]
        for domain in fields.of(relation):
            own.append(own[-1].plus(domain.width))
    return cell, places


def kind_of(file: File, relation: Predicate) -> str:
    """The character that starts a relation's records."""
    return SYMBOLS[file.kind(relation)]


class Transport:
    """A card or a block holds records side by side, up to the first blank.

    A trailer ends a tape as it does a deck, since SimH 3.8.1 misses some tape marks.
    """

    def __init__(self, program: Program, routines: Routines, machine: Machine) -> None:
        self._program, self._routines, self._machine = program, routines, machine
        self._buffers: dict[tuple[int, bool], At] = {}

    def _buffer(self, drive: int, writing: bool = False) -> At:
        """The position before it. One that is written from must be blank, so it is never shared."""
        if (drive, writing) not in self._buffers:
            size = self._machine.block
            end = self._program.space("BUF", size, f"a block of drive {drive}", "buffers")
            self._program.cell("END", GROUP_MARK, part="buffers")
            self._buffers[drive, writing] = end.plus(-size)
        return self._buffers[drive, writing]

    def read(self, drive: int, cell: At, width: int, at_end: At) -> At:
        """Code that moves the next record to the cell, or goes to `at_end`. Returns its label."""
        program, do, cards = self._program, self._program.do, self._machine.on_cards
        start = READ_AREA if cards else self._buffer(drive)
        spent = start.plus(CARD if cards else self._machine.block - 1)  # a blank follows this
        again, fetch = program.place(program.label()), program.label()
        do("SBR", X2, spent, remark="the place in the buffer, which is kept here")

        def refill(_: At) -> None:
            program.heading("Read a card" if cards else f"Read a block from drive {drive}")
            program.place(fetch)
            if cards:
                do("R")
            else:
                do("SBR", again.plus(6), spent, remark="in case the tape is read again")
                do("RT", f"%U{drive}", start.plus(1))
                do("BER", self._routines.halt("ERROR"))
            do("BCE", at_end, start.plus(1), modifier=TRAILER, remark="the end of the file")
            do("SBR", again.plus(6), start)
            do("B", again)

        self._routines.later(fetch.label, refill)
        do("BCE", fetch, At("", 1, 2), modifier=" ")
        do("SBR", again.plus(6), At("", width, 2))
        do("MCW", At("", width, 2), cell)
        return again

    def writer(self, drive: int, cell: At, width: int, loose: bool = False) -> tuple[At, At]:
        """Subroutines that write the record in the cell, and that end the file."""
        program, do, cards = self._program, self._program.do, self._machine.on_cards
        start = PUNCH_AREA if cards else self._buffer(drive, writing=True)
        write, flush, close, pointer = (program.label(s) for s in ("WRITE", "FLUSH", "CLOSE", "L"))
        medium = "a card" if cards else f"a block on drive {drive}"

        def assemble(_: At) -> None:
            with self._routines.subroutine(write, f"Add a record to {medium}") as done:
                program.place(pointer)
                do("SBR", X3, start, remark="the place in the buffer, which is kept here")
                do("MCW", cell, At("", width, 3))
                do("SBR", pointer.plus(6), At("", width, 3))
                last = width * (self._machine.to_a_block(width, loose) - 1)
                do("C", X3, program.address(start.plus(last)))
                do("BU", done)
                do("B", flush)
            with self._routines.subroutine(flush, f"Write {medium}, unless it is empty") as done:
                do("BCE", done, start.plus(1), modifier=" ")
                if cards:
                    do("P")
                    do("CS", start.plus(CARD))
                else:
                    do("WT", f"%U{drive}", start.plus(1))
                    do("BER", self._routines.halt("ERROR"))
                    end = start.plus(self._machine.block)
                    do("MCW", end, end.plus(-1), remark="spread the last blank over the buffer")
                do("SBR", pointer.plus(6), start)
            with self._routines.subroutine(close, "End the file"):
                do("B", flush)
                do("MCW", program.constant(TRAILER), start.plus(1))
                do("B", flush)
                if not cards:
                    do("WTM", f"%U{drive}")
                    do("RWD", f"%U{drive}")

        self._routines.later(write.label, assemble)
        return write, close

    def gather(
        self, sources: Sequence[At], widths: Sequence[int], cell: At, inside: bool = False
    ) -> None:
        """Move some fields of a record, side by side, to a cell or to a place `inside` one."""
        end = 0
        for source, width in zip(reversed(sources), reversed(widths), strict=True):
            if inside or len(sources) > 1:  # a record has no word marks to end the move
                self._program.do("MCW", source, source := self._routines.scratch(width))
            self._program.do("MCW", source, cell.plus(-end))
            end += width
