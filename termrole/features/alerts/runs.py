"""One alert: match, enter the notices in the ledger, then deliver all that is undelivered."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from termrole.features.alerts.bulletins import naming
from termrole.features.alerts.delivery import deliver
from termrole.features.alerts.digests import Digest, Item, digests_for, items_for
from termrole.features.alerts.library_papers import library_papers
from termrole.features.alerts.mail import Server
from termrole.features.alerts.notices import match
from termrole.features.alerts.rehearsal import AlertReport, AlertSettings, report_of
from termrole.features.alerts.retractions import retractions
from termrole.reasoner.library_file import LibraryFile
from termrole.store import database, ledger
from termrole.store.record_updates import restate
from termrole_loader.files import write_whole

FEED_ENTRIES = 500
LIBRARY_FOLDER = "_library"  # no recipient's folder starts with an underscore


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
    return report_of(items if settings.cards else (), notices, failures, warnings)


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
