"""A loaded profile as a circuit, with edits to a file that would replace it."""

from collections.abc import Collection

from termrole.features.repair import profile_cards, profile_toml
from termrole.features.repair.dispatch import problem_of
from termrole.features.repair.problem import Problem
from termrole.features.repair.profile_draft import Draft
from termrole.features.search.profiles import find_profile, saved_questions
from termrole.languages import STRATEGIES
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.reasoner.inquiry import inquire
from termrole.store.catalog import Catalog
from termrole_loader.cards import sidar
from termrole_loader.profiles import aid, kodak, toml_profiles

KINDS = {
    "groups": (profile_toml.groups, toml_profiles.read),
    "weights": (profile_toml.weights, toml_profiles.read),
    "aid": (profile_cards.aid, aid.read),
    "kodak": (profile_cards.kodak, kodak.read),
    "sidar": (profile_cards.sidar, sidar.read),
}


def profile_problem(
    catalog: Catalog, name: str, missed: Collection[str], deadline: Deadline
) -> Problem:
    inquiry = inquire(catalog, None, deadline)
    profile = find_profile(inquiry.knowledge, name)
    if profile.kind in KINDS:
        build, read = KINDS[profile.kind]
        return build(Draft(inquiry, profile, missed, read))
    syntax, content = saved_questions(inquiry.knowledge)[profile.id]
    question = problem_of(catalog, Text(f"profile {profile.id}", content), syntax, missed, deadline)
    syntax = syntax if syntax in STRATEGIES else "logic"  # as problem_of has rewritten it
    if not profile.recipient:
        return question
    return profile_toml.saved(Draft(inquiry, profile, missed, toml_profiles.read), question, syntax)
