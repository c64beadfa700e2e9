"""From rules to a plan, through the passes."""

from collections.abc import Collection
from itertools import groupby

from termrole.logic.kinds import relation_kinds
from termrole.logic.passes import ALWAYS, PASSES, USUAL, Pass
from termrole.logic.passes.compilation import Compilation
from termrole.logic.plan import Plan
from termrole.logic.planner import strata
from termrole.logic.strata import reachable, resting_on


def rewritten(compilation: Compilation, chosen: Collection[Pass] = USUAL) -> Compilation:
    """The program as the passes leave it."""
    for rewrite, _ in groupby(each for each in PASSES if each in ALWAYS or each in chosen):
        compilation = rewrite(compilation)
    return compilation


def compile_plan(compilation: Compilation, chosen: Collection[Pass] = USUAL) -> Plan:
    """The plan for the goals of a safe, stratified program."""
    compilation = rewritten(compilation, chosen)
    definitions, stored = compilation.definitions, compilation.stored
    inputs = {p: stored[p] for p in reachable(definitions, compilation.goals) if p in stored}
    layers = strata(definitions, resting_on(definitions, compilation.inverted), compilation.small)
    return Plan(tuple(inputs), layers, relation_kinds(layers, inputs))
