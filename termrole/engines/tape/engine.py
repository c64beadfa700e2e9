"""Plan a job for a machine, and run the plan."""

import logging
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from termrole.engines.tape import costs
from termrole.engines.tape.estimates import Estimates
from termrole.engines.tape.fields import Domain, Fields
from termrole.engines.tape.ibm1401.media import Codes
from termrole.engines.tape.ibm1401.simh import Simh
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.narrowing import Census, Narrowed, narrowed
from termrole.engines.tape.passes import (
    MOST_KINDS,
    DoesNotFit,
    File,
    Pass,
    Positions,
    Run,
    each_pass,
)
from termrole.engines.tape.planner import Planner
from termrole.engines.tape.reels import Rack
from termrole.engines.tape.running import Computer, Log, Tally, carry_out
from termrole.engines.tape.shop import Shop
from termrole.engines.tape.simulator import Simulator
from termrole.engines.tape.table_loads import is_large_table
from termrole.logic.arithmetic import decode, encode
from termrole.logic.compiler import rewritten
from termrole.logic.limits import Deadline
from termrole.logic.passes import USUAL
from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.constants import push_constants
from termrole.logic.plan import Kinds
from termrole.logic.strata import Definitions
from termrole.logic.syntax import Predicate, bind_atom, general, match
from termrole_loader.values import Row

#: The rewritings to try, and a share of core that tables are also tried within.
REWRITINGS = ([push_constants], USUAL, ())
SMALL_TABLES = 1 / 5
MANY_RULES = 50  # a rewriting that makes more than this, and more than the first does, is not tried


@dataclass(frozen=True)
class Input:
    """A relation that a job starts from, and the way to read its rows."""

    kinds: Kinds
    rows: Callable[[], Iterable[Row]]


@dataclass(frozen=True)
class TapeJob:
    """What a tape machine is to work out: the rules, the goals and the inputs."""

    definitions: Definitions
    goals: Sequence[Predicate]
    inputs: Mapping[Predicate, Input]


@dataclass(frozen=True)
class Schedule:
    """A job's passes on one machine, the files that it starts from, and where its results are."""

    job: Narrowed
    shop: Shop
    decks: list[File]
    passes: list[Pass]

    @property
    def seconds(self) -> float:
        return sum(costs.seconds(self.shop.machine, work) for work in each_pass(self.passes))


def planned(job: TapeJob, machine: Machine, deadline: Deadline) -> Schedule:
    """The quickest of the plans that are tried."""
    kinds = {predicate: given.kinds for predicate, given in job.inputs.items()}
    census = cache(lambda predicate: Census(predicate.arity, job.inputs[predicate].rows))
    found: list[Schedule] = []
    refusals, tried = [], []
    for chosen in REWRITINGS:
        compilation = rewritten(Compilation(job.definitions, tuple(job.goals), kinds), chosen)
        simpler = narrowed(compilation.definitions, job.goals, census)
        too_long = found and len(simpler.rules) > max(MANY_RULES, len(found[0].job.rules))
        if too_long or simpler.rules in tried:
            continue
        tried.append(simpler.rules)
        for outcome in _schedules(simpler, machine, deadline):
            if isinstance(outcome, DoesNotFit):
                refusals.append(outcome)
                continue
            found.append(outcome)
            if outcome.seconds < 2 * machine.set_up_seconds * len(outcome.passes):
                return min(found, key=_likely_seconds)  # it has little data
    if not found:
        raise refusals[0]
    return min(found, key=_likely_seconds)


def _schedules(
    job: Narrowed, machine: Machine, deadline: Deadline
) -> Iterator[Schedule | DoesNotFit]:
    """The plain plan. Then, where it could differ, one with small tables and one with loads."""
    estimates = Estimates(job, fields := Fields(job))

    def shop(share: float = 1) -> Shop:
        return Shop(machine, Codes(fields.afresh()), estimates, share * machine.core, deadline)

    def attempt(own: Shop, in_loads: bool = False) -> Schedule | DoesNotFit:
        try:
            return _schedule(job, own, in_loads)
        except DoesNotFit as refusal:
            return refusal

    yield (plain := attempt(first := shop()))
    if isinstance(plain, DoesNotFit) or _largest_table(plain.passes) > SMALL_TABLES * machine.core:
        yield attempt(shop(SMALL_TABLES))
    if any(is_large_table(first, general(relation)) for relation in job.inputs):
        yield attempt(shop(), in_loads=True)


def _likely_seconds(schedule: Schedule) -> float:
    machine = schedule.shop.machine
    return sum(costs.likely_seconds(machine, work) for work in each_pass(schedule.passes))


