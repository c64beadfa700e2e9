"""What the compiler's passes hand to one another."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from termrole.logic.plan import Kinds
from termrole.logic.strata import Definitions, components, reachable
from termrole.logic.syntax import Atom, Literal, Negation, Predicate


@dataclass(frozen=True)
class Job:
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


def prune(job: Job) -> Job:
    """Keep only the rules that the goals need."""
    needed = reachable(job.definitions, job.goals, stop=job.stored)
    kept = {p: job.definitions.get(p, ()) for p in needed if p not in job.stored}
    return replace(job, definitions=kept)


def drop_empty(job: Job) -> Job:
    """Settle the conditions that the program's own facts decide, and drop rules that fail one."""
    definitions = dict(job.definitions)
    facts: dict[Predicate, set[Atom]] = {}

    def verdict(literal: Literal) -> bool | None:
        atom = literal.atom if isinstance(literal, Negation) else literal
        if not isinstance(atom, Atom) or atom.predicate not in facts:
            return None
        if facts[atom.predicate] and len(atom.row) < len(atom.arguments):
            return None
        return (atom in facts[atom.predicate]) != isinstance(literal, Negation)

    for group in components(definitions):
        for predicate in group:
            definitions[predicate] = [
                replace(rule, body=tuple(part for part in rule.body if verdict(part) is None))
                for rule in definitions[predicate]
                if all(verdict(literal) is not False for literal in rule.body)
            ]
        circular = (
            any(isinstance(part, Atom) and part.predicate in group for part in rule.body)
            for predicate in group
            for rule in definitions[predicate]
        )
        if all(circular):  # a recursion with nothing to start from
            definitions |= dict.fromkeys(group, ())
        for predicate in group:
            if not any(rule.body for rule in definitions[predicate]):
                facts[predicate] = {rule.head for rule in definitions[predicate]}
    return replace(job, definitions=definitions)
