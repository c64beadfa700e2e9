"""Run the programs in rules/ that need real answer sets."""

from collections.abc import Collection, Iterable, Mapping

from termrole.engines.clingo.engine import solve
from termrole.engines.clingo.optimiser import Optimiser, Optimum
from termrole.logic.limits import Deadline
from termrole.logic.rulebook import rulebook, solver_program
from termrole.logic.strata import reachable
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Relations
from termrole_loader.values import Row

__all__ = ["Optimiser", "Optimum", "best_answer", "optimiser"]


def optimiser(name: str, facts: Iterable[str]) -> Optimiser:
    """One of those programs, grounded on some facts."""
    return Optimiser("\n".join([solver_program(name), *facts]))


def best_answer(
    name: str,
    goals: Iterable[Predicate],
    replaced: Collection[Predicate],
    facts: Mapping[Predicate, list[Row]],
) -> Relations:
    """Solve such a program beside the rules of some goals. It defines the `replaced` itself."""
    book = rulebook()
    needed = [p for p in reachable(book.definitions, goals, stop=replaced) if p not in replaced]
    rules = (text for predicate in needed for text in book.written.get(predicate, ()))
    return solve([solver_program(name), *rules], facts, Deadline()).relations
