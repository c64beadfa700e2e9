"""The jobs that `Library.plan` can plan."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from termrole.engines.tape.engine import TapeJob, planned, simulated
from termrole.engines.tape.machine import machine_named
from termrole.engines.tape.run_book import TapePlan, tape_plan
from termrole.errors import InputError
from termrole.features.alerts.notices import GOALS, active, prepared, run_options
from termrole.features.search.profiles import all_profiles
from termrole.languages.logic.shorthand import HIT, text_of
from termrole.logic.limits import Deadline
from termrole.logic.program import Program, parse
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.logic.undefined import undefined
from termrole.reasoner.engine_choice import AUTO
from termrole.reasoner.evaluation import goals_of
from termrole.reasoner.inquiry import opened
from termrole.reasoner.own_predicates import primed
from termrole.reasoner.tape_jobs import tape_job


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
def job_named(
    library: Path, job: str | Path, question: Text | None, kodak: str
) -> Iterator[TapeJob]:
    goals = {"search": [HIT], "post": [Predicate("posted", 4)], "alert": list(GOALS)}.get(str(job))
    if goals is None:
        if not Path(job).is_file():
            raise InputError(f'"{job}" is not a job; give alert, search, post or a rule file')
        program = parse(question := text_of(Path(job), ""))
        goals = _compiled(program, goals_of(program))
        if not undefined(program, {}) or not library.exists():
            yield TapeJob(program.definitions, goals, {})
            return
    with opened(library, question, needs_hit=job == "search") as inquiry:
        if job == "alert":
            profiles = active(all_profiles(inquiry.knowledge))
            inquiry, _ = prepared(inquiry, run_options(kodak, False), AUTO, None, profiles)
        goals = [primed(goal) if primed(goal) in inquiry.own.defined else goal for goal in goals]
        known = inquiry.knowledge
        yield tape_job(known.engine, known.program, _compiled(known.program, goals), known.stored)


def _compiled(program: Program, goals: list[Predicate]) -> list[Predicate]:
    if outside_fragment := program.outside_fragment:
        raise InputError(
            replace(outside_fragment, message=f"{outside_fragment.message}, so it has no tape plan")
        )
    return goals
