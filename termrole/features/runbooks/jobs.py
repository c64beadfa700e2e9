"""The jobs that `Library.plan` can plan."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from termrole.errors import InputError
from termrole.features.runbooks.interface import (
    NOTICE,
    NOTICE_ROUTE,
    NOTICE_TERM,
    POSTED,
)
from termrole.features.search.interface import ANSWERED, SELECTED
from termrole.features.search.profile_runs import active, prepared, run_options
from termrole.features.search.profiles import all_profiles, find_profile, saved_questions
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.logic.program import Program, parse
from termrole.logic.statements import text_of
from termrole.logic.syntax import Predicate, Rule, Variable
from termrole.logic.undefined import undefined
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.library_file import LibraryFile
from termrole.reasoner.reasoner import Reasoner

PROFILE_HIT = Predicate("hit#profile", 1)
GOALS = {"search": [HIT], "post": [POSTED], "alert": [NOTICE, NOTICE_TERM, NOTICE_ROUTE]}


@contextmanager
def job_named(
    library: LibraryFile,
    job: str | Path,
    question: Question | None,
    profile: str | None,
    kodak: str,
) -> Iterator[tuple[Knowledge | Program, list[Predicate]]]:
    """The rules and facts of a job, and its goals. A rule file may need no library."""
    if question and profile is not None:
        raise InputError("give either a question or a profile")
    if (job == "search") != (question is not None or profile is not None):
        raise InputError("the job search needs a question or a profile, and no other job takes one")
    if profile is not None:
        with library.reading() as reasoner:
            yield _profile_search(reasoner, profile, kodak), [PROFILE_HIT]
        return
    if goals := GOALS.get(str(job)):
        with library.reading() as reasoner:
            if job == "alert":
                profiles = active(all_profiles(reasoner.knowledge))
                yield prepared(reasoner, run_options(kodak, False), profiles).inquiry, goals
            else:
                yield reasoner.ask(question) if question else reasoner.knowledge, goals
        return
    if not Path(job).is_file():
        raise InputError(f'"{job}" is not a job; give alert, search, post or a rule file')
    program = parse(text := text_of(Path(job), ""))
    if not undefined(program, {}) or not library.exists:
        yield program, program.results
        return
    with library.reading() as reasoner:
        inquiry = reasoner.consult(text)
        defined = inquiry.own.defined
        yield inquiry, [p.own if p.own in defined else p for p in program.results]


def _profile_search(reasoner: Reasoner, name: str, kodak: str) -> Knowledge:
    """What a profile selects of the whole library. Its saved question is part of the same job."""
    knowledge, document = reasoner.knowledge, Variable("Document")
    profile = find_profile(knowledge, name).id
    rules = [Rule(PROFILE_HIT(document), (SELECTED(profile, document),))]
    if question := saved_questions(knowledge).get(profile):
        knowledge = reasoner.ask(question)
        rules.append(Rule(ANSWERED(profile, document), (HIT(document),)))
    return knowledge.given(run_options(kodak, True)).extended(Program(rules))
