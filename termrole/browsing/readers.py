"""Readers: their notices and ratings, and their profiles as text to edit."""

from dataclasses import replace
from pathlib import Path

from termrole.alerting import Alerts
from termrole.alerts.digests import Item, items_for
from termrole.errors import InputError
from termrole.limits import Deadline
from termrole.loading import Choices, load
from termrole.logic.syntax import Predicate
from termrole.query.inquiry import opened
from termrole.repair.profiles import profile_problem
from termrole.results import Hits
from termrole.store import database, ledger
from termrole.store.catalog import Catalog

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


def preview(library: Path, profile: str, text: str, seconds: float) -> Hits:
    """What the profile, or a new one that the text names, would find if the text were loaded."""
    with database.copied(library) as copy:
        alerts = Alerts(copy)
        old = {each.id for each in alerts.profiles()}
        (file := copy.with_name("profile")).write_text(text, encoding="utf-8")
        try:
            warnings = load(copy, [file], Choices()).warnings
        except InputError as error:
            faults = (
                replace(f, file="question") if f.file == str(file) else f for f in error.faults
            )
            raise InputError(
                *(fault for fault in faults if "--skip-bad" not in fault.message)
            ) from None
        new = [each.id for each in alerts.profiles() if each.id not in old]
        hits = alerts.search([*new, profile][0], time_limit=seconds)
    return replace(hits, warnings=tuple(each.replace(str(file), "question") for each in warnings))
