"""A profile as a circuit, found by trial: the rules judge edited profiles like loaded ones.

For each missed document, trials find the smallest sets of changes that select it. The circuit holds
for a document when all the changes of such a set are made.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, count, islice, pairwise, product

from termrole.features.repair.problem import Edit, Gate, Problem
from termrole.features.repair.profile_edits import Change, edited, proposed
from termrole.features.repair.profile_trials import ChangeSet, Trials
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.profiles.drafts import Draft

MOST_TRIALS = 5_000  # in one run
MOST_SETS = 200  # that are run on the whole library
PROBES = 16  # a weight or level is narrowed down by trying so many near ones, and so many far

Fix = tuple[str, ChangeSet]  # a document, and changes that select it


def profile_problem(
    reasoner: Reasoner, draft: Draft, missed: frozenset[str], question: Problem | None = None
) -> Problem:
    """A profile's circuit. A saved `question` has its own, so only its vetoes are tried here."""
    trials, changes = Trials(reasoner, draft), dict[Edit, Change]()

    def write(edits: Sequence[Edit]) -> str:
        query = question.write([e for e in edits if e not in changes]) if question else ""
        return replace(
            edited(draft, (changes[e] for e in edits if e in changes)), query=query
        ).text()

    problem = Problem(write, trials.run_file)
    if question:
        problem.gates, problem.edits = list(question.gates), list(question.edits)
    required = [len(problem.gates) - 1] if question else []
    options = proposed(reasoner.knowledge, draft, missed)
    fixes, problem.most_edits = _smallest(trials, options, missed, 0 if question else 1)
    sets = list(dict.fromkeys([(), *(own for _, own in _weakest(trials, fixes[:MOST_SETS]))]))
    if len(fixes) > MOST_SETS:
        problem.most_edits = min(problem.most_edits, len(fixes[MOST_SETS][1]) - 1)
    found = trials.selected(sets, None)
    everything = frozenset[str]().union(*found.values())
    made = {change: problem.add(Gate()) for own in sets for change in own}
    for change, gate in made.items():
        adds = everything if change.new or not change.old else None
        claims = change.old or [change.wording]
        new_term = bool(change.new and not change.old)
        edit = Edit(str(change), gate, adds, (), new_term, frozenset(claims))
        problem.edits.append(edit)
        changes[edit] = change
    met = {
        c: problem.add(Gate("any", tuple(g for o, g in made.items() if o.includes(c))))
        for c in made
    }
    ways = [(problem.add(Gate(documents=found[own])), *map(met.__getitem__, own)) for own in sets]
    required.append(problem.add(Gate("any", tuple(problem.add(Gate("all", way)) for way in ways))))
    problem.add(Gate("all", tuple(required)))
    return problem


def _smallest(
    trials: Trials,
    options: Mapping[Change, frozenset[str]],
    missed: frozenset[str],
    least_size: int,
) -> tuple[list[Fix], float]:
    """The sets that select a document with no change to spare, and up to what size that is all."""
    fixes: list[Fix] = []
    for size in count(least_size):
        sets = (
            (document, own)
            for document in sorted(missed)
            for own in _sets([c for c in options if document in options[c]], size)
            if not any(d == document and set(fix) <= set(own) for d, fix in fixes)
        )
        untried = list(islice(sets, MOST_TRIALS + 1))
        least = [
            min((len(own) for d, own in fixes if d == each), default=math.inf) for each in missed
        ]
        if not untried or size > sum(least) + 1:  # a larger set can be part of no good repair
            break
        found = trials.selected((own for _, own in untried[:MOST_TRIALS]), missed)
        fixes += ((d, own) for d, own in untried[:MOST_TRIALS] if d in found[own])
        if len(untried) > MOST_TRIALS:
            return fixes, size - 1
    return fixes, math.inf


def _sets(changes: Iterable[Change], size: int) -> Iterator[ChangeSet]:
    places = defaultdict(list)
    for change in changes:
        places[change.place].append(change)
    return (own for chosen in combinations(places.values(), size) for own in product(*chosen))


def _weakest(trials: Trials, fixes: list[Fix]) -> list[Fix]:
    """Each weight and level, in turn, changed by no more than its document needs."""
    while probes := {fix: narrower for fix in fixes if (narrower := list(_narrowings(fix[1])))}:
        found = trials.selected(
            (own for sets in probes.values() for own in sets), {d for d, _ in probes}
        )
        first = {
            fix: next((own for own in sets if fix[0] in found[own]), sets[-1])
            for fix, sets in probes.items()
        }
        fixes = [(fix[0], first.get(fix, fix[1])) for fix in fixes]
    return fixes


def _narrowings(changes: ChangeSet) -> Iterator[ChangeSet]:
    """The changes, with the first amount that is still open cut into stretches, weakest first."""
    for index, change in enumerate(changes):
        if (size := len(change.amounts)) > 1:
            edges = sorted({*range(min(size, PROBES)), *range(0, size, size // PROBES or 1), size})
            for start, end in pairwise(edges):
                stretch = replace(change, amounts=change.amounts[start:end])
                yield *changes[:index], stretch, *changes[index + 1 :]
            return
