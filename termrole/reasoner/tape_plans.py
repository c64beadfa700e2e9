"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.tape.engine import Input, TapeJob, planned, simulated
from termrole.engines.tape.machine import FOLDER, machine_named
from termrole.engines.tape.run_book import TapePlan, tape_plan
from termrole.errors import InputError
from termrole.logic.limits import Deadline
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole.store.catalog import Relation
from termrole.store.evaluation import rules_and_tables

MACHINES = tuple(sorted(path.stem for path in FOLDER.glob("*.toml")))


def tape_job(
    sql: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
) -> TapeJob:
    """The materialised relations stand for the master tapes, which are kept in order."""
    definitions, tables = rules_and_tables(program, stored)
    inputs = {
        p: Input(table.kinds, partial(sql.stream, table), bool(stored[p].fingerprint))
        for p, table in tables.items()
    }
    return TapeJob(definitions, goals, inputs)


def plan_for(
    source: Knowledge | Program, goals: Sequence[Predicate], machine: str, run: bool
) -> TapePlan:
    """The passes that work out the goals. With `run`, the simulator carries them out too."""
    program = source if isinstance(source, Program) else source.program
    chosen = machine_named(machine)
    if fault := program.outside_fragment:
        raise InputError(replace(fault, message=f"{fault.message}, so it has no tape plan"))
    job = TapeJob(program.definitions, goals, {})
    if isinstance(source, Knowledge):
        job = tape_job(source.sql, program, goals, source.stored)
    if not run:
        return tape_plan(chosen, planned(job, chosen))
    with simulated(job, chosen, Deadline()) as (_, measurement):
        return replace(tape_plan(chosen, measurement.planned), run=str(measurement))
