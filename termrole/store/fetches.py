"""What has been fetched, and when.

Each note belongs to a file of the load that it was written in. So it counts only if that load was
committed, and stops counting if the load is taken back.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog
from termrole.store.history import displace
from termrole.store.interface import LINE_BITS
from termrole_loader.records import THESAURUS, WITHDRAWN

TABLE = """CREATE TABLE IF NOT EXISTS fetch_note (
    source INTEGER, kind VARCHAR, subject VARCHAR, day DATE, count BIGINT, detail VARCHAR)"""
OF_DOCUMENT = "document "  # starts the key of a PubMed record, before its PMID


class Kind(StrEnum):
    """What a note's subject is."""

    SEARCH = "search"  # a strategy, with the text that was sent as its detail
    PROFILE = "profile"  # a profile that is up to date as of the note's day
    AWAITED = "awaited"  # PMIDs that PubMed listed for an update, and did not deliver
    FILE = "file"  # a baseline or daily file, with the PMIDs that the library had newer


class Note(NamedTuple):
    """One thing that a fetch did."""

    kind: Kind
    subject: str
    day: date
    total: int = 0
    detail: str = ""


@dataclass(frozen=True)
class FetchedSearch:
    """A strategy that was run on PubMed: as it was written and sent, and its hits on that day."""

    strategy: str
    sent: str
    day: str  # in ISO 8601
    count: int


def record(catalog: Catalog, new: Iterable[Note]) -> None:
    """Add notes to the load under way."""
    catalog.run(TABLE)
    for note in new:
        sql = "INSERT INTO fetch_note VALUES ($1, $2, $3, $4, $5, $6)"
        catalog.run(sql, max(catalog.sources), note.kind.value, *note[1:])


def notes(catalog: Catalog, kind: Kind) -> list[tuple[int, Note]]:
    """The notes of one kind, oldest first, each after the number of its file."""
    if not catalog.run("FROM duckdb_tables() WHERE table_name = 'fetch_note'"):
        return []
    sql = """SELECT source, subject, day, count, detail FROM fetch_note
             WHERE kind = $1 AND source IN (SELECT id FROM source) ORDER BY source, rowid"""
    return [(source, Note(kind, *rest)) for source, *rest in catalog.run(sql, kind.value)]


def searches(catalog: Catalog) -> tuple[FetchedSearch, ...]:
    """The searches whose results have been loaded, oldest first."""
    found = (note for _, note in notes(catalog, Kind.SEARCH))
    return tuple(FetchedSearch(n.subject, n.detail, n.day.isoformat(), n.total) for n in found)


def held(catalog: Catalog, pmids: Iterable[str]) -> set[str]:
    """Those of the PMIDs for which the library has a record under that number."""
    sql = f"""SELECT key FROM record
              WHERE key IN (SELECT unnest(CAST($1 AS VARCHAR[]))) AND wording != '{WITHDRAWN}'"""
    keys = catalog.column(sql, [OF_DOCUMENT + pmid for pmid in pmids])
    return {key.removeprefix(OF_DOCUMENT) for key in keys}


def has_thesaurus(catalog: Catalog, name: str) -> bool:
    """Whether any record is of the thesaurus with this name."""
    return bool(
        catalog.run("FROM record WHERE starts_with(key, $1) LIMIT 1", f"{THESAURUS}{name}\t")
    )


def days_loaded(catalog: Catalog, predicate: Predicate) -> dict[str, date]:
    """The day on which each fact was loaded, by its first argument."""
    facts = catalog.own_facts(predicate)
    return dict(
        catalog.run(f"SELECT c0, day FROM {facts} JOIN source ON id = origin >> {LINE_BITS}")
    )


def passed_over(catalog: Catalog) -> list[str]:
    """The PMIDs of the file just merged that gave way to the library's. See revisions.py."""
    if not catalog.sources[max(catalog.sources)].records:
        return []
    return [key.removeprefix(OF_DOCUMENT) for key in catalog.column("SELECT key FROM outdated")]


def discard(
    catalog: Catalog, sources: Collection[int], spared: Iterable[str]
) -> tuple[int, set[Predicate]]:
    """Take out the records that are still those of some files, except for some PMIDs.

    Returns how many papers went, and the predicates that changed. `undo` brings them back.
    """
    catalog.run(
        f"""CREATE OR REPLACE TEMP TABLE discarded AS FROM record
            WHERE origin >> {LINE_BITS} IN (SELECT unnest(CAST($1 AS INTEGER[])))
            AND key NOT IN (SELECT unnest(CAST($2 AS VARCHAR[])))""",
        list(sources),
        [OF_DOCUMENT + pmid for pmid in spared],
    )
    if not catalog.run("FROM discarded LIMIT 1"):
        return 0, set()
    catalog.run(f"""
        INSERT INTO shelf_record SELECT *, {catalog.load} FROM discarded;
        DELETE FROM record WHERE id IN (SELECT id FROM discarded)
    """)
    papers = catalog.value(f"SELECT count(*) FROM discarded WHERE wording != '{WITHDRAWN}'")
    return papers, displace(catalog, "SELECT id FROM discarded")
