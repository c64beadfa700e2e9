"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Mapping, Sequence
from functools import partial

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.tape.engine import Input, TapeJob
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Relation
from termrole.store.evaluation import rules_and_tables


def tape_job(
    engine: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
) -> TapeJob:
    """The kept relations stand for the master tapes, which are kept in order."""
    definitions, tables = rules_and_tables(program, stored)
    inputs = {
        p: Input(table.kinds, partial(engine.stream, table), bool(stored[p].fingerprint))
        for p, table in tables.items()
    }
    return TapeJob(definitions, goals, inputs)
