"""Run rules of the compiled fragment on one of the engines that take a plan."""

from collections.abc import Mapping, Sequence

from termrole.engines.sql import SqlEngine
from termrole.logic.compiler import compile_plan
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.query.choosing import Engine
from termrole.store.catalog import Relation
from termrole.store.keeping import derived
from termrole_loader.values import Row


def run_compiled(
    engine: Engine,
    sql: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
) -> tuple[dict[Predicate, list[Row]], str]:
    """The rows of the goals, and the name of the engine that found them."""
    if engine.name == "tape":
        from termrole.query.tape_jobs import tape_job
        from termrole.tape.engine import relations
        from termrole.tape.machine import machine_named

        job = tape_job(sql, program, goals, stored)
        return relations(job, machine_named(engine.machine), sql.deadline), "tape"
    if engine.name == "spark":
        from termrole.engines.spark import relations as on_spark

        tables = {p: relation.table for p, relation in stored.items() if relation.size}
        definitions = {p: rules for p, rules in program.definitions.items() if p not in stored}
        plan = compile_plan(definitions, goals, {p: table.kinds for p, table in tables.items()})
        return on_spark(plan, goals, tables, sql, engine.master), "spark"
    with derived(sql, program, goals, stored) as found:
        return {goal: sql.rows(found[goal]) for goal in goals}, "sql"
