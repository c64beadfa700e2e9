"""Run the rules in rules/profiles/. A saved question is run first, and its hits become facts."""

from collections.abc import Collection, Iterable

from termrole.errors import InputError, TermroleError
from termrole.features.search.documents import in_id_order
from termrole.features.search.hits import Hits
from termrole.features.search.interface import ANSWERED, CONSIDERED, OPTION, QUESTION_TERM, SELECTED
from termrole.features.search.profiles import Profile, saved_questions
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.logic.program import Program
from termrole.logic.syntax import Atom, Rule, Variable
from termrole.reasoner.dispatch import answer, hits_among
from termrole.reasoner.engine_choice import AUTO, Engine
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.reasoner import Reasoner
from termrole.store.catalog import Relation
from termrole_loader.values import Constant


def run_options(kodak: str, everything: bool) -> list[Atom]:
    """How Kodak's profiles are judged, and whether old documents are looked at too."""
    if kodak not in ("logic", "arithmetic"):
        raise InputError(f'Kodak\'s profiles are judged by logic or arithmetic, not "{kodak}"')
    return [OPTION(Constant(name)) for name in ([kodak, "all"] if everything else [kodak])]


def active(profiles: Iterable[Profile]) -> list[Profile]:
    """Those that send notices."""
    return [profile for profile in profiles if profile.recipient and not profile.paused]


def prepared(
    reasoner: Reasoner,
    options: list[Atom],
    profiles: Iterable[Profile],
    engine: Engine = AUTO,
    time_limit: float | None = None,
) -> tuple[Inquiry, list[str]]:
    """A run of some profiles, and a message for each saved question that could not be run."""
    inquiry, saved = reasoner.knowledge.given(options), saved_questions(reasoner.knowledge)
    if not (asked := [profile.id for profile in profiles if profile.id in saved]):
        return inquiry, []
    facts: list[Atom] = []
    failures = []
    with inquiry.relation(CONSIDERED) as among:
        for profile in asked:
            try:
                facts += answers(
                    reasoner.within(time_limit), profile, saved[profile], engine, among
                )
            except TermroleError as error:
                failures.append(f"profile {profile} could not be run: {error}")
    return with_answers(inquiry, facts), failures


def answers(
    reasoner: Reasoner,
    profile: str,
    question: Question,
    engine: Engine = AUTO,
    among: Relation | None = None,
) -> list[Atom]:
    """A saved question's hits, and the terms that it names."""
    inquiry = reasoner.ask(question)
    hits = (ANSWERED(profile, document) for (document,) in hits_among(inquiry, engine, among))
    return [
        *hits,
        *(QUESTION_TERM(profile, t) for _, t in inquiry.labels_sought(question.source.name)),
    ]


def with_answers(inquiry: Inquiry, facts: Collection[Atom]) -> Inquiry:
    """A saved question may have too many hits for each to be compiled as a rule."""
    hits = [fact.row for fact in facts if fact.predicate == ANSWERED]
    return inquiry.given(f for f in facts if f.predicate != ANSWERED).assuming({ANSWERED: hits})


def search_profile(reasoner: Reasoner, profile: Profile, kodak: str, engine: Engine = AUTO) -> Hits:
    """What a profile selects of the whole library."""
    inquiry, document = reasoner.knowledge.given(run_options(kodak, True)), Variable("Document")
    if question := saved_questions(inquiry).get(profile.id):
        inquiry = with_answers(inquiry, answers(reasoner, profile.id, question, engine))
    inquiry.require([SELECTED])
    inquiry = inquiry.extended(Program([Rule(HIT(document), (SELECTED(profile.id, document),))]))
    found = answer(inquiry, engine)
    return Hits(
        in_id_order(d for (d,) in found.relations[HIT]), found.engine, tuple(found.warnings)
    )
