"""Run rules of the compiled fragment on one of the engines that take a plan."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from termrole.engines.bitmap.columns import bitmap_columns
from termrole.engines.bitmap.engine import bitmap_plan, carried_out
from termrole.engines.bitmap.exchange import Exchange
from termrole.engines.bitmap.frames import Frame, TooWide
from termrole.engines.bitmap.numbering import Numbering
from termrole.engines.bitmap.relations import Inputs
from termrole.engines.sql.columns import kind_of_column
from termrole.engines.sql.engine import SqlEngine
from termrole.logic.passes.compilation import Compilation
from termrole.logic.plain_facts import Columns
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.reasoner.engine_choice import Engine
from termrole.store.catalog import Relation
from termrole.store.evaluation import derived, planned, rules_and_tables
from termrole_loader.values import Row

Stated = Mapping[Predicate, Columns]  # facts that are not in a table
NO_FACTS: Stated = {}
Found = tuple[dict[Predicate, list[Row]], str]  # the goals' rows, and the engine that was used


def run_compiled(
    engine: Engine,
    sql: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
    stated: Stated = NO_FACTS,
) -> Found:
    """The goals' rows, and the engine that found them. SQL takes over what bitmaps cannot do."""
    if engine.name == "bitmap":
        with suppress(TooWide):
            return _on_fresh_bitmaps(sql, program, goals, stored, stated), "bitmap"
    stored = {**stored, **{p: Relation(sql.table_of(own)) for p, own in stated.items()}}
    if engine.machine:
        from termrole.engines.tape.engine import relations
        from termrole.engines.tape.machine import machine_named
        from termrole.reasoner.tape_plans import tape_job

        job = tape_job(sql, program, goals, stored)
        machine, emulate = machine_named(engine.machine), engine.name == "simh"
        with sql.deadline.during("the tape passes", "Another --engine is much quicker"):
            return relations(job, machine, sql.deadline, emulate), engine.name
    if engine.name == "spark":
        from termrole.engines.spark.engine import relations as on_spark

        plan, inputs = planned(program, goals, stored)
        return on_spark(plan, goals, inputs, sql, engine.master), "spark"
    with derived(sql, program, goals, stored, program.storage.focuses) as tables:
        return {goal: sql.rows(tables[goal]) for goal in goals}, "sql"


def _on_fresh_bitmaps(
    sql: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
    stated: Stated,
) -> dict[Predicate, list[Row]]:
    """Where none are stored, bitmaps are made from the facts."""
    definitions, tables = rules_and_tables(program, stored)
    frames = {p: Frame(len(own[0]), dict(enumerate(own))) for p, own in stated.items()}
    kinds = {p: tuple(map(kind_of_column, own)) for p, own in stated.items()}
    kinds |= {predicate: held.kinds for predicate, held in tables.items()}
    compilation = Compilation(definitions, tuple(goals), kinds, focuses=program.storage.focuses)
    plan = bitmap_plan(compilation, demand=False)
    sizes = {p: len(rows) for stratum in plan.strata for p, rows in stratum.facts.items()}
    sizes |= {p: held.size for own in (stored, frames) for p, held in own.items()}
    exchange, inputs = Exchange(sql, Numbering(sql)), Inputs({**tables, **frames})
    with carried_out(exchange, plan, inputs, goals, bitmap_columns(plan, sizes)) as run:
        return {goal: run.relations.rows(goal) for goal in goals}
