"""One alert: match, enter the notices in the ledger, then deliver all that is undelivered."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from filelock import FileLock, Timeout

from termrole.features.alerts.bulletins import naming
from termrole.features.alerts.cards import cards
from termrole.features.alerts.delivery import deliver
from termrole.features.alerts.digests import Digest, Item, digests_for, items_for
from termrole.features.alerts.interface import RUN_BULLETIN
from termrole.features.alerts.library_papers import library_papers
from termrole.features.alerts.mail import Server
from termrole.features.alerts.notices import match
from termrole.features.alerts.retractions import retractions
from termrole.logic.syntax import Atom
from termrole.reasoner.engine_choice import Engine
from termrole.reasoner.library_file import LibraryFile
from termrole.store import database, ledger
from termrole.store.ledger import Notice
from termrole.store.record_updates import restate
from termrole_loader.files import write_whole

FEED_ENTRIES = 500
LIBRARY_FOLDER = "_library"  # no recipient's folder starts with an underscore


@dataclass(frozen=True)
class AlertSettings:
    """The library, options, engine and time limit for one alert run."""

    library: LibraryFile
    options: list[Atom]
    engine: Engine
    time_limit: float | None  # for each saved question
    bulletin: int | None = None  # YYYYMM, if the run names its bulletin
    cards: bool = True  # whether the report has the notices as text


@dataclass(frozen=True)
class AlertReport:
    """The notices of an alert run, and whatever could not be run or delivered."""

    notices: tuple[Notice, ...]  # this run's, after any that an earlier run could not deliver
    failures: tuple[str, ...]
    cards: str = field(repr=False)  # the notices as text
    warnings: tuple[str, ...] = ()
    retractions: tuple[Notice, ...] = ()  # word of them, to readers who were sent the papers


def rehearse(settings: AlertSettings) -> AlertReport:
    """What an alert would send, without entering or delivering anything."""
    with settings.library.reading() as reasoner:
        catalog = reasoner.catalog
        found = match(reasoner, settings.options, settings.engine, settings.time_limit)
        run, word = ledger.next_run(catalog), retractions(reasoner.knowledge)
        entries = [
            (earlier, notice)
            for earlier, notice in ledger.undelivered(catalog)
            if (notice.recipient, notice.document) not in word.lapsed
        ]
        entries += ((run, notice) for notice in word.due)
        named = [RUN_BULLETIN(run.id, settings.bulletin)] if settings.bulletin else []
        items = items_for(inquiry := found.inquiry.given(named), entries)
        notices = [*(item.reported for item in items), *found.notices]
        if settings.cards:
            items += items_for(inquiry, [(run, notice) for notice in found.notices])
    return _report(items if settings.cards else (), notices, found.failures, found.warnings)


def run_alert(
    settings: AlertSettings, outbox: Path, sender: str, server: Server | None
) -> AlertReport:
    """Enter the new notices, then deliver all that wait. Failed deliveries wait for next time."""
    with settings.library.reading():
        pass  # an alert does not make a library
    with _alone(settings.library.path):
        failures, warnings = _enter(settings, outbox)
        digests, feeds = _waiting(settings.library)
        notices, done = [], []
        try:
            for digest in digests:
                try:
                    deliver(digest, feeds[digest.recipient], outbox, sender, server)
                except OSError as error:
                    failures.append(
                        f"not delivered to {digest.recipient} (next run retries): {error}"
                    )
                    notices += [item.reported for item in digest.items]
                    continue
                notices += [replace(item.reported, delivered=True) for item in digest.items]
                done.append(digest)
                if server and digest.email:  # a file can be written again unnoticed, but not mail
                    _mark(settings.library, done)
        finally:
            _mark(settings.library, done)
            if server:
                server.close()
    items = [item for digest in digests for item in digest.items]
    return _report(items if settings.cards else (), notices, failures, warnings)


def _report(
    items: Sequence[Item], notices: Sequence[Notice], failures: list[str], warnings: list[str]
) -> AlertReport:
    matches = tuple(notice for notice in notices if notice.kind == ledger.MATCH)
    word = tuple(notice for notice in notices if notice.kind == ledger.RETRACTION)
    return AlertReport(matches, tuple(failures), cards(items), tuple(warnings), word)


def _enter(settings: AlertSettings, outbox: Path) -> tuple[list[str], list[str]]:
    """Match while others can still read, then take the lock only to write the ledger."""
    with settings.library.reading() as reasoner:
        catalog = reasoner.catalog
        run, seen = ledger.next_run(catalog), max(catalog.sources, default=0)
        found = match(reasoner, settings.options, settings.engine, settings.time_limit)
        word = retractions(reasoner.knowledge)
        for ending, text in library_papers(found.inquiry).items():
            write_whole(outbox / LIBRARY_FOLDER / f"{run.name}-{ending}", text)
    with settings.library.writing() as reasoner:
        ledger.withdraw_word(reasoner.catalog, word.lapsed)
        entries = [*word.due, *found.notices]
        ledger.record(reasoner.catalog, run, entries, 0 if found.failures else seen)
        if settings.bulletin:
            restate(reasoner.catalog, [naming(run, settings.bulletin)])
    return found.failures, found.warnings


def _waiting(library: LibraryFile) -> tuple[list[Digest], dict[str, list[Item]]]:
    """The undelivered digests, and the items of their recipients' feeds."""
    with library.reading() as reasoner:
        knowledge = reasoner.knowledge
        digests = digests_for(knowledge, ledger.undelivered(knowledge.catalog))
        recent = ledger.latest(knowledge.catalog, {d.recipient for d in digests}, FEED_ENTRIES)
        feeds: defaultdict[str, list[Item]] = defaultdict(list)
        for item in items_for(knowledge, recent):
            feeds[item.notice.recipient].append(item)
    return digests, feeds


def _mark(library: LibraryFile, done: list[Digest]) -> None:
    """What a reader knows of a retraction is settled here, as a notice may have waited long."""
    if done:
        marked = [
            (item.run.id, item.notice.recipient, item.notice.document)
            for digest in done
            for item in digest.items
            if item.document.retracted and not item.is_retraction
        ]
        with library.writing() as reasoner:
            ledger.mark_delivered(reasoner.catalog, ((d.run.id, d.recipient) for d in done))
            ledger.record_marked(reasoner.catalog, marked)
        done.clear()


@contextmanager
def _alone(library: Path) -> Iterator[None]:
    """The library is let go during delivery, so a second alert must be kept out some other way."""
    lock = FileLock(f"{library.resolve()}.alert-lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        logging.getLogger("termrole").warning("waiting for another alert on %s", library)
        lock.acquire(timeout=database.WAIT_SECONDS)
    try:
        yield
    finally:
        lock.release()
