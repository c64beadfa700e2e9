"""A schedule as the operator needs it: numbered passes, with their files, units and times."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from termrole.engines.tape import costs
from termrole.engines.tape.engine import Outcome, Schedule
from termrole.engines.tape.machine import REEL_FEET
from termrole.engines.tape.passes import File, Pass, Rounds, Run, Sorting, each_pass, plain_name
from termrole.engines.tape.running import Tally
from termrole.engines.tape.wording import Wording

LOADS_LISTED = 20  # more loads than this are one entry


@dataclass(frozen=True)
class Mount:
    """A file as the operator handles it: its unit, and its size in reels or cards."""

    file: str
    records: int  # as estimated
    width: int
    unit: str  # a drive, or the reader, punch, sorter or collator
    reels: int
    cards: int
    true_records: int | None = None  # if the pass was run
    true_cards: int | None = None


@dataclass(frozen=True)
class Sheet:
    """The operator's instructions for one pass, or for one load of a pass."""

    number: int
    kind: str  # read, look-up, merge, totals, group, sort or collate
    steps: tuple[str, ...]
    inputs: tuple[Mount, ...]
    outputs: tuple[Mount, ...]
    core_map: dict[str, int]
    core_used: int
    drives: int
    rules: tuple[str, ...]
    load: int
    loads: int
    repeats: str
    seconds: float
    overflow: str = ""  # what to do if an area turns out too small
    contingency: tuple["Sheet", ...] = ()  # the passes that then take its place
    unassembled: str = ""  # what cannot be assembled, so that its core is only allowed for
    times_run: int | None = None  # over all its loads and rounds, if the job was run
    overflows: int = 0  # the times that it then halted for its contingency


@dataclass(frozen=True)
class TapePlan:
    """A job's passes on one machine, with the total time, cards and tape."""

    machine: str
    core: int
    drives: int
    passes: tuple[Sheet, ...]
    seconds: float
    cards: int  # punched
    tape_feet: int  # written
    run: str = ""  # what the simulator took, if it was run
    true_cards: int | None = None


def tape_plan(schedule: Schedule, outcome: Outcome | None = None) -> TapePlan:
    """Number the passes, give each file a unit, and add up the time, cards and tape."""
    machine = schedule.shop.machine
    sheets = _Book(schedule, outcome).sheets(schedule.passes)
    written = [w.output for w in each_pass(schedule.passes) if any(w.core.values())]
    blocks = [(machine.blocks(f.records, f.width, f.loose), f.width) for f in written]
    cards = sum(count for count, _ in blocks) if machine.on_cards else 0
    feet = 0 if machine.on_cards else math.ceil(sum(machine.feet(*own) for own in blocks))
    totals = round(schedule.seconds, 1), cards, feet
    true = str(outcome or ""), outcome.cards if outcome else None
    return TapePlan(machine.name, machine.core, machine.drives, sheets, *totals, *true)


def numbered(passes: Sequence[Pass]) -> dict[Run | Sorting, str]:
    """Each pass's number in the run book. Those of a contingency come after a point, as in 2.1."""
    found, number = {}, 1
    for work in each_pass(passes):
        found[work] = str(number)
        if isinstance(work, Run) and work.contingency:
            found |= {own: f"{number}.{n}" for own, n in numbered(work.contingency()).items()}
        number += _listed(work)
    return found


def _listed(work: Run | Sorting) -> int:
    return work.loads if isinstance(work, Run) and work.loads <= LOADS_LISTED else 1


def _times_run(tally: Tally, load: int, listed: int) -> int:
    """The last load that is listed also stands for any further ones."""
    return sum(times for own, times in tally.loads.items() if min(own, listed) == load)


