"""Pass known values sideways, so that a wide predicate is worked out only where it is needed.

In `topic(T), about(D, T)`, the call gets a copy of `about` that starts from the topics. This is
the magic-set rewriting, with a copy for each call. No copy is shared and none is recursive, so a
stratified program stays stratified.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from termrole.logic.job import Job
from termrole.logic.ordering import ordered
from termrole.logic.strata import components, cycles, uses
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Negation,
    Predicate,
    Rule,
    variables,
)

MAX_COPIES = 500


def push_demand(job: Job) -> Job:
    return replace(job, definitions=_Rewriting(job).definitions)


class _Rewriting:
    def __init__(self, job: Job) -> None:
        self.definitions = dict(job.definitions)
        self._job = job
        self._cycles = cycles(job.definitions)
        self._numbers = count(1)
        self._narrow: set[Predicate] = set()  # those that facts or constants keep small
        for predicate in (p for group in components(job.definitions) for p in group):
            if all(not r.body or self._has_guard(r.body) for r in job.definitions[predicate]):
                self._narrow.add(predicate)
        pending = list(job.goals)
        seen = set(pending)
        for predicate in pending:
            if predicate in self.definitions:
                own = self._cycles.get(predicate, frozenset())
                rules = [
                    replace(r, body=self._body(r.body, [], own))
                    for r in self.definitions[predicate]
                ]
                self.definitions[predicate] = rules
                fresh = [used for used in uses(rules) if used not in seen]
                seen.update(fresh)
                pending += fresh

    def _is_narrow(self, atom: Atom) -> bool:
        return bool(atom.row) or atom.predicate in self._narrow

    def _has_guard(self, body: Sequence[Literal]) -> bool:
        return any(isinstance(literal, Atom) and self._is_narrow(literal) for literal in body)

    def _body(
        self, body: Sequence[Literal], outer: Sequence[list[Atom]], own: frozenset[Predicate]
    ) -> tuple[Literal, ...]:
        """Rewrite a body's calls. A guard is a list of connected atoms with few solutions."""
        guards = list(outer)
        usable = [a for a in body if isinstance(a, Atom) and a.predicate not in own]
        given = [variable for guard in guards for variable in variables(*guard)]
        changed: dict[Literal, Literal] = {}
        for atom in ordered(usable, given, early=self._is_narrow):
            assert isinstance(atom, Atom)
            changed[atom] = call = self._call(atom, guards)
            touching = [guard for guard in guards if set(variables(*guard)) & set(variables(atom))]
            if self._is_narrow(call) or (touching and self._job.is_table(call.predicate)):
                guards = [guard for guard in guards if guard not in touching]
                guards.append([*(part for guard in touching for part in guard), call])
        for literal in body:
            if isinstance(literal, Negation):
                changed[literal] = Negation(self._call(literal.atom, guards))
            elif isinstance(literal, Aggregate):
                elements = (
                    Element(e.terms, self._body(e.conditions, guards, own))
                    for e in literal.elements
                )
                changed[literal] = replace(literal, elements=tuple(elements))
        return tuple(changed.get(literal, literal) for literal in body)

    def _call(self, atom: Atom, guards: Sequence[list[Atom]]) -> Atom:
        predicate = atom.predicate
        settled = (
            predicate in self._narrow or predicate in self._cycles or predicate in self._job.goals
        )
        guard = next((g for g in guards if set(variables(*g)) & set(variables(atom))), None)
        if settled or self._job.is_table(predicate) or guard is None:
            return atom
        if (number := next(self._numbers)) > MAX_COPIES:
            return atom
        known = variables(*guard)
        positions = [index for index, argument in enumerate(atom.arguments) if argument in known]

        def demand(call: Atom) -> Atom:
            return Atom(f"{atom.name}#wanted{number}", tuple(call.arguments[i] for i in positions))

        copy = Atom(f"{atom.name}#{number}", atom.arguments)
        self.definitions[demand(atom).predicate] = [Rule(demand(atom), tuple(guard))]
        self.definitions[copy.predicate] = [
            replace(
                rule,
                head=Atom(copy.name, rule.head.arguments),
                body=(demand(rule.head), *rule.body),
            )
            for rule in self._job.definitions[predicate]
        ]
        self._narrow |= {demand(atom).predicate, copy.predicate}
        return copy
