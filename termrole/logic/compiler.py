"""The compiler's passes, in order."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial

from termrole.logic.kinds import relation_kinds
from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.constants import push_constants
from termrole.logic.passes.dead_rules import drop_empty, prune
from termrole.logic.passes.demand import push_demand
from termrole.logic.passes.focus import push_focus
from termrole.logic.plan import Kinds, Plan
from termrole.logic.planner import strata
from termrole.logic.strata import Definitions, reachable, resting_on
from termrole.logic.syntax import Predicate

Rewrite = Callable[[Compilation], Compilation]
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
    compilation = Compilation(definitions, tuple(goals), stored)
    for rewrite in passes:
        compilation = rewrite(compilation)
    inputs = {
        p: stored[p] for p in reachable(compilation.definitions, compilation.goals) if p in stored
    }
    layers = strata(compilation.definitions, resting_on(compilation.definitions, late))
    return Plan(tuple(inputs), layers, relation_kinds(layers, inputs))
