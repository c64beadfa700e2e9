"""A question in any syntax as a problem."""

from collections.abc import Collection

from termrole.limits import Deadline
from termrole.logic.reading import Text
from termrole.repair.logic import logic_problem
from termrole.repair.problem import Problem
from termrole.repair.strategy import strategy_problem
from termrole.store.catalog import Catalog
from termrole.syntaxes import STRATEGIES, translate


def problem_of(
    catalog: Catalog, text: Text, syntax: str, missed: Collection[str], deadline: Deadline
) -> Problem:
    """SIDAR's items have no room for most edits, so its questions are repaired as rules."""
    if syntax in STRATEGIES:
        return strategy_problem(catalog, text, syntax, missed, deadline)
    if syntax != "logic":
        text = Text(text.name, translate(text, syntax).content)
    return logic_problem(catalog, text, missed, deadline)
