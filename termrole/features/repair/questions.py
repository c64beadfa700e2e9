"""Repair a question in any syntax, or a profile."""

from collections.abc import Collection
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.repair.dispatch import problem_of
from termrole.features.repair.offers import Repairs, repairs
from termrole.features.repair.problem import Problem
from termrole.features.repair.profiles import profile_problem
from termrole.features.search.documents import require_document
from termrole.features.search.hits import hits_of
from termrole.languages import translate
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.reasoner.engine_choice import AUTO
from termrole.reasoner.inquiry import inquire
from termrole.store.catalog import Catalog


def repair(
    catalog: Catalog,
    subject: tuple[Text, str] | str,
    want: Collection[str],
    avoid: Collection[str],
    deadline: Deadline,
) -> Repairs:
    """`subject` is a question with its syntax, or a profile's name."""
    if not want:
        raise InputError("name at least one document that should be found, with --want")
    if both := sorted(set(want) & set(avoid)):
        raise InputError(f"{both[0]} cannot be both wanted and avoided")
    inquiry = inquire(catalog, None if isinstance(subject, str) else translate(*subject), deadline)
    for document in (*want, *avoid):
        require_document(inquiry.knowledge, document)
    everything = [str(document) for (document,) in inquiry.knowledge.rows("document", 1)]
    if isinstance(subject, str):
        problem = profile_problem(catalog, subject, want, deadline)
        return repairs(problem, want, avoid, everything, deadline)
    hits = hits_of(inquiry, AUTO, inquiry.warnings(False))
    missed = set(want) - set(hits)
    problem = problem_of(catalog, *subject, missed, deadline) if missed else Problem("", set)
    found = repairs(problem, want, avoid, everything, deadline, hits.ids)
    return replace(found, warnings=(*hits.warnings, *found.warnings))
