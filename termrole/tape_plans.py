"""The jobs that `Library.plan` can plan."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from termrole.alerts.matching import GOALS, active, prepared, run_options
from termrole.alerts.profiles import all_profiles
from termrole.errors import InputError
from termrole.limits import Deadline
from termrole.logic.checking import undefined
from termrole.logic.program import Program, parse
from termrole.logic.reading import Text
from termrole.logic.syntax import Predicate
from termrole.query.choosing import AUTO
from termrole.query.evaluation import goals_of
from termrole.query.inquiry import opened
from termrole.query.question import HIT, text_of
from termrole.query.shadowing import primed
from termrole.query.tape_jobs import tape_job
from termrole.tape.book import TapePlan, tape_plan
from termrole.tape.engine import Job, planned, simulated
from termrole.tape.machine import machine_named


def plan(
    library: Path, job: str | Path, machine: str, question: Text | None, kodak: str, run: bool
) -> TapePlan:
    if (job == "search") != (question is not None):
        raise InputError("the job search needs a question, and no other job takes one")
    chosen = machine_named(machine)
    with job_named(library, job, question, kodak) as work:
        if not run:
            return tape_plan(chosen, planned(work, chosen))
        with simulated(work, chosen, Deadline()) as (_, outcome):
            return replace(tape_plan(chosen, outcome.planned), run=str(outcome))


@contextmanager
def job_named(library: Path, job: str | Path, question: Text | None, kodak: str) -> Iterator[Job]:
    goals = {"search": [HIT], "post": [Predicate("posted", 4)], "alert": list(GOALS)}.get(str(job))
    if goals is None:
        if not Path(job).is_file():
            raise InputError(f'"{job}" is not a job; give alert, search, post or a rule file')
        program = parse(question := text_of(Path(job), ""))
        goals = _compiled(program, goals_of(program))
        if not undefined(program, {}) or not library.exists():
            yield Job(program.definitions, goals, {})
            return
    with opened(library, question, needs_hit=job == "search") as inquiry:
        if job == "alert":
            profiles = active(all_profiles(inquiry.knowledge))
            inquiry, _ = prepared(inquiry, run_options(kodak, False), AUTO, None, profiles)
        goals = [primed(goal) if primed(goal) in inquiry.own.defined else goal for goal in goals]
        known = inquiry.knowledge
        yield tape_job(known.engine, known.program, _compiled(known.program, goals), known.stored)


def _compiled(program: Program, goals: list[Predicate]) -> list[Predicate]:
    if obstacle := program.obstacle:
        raise InputError(replace(obstacle, message=f"{obstacle.message}, so it has no tape plan"))
    return goals
