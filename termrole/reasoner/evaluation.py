"""Run any program, with no library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from termrole.engines.clingo.engine import solve
from termrole.engines.sql.engine import SqlEngine, scratch_connection
from termrole.errors import InputError
from termrole.logic.arithmetic import in_order
from termrole.logic.garbage import without_collection
from termrole.logic.limits import DEFAULT_SECONDS, Deadline
from termrole.logic.plain_facts import Columns, split_facts
from termrole.logic.program import Program, parse
from termrole.logic.statements import text_of
from termrole.logic.syntax import Atom, Predicate, Rule, general
from termrole.logic.undefined import undefined
from termrole.reasoner.compiled import Found, run_compiled
from termrole.reasoner.engine_choice import Engine, choose_engine, engine_on
from termrole_loader.values import Row


@dataclass(frozen=True)
class Evaluation:
    """The relations that a program shows, the engine that was used, and any warnings."""

    relations: dict[str, list[Row]]  # by predicate name, in clingo's order
    engine: str
    warnings: tuple[str, ...]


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
    whole = text_of(program, "program")
    with without_collection():
        text, facts = split_facts(whole)
    try:
        parsed = parse(text)
        parsed.announced.update(facts)
        faults = undefined(parsed, {})
    except InputError:
        parse(whole)  # so that the message quotes the line as it was written
        raise
    if faults and strict:
        raise InputError(*undefined(parse(whole), {}))
    deadline = Deadline(time_limit)
    goals = sorted({*parsed.results, *(facts if parsed.shown is None else ())})
    chosen, warnings = choose_engine(engine_on(engine, machine, master), parsed.outside_fragment)
    warnings += (str(replace(fault, text="")) for fault in faults)
    found: dict[Predicate, list[Row]] = {goal: [] for goal in goals}
    if chosen.name == "clingo":
        stated = {p: zip(*columns, strict=True) for p, columns in facts.items()}
        answer_set = solve((statement for statement, _ in parsed.statements), stated, deadline)
        found, engine = found | answer_set.relations if answer_set.exists else {}, "clingo"
        warnings += filter(None, [answer_set.remark])
    else:
        found, engine = _compiled(chosen, parsed, facts, goals, deadline)
    return Evaluation(by_name(found), engine, tuple(warnings))


def by_name(found: Mapping[Predicate, list[Row]]) -> dict[str, list[Row]]:
    """Relations as an `Evaluation` has them."""
    relations: dict[str, list[Row]] = {}
    for predicate in sorted(found):
        relations.setdefault(predicate.written, []).extend(in_order(found[predicate]))
    return relations


def _compiled(
    engine: Engine,
    program: Program,
    facts: Mapping[Predicate, Columns],
    goals: Sequence[Predicate],
    deadline: Deadline,
) -> Found:
    stated, rules = {}, []
    for predicate, columns in facts.items():
        head = call = general(predicate)
        if predicate in program.definitions:
            call = Atom(f"{head.name}#stated", head.arguments)
            rules.append(Rule(head, (call,)))
        stated[call.predicate] = columns
    with scratch_connection() as connection:
        sql = SqlEngine(connection, deadline)
        return run_compiled(engine, sql, program + Program(rules), goals, {}, stated)
