"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.tape.emission import emit
from termrole.engines.tape.engine import Input, TapeJob, carried_out, planned
from termrole.engines.tape.ibm1401.simh import require_instructions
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
    """The stored relations, such as the thesaurus's, stand for the master files."""
    definitions, tables = rules_and_tables(program, stored)
    inputs = {p: Input(table.kinds, partial(sql.stream, table)) for p, table in tables.items()}
    return TapeJob(definitions, goals, inputs)


def plan_for(
    source: Knowledge | Program,
    goals: Sequence[Predicate],
    machine: str,
    run: bool,
    folder: Path | None,
) -> TapePlan:
    """The passes that work out the goals. With `run`, the simulator carries them out too.

    A `folder` gets their programs and files, for SimH.
    """
    program = source if isinstance(source, Program) else source.program
    chosen = machine_named(machine)
    if fault := program.outside_fragment:
        raise InputError(replace(fault, message=f"{fault.message}, so it has no tape plan"))
    job = TapeJob(program.definitions, goals, {})
    if isinstance(source, Knowledge):
        job = tape_job(source.sql, program, goals, source.stored)
    if folder:
        require_instructions(chosen)
    schedule = planned(job, chosen, Deadline())
    printed = tape_plan(schedule)  # which plans every contingency, so that a run renames nothing
    if folder:
        emit(schedule, folder)
    if not run:
        return printed
    with carried_out(schedule, Deadline()) as outcome:
        return tape_plan(schedule, outcome)
