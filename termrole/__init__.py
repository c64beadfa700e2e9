"""Search a literature collection with logic, under a thesaurus, and prove every answer.

The names in `__all__` are the public API. Modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from termrole.errors import Fault, InputError, LimitError, TermroleError
from termrole_loader.values import Constant

if TYPE_CHECKING:
    from termrole.alerting import Alerts
    from termrole.alerts.feedback import Feedback
    from termrole.alerts.profiles import Profile
    from termrole.editions import Difference
    from termrole.explain.steps import Explanation, Step
    from termrole.library import Library
    from termrole.query.documents import Document
    from termrole.query.evaluation import Evaluation, evaluate
    from termrole.repair.solving import Repairs
    from termrole.results import AlertReport, Hits, LoadReport, Status
    from termrole.store.ledger import Notice
    from termrole.tape.book import TapePlan
    from termrole.thesaurus.check import Check
    from termrole.thesaurus.layouts import Printout

__all__ = [
    "AlertReport",
    "Alerts",
    "Check",
    "Constant",
    "Difference",
    "Document",
    "Evaluation",
    "Explanation",
    "Fault",
    "Feedback",
    "Hits",
    "InputError",
    "Library",
    "LimitError",
    "LoadReport",
    "Notice",
    "Printout",
    "Profile",
    "Repairs",
    "Status",
    "Step",
    "TapePlan",
    "TermroleError",
    "evaluate",
]

_HOMES = {"Evaluation": "query.evaluation", "evaluate": "query.evaluation", "Step": "explain.steps"}
_HOMES |= dict.fromkeys(("AlertReport", "Alerts", "Feedback", "Profile"), "alerting")
_HOMES |= {"Notice": "results", "TapePlan": "tape.book"}
_HOMES |= {"Check": "thesaurus.check", "Difference": "editions", "Repairs": "repair.solving"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import the engines on first use, so that `termrole --help` does not wait for them."""
        if name not in __all__:
            raise AttributeError(f"module 'termrole' has no attribute {name!r}")
        return getattr(import_module(f"termrole.{_HOMES.get(name, 'library')}"), name)
