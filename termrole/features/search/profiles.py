"""The profiles in a library."""

from dataclasses import dataclass

from termrole.errors import InputError
from termrole.features.search.interface import (
    EMAIL,
    LEVEL_CARD,
    OWNER,
    PAUSED,
    PROFILE,
    PROFILE_ENTRY,
    PROFILE_FAULT,
    SAVED_QUESTION,
    STRAY_RATING,
    SUPERVISOR,
)
from termrole.features.search.warnings import caveats
from termrole.languages.question import Question
from termrole.logic.arithmetic import in_order, row_order
from termrole.logic.limits import DEFAULT_SECONDS
from termrole.logic.statements import Text
from termrole.proofs.explainer import findings, proofs
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.profiles.drafts import Draft, Entry
from termrole_loader.text.strings import fold


@dataclass(frozen=True)
class Profile:
    """A standing interest or saved question: its name, its kind and who gets its notices."""

    id: str
    name: str
    kind: str  # aid, kodak, sidar, groups, weights or question
    recipient: str  # empty for a question that is only saved
    owner: str  # the name on its cards
    address: str
    email: str
    paused: bool
    title: str = ""  # of a Kodak subprofile


def all_profiles(knowledge: Knowledge) -> list[Profile]:
    """Every profile in the library, in order of id."""
    profiles, paused, owners, emails = knowledge.relations(PROFILE, PAUSED, OWNER, EMAIL).values()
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
            details.get((profile, "title"), ""),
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
    """The one profile with this id, name or recipient. None, or several, is an error."""
    if len(named := profiles_named(knowledge, wanted)) > 1:
        raise InputError(f'"{wanted}" could be any of {", ".join(p.id for p in named)}')
    return named[0]


def saved_questions(knowledge: Knowledge) -> dict[str, Question]:
    """The question of each profile that is one, by the profile's id."""
    return {
        str(profile): Question(Text(f"profile {profile}", str(text)), str(syntax))
        for profile, syntax, text in sorted(knowledge.rows(SAVED_QUESTION))
    }


def draft_of(knowledge: Knowledge, profile: Profile) -> Draft:
    """A loaded profile, in the form that can be edited and written out again."""
    found = knowledge.keyed([PROFILE_ENTRY, LEVEL_CARD, SUPERVISOR, SAVED_QUESTION], [profile.id])
    entries, levels, supervisors, questions = (
        [row[1:] for row in in_order(rows)] for rows in found.values()
    )
    syntax, query = map(str, questions[0] if questions else ("", ""))
    return Draft(
        id=profile.id,
        kind=profile.kind,
        recipient=profile.recipient,
        name=profile.name,
        owner=profile.owner,
        address=profile.address,
        entries=tuple(
            Entry(part, str(label), role, int(str(w))) for part, label, role, w in entries
        ),
        level=int(str(levels[0][0])) if levels else None,
        supervisors=tuple(str(name) for (name,) in supervisors),
        query=query,
        syntax=syntax,
        title=profile.title,
    )


def profile_warnings(reasoner: Reasoner, edit: Knowledge | None = None) -> list[str]:
    """The faults that rules find in profiles and ratings. A bad saved question is an error.

    The profiles of an `edit` stand in for the loaded ones that have the same ids.
    """
    knowledge = reasoner.knowledge
    faults, questions = findings(knowledge, PROFILE_FAULT), saved_questions(knowledge)
    if edit:
        ids = {row[0] for row in edit.rows(PROFILE)}
        faults = [(row, step) for row, step in faults if row[0] not in ids]
        faults += proofs(edit, PROFILE_FAULT, edit.rows_of(PROFILE_FAULT, *ids))
        questions = {p: own for p, own in questions.items() if p not in ids} | saved_questions(edit)
    warnings = [
        f"{step.source + ': ' if step.source else ''}profile {profile}: {step.sentence}"
        for (profile, _, _), step in sorted(faults, key=lambda fault: row_order(fault[0]))
    ]
    for _, question in sorted(questions.items()):
        warnings += caveats(question, reasoner.within(DEFAULT_SECONDS).ask(question), False).doubts
    strays = sorted(knowledge.rows(STRAY_RATING))
    return warnings + [f"{who} has rated {what}, but was never sent it" for who, what in strays]
