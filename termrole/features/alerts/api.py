"""The part of the public API that deals with profiles, alerts and feedback: `Library.alerts`."""

import os
from collections.abc import Iterable
from email.utils import getaddresses
from pathlib import Path

from termrole.errors import InputError
from termrole.features.alerts.feedback import Feedback, feedback
from termrole.features.alerts.kodak_check import differences
from termrole.features.alerts.notices import explain_profile, run_options, with_answers
from termrole.features.alerts.runs import AlertReport
from termrole.features.search.documents import require_document
from termrole.features.search.hits import Hits, hits_of
from termrole.features.search.profiles import (
    Profile,
    all_profiles,
    find_profile,
    load_warnings,
    who_knows_what,
)
from termrole.logic.limits import DEFAULT_SECONDS
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate, term_text
from termrole.proofs.steps import Explanation
from termrole.reasoner.engine_choice import engine_on
from termrole.reasoner.inquiry import opened
from termrole.store import database, ledger
from termrole.store.catalog import Catalog
from termrole.store.changes import changing
from termrole_loader.profiles import parts, ratings
from termrole_loader.records import Record


class Alerts:
    """A profile is named by its id, or by its name or recipient if no other has the same."""

    def __init__(self, library: Path) -> None:
        self._library = library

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
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> AlertReport:
        """Match new and changed documents, and deliver what is new to each reader."""
        from termrole.features.alerts.mail import Server
        from termrole.features.alerts.runs import AlertSettings, rehearse, run_alert

        settings = AlertSettings(
            self._library,
            run_options(kodak, everything),
            engine_on(engine, machine, master),
            time_limit,
        )
        if dry_run:
            return rehearse(settings)
        smtp = smtp or os.environ.get("TERMROLE_SMTP")
        sender = sender or os.environ.get("TERMROLE_MAIL_FROM") or "termrole@localhost"
        parsed = getaddresses([sender]) if sender.isprintable() else []
        if len(parsed) != 1 or not parts.ADDRESS.fullmatch(parsed[0][1]):
            raise InputError(f'the sender is a mail address, found "{sender}"')
        folder = Path(outbox) if outbox else self._library.parent / "outbox"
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
        found, chosen = self._find(profile), engine_on(engine, machine, master)
        question = Text(
            "profile", f"hit(D) :- scored({term_text(found.id)}, D, _, _).", builtin=True
        )
        with opened(self._library, question, time_limit) as inquiry:
            inquiry = with_answers(inquiry, found, chosen).given(run_options(kodak, True))
            return hits_of(inquiry, chosen, [])

    def why(
        self,
        document: str,
        profile: str,
        *,
        kodak: str = "logic",
        full: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> Explanation:
        """Why a document goes out under a profile, or went, or does not."""
        with opened(self._library, None, time_limit) as inquiry:
            require_document(inquiry.knowledge, document)
            tree = explain_profile(
                inquiry, find_profile(inquiry.knowledge, profile), document, kodak, full
            )
        return Explanation(document, bool(tree.holds), tree)

    def profiles(self) -> list[Profile]:
        with opened(self._library) as inquiry:
            return all_profiles(inquiry.knowledge)

    def pause(self, profile: str) -> None:
        self._restate(parts.pause(self._find(profile).id, True))

    def resume(self, profile: str) -> None:
        self._restate(parts.pause(self._find(profile).id, False))

    def remove(self, profile: str) -> None:
        """Its notices stay in the ledger, unless they are yet to be delivered."""
        found = self._find(profile).id
        self._restate(parts.removal(found, 0), parts.pause(found, False), removed=found)

    def check(self) -> list[str]:
        """The faults of every profile, and where Kodak's logic and arithmetic would differ."""
        with opened(self._library) as inquiry:
            return [
                *load_warnings(inquiry.knowledge.catalog),
                *map(str, differences(inquiry.knowledge)),
            ]

    def who_knows_what(self) -> dict[str, list[str]]:
        with opened(self._library) as inquiry:
            return who_knows_what(inquiry.knowledge)

    def rate(
        self,
        recipient: str,
        document: str,
        rating: int | str,
        *,
        terms: Iterable[str] = (),
        comment: str = "",
    ) -> None:
        """Record a reader's rating of a notice or, with "relevant", a document that they wanted."""
        record = ratings.rated(recipient, document, str(rating), terms, comment)
        with opened(self._library) as inquiry:
            sent = inquiry.knowledge.keyed([Predicate("sent", 4)], [recipient])[
                Predicate("sent", 4)
            ]
            known = bool(sent) or any(
                p.recipient == recipient for p in all_profiles(inquiry.knowledge)
            )
        if not known:
            raise InputError(f'there is no recipient "{recipient}"')
        if record.facts[0][0] == "rating" and document not in {row[1] for row in sent}:
            raise InputError(
                f"{recipient} was never sent {document}; if they wanted it, rate it relevant"
            )
        self._restate(record)

    def feedback(self) -> Feedback:
        with opened(self._library) as inquiry:
            return feedback(inquiry.knowledge)

    def _find(self, profile: str) -> Profile:
        with opened(self._library) as inquiry:
            return find_profile(inquiry.knowledge, profile)

    def _restate(self, *records: Record, removed: str = "") -> None:
        from termrole.store.record_updates import restate

        with database.writing(self._library) as connection:
            catalog = Catalog(connection)
            if removed:
                catalog.outdate(parts.FORMATS)
                ledger.withdraw(catalog, removed)
            with changing(catalog) as changed:
                changed |= restate(catalog, records)