def _largest_table(passes: Iterable[Pass]) -> float:
    runs = (work for work in each_pass(passes) if isinstance(work, Run))
    areas = (area for run in runs for area in run.areas.values() if not area.per_group)
    return max((area.likely * area.width for area in areas), default=0)


def _schedule(job: Narrowed, shop: Shop, in_loads: bool) -> Schedule:
    """Inputs are filed together by the job's subject, such as a document, or by first field."""
    fields = shop.fields
    together: defaultdict[Domain | None, list[tuple[Predicate, Positions]]] = defaultdict(list)
    for relation in job.inputs:
        domains = fields.of(relation)
        order = sorted(range(relation.arity), key=lambda n: domains[n] is not fields.subject)
        together[domains[order[0]] if order else None].append(
            (relation, (*order[:1], *sorted(order[1:])))
        )
    decks = []
    for own in together.values():
        relation, key = own[0]
        name = f"{fields.names.field(relation, key[0])} facts" if own[1:] and key else ""
        for start in range(0, len(own), MOST_KINDS):
            decks.append(shop.file(dict(own[start : start + MOST_KINDS]), name))
            decks[-1].by_kind = 1
            shop.shelve(decks[-1])
    goals = [atom.predicate for _, atom in job.goals.values()]
    return Schedule(job, shop, decks, Planner(shop, fields.rules, goals).plan(in_loads))


class Outcome:
    """A schedule as it is carried out."""

    def __init__(self, schedule: Schedule, folder: Path, deadline: Deadline) -> None:
        self.schedule, self.rack = schedule, Rack(folder, deadline)
        self.log: Log = defaultdict(Tally)
        for deck in schedule.decks:
            records = (
                (kind, *[encode(row[position]) for position in kept])
                for kind, (census, kept) in enumerate(
                    map(schedule.job.inputs.__getitem__, deck.orders)
                )
                for row in census.read()
            )
            self.rack.file_in_order(deck, records, [order[:1] for order in deck.orders.values()])

    def carry_out(self, computer: Computer) -> None:
        carry_out(self.schedule.passes, self.rack, computer, self.log)

    def rows(self, goal: Predicate) -> Iterator[Row]:
        """A goal's rows. Some may come more than once."""
        if goal not in self.schedule.job.goals:
            return
        whole, own = self.schedule.job.goals[goal]
        for file, name in self.schedule.shop.parts.get(own.predicate, ()):
            kind = file.kind(name)
            for record in self.rack.read(file):
                if record[0] == kind:
                    yield bind_atom(whole, match(own.arguments, map(decode, record[1:])) or {}).row

    @property
    def cards(self) -> int:
        """Those that were punched, including any that were discarded."""
        machine = self.schedule.shop.machine
        return sum(
            machine.blocks(records, work.output.width, work.output.loose)
            for work, tally in self.log.items()
            if machine.on_cards and isinstance(work, Run)
            for records in tally.written
        )

    def __str__(self) -> str:
        planned = list(each_pass(self.schedule.passes))
        loads = sum(work.loads if isinstance(work, Run) else 1 for work in planned)
        core = max((sum(work.core.values()) for work in self.log), default=0)
        overflows = sum(tally.overflows for tally in self.log.values())
        times = sum(len(tally.written) for tally in self.log.values())
        parts = [
            f"passes {times:,} (planned {loads:,})",
            f"cards punched {self.cards:,}" if self.schedule.shop.machine.on_cards else "",
            f"records moved {sum(tally.moved for tally in self.log.values()):,}",
            f"peak core {core:,}",
            f"contingencies {overflows:,}" if overflows else "",
        ]
        return ", ".join(filter(None, parts))


@contextmanager
def carried_out(schedule: Schedule, deadline: Deadline, emulate: bool = False) -> Iterator[Outcome]:
    """Carry out a schedule on the simulator, or with `emulate` on SimH."""
    machine, codes = schedule.shop.machine, schedule.shop.codes
    with tempfile.TemporaryDirectory(prefix="termrole-tape-") as name:
        outcome = Outcome(schedule, folder := Path(name), deadline)
        rack = outcome.rack
        outcome.carry_out(Simh(machine, codes, rack, folder) if emulate else Simulator(rack))
        yield outcome


def relations(
    job: TapeJob, machine: Machine, deadline: Deadline, emulate: bool = False
) -> dict[Predicate, list[Row]]:
    """Run a job, and return the rows of each goal."""
    with carried_out(planned(job, machine, deadline), deadline, emulate) as outcome:
        logging.getLogger("termrole").info("%s: %s", machine.name, outcome)
        return {goal: list(dict.fromkeys(outcome.rows(goal))) for goal in job.goals}
