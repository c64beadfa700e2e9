"""Explain one atom, true or false."""

from collections.abc import Mapping
from contextlib import ExitStack

from termrole.errors import LimitError
from termrole.languages.logic.shorthand import HIT
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Atom, Predicate
from termrole.proofs import wording
from termrole.proofs.miss import Critic
from termrole.proofs.model import Model
from termrole.proofs.proof import Narrator
from termrole.proofs.steps import Step
from termrole.reasoner.dispatch import answer
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.values import Row


def explain(
    knowledge: Knowledge,
    goal: Atom,
    settled: Mapping[Predicate, list[Row]],
    full: bool,
    otherwise: Atom | None = None,
) -> Step:
    """If the goal is false, `otherwise` is the condition of it whose failure is told."""
    with ExitStack() as cleanup:
        narrator = Narrator(Model(knowledge, settled, cleanup), full)
        try:
            if not narrator.model.instances(goal):
                return Critic(narrator).miss(otherwise or goal)
            steps = narrator.proof(goal)
        except RecursionError:
            raise LimitError("these rules are stacked too deep to explain") from None
    if len(steps) == 1 and steps[0].atom == str(goal):
        return steps[0]
    sentence = wording.of_atom(goal, knowledge.program, True)
    return Step(sentence, atom=str(goal), children=tuple(steps))


def explain_question(inquiry: Inquiry, document: str, full: bool) -> tuple[Step, list[str]]:
    """The tree for `hit(document)`, and what clingo had to say if it was needed."""
    knowledge, goal = inquiry.knowledge, Atom(HIT.name, (document,))
    if not knowledge.program.outside_fragment:
        return explain(knowledge, goal, {}, full), []
    found = answer(inquiry)
    return explain(knowledge, goal, found.relations, full), found.warnings


def findings(
    knowledge: Knowledge, name: str, arity: int, most: int | None = None
) -> list[tuple[Row, Step]]:
    """Each row of a predicate, with the top step of its proof."""
    rows = sorted(knowledge.rows(name, arity), key=row_order)[:most]
    return list(zip(rows, proofs(knowledge, [Atom(name, row) for row in rows]), strict=True))


def proofs(knowledge: Knowledge, atoms: list[Atom]) -> list[Step]:
    """For true atoms that spoken rules give."""
    with ExitStack() as cleanup:
        narrator = Narrator(Model(knowledge, {}, cleanup), full=False)
        narrator.derivations.prepare(atoms)
        return [narrator.alone(atom) for atom in atoms]
