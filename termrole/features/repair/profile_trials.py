"""Run edited profiles through the rules, without loading them."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from termrole.features.repair.profile_edits import Change, edited
from termrole.features.search.interface import ASKED_ABOUT, OPTION, SELECTED
from termrole.features.search.profile_runs import run_options, selection
from termrole.features.search.unloaded_profiles import as_if_loaded, assuming_profiles
from termrole.reasoner.dispatch import answer
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.formats import profile_records
from termrole_loader.profiles.drafts import Draft
from termrole_loader.values import Constant, Value

TRIAL = OPTION(Constant("trial"))
ChangeSet = tuple[Change, ...]


class Trials:
    """Edited versions of one profile. Any number of them are judged in one run."""

    def __init__(self, reasoner: Reasoner, draft: Draft) -> None:
        self._reasoner, self._draft = reasoner, draft

    def selected(
        self, sets: Iterable[ChangeSet], among: Collection[str] | None
    ) -> dict[ChangeSet, frozenset[str]]:
        """What the profile selects after each set of changes, among some documents or of all."""
        # No loaded id has a tab.
        ids = {own: f"\t{number}" for number, own in enumerate(dict.fromkeys(sets))}
        facts = (fact for own, name in ids.items() for fact in edited(self._draft, own).facts(name))
        settings = (ASKED_ABOUT(each) for each in among) if among else run_options("logic", True)
        inquiry = assuming_profiles(self._reasoner.knowledge, facts).given([TRIAL, *settings])
        found: defaultdict[Value, set[str]] = defaultdict(set)
        for profile, document in answer(inquiry, goals=[SELECTED]).relations[SELECTED]:
            found[profile].add(str(document))
        return {own: frozenset(found[name]) for own, name in ids.items()}

    def run_file(self, text: str) -> set[str]:
        """What the profile would select if this file were loaded."""
        edit = as_if_loaded(self._reasoner.knowledge, profile_records(text)[0])
        return set(selection(self._reasoner, edit, self._draft.id, "logic").ids)
