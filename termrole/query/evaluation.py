"""Run any program, with no library."""

from dataclasses import dataclass, replace
from pathlib import Path

from termrole.engines.clingo_engine import solve
from termrole.engines.sql import SqlEngine, scratch_connection
from termrole.errors import InputError
from termrole.limits import DEFAULT_SECONDS, Deadline
from termrole.logic.arithmetic import row_order
from termrole.logic.checking import undefined
from termrole.logic.program import Program, parse
from termrole.logic.syntax import Predicate
from termrole.query.choosing import choose_engine, engine_on
from termrole.query.compiled import run_compiled
from termrole.query.question import text_of
from termrole_loader.values import Row


@dataclass(frozen=True)
class Evaluation:
    relations: dict[str, list[Row]]  # by predicate name, in clingo's order
    engine: str
    warnings: tuple[str, ...]


def goals_of(program: Program) -> list[Predicate]:
    """What a program shows: all that it defines, unless it says otherwise."""
    own = {predicate for predicate in program.defined if ".." not in predicate.name}
    return sorted(own if program.shown is None else program.shown)


def evaluate(
    program: str | Path,
    *,
    engine: str = "auto",
    machine: str | None = None,
    master: str | None = None,
    strict: bool = False,
    time_limit: float | None = DEFAULT_SECONDS,
) -> Evaluation:
    """The shown relations of a program, given as text or as a path."""
    parsed, deadline = parse(text_of(program, "program")), Deadline(time_limit)
    faults = undefined(parsed, {})
    if faults and strict:
        raise InputError(*faults)
    chosen, warnings = choose_engine(engine_on(engine, machine, master), parsed.obstacle)
    warnings += (str(replace(fault, text="")) for fault in faults)
    goals = goals_of(parsed)
    found: dict[Predicate, list[Row]] = {goal: [] for goal in goals}
    if chosen.name != "clingo":
        with scratch_connection() as connection:
            found, engine = run_compiled(chosen, SqlEngine(connection, deadline), parsed, goals, {})
    else:
        engine = "clingo"
        answer_set = solve((statement for statement, _ in parsed.statements), {}, deadline)
        found = found | answer_set.relations if answer_set.exists else {}
        warnings += filter(None, [answer_set.remark])
    relations: dict[str, list[Row]] = {}
    for predicate in sorted(found):
        relations.setdefault(predicate.name, []).extend(sorted(found[predicate], key=row_order))
    return Evaluation(relations, engine, tuple(warnings))
