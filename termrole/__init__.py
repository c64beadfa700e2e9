"""Search a literature collection with logic, under a thesaurus, and prove every answer.

The names in `__all__` are the public API. Modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from termrole.errors import Fault, InputError, LimitError, TermroleError
from termrole_loader.values import Constant

if TYPE_CHECKING:
    from termrole.engines.tape.run_book import TapePlan
    from termrole.features.alerts.api import Alerts
    from termrole.features.alerts.feedback import Feedback
    from termrole.features.alerts.rehearsal import AlertReport
    from termrole.features.collection.results import LoadReport, Status
    from termrole.features.fetch.api import Fetcher
    from termrole.features.fetch.results import Fetched
    from termrole.features.repair.offers import Repairs
    from termrole.features.search.documents import Amendment, Document
    from termrole.features.search.hits import Hits
    from termrole.features.search.profiles import Profile
    from termrole.features.search.tables import Tables
    from termrole.features.search.translations import Translated
    from termrole.features.thesaurus.check import Check
    from termrole.features.thesaurus.editions import Difference
    from termrole.features.thesaurus.layouts import Printout
    from termrole.library import Library
    from termrole.proofs.steps import Explanation, Step
    from termrole.reasoner.evaluation import Evaluation, evaluate
    from termrole.store.ledger import Notice

__all__ = [
    "AlertReport",
    "Alerts",
    "Amendment",
    "Check",
    "Constant",
    "Difference",
    "Document",
    "Evaluation",
    "Explanation",
    "Fault",
    "Feedback",
    "Fetched",
    "Fetcher",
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
    "Tables",
    "TapePlan",
    "TermroleError",
    "Translated",
    "evaluate",
]

#: The module that defines each name that is imported on first use.
_HOMES = {
    "AlertReport": "features.alerts.rehearsal",
    "Alerts": "features.alerts.api",
    "Amendment": "features.search.documents",
    "Check": "features.thesaurus.check",
    "Difference": "features.thesaurus.editions",
    "Document": "features.search.documents",
    "Evaluation": "reasoner.evaluation",
    "Explanation": "proofs.steps",
    "Feedback": "features.alerts.feedback",
    "Fetched": "features.fetch.results",
    "Fetcher": "features.fetch.api",
    "Hits": "features.search.hits",
    "Library": "library",
    "LoadReport": "features.collection.results",
    "Notice": "store.ledger",
    "Printout": "features.thesaurus.layouts",
    "Profile": "features.search.profiles",
    "Repairs": "features.repair.offers",
    "Status": "features.collection.results",
    "Step": "proofs.steps",
    "Tables": "features.search.tables",
    "TapePlan": "engines.tape.run_book",
    "Translated": "features.search.translations",
    "evaluate": "reasoner.evaluation",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import the engines on first use, so that `termrole --help` does not wait for them."""
        if name not in _HOMES:
            raise AttributeError(f"module 'termrole' has no attribute {name!r}")
        return getattr(import_module(f"termrole.{_HOMES[name]}"), name)
