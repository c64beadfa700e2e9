"""The ledger: every notice ever made, and whether it has been delivered.

A row whose profile is empty is no notice, but word of a retraction. One that has no name either is
never shown: it records that a notice was delivered with the retraction already marked on it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from datetime import datetime
from uuid import uuid4

from termrole.store.catalog import Catalog

FIELDS = "recipient, document, name, link, score, terms, reason, delivered, profile"
MATCH, RETRACTION = "match", "retraction"


@dataclass(frozen=True)
class Notice:
    """Word to a recipient that a document matches one of their profiles, and why.

    With the `kind` "retraction", it is word that a document sent earlier has been retracted.
    """

    recipient: str
    document: str
    profile: str  # its name
    link: str | None
    score: int
    terms: tuple[str, ...]
    reason: str
    delivered: bool
    profile_id: str
    kind: str = MATCH
    mark: str = ""  # the document's, as the library has it now


@dataclass(frozen=True)
class AlertRun:
    """One run of the alerts, as the ledger records it."""

    id: int
    stamp: str  # local time, in ISO 8601
    token: str  # unique to the run, for the ids of its messages

    @property
    def name(self) -> str:
        """The run's date and number, as in 2024-05-01-7."""
        return f"{self.stamp[:10]}-{self.id}"


def next_run(catalog: Catalog) -> AlertRun:
    """A run with the next number and the present time, not yet entered in the ledger."""
    number = catalog.value("SELECT count(*) + 1 FROM run")
    return AlertRun(number, datetime.now().astimezone().isoformat(timespec="seconds"), uuid4().hex)


def record(catalog: Catalog, run: AlertRun, notices: Sequence[Notice], seen: int) -> None:
    """Enter a run. The next one looks at the files loaded after the one numbered `seen`."""
    catalog.run("INSERT INTO run VALUES ($1, $2, $3, $4)", *astuple(run), seen)
    if notices:
        stored = FIELDS.count(",") + 1
        columns = _columns(vars(notice).values() for notice in notices)[:stored]
        values = ", ".join(f"unnest(${index})" for index in range(1, len(columns) + 1))
        catalog.run(f"INSERT INTO notice (run, {FIELDS}) SELECT {run.id}, {values}", *columns)


def undelivered(catalog: Catalog) -> list[tuple[AlertRun, Notice]]:
    """The notices that still wait to be delivered, oldest first, each with its run."""
    return _read(catalog, "AND NOT delivered ORDER BY run, notice.rowid")


def latest(catalog: Catalog, recipients: Iterable[str], most: int) -> list[tuple[AlertRun, Notice]]:
    """Each of these recipients' most recent notices, newest first."""
    order = "ORDER BY run DESC, notice.rowid"
    clause = f"""AND recipient IN (SELECT unnest(CAST($1 AS VARCHAR[])))
        QUALIFY row_number() OVER (PARTITION BY recipient {order}) <= {most} {order}"""
    return _read(catalog, clause, list(recipients))


def recipients(catalog: Catalog) -> list[str]:
    """Everyone who has a notice in the ledger, sorted by name."""
    return catalog.column("SELECT DISTINCT recipient FROM notice ORDER BY 1")


def mark_delivered(catalog: Catalog, digests: Iterable[tuple[int, str]]) -> None:
    """`digests` are pairs of a run and a recipient."""
    sql = """UPDATE notice SET delivered = true FROM (SELECT unnest($1) AS r, unnest($2) AS who)
             WHERE run = r AND recipient = who"""
    catalog.run(sql, *_columns(digests))


def record_marked(catalog: Catalog, notices: Sequence[tuple[int, str, str]]) -> None:
    """`notices` were delivered marked as retracted. Each is a run, a recipient and a document."""
    if notices:
        sql = """INSERT INTO notice (run, recipient, document, profile, delivered)
                 SELECT unnest($1), unnest($2), unnest($3), '', true"""
        catalog.run(sql, *_columns(notices))


def withdraw_word(catalog: Catalog, lapsed: Iterable[tuple[str, str]]) -> None:
    """Delete undelivered word of a retraction, for each recipient and document."""
    sql = "DELETE FROM notice WHERE recipient = $1 AND document = $2 AND profile = ''"
    for recipient, document in lapsed:
        catalog.run(f"{sql} AND NOT delivered", recipient, document)


def withdraw(catalog: Catalog, profile: str) -> None:
    """Delete a profile's notices that have not been delivered."""
    catalog.run("DELETE FROM notice WHERE profile = $1 AND NOT delivered", profile)


def _columns(rows: Iterable[Iterable[object]]) -> list[list[object]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _read(catalog: Catalog, clause: str, *values: object) -> list[tuple[AlertRun, Notice]]:
    kind = f"if(profile = '', '{RETRACTION}', '{MATCH}')"
    sql = f"""SELECT id, stamp, token, {FIELDS}, {kind} FROM notice JOIN run ON run = id
        WHERE name IS NOT NULL {clause}"""
    found = []
    for number, stamp, token, *fields in catalog.run(sql, *values):
        fields[5] = tuple(fields[5])
        found.append((AlertRun(number, stamp, token), Notice(*fields)))
    return found
