"""Have clingo choose the best few sets of edits, and check each by running it."""

import math
import time
from collections.abc import Collection, Iterator, Set
from dataclasses import dataclass, field

from termrole.errors import InputError
from termrole.features.repair.interface import CHOSEN_EDIT, CHOSEN_KIND, NEW_HITS, ONLY_CHANGES
from termrole.features.repair.problem import Edit, Problem
from termrole.features.repair.solver_facts import facts
from termrole.features.search.documents import id_order, with_marks
from termrole.features.search.hits import PubMedCount
from termrole.reasoner.answer_sets import Optimiser, Optimum, optimiser
from termrole.reasoner.knowledge import Knowledge
from termrole.store.interface import DOCUMENT
from termrole_loader.text.strings import counted

OFFERS = 3
UNPROVED = "The first is not proved the best: not every set of edits could be tried."
NONE_FOUND = "None was found, but not every set of edits could be tried."
SOLVING_SHARE = 0.6  # of the time that is left; the rest is for running the offers


@dataclass(frozen=True)
class Offer:
    """One repair: its edits in words, the question after them, and how much that finds."""

    edits: tuple[str, ...]
    text: str
    hits: int
    added: int  # new hits, other than the wanted documents
    pubmed: PubMedCount | None = None  # if PubMed was asked


@dataclass(frozen=True)
class Repairs:
    """With `proved`, no choice among the edits that were tried beats the first offer."""

    hits: int
    missed: tuple[str, ...]
    offers: tuple[Offer, ...]
    proved: bool
    warnings: tuple[str, ...] = ()
    marks: dict[str, str] = field(default_factory=dict, hash=False)  # of the missed, by id
    pubmed: PubMedCount | None = None  # for the question as it stands, if PubMed was asked

    def __str__(self) -> str:
        hits = counted(self.hits, "hit") + _beside(self.pubmed)
        if not self.missed:
            return f"{hits}, with every wanted document: nothing to repair"
        lines = [f"{hits}, without {with_marks(self.missed, self.marks)}"]
        for number, offer in enumerate(self.offers, 1):
            size = f"{counted(len(offer.edits), 'edit')}, {counted(offer.hits, 'hit')}"
            size += f" ({offer.added:,} new besides those wanted){_beside(offer.pubmed)}"
            lines += ["", f"Repair {number}: {size}"]
            lines += [*(f"  - {edit}" for edit in offer.edits), "", offer.text.rstrip()]
        if not self.offers:
            lines.append("No set of edits finds them." if self.proved else NONE_FOUND)
        elif not self.proved:
            lines += ["", UNPROVED]
        return "\n".join(lines)


def _beside(count: PubMedCount | None) -> str:
    return f" here and {count} in PubMed" if count else ""


def repairs(
    problem: Problem,
    hits: Set[str],
    want: Collection[str],
    avoid: Collection[str],
    knowledge: Knowledge,
) -> Repairs:
    """`hits` are the question's as it stands, which lack some of the wanted documents."""
    missed = tuple(sorted(set(want) - hits, key=id_order))
    shunned, others = set(avoid) - hits, {str(d) for (d,) in knowledge.rows(DOCUMENT)} - hits
    solver = optimiser("repair/choice", facts(problem, want, shunned, others))
    offers, proofs, warnings = [], [], []
    seconds = (knowledge.deadline.remaining() or 1e6) * SOLVING_SHARE
    for optimum in _choices(solver, problem, seconds):
        edits = _edits_of(optimum, problem)
        proofs.append(optimum.proved and (len(edits) or math.inf) <= problem.most_edits)
        if not edits:
            break
        try:
            found = set(problem.run(text := problem.write(edits)))
        except InputError:
            found = set()
        descriptions = tuple(edit.description for edit in edits)
        if found >= set(want) and found.isdisjoint(shunned):
            offers.append(Offer(descriptions, text, len(found), len(found - hits - set(want))))
            foreseen = sum(int(str(a.row[1])) for a in optimum.atoms if a.predicate == NEW_HITS)
            proofs[-1] &= offers[-1].added == foreseen  # or else the circuit is not exact
        else:
            proofs[0] = False
            warnings.append(f"set aside, as it failed when run: {'; '.join(descriptions)}")
    offers.sort(key=lambda offer: (len(offer.edits), offer.added))
    return Repairs(len(hits), missed, tuple(offers), proofs[0], tuple(warnings))


def _edits_of(optimum: Optimum, problem: Problem) -> list[Edit]:
    numbers = sorted(int(str(a.row[0])) for a in optimum.atoms if a.predicate == CHOSEN_EDIT)
    return [problem.edits[number] for number in numbers]


def _choices(solver: Optimiser, problem: Problem, seconds: float) -> Iterator[Optimum]:
    """The best few. Only one brings in a new term, unless no change to what is there will do."""
    new_terms: list[bool] = []  # for each choice so far
    changes_fail = False
    while len(new_terms) < OFFERS:
        only_changes, began = any(new_terms) and not changes_fail, time.monotonic()
        optimum = solver.best(seconds * (0.3 if new_terms else 0.6), {ONLY_CHANGES(): only_changes})
        seconds -= time.monotonic() - began
        if not (edits := _edits_of(optimum, problem)) and only_changes and all(new_terms):
            changes_fail = True
            continue
        yield optimum
        solver.forbid(atom for atom in optimum.atoms if atom.predicate == CHOSEN_KIND)
        new_terms.append(any(edit.new_term for edit in edits))
