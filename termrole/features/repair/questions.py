"""Repair a question in any language, or a profile."""

from collections.abc import Collection
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.repair.logic import logic_problem
from termrole.features.repair.offers import Repairs, repairs
from termrole.features.repair.problem import Problem
from termrole.features.repair.profiles import profile_problem
from termrole.features.repair.strategy import strategy_problem
from termrole.features.search.documents import marks_of, present_ids, renamings, require_document
from termrole.features.search.hits import search
from termrole.features.search.profile_runs import search_profile
from termrole.features.search.profiles import draft_of, find_profile, saved_questions
from termrole.languages.question import Question
from termrole.logic.statements import Text
from termrole.reasoner.reasoner import Reasoner


def repair(
    reasoner: Reasoner, subject: Question | str, want: Collection[str], avoid: Collection[str]
) -> Repairs:
    """`subject` is a question, or a profile's name."""
    if not want:
        raise InputError("name at least one document that should be found, with --want")
    knowledge = reasoner.knowledge
    present = present_ids(knowledge, (*want, *avoid))
    want, avoid = (dict.fromkeys(present[each] for each in ids) for ids in (want, avoid))
    if both := sorted(set(want) & set(avoid)):
        message = f"{both[0]} cannot be both wanted and avoided"
        raise InputError("; ".join([message, *renamings(present)]))
    for document in (*want, *avoid):
        require_document(knowledge, document)
    if isinstance(subject, Question):
        hits = search(reasoner, subject)
    else:
        hits = search_profile(reasoner, find_profile(knowledge, subject), "logic")
    found = set(hits)
    notes = (f"{d} is found already, and no edit narrows a question" for d in avoid if d in found)
    warnings = (*renamings(present), *hits.warnings, *notes)
    if not (missed := frozenset(want) - found):
        return Repairs(len(found), (), (), True, warnings)
    offered = repairs(problem_of(reasoner, subject, missed), found, want, avoid, knowledge)
    marks = marks_of(knowledge, missed)
    return replace(offered, warnings=(*warnings, *offered.warnings), marks=marks)


def problem_of(reasoner: Reasoner, subject: Question | str, missed: frozenset[str]) -> Problem:
    """SIDAR's items have no room for most edits, so its questions are repaired as logic."""
    if isinstance(subject, Question):
        if subject.has_lines:
            return strategy_problem(reasoner, subject, missed)
        if subject.syntax != "logic":
            subject = Question(Text(subject.source.name, subject.as_logic()))
        return logic_problem(reasoner, subject, missed)
    draft = draft_of(reasoner.knowledge, find_profile(reasoner.knowledge, subject))
    if not draft.query:
        return profile_problem(reasoner, draft, missed)
    question = saved_questions(reasoner.knowledge)[draft.id]
    inner = problem_of(reasoner, question, missed)
    draft = replace(draft, syntax=draft.syntax if question.has_lines else "logic")
    return profile_problem(reasoner, draft, missed, inner) if draft.recipient else inner
