"""What the compiler's passes hand to one another."""

from collections.abc import Mapping
from dataclasses import dataclass

from termrole.logic.plan import Kinds
from termrole.logic.strata import Definitions, components
from termrole.logic.syntax import Atom, Predicate


@dataclass(frozen=True)
class Compilation:
    definitions: Definitions
    goals: tuple[Predicate, ...]
    stored: Mapping[Predicate, Kinds]  # read as they are, even if rules define them
    small: frozenset[Predicate] = frozenset()  # those of the stored that are known to be

    def is_table(self, predicate: Predicate) -> bool:
        """Whether a predicate's rows are simply there: stored, or stated as facts."""
        return not any(rule.body for rule in self.definitions.get(predicate, ()))

    def narrow(self) -> set[Predicate]:
        """The predicates that facts or constants keep small, whatever they are called with."""
        found = set(self.small)
        for predicate in (p for group in components(self.definitions) for p in group):
            guards = (
                not rule.body
                or any(isinstance(a, Atom) and (a.row or a.predicate in found) for a in rule.body)
                for rule in self.definitions[predicate]
            )
            found |= {predicate} if all(guards) else set()
        return found
