"""Drop the rules that the goals do not need, and those that cannot apply."""

from dataclasses import replace

from termrole.logic.job import Job
from termrole.logic.strata import components, reachable
from termrole.logic.syntax import Atom, Literal, Negation, Predicate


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
