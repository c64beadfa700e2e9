"""The profiles in a library."""

from collections import defaultdict
from dataclasses import dataclass

from termrole.errors import InputError
from termrole.languages import translate
from termrole.logic.limits import DEFAULT_SECONDS, Deadline
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.proofs.explainer import findings
from termrole.reasoner.inquiry import Inquiry, inquire
from termrole.reasoner.knowledge import Knowledge
from termrole.store.catalog import Catalog
from termrole_loader.text.strings import fold

PARTS = [Predicate(*p) for p in (("profile", 4), ("paused", 1), ("owner", 3), ("email", 2))]


@dataclass(frozen=True)
class Profile:
    id: str
    name: str
    kind: str  # aid, kodak, sidar, groups, weights or question
    recipient: str  # empty for a question that is only saved
    owner: str  # the name on its cards
    address: str
    email: str
    paused: bool


def all_profiles(knowledge: Knowledge) -> list[Profile]:
    profiles, paused, owners, emails = knowledge.relations(*PARTS).values()
    details = {(profile, str(field)): str(text) for profile, field, text in owners}
    email, stopped = {recipient: str(address) for recipient, address in emails}, set(paused)
    return [
        Profile(
            str(profile),
            str(name),
            str(kind),
            str(recipient),
            details.get((profile, "name"), ""),
            details.get((profile, "address"), ""),
            email.get(recipient, ""),
            (profile,) in stopped,
        )
        for profile, recipient, name, kind in sorted(profiles, key=lambda row: str(row[0]))
    ]


def profiles_named(knowledge: Knowledge, wanted: str) -> list[Profile]:
    """By id; or else by name, or by recipient."""
    profiles = all_profiles(knowledge)
    for field in ("id", "name", "recipient"):
        if named := [p for p in profiles if fold(getattr(p, field)) == fold(wanted)]:
            return [p for p in named if getattr(p, field) == wanted] or named
    raise InputError(f'there is no profile "{wanted}"; `termrole profile list` shows them')


def find_profile(knowledge: Knowledge, wanted: str) -> Profile:
    if len(named := profiles_named(knowledge, wanted)) > 1:
        raise InputError(f'"{wanted}" could be any of {", ".join(p.id for p in named)}')
    return named[0]


def saved_questions(knowledge: Knowledge) -> dict[str, tuple[str, str]]:
    """The syntax and text of each profile that is a question."""
    return {
        str(p): (str(syntax), str(text)) for p, syntax, text in knowledge.rows("saved_question", 3)
    }


def saved_inquiry(
    catalog: Catalog, profile: str, syntax: str, text: str, deadline: Deadline
) -> Inquiry:
    return inquire(catalog, translate(Text(f"profile {profile}", text), syntax), deadline)


def load_warnings(catalog: Catalog) -> list[str]:
    """The faults that rules find in profiles and ratings. A bad saved question is an error."""
    knowledge = inquire(catalog, None, Deadline()).knowledge
    warnings = [
        f"{step.source + ': ' if step.source else ''}profile {profile}: {step.sentence}"
        for (profile, _, _), step in findings(knowledge, "profile_fault", 3)
    ]
    for profile, saved in sorted(saved_questions(knowledge).items()):
        warnings += saved_inquiry(catalog, profile, *saved, Deadline(DEFAULT_SECONDS)).warnings(
            False
        )
    strays = sorted(knowledge.rows("stray_rating", 2))
    return warnings + [f"{who} has rated {what}, but was never sent it" for who, what in strays]


def who_knows_what(knowledge: Knowledge) -> dict[str, list[str]]:
    """Each term of interest, with the people who have it in a profile."""
    profiles = {profile.id: profile for profile in all_profiles(knowledge)}
    people: defaultdict[str, set[str]] = defaultdict(set)
    for term, recipient, profile in knowledge.rows("knows", 3):
        owner = profiles[str(profile)].owner
        people[str(term)].add(f"{owner} ({recipient})" if owner else str(recipient))
    return {term: sorted(people[term]) for term in sorted(people, key=fold)}
