"""What a document has instead of what a condition asked for."""

from dataclasses import replace

from termrole.logic.syntax import Atom, Variable
from termrole.proofs.proof import Narrator
from termrole.proofs.steps import Step

SUBJECT = ("Document", "Term", "Word")
MOST = 3


def _is_builtin(narrator: Narrator, atom: Atom) -> bool:
    return all(rule.builtin for rule in narrator.model.definitions.get(atom.predicate, ()))


def near_misses(narrator: Narrator, atom: Atom) -> list[Step]:
    """The same subject in another link, role or field; or else what rules/near.lp finds."""
    declaration = narrator.program.declarations.get(atom.predicate)
    if not declaration or (not declaration.public and _is_builtin(narrator, atom)):
        return []
    pairs = list(zip(declaration.sorts, atom.arguments, strict=True))
    fixed = {sort: argument for sort, argument in pairs if not isinstance(argument, Variable)}
    if "Document" not in fixed:
        return []
    relaxed = (a if sort in SUBJECT else Variable(f"#{i}") for i, (sort, a) in enumerate(pairs))
    found = narrator.model.instances(Atom(atom.name, tuple(relaxed)))
    if not found and "Term" in fixed:
        other = Variable("#other")
        found = narrator.model.instances(Atom("near", (fixed["Document"], fixed["Term"], other)))
    derivations = narrator.derivations
    derivations.prepare(found := found[:50])

    def distance(near: Atom) -> tuple[int, ...]:
        rule, rules = (
            derivations.best(near).rule,
            narrator.model.definitions.get(near.predicate, []),
        )
        differences = sum(a != b for a, b in zip(near.arguments, atom.arguments, strict=False))
        return differences, rules.index(rule) if rule else 0, derivations.cost(near)

    found.sort(key=distance)
    if found and found[0].predicate == atom.predicate:  # the rest only follow from the nearest
        found = [near for near in found if distance(near)[:2] == distance(found[0])[:2]]
    steps = (step for near in found[:MOST] for step in narrator.proof(near))
    remarks = (replace(step, sentence=f"but {step.sentence}", holds=None) for step in steps)
    return list(dict.fromkeys(remarks))
