"""The notices of a run, and what becomes of one document under one profile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter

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
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner
from termrole.store.ledger import MATCH, Notice
from termrole_loader.values import NONE, Row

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
    notices = list(_notices(found, profiles, reasoner.knowledge))
    return Matches(run.inquiry, notices, run.failures, run.warnings)


def _notices(found: Answer, profiles: dict[str, Profile], knowledge: Knowledge) -> Iterator[Notice]:
    """In order of recipient, profile's name and document."""
    rows, terms, routes = (
        _by_first(found.relations[goal]) for goal in (NOTICE, NOTICE_TERM, NOTICE_ROUTE)
    )
    documents = in_id_order({row[1] for row in found.relations[NOTICE]})
    place, marks = {d: n for n, d in enumerate(documents)}, marks_of(knowledge, documents)
    routed = {
        document: {term: f"{term} (as {', '.join(own)})" for term, own in _lists(ways).items()}
        for document, ways in routes.items()
    }
    for recipient in sorted(rows):
        matched, own = _lists(terms[recipient]), []
        for _, value, profile_id, link, score in rows[recipient]:
            assert isinstance(score, int)
            document, profile = str(value), profiles.get(str(profile_id))
            named, in_link = matched[document], None if link == NONE else str(link)
            parts = list(map(routed[document].get, named, named)) if document in routed else named
            notice = Notice(
                recipient,
                document,
                profile.name if profile else str(profile_id),
                in_link,
                score,
                tuple(named),
                _reason(recipient, profile, "; ".join(parts), in_link, score),
                False,
                str(profile_id),
                MATCH,
                marks.get(document, ""),
            )
            own.append(notice)
        yield from sorted(own, key=lambda notice: (notice.profile, place[notice.document]))


def _reason(
    recipient: str, profile: Profile | None, terms: str, link: str | None, score: int
) -> str:
    if not profile:
        return "no profile selected it"
    reason = terms or "it answers the saved question"
    if profile.kind in SCORED_KINDS:
        reason += f"; score {score}" + ("" if link is None else f" in link {link}")
    if profile.recipient != recipient:
        reason += f"; a copy of the notice to {profile.recipient}"
    return reason


def _by_first(rows: Iterable[Row]) -> defaultdict[str, list[Row]]:
    """The rows by their first value. They tend to come in runs."""
    groups: defaultdict[str, list[Row]] = defaultdict(list)
    for first, run in groupby(rows, itemgetter(0)):
        groups[str(first)] += run
    return groups


def _lists(rows: Iterable[Row]) -> defaultdict[str, list[str]]:
    """The third values of some rows, in sorted lists by the second."""
    lists = defaultdict(list)
    for _, key, value in rows:
        lists[str(key)].append(str(value))
    for values in lists.values():
        values.sort()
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
