"""Explain one atom, true or false."""

from collections.abc import Mapping
from contextlib import ExitStack

from termrole.errors import LimitError
from termrole.explain import wording
from termrole.explain.miss import Critic
from termrole.explain.model import Model
from termrole.explain.proof import Narrator
from termrole.explain.steps import Step
from termrole.logic.syntax import Atom, Predicate
from termrole.query.knowledge import Knowledge
from termrole_loader.values import Row


def explain(
    knowledge: Knowledge, goal: Atom, settled: Mapping[Predicate, list[Row]], full: bool
) -> Step:
    with ExitStack() as cleanup:
        narrator = Narrator(Model(knowledge, settled, cleanup), full)
        try:
            if not narrator.model.instances(goal):
                return Critic(narrator).miss(goal)
            steps = narrator.proof(goal)
        except RecursionError:
            raise LimitError("these rules are stacked too deep to explain") from None
    if len(steps) == 1 and steps[0].atom == str(goal):
        return steps[0]
    sentence = wording.of_atom(goal, knowledge.program, True)
    return Step(sentence, atom=str(goal), children=tuple(steps))
