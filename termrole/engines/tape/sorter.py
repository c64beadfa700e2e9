"""Sort by making runs in core and merging them between two banks of drives."""

import heapq
from collections.abc import Iterator
from itertools import cycle, islice, zip_longest

from termrole.engines.tape.hardware import Meter, Rack, Reel
from termrole.engines.tape.passes import Record
from termrole.engines.tape.steps import Records, without_repeats


def sort(
    records: Records,
    run_length: int,
    ways: int,
    width: int,
    rack: Rack,
    meter: Meter,
    input_width: int,
) -> Reel:
    """Sorts whole records. The input is let go once the runs are made."""
    bank, runs = [rack.blank() for _ in range(ways)], 0
    with meter.mounted(input_width, *[width] * ways):
        for reel in cycle(bank):
            if not (run := list(islice(records, run_length))):
                break
            with meter.holding(len(run) * width):
                reel.append(sorted(set(run)), mark=True)
            runs += 1
    spare = min(ways, meter.machine.drives - ways)
    while runs > 1:
        bank, runs = _phase(bank, spare, width, rack, meter)
        if runs > 1 and len(bank) == 1:  # with three drives, deal the runs out again
            bank, runs = _phase(bank, ways, width, rack, meter)
    return bank[0]


def _phase(
    bank: list[Reel], outputs: int, width: int, rack: Rack, meter: Meter
) -> tuple[list[Reel], int]:
    merged, runs = [rack.blank() for _ in range(outputs)], 0
    nothing: Iterator[Record] = iter(())
    with meter.mounted(*[width] * (len(bank) + outputs)):
        for together in zip_longest(*(reel.runs() for reel in bank), fillvalue=nothing):
            merged[runs % outputs].append(without_repeats(heapq.merge(*together)), mark=True)
            runs += 1
    for reel in bank:
        reel.erase()
    return merged, runs
