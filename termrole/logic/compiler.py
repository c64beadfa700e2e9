"""The compiler's passes, in order."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial

from termrole.logic.constants import push_constants
from termrole.logic.demand import push_demand
from termrole.logic.focus import push_focus
from termrole.logic.job import Job
from termrole.logic.kinds import relation_kinds
from termrole.logic.plan import Kinds, Plan
from termrole.logic.planning import strata
from termrole.logic.pruning import drop_empty, prune
from termrole.logic.strata import Definitions, reachable, resting_on
from termrole.logic.syntax import Predicate

Rewrite = Callable[[Job], Job]
SPECIALISING: tuple[Rewrite, ...] = (prune, drop_empty, push_constants, drop_empty, prune)
DEMANDING: tuple[Rewrite, ...] = (push_demand, prune)
PASSES = (*SPECIALISING, *DEMANDING)


def focusing(focuses: Collection[Predicate]) -> tuple[Rewrite, ...]:
    """For those who want it, between the other two."""
    return partial(push_focus, focuses=focuses), prune


def compile_plan(
    definitions: Definitions,
    goals: Iterable[Predicate],
    stored: Mapping[Predicate, Kinds],
    passes: Iterable[Rewrite] = PASSES,
    late: Collection[Predicate] = (),
) -> Plan:
    """The plan for the goals of a safe, stratified program, given the relations that are stored.

    The `late` relations, and all that rest on them, are joined last where there is a choice.
    """
    job = Job(definitions, tuple(goals), stored)
    for rewrite in passes:
        job = rewrite(job)
    inputs = {p: stored[p] for p in reachable(job.definitions, job.goals) if p in stored}
    layers = strata(job.definitions, resting_on(job.definitions, late))
    return Plan(tuple(inputs), layers, relation_kinds(layers, inputs))
