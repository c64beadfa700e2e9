"""Push projections down: an argument that no caller looks at is not worked out."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.constants import map_atoms
from termrole.logic.strata import components, cycles
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Rule,
    Variable,
    atoms,
    term_variables,
    variables,
)


def push_projections(compilation: Compilation) -> Compilation:
    """Callers come first, so that what one stops needing is dropped from all below it."""
    needed = {goal: set(range(goal.arity)) for goal in compilation.goals}
    recursive, narrowed = cycles(compilation.definitions), {}
    for predicate in (p for group in reversed(components(compilation.definitions)) for p in group):
        if predicate in recursive:
            needed[predicate] = set(range(predicate.arity))
        own = needed.setdefault(predicate, set())
        narrowed[predicate] = [
            _without_idle_totals(replace(rule, head=_only(rule.head, own)))
            for rule in compilation.definitions[predicate]
        ]
        for rule in narrowed[predicate]:
            idle = idle_variables(rule)
            for atom, _ in atoms(rule.body):
                used = (index for index, term in enumerate(atom.arguments) if term not in idle)
                needed.setdefault(atom.predicate, set()).update(used)

    def call(atom: Atom) -> Atom:
        return _only(atom, needed[atom.predicate]) if atom.predicate in narrowed else atom

    definitions = {}
    for predicate, rules in narrowed.items():
        name = call(Atom(predicate.name, (0,) * predicate.arity)).predicate
        definitions[name] = [replace(rule, body=map_atoms(rule.body, call)) for rule in rules]
    return replace(compilation, definitions=definitions)


def idle_variables(rule: Rule) -> set[Variable]:
    """Those that stand only once in a rule."""
    counts = Counter(_occurrences([rule.head, *rule.body]))
    return {variable for variable, count in counts.items() if count == 1}


def _occurrences(literals: Iterable[Literal]) -> Iterator[Variable]:
    for literal in literals:
        if isinstance(literal, Atom | Negation):
            atom = literal if isinstance(literal, Atom) else literal.atom
            yield from term_variables(atom.arguments)
        elif isinstance(literal, Aggregate):
            yield literal.result
            yield from literal.keys
            for element in literal.elements:
                yield from term_variables(element.terms)
                yield from _occurrences(element.conditions)
        else:
            yield from term_variables((literal.left, literal.right))


def _only(atom: Atom, positions: Collection[int]) -> Atom:
    if len(positions) == len(atom.arguments):
        return atom
    arguments = tuple(atom.arguments[position] for position in sorted(positions))
    return Atom(f"{atom.name}|{len(atom.arguments)}", arguments)


def _without_idle_totals(rule: Rule) -> Rule:
    """An aggregate always has a value, so one that is only given a name decides nothing."""
    idle = idle_variables(rule)
    dropped: set[Literal] = set()
    for total in (literal for literal in rule.body if isinstance(literal, Aggregate)):
        tests = [part for part in rule.body if part != total and total.result in variables(part)]
        if all(_names(test, total.result, idle) for test in tests):
            dropped |= {total, *tests}
    return replace(rule, body=tuple(literal for literal in rule.body if literal not in dropped))


def _names(test: Literal, total: Variable, idle: set[Variable]) -> bool:
    if not isinstance(test, Comparison) or test.operator != "=":
        return False
    sides = {test.left, test.right}
    return total in sides and not idle.isdisjoint(sides)
