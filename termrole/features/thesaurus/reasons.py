"""Why two terms have a relation, or do not."""

from dataclasses import replace
from itertools import product

from termrole.errors import InputError
from termrole.features.thesaurus.entries import RELATION_TAGS
from termrole.features.thesaurus.interface import (
    ASKED_ENTRY,
    ASKED_LABEL,
    ASKED_RELATION,
    HAS_RELATION,
    RETIRED,
    WHY_NOT,
)
from termrole.features.thesaurus.languages import labels_in
from termrole.proofs.explainer import explain, findings
from termrole.proofs.steps import Explanation
from termrole.reasoner.inquiry import Inquiry
from termrole_loader.text.strings import fold
from termrole_loader.thesauri.relations import RELATIONS


def why_related(
    inquiry: Inquiry, term: str, relation: str, other: str, language: str | None = None
) -> Explanation:
    """If a label has several meanings, one for which the relation holds is taken."""
    if not (tag := RELATION_TAGS.get(RELATIONS.get(fold(relation), ""))):
        tags = ", ".join(RELATION_TAGS.values())
        raise InputError(f'"{relation}" is not a relation; use one of {tags}')
    sides = _meanings(inquiry, term, tag == "USE"), _meanings(inquiry, other, tag == "UF")
    goals = [HAS_RELATION(name, tag, target) for name, target in product(*sides)]
    true = inquiry.matching(goals)[HAS_RELATION]
    goal = next((goal for goal in goals if goal.row in true), goals[0])
    names, labels = (str(goal.row[0]), str(goal.row[2])), labels_in(inquiry, language)
    if tag in ("USE", "UF"):  # a synonym keeps its spelling, even if that is a concept's name
        labels.pop(names[tag == "UF"], None)
    tree, warnings = explain(inquiry, goal, False, labels=labels)
    if not tree.holds:
        reasons = findings(inquiry.given([ASKED_RELATION(*goal.row)]), WHY_NOT, labels=labels)
        tree = replace(tree, children=tuple(replace(step, holds=None) for _, step in reasons))
    for label, name in zip((term, other), names, strict=True):
        if fold(label) not in (fold(name), fold(labels.get(name, name))):
            warnings.append(f'"{label}" is taken to mean {labels.get(name, name)}')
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
