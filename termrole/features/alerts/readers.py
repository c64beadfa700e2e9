"""Readers: their notices and ratings, and who knows what."""

from collections import defaultdict

from termrole.errors import InputError
from termrole.features.alerts.digests import Item, items_for
from termrole.features.alerts.interface import KNOWS, RATED, RATING, SENT
from termrole.features.search.documents import present_ids
from termrole.features.search.profiles import all_profiles
from termrole.reasoner.knowledge import Knowledge
from termrole.store import ledger
from termrole_loader.text.strings import fold


def notices(
    knowledge: Knowledge, recipient: str, most: int
) -> tuple[list[Item], dict[str, object]]:
    """The latest notices, newest first, and the rating of each document that has one."""
    items = items_for(knowledge, ledger.latest(knowledge.catalog, [recipient], most))
    ratings = knowledge.rows_of(RATED, recipient)
    return items, {str(document): rating for _, document, rating in ratings}


def ids_to_rate(knowledge: Knowledge, recipient: str, given: str, must_be_sent: bool) -> list[str]:
    """Each id under which a recipient was sent a document or has rated it, or else the one given.

    A rating that is recorded under these stays with its notice if a merge is taken back.
    """
    found = knowledge.keyed([SENT, RATING], [recipient])
    sent, rated = ({str(row[1]) for row in rows} for rows in found.values())
    if not sent and all(profile.recipient != recipient for profile in all_profiles(knowledge)):
        raise InputError(f'there is no recipient "{recipient}"')
    present = present_ids(knowledge, {given, *sent, *rated})
    own = {name for name in sent | rated if present[name] == present[given]}
    if must_be_sent and own.isdisjoint(sent):
        raise InputError(f"{recipient} was never sent {given}; if they wanted it, rate it relevant")
    return sorted(own) or [given]


def who_knows_what(knowledge: Knowledge) -> dict[str, list[str]]:
    """Each term of interest, with the people who have it in a profile."""
    profiles = {profile.id: profile for profile in all_profiles(knowledge)}
    people: defaultdict[str, set[str]] = defaultdict(set)
    for term, recipient, profile in knowledge.rows(KNOWS):
        owner = profiles[str(profile)].owner
        people[str(term)].add(f"{owner} ({recipient})" if owner else str(recipient))
    return {term: sorted(people[term]) for term in sorted(people, key=fold)}
