"""A profile as a circuit, found by trial: the rules judge each edited profile like a loaded one.

For each missed document, trials find the smallest sets of places that must change to select it.
Each such set is a way into the profile, open to a document that all of its places let through.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations, count, islice, pairwise

from termrole.features.repair.problem import Edit, Gate, Problem
from termrole.features.repair.profile_edits import Change, edited, proposed
from termrole.features.repair.profile_trials import ChangeSet, Trials
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.profiles.drafts import Draft

MOST_TRIALS = 10_000  # in one run
MOST_WAYS = 300  # that are run on the whole library
PROBES = 16  # a weight or level is narrowed down by trying so many near ones, and so many far

Way = tuple[ChangeSet, ...]  # for each place that must change, the changes to choose from
Found = dict[str, list[Way]]  # by missed document, smallest first


def profile_problem(
    reasoner: Reasoner, draft: Draft, missed: frozenset[str], question: Problem | None = None
) -> Problem:
    """A profile's circuit. A saved `question` has its own, so only its vetoes are tried here."""
    trials, changes = Trials(reasoner, draft), dict[Edit, Change]()

    def write(edits: Sequence[Edit]) -> str:
        query = question.write([edit for edit in edits if edit not in changes]) if question else ""
        own = (changes[edit] for edit in edits if edit in changes)
        return replace(edited(draft, own), query=query).text()

    problem = Problem(write, trials.run_file)
    if question:
        problem.gates, problem.edits = list(question.gates), list(question.edits)
    required = [len(problem.gates) - 1] if question else []
    options = proposed(reasoner.knowledge, draft, missed)
    found, problem.most_edits = _smallest(trials, options, missed, 0 if question else 1)
    weighted = draft.level is not None
    ways = _weakest(trials, found) if weighted else _with_every_option(found, options)
    gates, gains = _circuit(problem, trials, ways, weighted)
    for change in gains:
        weaker = [other for other in gains if change.includes(other)]
        (gate, adds), *also = (gain for other in weaker for gain in gains[other])
        edit = Edit(
            str(change),
            gate,
            adds,
            new_term=bool(change.new and not change.old),
            also=tuple(also),
            claims=frozenset(change.old or [change.wording]),
            kind=change.wording,
            excess=1 if change.drops else len(weaker) - 1,
        )
        problem.edits.append(edit)
        changes[edit] = change
    problem.add(Gate("all", (*required, problem.add(Gate("any", gates)))))
    return problem


def _opened(places: Iterable[ChangeSet]) -> ChangeSet:
    """All that can be done in some places at once: what is there is dropped, or else widened."""
    return tuple(chain.from_iterable([c for c in own if c.drops] or own for own in places))


def _by_place(changes: Iterable[Change]) -> dict[Hashable, ChangeSet]:
    places: defaultdict[Hashable, ChangeSet] = defaultdict(tuple)
    for change in changes:
        places[change.place] += (change,)
    return places


def _smallest(
    trials: Trials, options: Mapping[Change, frozenset[str]], missed: frozenset[str], least: int
) -> tuple[Found, float]:
    """The ways that have no place to spare, and the size up to which those are all there are."""
    places = {
        d: [*_by_place(c for c in options if d in options[c]).values()] for d in sorted(missed)
    }
    found: Found = {document: [] for document in places}
    share, complete = MOST_TRIALS // len(missed) + 1, math.inf
    for size in count(least):
        untried = {}
        for document, known in found.items():
            ways = combinations(places[document], size)
            fresh = (way for way in ways if not any(set(old) <= set(way) for old in known))
            untried[document] = list(islice(fresh, share + 1))
        enough = sum(len(own[0]) if own else math.inf for own in found.values()) + 1
        if not any(untried.values()) or size > enough:  # a larger way is part of no good repair
            break
        selected = trials.selected(map(_opened, chain(*untried.values())), missed)
        for document, own in untried.items():
            found[document] += (way for way in own if document in selected[_opened(way)])
            if len(own) > share or len(found[document]) > MOST_WAYS // len(missed) + 1:
                complete = min(complete, size - 1)
                found[document] = found[document][: MOST_WAYS // len(missed) + 1]
                places[document] = [] if found[document] else places[document]
        if complete < size - 2:
            break
    return found, complete


def _with_every_option(found: Found, options: Iterable[Change]) -> list[Way]:
    """If each document has one way, each place is needed by itself, and one way serves all."""
    needed = [[own[0].place for own in way] for ways in found.values() for way in ways]
    if all(len(ways) == 1 for ways in found.values()):
        needed = [list(dict.fromkeys(chain(*needed)))]
    places = _by_place(options)
    return list(dict.fromkeys(tuple(places[place] for place in way) for way in needed))


def _circuit(
    problem: Problem, trials: Trials, ways: list[Way], weighted: bool
) -> tuple[tuple[int, ...], dict[Change, list[tuple[int, frozenset[str]]]]]:
    """A gate for each way, and what each change lets through the gates of its places.

    A place is tried with the way's other places wide open. Weights count only all together, so
    there a place lets nothing through until it is changed.
    """
    sets = {
        (way, own, choice): (*_opened(other for other in way if other != own), *choice)
        for way in ways
        for own in way
        for choice in [*([] if weighted else [()]), *((change,) for change in own)]
    }
    sets = {key: tuple(sorted(own, key=str)) for key, own in sets.items()}  # so that equals are one
    selected = trials.selected([(), *sets.values()], None)
    gates, gains = [problem.add(Gate(documents=selected[()]))], defaultdict(list)
    for way in ways:
        parts = []
        for own in way:
            before = frozenset() if weighted else selected[sets[way, own, ()]]
            parts.append(problem.add(Gate(documents=before)))
            for change in own:
                gains[change].append((parts[-1], selected[sets[way, own, (change,)]] - before))
        gates += [problem.add(Gate("all", tuple(parts)))] if parts else []
    return tuple(gates), gains


def _weakest(trials: Trials, found: Found) -> list[Way]:
    """Each weight and level, in turn, changed by no more than its document needs."""
    fixes = [(document, _opened(way)) for document, ways in found.items() for way in ways]
    while probes := {fix: narrower for fix in fixes if (narrower := list(_narrowings(fix[1])))}:
        selected = trials.selected(chain(*probes.values()), found)
        first = {
            fix: next((own for own in sets if fix[0] in selected[own]), sets[-1])
            for fix, sets in probes.items()
        }
        fixes = [(fix[0], first.get(fix, fix[1])) for fix in fixes]
    return list(dict.fromkeys(tuple((change,) for change in own) for _, own in fixes))


def _narrowings(changes: ChangeSet) -> Iterator[ChangeSet]:
    """The changes, with the first amount that is still open cut into stretches, weakest first."""
    for index, change in enumerate(changes):
        if (size := len(change.amounts)) > 1:
            edges = sorted({*range(min(size, PROBES)), *range(0, size, size // PROBES or 1), size})
            for start, end in pairwise(edges):
                stretch = replace(change, amounts=change.amounts[start:end])
                yield *changes[:index], stretch, *changes[index + 1 :]
            return
