"""Readers: their notices and ratings, and their profiles as text to edit."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from termrole.errors import InputError
from termrole.features.alerts.api import Alerts
from termrole.features.alerts.digests import Item, items_for
from termrole.features.collection.loads import Choices, load
from termrole.features.repair.profiles import profile_problem
from termrole.features.search.hits import Hits
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Predicate
from termrole.reasoner.inquiry import opened
from termrole.store import database, ledger
from termrole.store.catalog import Catalog
from termrole_loader.formats import FORMATS, format_of
from termrole_loader.profiles import parts
from termrole_loader.text.source import Source

RATING = Predicate("rating", 3)


def notices(library: Path, recipient: str, most: int) -> tuple[list[Item], dict[str, object]]:
    """The latest notices, newest first, and the rating of each document that has one."""
    with opened(library) as inquiry:
        knowledge = inquiry.knowledge
        items = items_for(knowledge, ledger.latest(knowledge.catalog, [recipient], most))
        ratings = knowledge.keyed([RATING], [recipient])[RATING]
    return items, {str(document): rating for _, document, rating in ratings}


def profile_text(library: Path, profile: str, seconds: float) -> str:
    """A file that would replace the profile with itself."""
    with database.reading(library) as connection:
        return profile_problem(Catalog(connection), profile, (), Deadline(seconds)).text


def require_profile(profile: str, text: str) -> None:
    """An edit must be a sound file of profiles that has this one and no other."""
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "profile").write_text(text, encoding="utf-8")
        try:
            form = format_of(source := Source(file), None)
            records = list(FORMATS[form].read(source)) if form in parts.FORMATS else []
            faults = source.faults
        except InputError as error:
            records, faults = [], [fault for fault in error.faults if fault.line]
    if faults:
        raise InputError(*(replace(fault, file="question") for fault in faults))
    found = {row[0] for record in records for name, _, row in record.facts if name == "profile"}
    if found != {profile}:
        advice = "for another name or reader, save a new alert and remove this one"
        raise InputError(f"this must stay the profile {profile}, and nothing else; {advice}")


def preview(library: Path, profile: str, text: str, seconds: float) -> Hits:
    """What the profile would find if the text were loaded."""
    require_profile(profile, text)
    with database.copied(library) as copy:
        (file := copy.with_name("profile")).write_text(text, encoding="utf-8")
        warnings = load(copy, [file], Choices()).warnings
        hits = Alerts(copy).search(profile, time_limit=seconds)
    return replace(hits, warnings=tuple(each.replace(str(file), "question") for each in warnings))


def recipients(library: Path) -> list[str]:
    """Those who have notices. A supervisor may have some, and no profile."""
    with database.reading(library) as connection:
        return ledger.recipients(Catalog(connection))
