"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Mapping, Sequence
from functools import partial

from termrole.engines.sql import SqlEngine
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Relation
from termrole.tape.engine import Input, Job


def tape_job(
    engine: SqlEngine,
    program: Program,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Relation],
) -> Job:
    """The kept relations stand for the master tapes, which are kept in order."""
    inputs = {
        predicate: Input(
            relation.table.kinds, partial(engine.stream, relation.table), bool(relation.fingerprint)
        )
        for predicate, relation in stored.items()
        if relation.size
    }
    definitions = {p: rules for p, rules in program.definitions.items() if p not in stored}
    return Job(definitions, goals, inputs)