class _Book:
    def __init__(self, schedule: Schedule, outcome: Outcome | None) -> None:
        self._machine, self._names = schedule.shop.machine, schedule.shop.fields.names
        self._outcome = outcome

    def sheets(self, passes: Sequence[Pass]) -> tuple[Sheet, ...]:
        found: list[Sheet] = []
        for part in passes:
            states = part.states if isinstance(part, Rounds) else ()
            repeats = ", ".join(self._names.relation(next(iter(f.orders))) for f in states)
            for work in each_pass([part]):
                found += self._sheets(work, len(found), repeats)
        return tuple(found)

    def _sheets(self, work: Run | Sorting, before: int, repeats: str) -> Iterator[Sheet]:
        machine, kind = self._machine, _kind(work)
        tally = self._outcome.log.get(work, Tally()) if self._outcome else None
        merged, run = ([], None) if isinstance(work, Sorting) else (work.merged, work)
        drives = [1] * (len(work.inputs) - len(merged)) + list(range(1, len(merged) + 1))
        off_line = {"sort": "sorter", "collate": "collator"}.get(kind)

        def mount(file: File, drive: int, unit: str) -> Mount:
            true = tally.records[file] if tally and tally.written else None
            rows, blocks = (
                math.ceil(file.records),
                machine.blocks(file.records, file.width, file.loose),
            )
            if machine.on_cards:
                cards = None if true is None else machine.blocks(true, file.width, file.loose)
                return Mount(file.name, rows, file.width, off_line or unit, 0, blocks, true, cards)
            reels = max(1, math.ceil(machine.feet(blocks, file.width) / REEL_FEET))
            return Mount(file.name, rows, file.width, f"drive {drive}", reels, 0, true)

        sources = (step.source for step in run.steps) if run else ()
        cited = (f"{plain_name(r.head.predicate)} {r.place}" for r in sources if r and r.place)
        rules = tuple(dict.fromkeys(cited))
        contingency = self.sheets(run.contingency()) if run and run.contingency else ()
        overflow = ""
        if contingency:
            overflow = (
                "if an area fills, the pass halts: discard its output, and run its contingency"
            )
        elif run and run.window:
            overflow = (
                f"if rows of {self._names.relation(run.window)} are left over, run another load"
            )
        for load in range(1, _listed(work) + 1):
            yield Sheet(
                number=before + load,
                kind=kind,
                steps=tuple(self._steps(work)),
                inputs=tuple(
                    mount(f, n, "reader") for f, n in zip(work.inputs, drives, strict=True)
                ),
                outputs=(mount(work.output, machine.drives, "punch"),),
                core_map=work.core,
                core_used=sum(work.core.values()),
                drives=costs.drives(machine, work),
                rules=rules,
                load=load,
                loads=run.loads if run else 1,
                repeats=repeats,
                seconds=round(costs.seconds(machine, work) / _listed(work), 1),
                overflow=overflow,
                contingency=contingency,
                unassembled=work.unassembled,
                times_run=_times_run(tally, load, _listed(work)) if tally else None,
                overflows=tally.overflows if tally else 0,
            )

    def _steps(self, work: Run | Sorting) -> Iterator[str]:
        if isinstance(work, Sorting):
            for name, at in work.keys.items():
                order = at if work.collates else work.output.orders[name]
                fields = ", then ".join(self._names.field(name, position) for position in order)
                verb = "collate" if work.collates else "sort"
                yield f"{verb} {self._names.relation(name)}" + (f" by {fields}" if fields else "")
            return
        key = " and ".join(map(self._names.variable, work.key))
        for stages, heading in ((work.set_up, []), (work.groups, [f"for each {key}:"])):
            yield from heading if stages else ()
            for stage in stages:
                again = ", until nothing is added" if stage.repeats else ""
                yield from dict.fromkeys(
                    f"{Wording(self._names, step)}{again}" for step in stage.steps
                )


def _kind(work: Run | Sorting) -> str:
    if isinstance(work, Sorting):
        return "collate" if work.collates else "sort"
    if any(area.total for area in work.areas.values()):
        return "totals"
    if work.groups:
        return "group" if sum(bool(step.source) for step in work.steps) > 2 else "merge"
    return "look-up" if work.areas else "read"
