"""A question in any syntax as a problem."""

from collections.abc import Collection

from termrole.features.repair.logic import logic_problem
from termrole.features.repair.problem import Problem
from termrole.features.repair.strategy import strategy_problem
from termrole.languages import STRATEGIES, translate
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.store.catalog import Catalog


def problem_of(
    catalog: Catalog, text: Text, syntax: str, missed: Collection[str], deadline: Deadline
) -> Problem:
    """SIDAR's items have no room for most edits, so its questions are repaired as rules."""
    if syntax in STRATEGIES:
        return strategy_problem(catalog, text, syntax, missed, deadline)
    if syntax != "logic":
        text = Text(text.name, translate(text, syntax).content)
    return logic_problem(catalog, text, missed, deadline)
