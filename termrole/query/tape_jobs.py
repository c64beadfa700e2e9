"""A program and a library's facts, as a job for the tape planner."""

from collections.abc import Sequence
from functools import partial

from termrole.logic.syntax import Predicate
from termrole.query.knowledge import Knowledge
from termrole.tape.engine import Input, Job


def tape_job(knowledge: Knowledge, goals: Sequence[Predicate]) -> Job:
    """The kept relations stand for the master tapes, which are kept in order."""
    stored, engine = knowledge.stored, knowledge.engine
    inputs = {
        predicate: Input(
            relation.table.kinds, partial(engine.stream, relation.table), bool(relation.fingerprint)
        )
        for predicate, relation in stored.items()
        if relation.size
    }
    definitions = {
        p: rules for p, rules in knowledge.program.definitions.items() if p not in stored
    }
    return Job(definitions, goals, inputs)
