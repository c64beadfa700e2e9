"""Download the records of some PMIDs, and load them all or none."""

import gzip
import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import NamedTuple

from termrole.features.fetch import cache
from termrole.features.fetch.eutils import cut
from termrole.features.fetch.transfer import Transfer
from termrole.logic.syntax import Predicate
from termrole.store import fetches
from termrole.store.catalog import Catalog
from termrole_loader.text.strings import counted

RECORDS_A_REQUEST = 500
RECORDS_A_FILE = 30_000
LARGE = 10_000  # records; more are not downloaded unasked
RECORD_BYTES = 15_000  # of XML, for a recent record
MOST_NAMED = 20


class Arrival(NamedTuple):
    """The PMIDs that came, how many of them the library lacked, and those that did not come."""

    pmids: tuple[str, ...]
    new: int
    absent: tuple[str, ...]

    def __str__(self) -> str:
        return f"{counted(len(self.pmids), 'paper')} loaded, {self.new:,} new to the library"


def check_size(transfer: Transfer, records: int, large: int = 0) -> None:
    """Ask before downloading very many records."""
    if records > (large or LARGE):
        megabytes = records * RECORD_BYTES / 1e6
        transfer.require_consent(
            f"This would download {records:,} records, some {megabytes:,.0f} MB"
        )


def load_records(
    transfer: Transfer,
    pmids: Iterable[str],
    notes: Callable[[Sequence[str]], list[fetches.Note]] = lambda absent: [],
) -> Arrival:
    """`notes` is given the absent PMIDs. What it returns is committed with the records."""
    wanted, absent, files, batches = sorted(set(pmids), key=int), list[str](), [], list[Path]()
    held = transfer.read(lambda catalog: fetches.held(catalog, wanted), set[str]())
    for part in cut(wanted, RECORDS_A_FILE) or [[]]:
        with cache.draft() as draft, draft.open("wb") as file:
            file.write(gzip.compress(b'<?xml version="1.0"?>\n<PubmedArticleSet>\n'))
            for batch in cut(part, RECORDS_A_REQUEST):
                transfer.progress("downloading", len(batches) * RECORDS_A_REQUEST / len(wanted))
                batches.append(_batch_file(transfer, batch))
                file.write(_batch(transfer, batch, batches[-1], absent))
            file.write(gzip.compress(b"</PubmedArticleSet>\n"))
            file.close()
            files.append(draft.replace(_new_file()))
    transfer.progress("downloading", 1)
    arrived, to_note = tuple(sorted(set(wanted) - set(absent), key=int)), notes(absent)

    def finish(catalog: Catalog) -> set[Predicate]:
        fetches.record(catalog, to_note)
        return set()

    if arrived or to_note:
        transfer.load(files, finish)
    for path in batches if arrived else (*batches, *files):
        path.unlink(missing_ok=True)
    return Arrival(arrived, len(set(arrived) - held), tuple(absent))


def some(ids: Sequence[str]) -> str:
    """The first few of some ids, for a message."""
    more = f" and {len(ids) - MOST_NAMED:,} more" if len(ids) > MOST_NAMED else ""
    return " ".join(ids[:MOST_NAMED]) + more


def _batch_file(transfer: Transfer, pmids: Sequence[str]) -> Path:
    """A fetch that was cut short leaves its batches for another on the same day."""
    client = transfer.pubmed.client
    name = hashlib.sha256(" ".join([client.base, str(client.today), *pmids]).encode()).hexdigest()
    return cache.folder("batches") / name


def _batch(transfer: Transfer, pmids: Sequence[str], kept: Path, absent: list[str]) -> bytes:
    """Some records, as a member of a gzip file. Those that PubMed lacks are added to `absent`."""
    with suppress(Exception):  # it is not there, or is damaged
        if gzip.decompress(packed := kept.read_bytes()):
            return packed
    papers = transfer.pubmed.papers(pmids)
    packed = gzip.compress(b"".join(paper.xml + b"\n" for paper in papers), compresslevel=3)
    if missing := set(pmids) - {paper.pmid for paper in papers}:
        absent += sorted(missing, key=int)
    else:
        with cache.draft() as draft:
            draft.write_bytes(packed)
            draft.replace(kept)
    return packed


def _new_file() -> Path:
    """Proofs cite a record by its file's name, so the name gives the source and the date."""
    stem = cache.folder("records") / f"PubMed-{datetime.now():%Y-%m-%d-%H%M%S}"
    for number in count(1):
        with suppress(FileExistsError):
            (path := Path(f"{stem}{f'-{number}' if number > 1 else ''}.xml.gz")).touch(
                exist_ok=False
            )
            break
    return path
