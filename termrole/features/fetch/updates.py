"""Load what PubMed has added or revised for the profiles, since the last time for each."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import partial

from termrole.errors import InputError
from termrole.features.fetch.eutils import MOST_LISTED
from termrole.features.fetch.profile_searches import ProfileSearches
from termrole.features.fetch.records import check_size, load_records, some
from termrole.features.fetch.replies import Found
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.searches import told
from termrole.features.fetch.transfer import Transfer
from termrole.features.search.interface import PROFILE
from termrole.features.search.profile_runs import active
from termrole.features.search.profiles import all_profiles
from termrole.languages.vendors.online import any_of, joined
from termrole.store import fetches
from termrole.store.catalog import Catalog
from termrole.store.fetches import Kind, Note
from termrole_loader.text.strings import counted

OVERLAP = timedelta(days=2)  # PubMed's dates are of another time zone, and its index lags them
FIRST_SPAN = timedelta(days=7)
EVENTS = ("crdt", "mhda", "lr")  # a record is created, gets its headings, or is revised
LARGE = 100_000  # records; cron cannot be asked, so the line is drawn higher than for a search
RETRACTED = any_of(["retracted publication"], "pt")


def fetch_updates(transfer: Transfer, since: date | None) -> Fetched:
    """A profile that cannot be searched is named, keeps its date, and does not stop the rest."""
    if since and since > date.today():
        raise InputError(f"{since} is in the future")
    undated, starts, awaited = _plan(transfer, since)
    terms = {profile: _since(term, starts[profile]) for profile, term in undated.items()}
    firsts: dict[str, Found] = {}  # by search, as profiles may share one
    for done, (profile, term) in enumerate(list(terms.items())):
        transfer.progress("searching", done / len(starts))
        try:
            firsts[term] = firsts.get(term) or _first(transfer, undated[profile], term)
            transfer.warnings += (f"profile {profile}: {text}" for text in firsts[term].warnings)
        except InputError as error:
            transfer.warnings.append(_left_out(profile, error))
            del terms[profile]
    if not terms:
        raise InputError(*transfer.warnings, "there is no active profile to fetch papers for")
    check_size(transfer, sum(first.count for first in firsts.values()), LARGE)
    listing, earliest = partial(transfer.progress, "listing"), min(starts[p] for p in terms)
    found = {term: transfer.pubmed.every(term, first, listing) for term, first in firsts.items()}
    pmids = {*awaited, *_retracted(transfer, earliest), *(p for f in found.values() for p in f.ids)}

    def notes(absent: Sequence[str]) -> list[Note]:
        today = transfer.pubmed.client.today
        marks = [Note(Kind.PROFILE, p, today, found[term].count) for p, term in terms.items()]
        return [*marks, Note(Kind.AWAITED, " ".join(absent), today)]

    arrival = load_records(transfer, pmids, notes)
    if fresh := [pmid for pmid in arrival.absent if pmid not in awaited]:
        transfer.warnings.append(
            f"PubMed sent no record for {some(fresh)}; the next update asks again"
        )
    summary = f"{counted(len(terms), 'profile')}, since {earliest}: {arrival}"
    return Fetched(summary, len(arrival.pmids), arrival.pmids)


def _plan(
    transfer: Transfer, since: date | None
) -> tuple[dict[str, str], dict[str, date], list[str]]:
    """Each profile's search and its first day, and the PMIDs that the last update went without."""
    terms = {}
    with transfer.library.reading() as reasoner:
        profiles = [profile.id for profile in active(all_profiles(reasoner.knowledge))]
        starts, searches = _starts(reasoner.catalog, profiles, since), ProfileSearches(reasoner)
        for profile in profiles:
            try:
                search = searches.of(profile)
            except InputError as error:
                transfer.warnings.append(_left_out(profile, error))
                continue
            terms[profile] = search.text
            if "few" in search.errs:
                narrowing = (text for text in told(search) if "narrows" in text)
                transfer.warnings += (f"profile {profile} may get too few: {t}" for t in narrowing)
        last = fetches.notes(reasoner.catalog, Kind.AWAITED)[-1:]
    return terms, starts, [pmid for _, note in last for pmid in note.subject.split()]


def _starts(catalog: Catalog, profiles: Iterable[str], since: date | None) -> dict[str, date]:
    """`since` may reach further back than the last time, but never leaves a gap after it."""
    marks = {note.subject: note.day - OVERLAP for _, note in fetches.notes(catalog, Kind.PROFILE)}
    loaded = fetches.days_loaded(catalog, PROFILE)
    return {
        profile: min(marks[profile], since or date.max)
        if profile in marks
        else since or loaded.get(profile, date.today()) - FIRST_SPAN
        for profile in profiles
    }


def _first(transfer: Transfer, undated: str, term: str) -> Found:
    """If PubMed drops all of a profile's terms, only the dates are left, which find everything."""
    first = transfer.pubmed.search(term, MOST_LISTED)
    if first.warnings and first.count and not transfer.pubmed.search(undated).count:
        raise InputError("; ".join(first.warnings))
    return first


def _since(term: str, day: date) -> str:
    first = day.isoformat().replace("-", "/")
    days = joined("OR", (f"{first}:3000/12/31[{event}]" for event in EVENTS))
    return joined("AND", [term, days])


def _retracted(transfer: Transfer, day: date) -> set[str]:
    """The library's papers that were retracted, as no profile may find them any longer."""
    first = transfer.pubmed.search(term := _since(RETRACTED, day), MOST_LISTED)
    pmids = transfer.pubmed.every(term, first, lambda share: None).ids
    return transfer.read(lambda catalog: fetches.held(catalog, pmids), set())


def _left_out(profile: str, error: InputError) -> str:
    return f"nothing was fetched for profile {profile}: {error}"
