"""Run the rules in rules/profiles/. A saved question is run first, and its hits become facts."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from termrole.errors import InputError, TermroleError
from termrole.features.search.documents import in_id_order
from termrole.features.search.hits import Hits
from termrole.features.search.interface import ANSWERED, CONSIDERED, OPTION, QUESTION_TERM, SELECTED
from termrole.features.search.profiles import Profile, saved_questions
from termrole.features.search.warnings import Caveats, caveats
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


class Prepared(NamedTuple):
    """A run of some profiles, and what to say of the saved questions that fail or are inexact."""

    inquiry: Inquiry
    failures: list[str]
    warnings: list[str]


def prepared(
    reasoner: Reasoner,
    options: list[Atom],
    profiles: Iterable[Profile],
    engine: Engine = AUTO,
    time_limit: float | None = None,
) -> Prepared:
    """Each saved question has the time limit to itself."""
    inquiry, saved = reasoner.knowledge.given(options), saved_questions(reasoner.knowledge)
    if not (asked := [profile.id for profile in profiles if profile.id in saved]):
        return Prepared(inquiry, [], [])
    facts: list[Atom] = []
    failures, warnings = [], []
    with inquiry.relation(CONSIDERED) as among:
        for profile in asked:
            try:
                own = reasoner.within(time_limit).ask(question := saved[profile])
                facts += _answers(own, profile, question, engine, among)
                if question.has_lines and (errs := caveats(question, own, False).errs):
                    warnings.append(
                        f"profile {profile} may select {errs}; a search with it says why"
                    )
            except TermroleError as error:
                failures.append(f"profile {profile} could not be run: {error}")
    return Prepared(with_answers(inquiry, facts), failures, warnings)


def answers(reasoner: Reasoner, profile: str, question: Question) -> list[Atom]:
    """A saved question's hits, and the terms that it names."""
    return _answers(reasoner.ask(question), profile, question, AUTO, None)


def _answers(
    inquiry: Inquiry, profile: str, question: Question, engine: Engine, among: Relation | None
) -> list[Atom]:
    hits = (ANSWERED(profile, document) for (document,) in hits_among(inquiry, engine, among))
    terms = (QUESTION_TERM(profile, t) for _, t in inquiry.labels_sought(question.source.name))
    return [*hits, *terms]


def profile_caveats(reasoner: Reasoner, profile: Profile) -> Caveats:
    """Those of its saved question, if it has one."""
    question = saved_questions(reasoner.knowledge).get(profile.id)
    return caveats(question, reasoner.ask(question), False) if question else Caveats([])


def with_answers(inquiry: Inquiry, facts: Collection[Atom]) -> Inquiry:
    """A saved question may have too many hits for each to be compiled as a rule."""
    hits = [fact.row for fact in facts if fact.predicate == ANSWERED]
    return inquiry.given(f for f in facts if f.predicate != ANSWERED).assuming({ANSWERED: hits})


def search_profile(reasoner: Reasoner, profile: Profile, kodak: str, engine: Engine = AUTO) -> Hits:
    """What a profile selects of the whole library."""
    return selection(reasoner, reasoner.knowledge, profile.id, kodak, engine)


def selection(
    reasoner: Reasoner, inquiry: Inquiry, profile: str, kodak: str, engine: Engine = AUTO
) -> Hits:
    """What one of an inquiry's profiles selects. It need not be one that is loaded."""
    inquiry, document = inquiry.given(run_options(kodak, True)), Variable("Document")
    said = Caveats([])
    if question := saved_questions(inquiry).get(profile):
        said = caveats(question, own := reasoner.ask(question), False)
        inquiry = with_answers(inquiry, _answers(own, profile, question, engine, None))
    inquiry.require([SELECTED])
    inquiry = inquiry.extended(Program([Rule(HIT(document), (SELECTED(profile, document),))]))
    found = answer(inquiry, engine)
    ids = in_id_order(document for (document,) in found.relations[HIT])
    return Hits(ids, found.engine, (*said.warnings, *found.warnings), errs=said.errs)
