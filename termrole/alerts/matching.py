"""Set the rules of rules/alerts.lp going, for a run, for one profile or for one document."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from termrole.alerts.profiles import Profile, all_profiles, saved_inquiry, saved_questions
from termrole.errors import InputError, TermroleError
from termrole.explain.steps import Step
from termrole.explain.why import explain, explain_question
from termrole.limits import Deadline
from termrole.logic.syntax import Atom, Predicate, atoms
from termrole.query.answering import Answer, answer
from termrole.query.choosing import AUTO, Engine
from termrole.query.documents import id_order
from termrole.query.inquiry import Inquiry
from termrole.query.question import HIT
from termrole.store.ledger import Notice
from termrole_loader.values import NONE, Constant, Value

NOTICE, TERM = Predicate("notice", 5), Predicate("notice_term", 3)
ROUTE = Predicate("notice_route", 3)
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
    every: bool = False,
) -> tuple[Inquiry, list[str]]:
    """Add a run's options and the hits of saved questions as facts. Also, any failures."""
    profiles = {profile.id: profile for profile in all_profiles(inquiry.knowledge)}
    facts, failures = list(options), []
    for profile, saved in sorted(saved_questions(inquiry.knowledge).items()):
        if every or (profiles[profile].recipient and not profiles[profile].paused):
            try:
                question = saved_inquiry(
                    inquiry.knowledge.catalog, profile, *saved, Deadline(time_limit)
                )
                facts += _answers(profile, question, engine)
            except TermroleError as error:
                failures.append(f"profile {profile} could not be run: {error}")
    return inquiry.given(facts), failures


def match(
    inquiry: Inquiry, options: list[Atom], engine: Engine, time_limit: float | None
) -> Matches:
    profiles = {profile.id: profile for profile in all_profiles(inquiry.knowledge)}
    inquiry, failures = prepared(inquiry, options, engine, time_limit)
    found = answer(inquiry, engine, GOALS)
    notices = sorted(
        _notices(found, profiles), key=lambda n: (n.recipient, n.profile, id_order(n.document))
    )
    return Matches(inquiry, notices, failures)


def _answers(profile: str, question: Inquiry, engine: Engine) -> Iterator[Atom]:
    for (document,) in answer(question, engine).relations[HIT]:
        yield Atom("answered", (profile, document))
    declarations = question.knowledge.program.declarations
    rules = [r for r in question.own.rules if r.place and r.place.text.name == f"profile {profile}"]
    sought = [(rule.head, True) for rule in rules if rule.head.name == "seek_term"]
    for atom, plain in [*sought, *(pair for rule in rules for pair in atoms(rule.body))]:
        if plain and atom.predicate in declarations:
            for sort, argument in zip(
                declarations[atom.predicate].sorts, atom.arguments, strict=True
            ):
                if sort in ("Term", "Word") and isinstance(argument, str):
                    yield Atom("question_term", (profile, argument))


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
