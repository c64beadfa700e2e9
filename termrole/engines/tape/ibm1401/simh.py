"""Run a job's programs on SimH's i1401, or write out all that is needed to."""

import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from termrole.engines.tape.ibm1401.assembler import Program, Unsupported
from termrole.engines.tape.ibm1401.media import Codes, largest
from termrole.engines.tape.ibm1401.programs import program_for
from termrole.engines.tape.ibm1401.routines import HALTS
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.number_range import NumberRange
from termrole.engines.tape.passes import File, Run, Sorting
from termrole.engines.tape.reels import Rack
from termrole.engines.tape.running import Computer, Halt
from termrole.engines.tape.simulator import Simulator
from termrole.errors import InputError, TermroleError

COMMAND = "i1401"
STOP = re.compile(r"HALT instruction, IS: (\d+)")


def require_instructions(machine: Machine) -> None:
    if not machine.instructions:
        raise InputError(
            f"programs can be assembled for the ibm-1401 and the ibm-1460, not the {machine.name}"
        )


def number_range(machine: Machine, codes: Codes) -> NumberRange:
    return NumberRange(machine.name, largest(codes.fields.numbers))


def assembled(work: Run | Sorting, machine: Machine, codes: Codes, load: int = 0) -> Program:
    """A pass's program, or an error that names what it cannot yet have."""
    try:
        return program_for(work, machine, codes, load)
    except Unsupported as refusal:
        message = f"{refusal} cannot yet be assembled for the {machine.name}"
        raise Unsupported(f"{message}; --engine tape simulates it") from None


def commands(
    work: Run | Sorting, machine: Machine, deck: str, media: Mapping[File, str], output: str
) -> Iterator[str]:
    """What the operator does. The program halts before each file, for it to be put up."""
    yield f"set cpu {machine.core // 1000}k"
    yield f"attach {'cdp' if machine.on_cards else f'mt{machine.drives}'} {output}"
    if isinstance(work, Sorting):
        yield from (f"attach mt{n} scratch-{n}.tape" for n in (2, 3, 4) if n != machine.drives)
    yield from (f"attach cdr {deck}", "boot cdr")
    merged = work.merged if isinstance(work, Run) else []
    single = work.inputs[: len(work.inputs) - len(merged)]
    for files in filter(None, [*([file] for file in single), merged]):
        for drive, file in enumerate(files, 1):
            yield f"attach {'cdr' if machine.on_cards else f'-r mt{drive}'} {media[file]}"
        yield "cont"
    yield "detach all"


class Simh:
    """The emulated machine. The sorter and the collator are not part of it."""

    def __init__(self, machine: Machine, codes: Codes, rack: Rack, folder: Path) -> None:
        require_instructions(machine)
        if not (found := shutil.which(COMMAND)):
            raise TermroleError(
                f"the simh engine needs SimH's {COMMAND} on the PATH. On Debian or Ubuntu, "
                "`sudo apt-get install simh` installs it; on macOS, `brew install open-simh`"
            )
        self._command, self._folder = found, folder
        self._machine, self._codes, self._rack = machine, codes, rack

    def sort(self, work: Sorting) -> None:
        if self._machine.on_cards:
            self._rack.sort(work)
        else:
            self.run(work, 0)

    def run(self, work: Run | Sorting, load: int) -> Halt:
        machine, codes, rack, folder = self._machine, self._codes, self._rack, self._folder
        program = assembled(work, machine, codes, load)
        media = {file: f"input-{number}" for number, file in enumerate(work.inputs)}
        for file, name in media.items():
            (folder / name).write_bytes(codes.medium(machine, file, rack.read(file)))
        (folder / "program").write_text(program.deck(), encoding="ascii")
        (folder / "output").write_bytes(b"")
        script = [*commands(work, machine, "program", media, "output"), "quit", ""]
        (folder / "pass.ini").write_text("\n".join(script), encoding="ascii")
        stop = self._stop(program)
        if stop == "LARGE":  # the halt does not tell which rule it was, but the simulator can
            assert isinstance(work, Run)
            Simulator(rack, numbers := number_range(machine, codes)).run(work, load)
            raise numbers.refusal(None)
        written = (folder / "output").read_bytes()
        rack.append(work.output, codes.records(machine, work.output, written))
        return Halt[stop]

    def _stop(self, program: Program) -> str:
        """Run the command file, and return the name of the halt that ended it."""
        deadline = self._rack.deadline
        while True:
            try:
                said = subprocess.run(
                    [self._command, "pass.ini"],
                    cwd=self._folder,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    text=True,
                    errors="replace",
                    timeout=deadline.remaining(),
                    check=False,
                ).stdout
                break
            except subprocess.TimeoutExpired:
                continue  # the deadline now has its own error to raise
        halts = {program.addresses[name] + 1: name for name in HALTS if name in program.addresses}
        stops = [halts.get(int(address)) for address in STOP.findall(said)]
        if not stops or not stops[-1] or stops[-1] == "ERROR":
            raise TermroleError(f"SimH did not finish {program.title.lower()}:\n{said.strip()}")
        return stops[-1]


