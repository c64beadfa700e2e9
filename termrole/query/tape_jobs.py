"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Mapping, Sequence
from functools import partial

from termrole.engines.sql import SqlEngine
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Relation
from termrole.store.deriving import rules_and_tables
from termrole.tape.engine import Input, Job


def tape_job(
    engine: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
) -> Job:
    """The kept relations stand for the master tapes, which are kept in order."""
    definitions, tables = rules_and_tables(program, stored)
    inputs = {
        p: Input(table.kinds, partial(engine.stream, table), bool(stored[p].fingerprint))
        for p, table in tables.items()
    }
    return Job(definitions, goals, inputs)
