"""Why two terms have a relation, or do not."""

from dataclasses import replace
from itertools import product

from termrole.errors import InputError
from termrole.features.thesaurus.entries import ISO_TAGS
from termrole.features.thesaurus.interface import (
    ASKED_ENTRY,
    ASKED_LABEL,
    ASKED_RELATION,
    HAS_RELATION,
    RETIRED,
    WHY_NOT,
)
from termrole.proofs.explainer import explain, findings
from termrole.proofs.steps import Explanation
from termrole.reasoner.inquiry import Inquiry
from termrole_loader.text.strings import fold
from termrole_loader.thesauri.relations import RELATIONS

TAGS = ISO_TAGS | {"ghost": "GHOST"}


def why_related(inquiry: Inquiry, term: str, relation: str, other: str) -> Explanation:
    """If a label has several meanings, one for which the relation holds is taken."""
    if not (tag := TAGS.get(RELATIONS.get(fold(relation), ""))):
        raise InputError(f'"{relation}" is not a relation; use one of {", ".join(TAGS.values())}')
    sides = _meanings(inquiry, term, tag == "USE"), _meanings(inquiry, other, tag == "UF")
    goals = [HAS_RELATION(name, tag, target) for name, target in product(*sides)]
    true = inquiry.matching(goals)[HAS_RELATION]
    goal = next((goal for goal in goals if goal.row in true), goals[0])
    tree, warnings = explain(inquiry, goal, False)
    if not tree.holds:
        reasons = findings(inquiry.given([ASKED_RELATION(*goal.row)]), WHY_NOT)
        tree = replace(tree, children=tuple(replace(step, holds=None) for _, step in reasons))
    names = str(goal.row[0]), str(goal.row[2])
    for label, name in zip((term, other), names, strict=True):
        if fold(label) != fold(name):
            warnings.append(f'"{label}" is taken to mean {name}')
    warnings += sorted(f'"{name}" is retired' for (name,) in inquiry.rows_of(RETIRED, *names))
    return Explanation(f"{names[0]} {tag} {names[1]}", bool(tree.holds), tree, tuple(warnings))


def _meanings(inquiry: Inquiry, label: str, as_synonym: bool) -> list[str]:
    """The concepts that a label asks for and then the label itself, or only the latter."""
    own = sorted(map(str, inquiry.labels.required("Label", label)), key=lambda name: name != label)
    if as_synonym:
        return own
    concepts = inquiry.given(ASKED_LABEL(each) for each in own).rows(ASKED_ENTRY)
    ordered = sorted((str(name) for (name,) in concepts), key=lambda name: (name not in own, name))
    return list(dict.fromkeys([*ordered, *own]))
