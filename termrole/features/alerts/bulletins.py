"""The month of the abstract bulletin to which a Kodak notice refers its reader."""

import re
from collections.abc import Collection

from termrole.errors import InputError
from termrole.features.alerts.interface import BULLETIN_MONTH, RUN_BULLETIN
from termrole.reasoner.knowledge import Knowledge
from termrole.store.ledger import AlertRun
from termrole_loader.records import Record


def month_named(text: str) -> int:
    """A year and month such as 1968-03, as the number 196803."""
    if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", text):
        raise InputError(f'a bulletin is a year and month, such as 1968-03; found "{text}"')
    return int(text.replace("-", ""))


def naming(run: AlertRun, month: int) -> Record:
    """It is stored, so that a notice which a later run delivers still has its own bulletin."""
    record = Record(f"bulletin of run {run.id}", 0)
    record.state("run_bulletin", run.id, month)
    return record


class Bulletins:
    """The months that runs have named, and those of some documents."""

    def __init__(self, knowledge: Knowledge, documents: Collection[str]) -> None:
        self._named = {row[0]: row[1] for row in knowledge.rows(RUN_BULLETIN)}
        rows = knowledge.rows_of(BULLETIN_MONTH, *documents) if documents else []
        self._own = {row[0]: row[1] for row in sorted(rows, reverse=True)}

    def month(self, run: AlertRun, document: str) -> str:
        """Such as 1968-03. A document that has left the library has the month of the run."""
        digits = str(self._named.get(run.id) or self._own.get(document, ""))
        return f"{digits[:4]}-{digits[4:]}" if digits else run.stamp[:7]
