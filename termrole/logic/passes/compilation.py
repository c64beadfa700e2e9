"""What the compiler's passes hand to one another."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from termrole.logic.plan import Kinds
from termrole.logic.strata import Definitions, components
from termrole.logic.syntax import Predicate


@dataclass(frozen=True)
class Compilation:
    """A program on its way to a plan, and what is known of the relations that it reads."""

    definitions: Definitions
    goals: tuple[Predicate, ...]
    stored: Mapping[Predicate, Kinds]  # read as they are, even if rules define them
    inverted: Collection[Predicate] = ()  # those of the stored that are bitmaps; joined last
    focuses: Collection[Predicate] = ()  # what is joined to one is needed only for its values
    small: frozenset[Predicate] = frozenset()  # those of the stored that are known to be

    def is_table(self, predicate: Predicate) -> bool:
        """Whether a predicate's rows are simply there: stored, or stated as facts."""
        return not any(rule.body for rule in self.definitions.get(predicate, ()))

    def narrow(self) -> set[Predicate]:
        """The predicates that facts or constants keep small, whatever they are called with."""
        found = set(self.small)
        for predicate in (p for group in components(self.definitions) for p in group):
            guards = (
                not rule.body or any(a.row or a.predicate in found for a in rule.plain_atoms)
                for rule in self.definitions[predicate]
            )
            found |= {predicate} if all(guards) else set()
        return found
