"""What a pass needs of a machine: core, drives and time."""

import math
from collections.abc import Iterable
from dataclasses import replace

from termrole.engines.tape.ibm1401.assembler import Unsupported
from termrole.engines.tape.ibm1401.media import Codes
from termrole.engines.tape.ibm1401.programs import program_for
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.passes import Area, DoesNotFit, File, Run, Sorting, Step
from termrole.logic.syntax import Aggregate, atoms

OFF_LINE = {"program": 0, "buffers": 0, "tables": 0, "work": 0}
RISK = 1.3


def allowance(machine: Machine, steps: Iterable[Step]) -> int:
    """The core that a program is taken to need, by its number of conditions."""
    bodies = [step.rule.body for step in steps]
    conditions = sum(0.5 + len(list(atoms(body))) for body in bodies)
    conditions += sum(3 for body in bodies for literal in body if isinstance(literal, Aggregate))
    return machine.program + math.ceil(machine.step * conditions)


def core_map(machine: Machine, codes: Codes, work: Run | Sorting) -> dict[str, int]:
    """The characters of core for the program, the buffers, the tables and the work areas."""
    if isinstance(work, Sorting) and machine.on_cards:
        return dict(OFF_LINE)
    if machine.instructions:
        try:
            return program_for(work, machine, codes).core_map()
        except Unsupported as refusal:
            work.unassembled = str(refusal)
    widest = max(file.width for file in (*work.inputs, work.output))
    if isinstance(work, Sorting):
        buffers = min(machine.drives, 4) * machine.buffer(widest)
        room = min(machine.core - machine.program - buffers, work.output.records * widest)
        work_area = max(2 * widest, math.floor(room))
        return {"program": machine.program, "buffers": buffers, "tables": 0, "work": work_area}
    areas = work.areas.values()
    return {
        "program": allowance(machine, work.steps),
        "buffers": (1 + max(1, len(work.merged))) * machine.buffer(widest),
        "tables": sum(area.size for area in areas if not area.per_group),
        "work": sum(area.size for area in areas if area.per_group),
    }


def fit(machine: Machine, codes: Codes, work: Run | Sorting) -> None:
    """Give a pass its core map, with what is left over shared among the areas that may need it."""
    core = core_map(machine, codes, work)
    place = f"{machine.name}: the pass for {work.output.name} needs"
    if (spare := machine.core - sum(core.values())) < 0:
        parts = ", ".join(f"{name} {size:,}" for name, size in core.items() if size)
        raise DoesNotFit(
            f"{place} {sum(core.values()):,} characters of core ({parts}), "
            f"and there are {machine.core:,}"
        )
    if drives(machine, work) > machine.drives > 0:
        raise DoesNotFit(f"{place} {drives(machine, work)} drives, and there are {machine.drives}")
    work.core = core
    if isinstance(work, Sorting):
        return
    open_ended = [name for name, area in work.areas.items() if not area.certain]
    areas = {name: work.areas[name] for name in ([work.window] if work.window else open_ended)}
    row = sum(area.width for area in areas.values())
    wanted = sum(area.capacity * area.width for area in areas.values())
    for name, area in areas.items():  # half goes by their sizes, and half goes to all alike
        more = math.floor(spare / 2 * (area.capacity / wanted + 1 / row))
        work.areas[name] = grown = _grown(area, min(area.capacity + more, area.most))
        core["work" if area.per_group else "tables"] += grown.size - area.size
    if work.window:
        window = work.areas[work.window]
        work.loads = math.ceil(window.likely / window.capacity)


def _grown(area: Area, capacity: float) -> Area:
    return replace(
        area, capacity=math.ceil(capacity), certain=area.certain or capacity >= area.most
    )


def drives(machine: Machine, work: Run | Sorting) -> int:
    """The tape drives that a pass uses. Its tables are read first, one after another."""
    if machine.on_cards:
        return 0
    if isinstance(work, Run):
        return 1 + max(1, len(work.merged))
    return (
        4 if machine.instructions else 2 if _phases(machine, work) == 0 else max(3, machine.drives)
    )


def _phases(machine: Machine, work: Sorting) -> int:
    """How many times the records are copied to merge their runs."""
    records, width = max(1, work.output.records), work.output.width
    if machine.instructions:  # the runs that the records happen to have, merged two at a time
        return 2 * math.ceil(math.log2(max(2, records / 2)))
    runs = records * width / max(width, machine.core - machine.program - 4 * machine.buffer(width))
    ways = max(2, machine.drives // 2)
    return math.ceil(math.log(max(runs, 1), ways) - 1e-9) * (2 if machine.drives < 4 else 1)


def seconds(machine: Machine, work: Run | Sorting) -> float:
    """The time to set up a pass, to move its files and to compute."""
    output = work.output
    if isinstance(work, Sorting) and machine.on_cards:
        cards, columns = sum(file.records for file in work.inputs), output.width
        minutes = cards * columns / machine.cards_sorted_a_minute
        minutes = cards / machine.cards_collated_a_minute if work.collates else minutes
        return machine.set_up_seconds + 60 * minutes
    reading = sum(_moving(machine, file) for file in work.inputs)
    writing = _moving(machine, output, writing=True)
    if isinstance(work, Sorting):
        return machine.set_up_seconds + reading + writing * (1 + 2 * _phases(machine, work))
    return (
        work.loads * (machine.set_up_seconds + reading) + writing + machine.computing(work.probes)
    )


def likely_seconds(machine: Machine, work: Run | Sorting) -> float:
    """The same, with something for the chance that an area overflows."""
    risky = isinstance(work, Run) and not all(area.certain for area in work.areas.values())
    return seconds(machine, work) * (RISK if risky else 1)


def _moving(machine: Machine, file: File, writing: bool = False) -> float:
    blocks = machine.blocks(file.records, file.width, file.loose)
    return machine.seconds(blocks, file.width, writing) + machine.computing(2 * file.records)
