"""Have clingo choose the best few sets of edits, and check each by running it."""

import time
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import clingo

from termrole.errors import InputError
from termrole.features.repair.problem import Problem, spliced
from termrole.features.repair.solver_facts import facts
from termrole.features.search.documents import id_order
from termrole.logic.limits import Deadline
from termrole_loader.folders import data_folder
from termrole_loader.text.strings import counted

OFFERS = 3
SOLVING_SHARE = 0.6  # of the time that is left; the rest is for running the offers


@dataclass(frozen=True)
class Offer:
    edits: tuple[str, ...]
    text: str
    hits: int
    added: int  # new hits, other than the wanted documents


@dataclass(frozen=True)
class Repairs:
    """With `proved`, no choice among the edits that were tried beats the first offer."""

    hits: int
    missed: tuple[str, ...]
    offers: tuple[Offer, ...]
    proved: bool
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.missed:
            return f"{counted(self.hits, 'hit')}, with every wanted document: nothing to repair"
        lines = [f"{counted(self.hits, 'hit')}, without {' '.join(self.missed)}"]
        for number, offer in enumerate(self.offers, 1):
            size = f"{counted(len(offer.edits), 'edit')}, {counted(offer.hits, 'hit')}"
            lines += ["", f"Repair {number}: {size} ({offer.added:,} new besides those wanted)"]
            lines += [*(f"  - {edit}" for edit in offer.edits), "", offer.text.rstrip()]
        if not self.offers:
            lines.append(
                "No set of edits finds them." if self.proved else "None was found in time."
            )
        elif not self.proved:
            lines += ["", "The first is not proved the best; a longer --time-limit may do better."]
        return "\n".join(lines)


def repairs(
    problem: Problem,
    want: Collection[str],
    avoid: Collection[str],
    everything: Collection[str],
    deadline: Deadline,
    before: Collection[str] | None = None,
) -> Repairs:
    """`before` is the question's hits as it stands, if they are known."""
    hits = set(problem.run(problem.text) if before is None else before)
    missed = tuple(sorted(set(want) - hits, key=id_order))
    warnings = [f"{d} is found already, and no edit narrows a question" for d in avoid if d in hits]
    if not missed:
        return Repairs(len(hits), (), (), True, tuple(warnings))
    shunned = set(avoid) - hits
    solver = _Solver(facts(problem, want, shunned, set(everything) - hits), deadline)
    offers = []
    for chosen in solver.choices(problem):
        edits = [problem.edits[number] for number in chosen]
        splices = [splice for edit in edits for splice in edit.splices]
        text = spliced(problem.text, [*splices, *problem.stale(splices)])
        try:
            found = set(problem.run(text))
        except InputError:
            found = set()
        if found >= set(want) and found.isdisjoint(shunned):
            added = len(found - hits - set(want))
            offers.append(Offer(tuple(edit.description for edit in edits), text, len(found), added))
        else:
            solver.proved = False
            described = "; ".join(edit.description for edit in edits)
            warnings.append(f"set aside, as it failed when run: {described}")
    offers.sort(key=lambda offer: (len(offer.edits), offer.added))
    return Repairs(len(hits), missed, tuple(offers), solver.proved, tuple(warnings))


class _Solver:
    def __init__(self, given: Iterator[str], deadline: Deadline) -> None:
        self.proved = False
        self._control = control = clingo.Control(["--warn=none", "--opt-mode=opt"])
        control.add((data_folder("rules") / "repair/choice.solver.lp").read_text(encoding="utf-8"))
        control.add("\n".join(given))
        control.ground([("base", [])])
        self._seconds = (deadline.remaining() or 1e6) * SOLVING_SHARE

    def choices(self, problem: Problem) -> Iterator[list[int]]:
        """Only one brings in a new term, unless no change to what is there will do."""
        new_terms: list[bool] = []  # for each choice so far
        changes_fail = False
        for attempt in range(OFFERS + 1):
            only_changes = any(new_terms) and not changes_fail
            self._control.assign_external(clingo.Function("only_changes"), only_changes)
            chosen, finished = self._best(self._seconds * (0.6 if not attempt else 0.3))
            self.proved |= finished and not attempt
            if chosen:
                yield chosen
                self._forbid(chosen)
                new_terms.append(any(problem.edits[number].new_term for number in chosen))
            elif only_changes and all(new_terms):
                changes_fail = True
            else:
                return
            if len(new_terms) == OFFERS:
                return

    def _best(self, seconds: float) -> tuple[list[int], bool]:
        chosen: list[int] = []

        def keep(model: clingo.Model) -> None:
            chosen[:] = sorted(symbol.arguments[0].number for symbol in model.symbols(shown=True))

        began = time.monotonic()
        with self._control.solve(on_model=keep, async_=True) as handle:
            if not (finished := handle.wait(seconds)):
                handle.cancel()
        self._seconds -= time.monotonic() - began
        return chosen, finished

    def _forbid(self, chosen: list[int]) -> None:
        with self._control.backend() as backend:
            atoms = (clingo.Function("chosen", [clingo.Number(number)]) for number in chosen)
            backend.add_rule([], [backend.add_atom(atom) for atom in atoms])
