"""The notices of a run, and what becomes of one document under one profile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from termrole.features.alerts.interface import (
    ANSWERING,
    NOTICE,
    NOTICE_ROUTE,
    NOTICE_TERM,
    OUTCOME,
    WANTED,
)
from termrole.features.search.documents import in_id_order, marks_of
from termrole.features.search.interface import ASKED_ABOUT
from termrole.features.search.profile_runs import active, answers, prepared, run_options
from termrole.features.search.profiles import Profile, all_profiles, saved_questions
from termrole.features.search.reasons import verdict
from termrole.logic.syntax import Atom
from termrole.proofs.explainer import explain
from termrole.proofs.steps import Step
from termrole.reasoner.dispatch import Answer, answer
from termrole.reasoner.engine_choice import Engine
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.reasoner import Reasoner
from termrole.store.ledger import MATCH, Notice
from termrole_loader.values import NONE, Row, Value

SCORED_KINDS = ("aid", "weights")
SMALLER_ALERT = "Pause or narrow the profiles with the commonest terms, or try another --engine"


@dataclass(frozen=True)
class Matches:
    """The notices that matching the profiles has found, not yet entered in the ledger."""

    inquiry: Inquiry  # with the run's facts
    notices: list[Notice]
    failures: list[str]  # saved questions that could not be run
    warnings: list[str]  # and those that could not be run exactly


def match(
    reasoner: Reasoner, options: list[Atom], engine: Engine, time_limit: float | None
) -> Matches:
    """The time limit is for each saved question."""
    profiles = {profile.id: profile for profile in all_profiles(reasoner.knowledge)}
    run = prepared(reasoner, options, active(profiles.values()), engine, time_limit)
    with reasoner.deadline.during("the alert", SMALLER_ALERT):
        found = answer(run.inquiry, engine, (NOTICE, NOTICE_TERM, NOTICE_ROUTE))
    documents = in_id_order({row[1] for row in found.relations[NOTICE]})
    place = {document: number for number, document in enumerate(documents)}
    notices = _notices(found, profiles, marks_of(reasoner.knowledge, documents))
    ordered = sorted(notices, key=lambda n: (n.recipient, n.profile, place[n.document]))
    return Matches(run.inquiry, ordered, run.failures, run.warnings)


def _notices(
    found: Answer, profiles: dict[str, Profile], marks: Mapping[str, str]
) -> Iterator[Notice]:
    terms = _gathered(found.relations[NOTICE_TERM])
    routed: defaultdict[Value, dict[str, str]] = defaultdict(dict)  # by document and term
    for (document, term), narrower in _gathered(found.relations[NOTICE_ROUTE]).items():
        routed[document][str(term)] = f"{term} (as {', '.join(sorted(narrower))})"
    for recipient, document, profile_id, link, score in found.relations[NOTICE]:
        assert isinstance(score, int)
        profile, matched = profiles.get(str(profile_id)), sorted(terms[recipient, document])
        parts = list(map(routed[document].get, matched, matched))
        if not profile or not parts:
            parts = ["it answers the saved question" if profile else "no profile selected it"]
        in_link = None if link == NONE else str(link)
        if profile and profile.kind in SCORED_KINDS:
            parts.append(f"score {score}" + ("" if in_link is None else f" in link {in_link}"))
        if profile and profile.recipient != recipient:
            parts.append(f"a copy of the notice to {profile.recipient}")
        yield Notice(
            str(recipient),
            str(document),
            profile.name if profile else str(profile_id),
            in_link,
            score,
            tuple(matched),
            "; ".join(parts),
            False,
            str(profile_id),
            MATCH,
            marks.get(str(document), ""),
        )


def _gathered(rows: Iterable[Row]) -> defaultdict[tuple[Value, Value], list[str]]:
    """The third value of each row, in lists by the first two."""
    lists = defaultdict(list)
    for first, second, third in rows:
        lists[first, second].append(str(third))
    return lists


def explain_profile(
    reasoner: Reasoner, profile: Profile, document: str, kodak: str, full: bool
) -> Step:
    """Why a document goes out under a profile, or went, or does not."""
    inquiry, saved = reasoner.knowledge, saved_questions(reasoner.knowledge)
    question = saved.get(profile.id)
    reason = verdict(reasoner, document, question, full, False).tree if question else None
    if reason and not profile.recipient:
        return reason
    for other in all_profiles(inquiry):  # any of which may take the document first
        if other.id in saved and other.recipient == profile.recipient and other.id <= profile.id:
            inquiry = inquiry.given(answers(reasoner, other.id, saved[other.id]))
    inquiry = inquiry.given([*run_options(kodak, False), ASKED_ABOUT(document)])
    tree, _ = explain(inquiry, OUTCOME(profile.id, document), full, WANTED(profile.id, document))
    return _grafted(tree, str(ANSWERING(profile.id, document)), reason) if reason else tree


def _grafted(step: Step, atom: str, branch: Step) -> Step:
    """Put a saved question's own explanation under the step that stands for it."""
    if step.atom == atom:
        return replace(step, children=branch.children)
    return replace(step, children=tuple(_grafted(child, atom, branch) for child in step.children))
