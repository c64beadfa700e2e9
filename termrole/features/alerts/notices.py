"""Set the rules of rules/profiles/notices.lp going, for a run, for one profile or for one document."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from termrole.engines.sql.text import Table
from termrole.errors import InputError, TermroleError
from termrole.features.search.documents import id_order
from termrole.features.search.profiles import Profile, all_profiles, saved_inquiry, saved_questions
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Atom, Predicate
from termrole.proofs.explainer import explain, explain_question
from termrole.proofs.steps import Step
from termrole.reasoner.dispatch import Answer, answer, hits_among
from termrole.reasoner.engine_choice import AUTO, Engine
from termrole.reasoner.inquiry import Inquiry, labels_sought
from termrole.store.ledger import Notice
from termrole_loader.values import NONE, Constant, Value

NOTICE, TERM = Predicate("notice", 5), Predicate("notice_term", 3)
ROUTE = Predicate("notice_route", 3)
CONSIDERED = Predicate("considered", 1)
GOALS = (NOTICE, TERM, ROUTE)
SCORED_KINDS = ("aid", "weights")


@dataclass(frozen=True)
class Matches:
    inquiry: Inquiry  # with the run's facts
    notices: list[Notice]
    failures: list[str]  # saved questions that could not be run


def run_options(kodak: str, everything: bool) -> list[Atom]:
    if kodak not in ("logic", "arithmetic"):
        raise InputError(f'Kodak\'s profiles are judged by logic or arithmetic, not "{kodak}"')
    return [Atom("option", (Constant(name),)) for name in (kodak, *["all"] * everything)]


def prepared(
    inquiry: Inquiry,
    options: list[Atom],
    engine: Engine,
    time_limit: float | None,
    profiles: Iterable[Profile],
) -> tuple[Inquiry, list[str]]:
    """Add a run's options and the hits of saved questions as facts. Also, any failures."""
    inquiry, saved = inquiry.given(options), saved_questions(inquiry.knowledge)
    knowledge, asked = inquiry.knowledge, [p.id for p in profiles if p.id in saved]
    if not asked:
        return inquiry, []
    facts: list[Atom] = []
    failures = []
    with knowledge.tables([CONSIDERED]) as tables:
        for profile in asked:
            try:
                deadline = Deadline(time_limit)
                question = saved_inquiry(knowledge.catalog, profile, *saved[profile], deadline)
                facts += _answers(profile, question, engine, tables[CONSIDERED])
            except TermroleError as error:
                failures.append(f"profile {profile} could not be run: {error}")
    return inquiry.given(facts), failures


def active(profiles: Iterable[Profile]) -> list[Profile]:
    return [profile for profile in profiles if profile.recipient and not profile.paused]


def match(
    inquiry: Inquiry, options: list[Atom], engine: Engine, time_limit: float | None
) -> Matches:
    profiles = {profile.id: profile for profile in all_profiles(inquiry.knowledge)}
    inquiry, failures = prepared(inquiry, options, engine, time_limit, active(profiles.values()))
    found = answer(inquiry, engine, GOALS)
    notices = sorted(
        _notices(found, profiles), key=lambda n: (n.recipient, n.profile, id_order(n.document))
    )
    return Matches(inquiry, notices, failures)


def _answers(
    profile: str, question: Inquiry, engine: Engine, among: Table | None = None
) -> Iterator[Atom]:
    for (document,) in hits_among(question, engine, among):
        yield Atom("answered", (profile, document))
    for _, label in labels_sought(question, f"profile {profile}"):
        yield Atom("question_term", (profile, label))


def _notices(found: Answer, profiles: dict[str, Profile]) -> Iterator[Notice]:
    terms: defaultdict[tuple[Value, Value], list[str]] = defaultdict(list)
    routes: defaultdict[tuple[Value, Value], list[str]] = defaultdict(list)
    for index, rows in ((terms, found.relations[TERM]), (routes, found.relations[ROUTE])):
        for first, second, term in rows:
            index[first, second].append(str(term))
    for recipient, document, profile_id, link, score in found.relations[NOTICE]:
        assert isinstance(score, int)
        profile, matched = profiles.get(str(profile_id)), sorted(terms[recipient, document])
        parts = [
            f"{term} (as {', '.join(sorted(routes[document, term]))})"
            if routes[document, term]
            else term
            for term in matched
        ]
        if not profile or not parts:
            parts = ["it answers the saved question" if profile else "no profile selected it"]
        if profile and profile.kind in SCORED_KINDS:
            parts.append(f"score {score}" + ("" if link == NONE else f" in link {link}"))
        if profile and profile.recipient != recipient:
            parts.append(f"a copy of the notice to {profile.recipient}")
        yield Notice(
            str(recipient),
            str(document),
            profile.name if profile else str(profile_id),
            None if link == NONE else str(link),
            score,
            tuple(matched),
            "; ".join(parts),
            False,
            str(profile_id),
        )


def _question_of(inquiry: Inquiry, profile: Profile) -> Inquiry | None:
    knowledge, saved = inquiry.knowledge, saved_questions(inquiry.knowledge).get(profile.id)
    return saved and saved_inquiry(knowledge.catalog, profile.id, *saved, knowledge.deadline)


def with_answers(inquiry: Inquiry, profile: Profile, engine: Engine = AUTO) -> Inquiry:
    """If the profile is a saved question, add its hits as facts."""
    question = _question_of(inquiry, profile)
    return inquiry.given(_answers(profile.id, question, engine)) if question else inquiry


def explain_profile(
    inquiry: Inquiry, profile: Profile, document: str, kodak: str, full: bool
) -> Step:
    question = _question_of(inquiry, profile)
    if question and not profile.recipient:
        return explain_question(question, document, full)[0]
    for other in all_profiles(inquiry.knowledge):  # any of which may take the document first
        if other == profile or (other.recipient == profile.recipient and other.id < profile.id):
            inquiry = with_answers(inquiry, other)
    knowledge = inquiry.given(
        [*run_options(kodak, False), Atom("asked_about", (document,))]
    ).knowledge
    subject = (profile.id, document)
    tree = explain(knowledge, Atom("outcome", subject), {}, full, Atom("wanted", subject))
    if not question:
        return tree
    return _grafted(
        tree, str(Atom("answering", subject)), explain_question(question, document, full)[0]
    )


def _grafted(step: Step, atom: str, branch: Step) -> Step:
    """Put a saved question's own explanation under the step that stands for it."""
    if step.atom == atom:
        return replace(step, children=branch.children)
    return replace(step, children=tuple(_grafted(child, atom, branch) for child in step.children))
