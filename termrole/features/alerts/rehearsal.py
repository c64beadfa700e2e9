"""An alert's settings and report, and a dry run, which needs nothing that writes or delivers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from termrole.features.alerts.cards import cards
from termrole.features.alerts.digests import Item, items_for
from termrole.features.alerts.interface import RUN_BULLETIN
from termrole.features.alerts.notices import match
from termrole.features.alerts.retractions import retractions
from termrole.logic.syntax import Atom
from termrole.reasoner.engine_choice import Engine
from termrole.reasoner.library_file import LibraryFile
from termrole.store import ledger
from termrole.store.ledger import Notice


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
    return report_of(items if settings.cards else (), notices, found.failures, found.warnings)


def report_of(
    items: Sequence[Item], notices: Sequence[Notice], failures: list[str], warnings: list[str]
) -> AlertReport:
    """The report of some notices, with the cards of the items."""
    matches = tuple(notice for notice in notices if notice.kind == ledger.MATCH)
    word = tuple(notice for notice in notices if notice.kind == ledger.RETRACTION)
    return AlertReport(matches, tuple(failures), cards(items), tuple(warnings), word)
