"""Explain one atom, true or false, or prove the rows of a predicate."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager

from termrole.errors import LimitError
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Atom, Predicate
from termrole.proofs import wording
from termrole.proofs.miss import Explainer
from termrole.proofs.steps import Step
from termrole.proofs.wording import AS_NAMED, Terms
from termrole.reasoner.dispatch import answer
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.labels import retired_terms
from termrole.reasoner.model import Model
from termrole_loader.values import Row


@contextmanager
def explaining(
    knowledge: Knowledge,
    full: bool = False,
    settled: Mapping[Predicate, list[Row]] | None = None,
    labels: Terms = AS_NAMED,
) -> Iterator[Explainer]:
    """`settled` holds clingo's answer set, for a program that needed one.

    `labels` are shown in place of the terms' names.
    """
    marked = {name: f"{labels.get(name, name)} (retired)" for name in retired_terms(knowledge)}
    with knowledge.deadline.during("the proof"), ExitStack() as cleanup:
        try:
            yield Explainer(Model(knowledge, settled or {}, cleanup), full, {**labels, **marked})
        except RecursionError:
            raise LimitError("these rules are stacked too deep to explain") from None


def explain(
    inquiry: Inquiry,
    goal: Atom,
    full: bool,
    otherwise: Atom | None = None,
    labels: Terms = AS_NAMED,
) -> tuple[Step, list[str]]:
    """The goal's proof or miss, and what clingo had to say if it was needed.

    If the goal is false, `otherwise` is the condition of it whose failure is told.
    """
    found = answer(inquiry, goals=[goal.predicate]) if inquiry.program.outside_fragment else None
    with explaining(inquiry, full, found.relations if found else None, labels) as explainer:
        instances = explainer.model.instances(goal)
        if instances:
            goal = instances[0]
            steps = explainer.proof(goal)
        else:
            steps = [explainer.miss(otherwise or goal)]
    if instances and [step.atom for step in steps] != [str(goal)]:
        sentence = wording.of_atom(goal, inquiry.program, True, explainer.terms)
        steps = [Step(sentence, atom=str(goal), children=tuple(steps))]
    return steps[0], found.warnings if found else []


def findings(
    knowledge: Knowledge, goal: Predicate, most: int | None = None, labels: Terms = AS_NAMED
) -> list[tuple[Row, Step]]:
    """Each row of a predicate, with its proof."""
    return proofs(knowledge, goal, sorted(knowledge.rows(goal), key=row_order)[:most], labels)


def proofs(
    knowledge: Knowledge, goal: Predicate, rows: list[Row], labels: Terms = AS_NAMED
) -> list[tuple[Row, Step]]:
    """Some true rows of a predicate that spoken rules give, each with its proof."""
    with explaining(knowledge, labels=labels) as explainer:
        explainer.derivations.prepare([goal(*row) for row in rows])
        return [(row, explainer.alone(goal(*row))) for row in rows]
