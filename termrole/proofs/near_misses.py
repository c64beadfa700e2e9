"""What a document has instead of what a condition asked for."""

from collections.abc import Sequence
from dataclasses import replace

from termrole.languages.translation import SATISFIES
from termrole.logic.syntax import Atom, Variable, bind_atom
from termrole.proofs import wording
from termrole.proofs.interface import NEAR_FIELD, NEAR_PART, NEAR_TERM, TEXT
from termrole.proofs.proof import Narrator
from termrole.proofs.steps import Step

SUBJECT = ("Document", "Term", "Word")
MOST = 3


def _is_builtin(narrator: Narrator, atom: Atom) -> bool:
    return all(rule.builtin for rule in narrator.model.definitions.get(atom.predicate, ()))


def near_misses(narrator: Narrator, atom: Atom) -> list[Step]:
    """The same subject in another link, role or field, and the near misses that rules find."""
    declaration = narrator.program.declarations.get(atom.predicate)
    if not declaration or (not declaration.public and _is_builtin(narrator, atom)):
        return []
    pairs = list(zip(declaration.sorts, atom.arguments, strict=True))
    fixed = {sort: argument for sort, argument in pairs if not isinstance(argument, Variable)}
    if "Document" not in fixed:
        return []
    document, anything = fixed["Document"], (Variable("#kind"), Variable("#other"))
    if atom.predicate == SATISFIES:
        near = near_parts(narrator, [NEAR_PART(document, atom.arguments[1], *anything)])
        return [replace(step, sentence=f"but {step.sentence}") for step in near.values()][:MOST]
    relaxed = (a if sort in SUBJECT else Variable(f"#{i}") for i, (sort, a) in enumerate(pairs))
    found = narrator.model.instances(Atom(atom.name, tuple(relaxed)))
    if not found and "Term" in fixed:
        found = narrator.model.instances(NEAR_TERM(document, fixed["Term"], *anything))
    fields = (
        narrator.model.instances(NEAR_FIELD(document, fixed["Field"])) if "Field" in fixed else []
    )
    derivations = narrator.derivations
    derivations.prepare(found := found[:50])

    def distance(near: Atom) -> tuple[int, ...]:
        rule = derivations.best(near).rule
        rules = narrator.model.definitions.get(near.predicate, [])
        differences = sum(a != b for a, b in zip(near.arguments, atom.arguments, strict=False))
        return differences, rules.index(rule) if rule else 0, derivations.cost(near)

    found.sort(key=distance)
    if found and found[0].predicate == atom.predicate:  # the rest only follow from the nearest
        found = [near for near in found if distance(near)[:2] == distance(found[0])[:2]]
    steps = (step for near in found[:MOST] for step in narrator.proof(near))
    remarks = (replace(step, sentence=f"but {step.sentence}", holds=None) for step in steps)
    empty = told(narrator, fields if atom.predicate != TEXT else [])
    return [*empty.values(), *dict.fromkeys(remarks)]


def near_parts(narrator: Narrator, patterns: Sequence[Atom]) -> dict[Atom, Step]:
    """What one document has instead of some parts of a strategy."""
    model = narrator.model
    for pattern in patterns[:1]:
        model.prefetch([NEAR_PART], pattern.row[0])
    return told(narrator, [atom for pattern in patterns for atom in model.instances(pattern)])


def told(narrator: Narrator, atoms: Sequence[Atom]) -> dict[Atom, Step]:
    """True atoms of one predicate as remarks, in the words and order of their rules."""
    model = narrator.model
    remarks: dict[Atom, Step] = {}
    for rule in model.definitions.get(atoms[0].predicate, ()) if atoms else ():
        rows = [atom.row for atom in atoms if atom not in remarks]
        for values in model.applications(rule, tuple(range(rule.head.predicate.arity)), rows):
            atom = bind_atom(rule.head, values)
            sentence = wording.of_rule(rule, values, narrator.terms) or str(atom)
            remarks.setdefault(atom, Step(sentence, None, atom=str(atom), rule=str(rule.place)))
    return remarks
