"""Push a focus down: what a rule joins to a `focus` predicate is worked out only for its values.

In `considered(D), posted(D, ...)`, the call gets a copy of `posted` whose rules start from
`considered`, and so do the calls in that copy. A stored focus with more arguments is left to the
pass that pushes demand, which takes it to be small.
"""

from dataclasses import replace

from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.constants import map_atoms
from termrole.logic.strata import cycles
from termrole.logic.syntax import Atom, Rule, Variable


def push_focus(compilation: Compilation) -> Compilation:
    """Give each call that is joined to a focus its own rules, limited to the focus's values."""
    recursive, focuses = cycles(compilation.definitions), compilation.focuses
    small = frozenset(focus for focus in focuses if focus.arity > 1 and focus in compilation.stored)
    focuses = {focus for focus in focuses if focus.arity == 1 and focus not in recursive}
    definitions, pending = dict(compilation.definitions), list(compilation.definitions)

    def focused(rule: Rule) -> Rule:
        guards = (atom for atom in rule.plain_atoms if atom.predicate in focuses)
        guard = next((atom for atom in guards if isinstance(atom.arguments[0], Variable)), None)
        if guard is None:
            return rule
        return replace(rule, body=map_atoms(rule.body, lambda atom: call(atom, guard)))

    def call(atom: Atom, guard: Atom) -> Atom:
        predicate = atom.predicate
        settled = predicate in focuses or predicate in recursive or compilation.is_table(predicate)
        if settled or guard.arguments[0] not in atom.arguments:
            return atom
        position = atom.arguments.index(guard.arguments[0])
        copy = Atom(f"{atom.name}@{guard.name}@{position}", atom.arguments)
        if copy.predicate not in definitions:
            definitions[copy.predicate] = [
                rule.guarded(copy.name, Atom(guard.name, (rule.head.arguments[position],)))
                for rule in compilation.definitions[predicate]
            ]
            pending.append(copy.predicate)
        return copy

    for predicate in pending:
        definitions[predicate] = list(map(focused, definitions[predicate]))
    whole = sorted(focuses & definitions.keys() - set(compilation.goals))
    goals = (*compilation.goals, *whole)  # no later pass copies a goal
    return replace(
        compilation, definitions=definitions, goals=goals, small=compilation.small | small
    )
