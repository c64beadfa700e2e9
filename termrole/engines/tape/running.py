"""Carry out a run book as it is printed, on the simulator or on an emulated machine."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import Protocol

from termrole.engines.tape.passes import File, Pass, Rounds, Run, Sorting
from termrole.engines.tape.reels import Rack

NEW = 1  # the kind of the rows that a round of a recursion has added


class Halt(Enum):
    """How a program ends."""

    DONE = "the pass is done"
    MORE = "done, but the pass must be run again with its next load"
    FULL = "an area is full, so the pass's contingency must be run"


class Computer(Protocol):
    """What runs the programs. Each adds its records to the output file on the rack."""

    def run(self, work: Run, load: int) -> Halt: ...

    def sort(self, work: Sorting) -> None: ...


@dataclass
class Tally:
    """What one pass really did, over all its loads and rounds."""

    written: list[int] = field(default_factory=list)  # records, each time that it was run
    loads: Counter[int] = field(default_factory=Counter)  # how often each was run, from 1
    overflows: int = 0
    records: Counter[File] = field(default_factory=Counter)  # the most that each file had
    moved: int = 0


Log = defaultdict[Run | Sorting, Tally]


def carry_out(passes: Iterable[Pass], rack: Rack, computer: Computer, log: Log) -> None:
    """Run each pass, with its further loads or its contingency if it asks for them."""
    for work in passes:
        if isinstance(work, Rounds):
            while any(rack.counts[state][NEW] for state in work.states):
                carry_out(work.passes, rack, computer, log)
                for state, successor in work.states.items():
                    rack.rename(successor, state)
            continue
        halt, loads, before, tally = Halt.MORE, 0, 0, log[work]
        rack.erase(work.output)
        while halt == Halt.MORE:
            if isinstance(work, Run):
                halt = computer.run(work, loads)
            else:
                computer.sort(work)
                halt = Halt.DONE
            total = rack.counts[work.output].total()
            tally.written.append(total - before)
            loads, before = loads + 1, total
            tally.loads[loads] += 1
        if halt == Halt.FULL:
            assert isinstance(work, Run) and work.contingency
            tally.overflows += 1
            carry_out(work.contingency(), rack, computer, log)
        sizes = {file: rack.counts[file].total() for file in (*work.inputs, work.output)}
        tally.records |= Counter(sizes)
        tally.moved += loads * sum(sizes[file] for file in work.inputs) + sizes[work.output]
