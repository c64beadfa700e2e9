"""The subroutines that a program may need: to add a row to an area, and to do arithmetic."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property

from termrole.engines.tape.fields import Domain
from termrole.engines.tape.ibm1401.assembler import X1, At, Program
from termrole.engines.tape.ibm1401.media import excess, largest
from termrole.engines.tape.running import Halt

#: Where a program can stop. It stays there if it is started again.
HALTS = {
    **{halt.name: halt.value for halt in Halt},
    "LARGE": "a number has too many digits",
    "ERROR": "a tape cannot be read or written",
}
ROW, SOURCE = At("", 0, 1), At("", 0, 2)  # what X1 and X2 point at


class Routines:
    """Each is assembled, after the main program, only if it has been asked for."""

    def __init__(self, program: Program, numbers: Domain) -> None:
        self._program, self._numbers = program, numbers
        self._labels: dict[str, At] = {}
        self._waiting: list[Callable[[], None]] = []
        self._scratch: dict[int, At] = {}

    def later(self, name: str, assemble: Callable[[At], None]) -> At:
        """The label of some code that is assembled by `finish`, once."""
        if name not in self._labels:
            self._labels[name] = label = At(name)
            self._waiting.append(lambda: assemble(label))
        return self._labels[name]

    def finish(self) -> None:
        while self._waiting:
            self._waiting.pop(0)()

    @contextmanager
    def subroutine(self, label: At, purpose: str) -> Iterator[At]:
        """Yields the label of its return, which follows the code."""
        program, done = self._program, self._program.label()
        program.heading(purpose)
        program.place(label)
        program.do("SBR", done.plus(3), remark="note where to return to")
        yield done
        program.place(done)
        program.do("B", At(""))

    def halt(self, name: str) -> At:
        def assemble(label: At) -> None:
            self._program.place(label)
            self._program.do("H", remark=HALTS[name])
            self._program.do("B", label)

        return self.later(name, assemble)

    def scratch(self, width: int) -> At:
        """A field in which a row is put together, or taken apart."""
        if width not in self._scratch:
            self._scratch[width] = self._program.cell("ROW", " " * width, "one row")
        return self._scratch[width]

    @cached_property
    def changed(self) -> At:
        return self._program.cell("ADDED", " ", "1 if a row has been added")

    def put(self) -> At:
        """An area's rows run down from its label, and a blank ends them."""
        return self.later("PUT", self._put)

    def _put(self, label: At) -> None:
        program, do = self._program, self._program.do
        one, blank, new = program.constant("1"), program.constant(" "), program.label()
        purpose = "Add the row at X2 to the area at X1. The compare is equal if it was there"
        with self.subroutine(label, purpose) as done:
            search = program.place(program.label())
            do("BCE", new, ROW, modifier=" ", remark="the end of the area's rows")
            do("C", ROW, SOURCE)
            do("SAR", X1, remark="step down by the row's width")
            do("BU", search)
            do("B", done)
            program.place(new)
            do("MCW", SOURCE, ROW)
            do("SBR", X1)
            do("BW", self.halt("FULL"), ROW, remark="a word mark ends the area")
            do("MCW", blank, ROW)
            do("C", one, blank, remark="leave the compare unequal")

    @cached_property
    def operands(self) -> tuple[At, At, At]:
        """The two operands of an operation, and its result. All are codes."""
        digits = self._numbers.width
        sizes = {"LEFT": digits, "RIGHT": digits, "ACC": 2 * digits + 1}
        left, right, result = (self._program.cell(name, "0" * size) for name, size in sizes.items())
        return left, right, result

    def operation(self, operator: str) -> At:
        """One of + - * / \\ and |, which takes the size of its right operand."""
        names = {"+": "ADD", "-": "SUB", "*": "MUL", "/": "DIV", "\\": "REM", "|": "ABS"}
        return self.later(names[operator], lambda label: self._operation(label, operator))

    def _operation(self, label: At, operator: str) -> None:
        program, do, digits = self._program, self._program.do, self._numbers.width
        (left, right, result), bias = self.operands, excess(self._numbers)
        offset = program.constant(str(bias), "the code of 0")
        with self.subroutine(label, f"LEFT {operator} RIGHT, as a code in ACC"):
            for operand in (left, right):
                do("S", offset, operand, remark="from a code to a signed number")
            if operator == "*":
                do("ZA", left, result.plus(-digits - 1))
                do("M", right, result)
            else:
                do("ZA", right if operator == "|" else left, result)
            if operator in "+-":
                do("A" if operator == "+" else "S", right, result)
            elif operator == "|":
                do("MZ", program.constant("A"), result, remark="make the sign plus")
            elif operator != "*":
                do("D", right, result.plus(1 - digits))
                do("MZ", left, result, remark="the remainder has the dividend's sign")
                do("MCW", result.plus(-digits - 1) if operator == "/" else result, left)
                do("ZA", left, result)
            do("A", offset, result)
            do("BM", self.halt("LARGE"), result)
            do("MZ", program.constant(" "), result, remark="take off the sign")
            most = largest(self._numbers)
            for branch, limit in (("BL", bias - most), ("BH", bias + most)):
                do("C", program.constant(f"{limit:0{2 * digits + 1}}"), result)
                do(branch, self.halt("LARGE"))
