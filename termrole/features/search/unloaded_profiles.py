"""Run a profile that has not been loaded: a preview of an edit, or a repair's trial."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from termrole.errors import Fault, InputError
from termrole.features.search.hits import Hits
from termrole.features.search.interface import LOOK_UP_CARD, PROFILE, SHORT_CARD
from termrole.features.search.profile_runs import selection
from termrole.features.search.profiles import profile_warnings
from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.labels import repunctuated
from termrole.reasoner.reasoner import Reasoner
from termrole.store.interface import FOLDED_TEXT, RESPELT
from termrole_loader.formats import profile_records
from termrole_loader.profiles import parts
from termrole_loader.records import Record
from termrole_loader.schema import FOLDED, OF_PROFILES, STATED
from termrole_loader.text.strings import fold, respellings
from termrole_loader.values import Row

BESIDE_A_PROFILE = {"email", "circulated", LOOK_UP_CARD.name}  # what else an edit may state


def read_edit(profile: str, text: str) -> tuple[list[Record], list[Fault]]:
    """The records and warnings of a sound file of profiles that has this one and nothing else."""
    records, warnings = profile_records(text)
    group = parts.part(profile, "", 0).key
    stated = {name for record in records for name, _, _ in record.facts}
    others = ({fact[0] for fact in r.facts} for r in records if not r.key.startswith(group))
    if PROFILE.name not in stated or any(not own or own - BESIDE_A_PROFILE for own in others):
        advice = "for another name or reader, save a new alert and remove this one"
        raise InputError(f"this must stay the profile {profile}, and nothing else; {advice}")
    return records, warnings


def preview(reasoner: Reasoner, profile: str, text: str) -> Hits:
    """What a profile would select if this text of it were loaded, with that load's warnings."""
    records, warnings = read_edit(profile, text)
    edit = as_if_loaded(reasoner.knowledge, records)
    said = (*map(str, warnings), *profile_warnings(reasoner, edit))
    return replace(selection(reasoner, edit, profile, "logic"), warnings=said)


def as_if_loaded(inquiry: Inquiry, records: Sequence[Record]) -> Inquiry:
    """With a text's records as the only profiles. Proofs cite the text's lines."""
    stated = [fact for record in records for fact in record.facts]
    facts = [(name, row) for name, _, row in stated]
    numbers = {row[1] for name, row in facts if name == SHORT_CARD.name}
    numbers -= {row[0] for name, row in facts if name == LOOK_UP_CARD.name}
    if numbers:
        facts += ((LOOK_UP_CARD.name, row) for row in inquiry.rows_of(LOOK_UP_CARD, *numbers))
    lines = {Atom(name, row): f"question:{line}" for name, line, row in reversed(stated)}
    return replace(assuming_profiles(inquiry, facts), cited=lines)


def assuming_profiles(inquiry: Inquiry, facts: Iterable[tuple[str, Row]]) -> Inquiry:
    """These facts take the place of every loaded profile, and of AID's look-up table."""
    relations = {Predicate(name, len(STATED[name])): set[Row]() for name in OF_PROFILES}
    labels = set()
    for name, row in facts:
        if (predicate := Predicate(name, len(row))) in relations:
            relations[predicate].add(row)
            labels |= {row[position] for position in FOLDED.get(name, ())}
    if spelt := [label for label in labels if isinstance(label, str)]:
        relations[FOLDED_TEXT] = {(label, fold(label)) for label in spelt}
    relations[RESPELT] = {row for label in spelt for row in respellings(fold(label))}
    relations[RESPELT].update(repunctuated(inquiry, set(map(fold, spelt))))
    return inquiry.assuming(relations).focused_on(*relations.keys() - {FOLDED_TEXT})
