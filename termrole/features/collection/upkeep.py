"""Say what a library holds, and take things out of it."""

from termrole.errors import InputError
from termrole.features.collection.interface import INVALID, TERM
from termrole.features.collection.results import Status
from termrole.features.search.interface import PROFILE
from termrole.features.search.profiles import profile_warnings
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.own_predicates import require_keepable
from termrole.reasoner.reasoner import Reasoner
from termrole.store import fetches, history
from termrole.store.changes import changing
from termrole.store.earlier_readers import read_by_earlier_readers
from termrole.store.interface import DOCUMENT


def status(knowledge: Knowledge) -> Status:
    """The library's totals and files."""
    return Status(
        documents=knowledge.count(DOCUMENT),
        terms=knowledge.count(TERM),
        profiles=knowledge.count(PROFILE),
        invalid_terms=tuple(sorted(str(term) for (term,) in knowledge.rows(INVALID))),
        rule_files=tuple(text.name for text in knowledge.catalog.rule_files()),
        files=tuple(knowledge.catalog.sources.values()),
        load_again=read_by_earlier_readers(knowledge.catalog),
        searches=fetches.searches(knowledge.catalog),
    )


def undo(reasoner: Reasoner) -> list[str]:
    """Take back the latest load, and return the names of its files."""
    with changing(reasoner.catalog) as changed:
        files, predicates = history.take_back(reasoner.catalog)
        changed |= predicates
    require_keepable(reasoner.catalog.rule_files())
    return files


def remove_rules(reasoner: Reasoner, name: str) -> None:
    """Take a rule file out, unless another one or a saved question needs it."""
    catalog = reasoner.catalog
    if name not in (names := [text.name for text in catalog.rule_files()]):
        raise InputError(f'there is no rule file "{name}"; loaded: {", ".join(names) or "none"}')
    catalog.set_rule_file(name, None)
    require_keepable(catalog.rule_files())
    profile_warnings(reasoner)
