"""The part of the public API that deals with profiles, alerts and feedback: `Library.alerts`."""

import os
from collections.abc import Iterable
from pathlib import Path

from termrole.errors import InputError
from termrole.features.alerts.bulletins import month_named
from termrole.features.alerts.feedback import Feedback, feedback
from termrole.features.alerts.kodak_check import differences
from termrole.features.alerts.notices import explain_profile
from termrole.features.alerts.readers import ids_to_rate, who_knows_what
from termrole.features.alerts.rehearsal import AlertReport, AlertSettings, rehearse
from termrole.features.search.hits import Hits
from termrole.features.search.profile_runs import profile_caveats, run_options, search_profile
from termrole.features.search.profiles import Profile, all_profiles, find_profile, profile_warnings
from termrole.features.search.reasons import about_document
from termrole.logic.limits import DEFAULT_SECONDS
from termrole.proofs.quotes import with_quotes
from termrole.proofs.steps import Explanation
from termrole.reasoner.engine_choice import engine_on
from termrole.reasoner.library_file import LibraryFile
from termrole.store import ledger
from termrole_loader.profiles import parts, ratings
from termrole_loader.records import Record


class Alerts:
    """A profile is named by its id, or by its name or recipient if no other has the same."""

    def __init__(self, library: Path | LibraryFile) -> None:
        self._library = library if isinstance(library, LibraryFile) else LibraryFile(library)

    def run(
        self,
        *,
        dry_run: bool = False,
        everything: bool = False,
        kodak: str = "logic",
        engine: str = "auto",
        machine: str | None = None,
        master: str | None = None,
        outbox: str | os.PathLike[str] | None = None,
        smtp: str | None = None,
        sender: str | None = None,
        bulletin: str | None = None,
        cards: bool = True,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> AlertReport:
        """Match new and changed documents, and deliver what is new to each reader.

        `bulletin` is the year and month to print on Kodak's notices, such as "1968-03". Without
        `cards`, the report's are left empty, which saves most of the time of a large dry run.
        """
        settings = AlertSettings(
            self._library,
            run_options(kodak, everything),
            engine_on(engine, machine, master),
            time_limit,
            None if bulletin is None else month_named(bulletin),
            cards,
        )
        if dry_run:
            return rehearse(settings)
        from email.utils import getaddresses

        from termrole.features.alerts.mail import Server
        from termrole.features.alerts.runs import run_alert

        smtp = smtp or os.environ.get("TERMROLE_SMTP")
        sender = sender or os.environ.get("TERMROLE_MAIL_FROM") or "termrole@localhost"
        parsed = getaddresses([sender]) if sender.isprintable() else []
        if len(parsed) != 1 or not parts.ADDRESS.fullmatch(parsed[0][1]):
            raise InputError(f'the sender is a mail address, found "{sender}"')
        folder = Path(outbox) if outbox else self._library.path.parent / "outbox"
        return run_alert(settings, folder, sender, Server(smtp) if smtp else None)

    def search(
        self,
        profile: str,
        *,
        kodak: str = "logic",
        engine: str = "auto",
        machine: str | None = None,
        master: str | None = None,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> Hits:
        """Run a profile over the whole library, as a retrospective search."""
        chosen = engine_on(engine, machine, master)
        with self._library.reading(time_limit) as reasoner:
            return search_profile(
                reasoner, find_profile(reasoner.knowledge, profile), kodak, chosen
            )

    def why(
        self,
        document: str | int,
        profile: str,
        *,
        kodak: str = "logic",
        full: bool = False,
        quote: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> Explanation:
        """Why a document goes out under a profile, or went, or does not."""
        with self._library.reading(time_limit) as reasoner:
            found = find_profile(reasoner.knowledge, profile)

            def explained(own: str) -> Explanation:
                tree = explain_profile(reasoner, found, own, kodak, full)
                warnings = tuple(profile_caveats(reasoner, found).warnings)
                return Explanation(own, bool(tree.holds), tree, warnings)

            explanation = about_document(reasoner.knowledge, str(document), explained)
            return with_quotes(explanation, reasoner.catalog) if quote else explanation

    def profiles(self) -> list[Profile]:
        with self._library.reading() as reasoner:
            return all_profiles(reasoner.knowledge)

    def pause(self, profile: str) -> None:
        """Stop making notices for a profile until it is resumed."""
        self._restate(parts.pause(self._find(profile).id, True))

    def resume(self, profile: str) -> None:
        """Make notices for a paused profile again."""
        self._restate(parts.pause(self._find(profile).id, False))

    def remove(self, profile: str) -> None:
        """Its notices stay in the ledger, unless they are yet to be delivered."""
        found = self._find(profile).id
        self._restate(parts.removal(found, 0), parts.pause(found, False), removed=found)

    def check(self) -> list[str]:
        """The faults of every profile, and where Kodak's logic and arithmetic would differ."""
        with self._library.reading() as reasoner:
            return [*profile_warnings(reasoner), *differences(reasoner.knowledge)]

    def who_knows_what(self) -> dict[str, list[str]]:
        """Each term of interest, with the people who have it in a profile."""
        with self._library.reading() as reasoner:
            return who_knows_what(reasoner.knowledge)

    def rate(
        self,
        recipient: str,
        document: str | int,
        rating: int | str,
        *,
        terms: Iterable[str] = (),
        comment: str = "",
    ) -> None:
        """Record a reader's rating of a notice or, with "relevant", a document that they wanted."""
        terms = tuple(terms)

        def record(name: str) -> Record:
            return ratings.rated(recipient, name, str(rating), terms, comment)

        is_rating = record(str(document)).facts[0][0] == "rating"
        with self._library.reading() as reasoner:
            ids = ids_to_rate(reasoner.knowledge, recipient, str(document), is_rating)
        self._restate(*map(record, ids))

    def feedback(self) -> Feedback:
        """What the readers' ratings say of each profile's precision, recall and terms."""
        with self._library.reading() as reasoner:
            return feedback(reasoner.knowledge)

    def _find(self, profile: str) -> Profile:
        with self._library.reading() as reasoner:
            return find_profile(reasoner.knowledge, profile)

    def _restate(self, *records: Record, removed: str = "") -> None:
        from termrole.store.changes import changing
        from termrole.store.record_updates import restate

        with self._library.writing() as reasoner:
            catalog = reasoner.catalog
            if removed:
                catalog.outdate(parts.FORMATS)
                ledger.withdraw(catalog, removed)
            with changing(catalog) as changed:
                changed |= restate(catalog, records)