class Recorder:
    """Writes each program that another computer runs, with its files and the operator's commands.

    A file that one program writes is left for SimH to make. Any other is written here.
    """

    def __init__(
        self, computer: Computer, machine: Machine, codes: Codes, rack: Rack, folder: Path
    ) -> None:
        require_instructions(machine)
        self._computer, self._folder = computer, folder
        self._machine, self._codes, self._rack = machine, codes, rack
        self._made: dict[object, str] = {}  # by reel
        self._names: Counter[str] = Counter()
        self.numbers: dict[Run | Sorting, str] = {}  # of the passes, as the run book has them
        self.script: list[str] = []

    def _name(self, stem: str) -> str:
        stem = re.sub(r"[^\w.-]", "_", stem, flags=re.ASCII)
        self._names[stem] += 1
        return stem + (f"-{self._names[stem]}" if self._names[stem] > 1 else "")

    def medium(self, file: File) -> str:
        """The name of the deck or tape that has a file's records."""
        if (reel := self._rack.reel(file)) not in self._made:
            self._made[reel] = name = self._name(file.name) + self._ending
            content = self._codes.medium(self._machine, file, self._rack.read(file))
            (self._folder / name).write_bytes(content)
        return self._made[reel]

    @property
    def _ending(self) -> str:
        return ".cards" if self._machine.on_cards else ".tape"

    def sort(self, work: Sorting) -> None:
        if self._machine.on_cards:
            self.script += ["", f"; Pass {self.numbers[work]} is off line. Its deck is supplied."]
        else:
            self._record(work, 0, Halt.DONE)
        self._computer.sort(work)
        if not self._machine.on_cards:
            self._made[self._rack.reel(work.output)] = self._output

    def run(self, work: Run, load: int) -> Halt:
        halt = self._computer.run(work, load)
        self._record(work, load, halt)
        if halt == Halt.DONE and not load:
            self._made[self._rack.reel(work.output)] = self._output
        return halt

    def _record(self, work: Run | Sorting, load: int, halt: Halt) -> None:
        program = assembled(work, self._machine, self._codes, load)
        stem = self._name(f"pass-{self.numbers[work]}")
        (self._folder / f"{stem}.lst").write_text(program.listing(), encoding="utf-8")
        (self._folder / f"{stem}.deck").write_text(program.deck(), encoding="ascii")
        media = {file: self.medium(file) for file in work.inputs}
        self._output = self._name(work.output.name) + self._ending
        (self._folder / self._output).unlink(missing_ok=True)
        halts = {name: program.addresses[name] + 1 for name in HALTS if name in program.addresses}
        expected = f"should end with a halt at {halts.pop(halt.name)}: {halt.value}"
        self.script += ["", f"echo Pass {self.numbers[work]} {expected}"]
        self.script += (f"echo A halt at {at} is abnormal: {HALTS[n]}" for n, at in halts.items())
        self.script += commands(work, self._machine, f"{stem}.deck", media, self._output)
