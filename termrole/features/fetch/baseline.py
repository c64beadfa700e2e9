"""All of PubMed: the year's baseline files and then the daily ones, each a load of its own."""

import logging
import re
import shutil
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from termrole.errors import TermroleError
from termrole.features.fetch import cache
from termrole.features.fetch.client import Client
from termrole.features.fetch.downloads import download_checked, listing
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.transfer import Transfer
from termrole.logic.syntax import Predicate
from termrole.store import fetches
from termrole.store.catalog import Catalog
from termrole.store.fetches import Kind, Note
from termrole_loader.text.strings import counted

NAME = re.compile(r"pubmed(\d\d)n(\d{4})\.xml\.gz")
BASELINE, DAILY = "baseline/", "updatefiles/"
USUAL_BYTES = 40_000_000  # of a file whose size is not listed
#: For each byte of a compressed file, measured by loading pubmed20n0014 on two cores.
LIBRARY_BYTES, SECONDS = 3.5, 1e-6
LARGE_BYTES = 500_000_000  # more is not downloaded unasked

log = logging.getLogger("termrole")


class File(NamedTuple):
    """One of NLM's files. They sort in the order in which they apply."""

    year: int
    number: int
    name: str
    folder: str
    size: int


def fetch_baseline(transfer: Transfer) -> Fetched:
    """Load the files that the library has not had. Each is deleted once it is in."""
    client = transfer.client("TERMROLE_PUBMED_FILES_URL")
    files = _files(client)
    notes = transfer.read(lambda catalog: fetches.notes(catalog, Kind.FILE), None)
    done = {note.subject for _, note in notes or ()}
    if (latest := max(done, default=""))[:8] > files[0].name[:8]:
        raise TermroleError(
            f"the library has {latest}, and {client.host} only an earlier year's files"
        )
    if files[0].number != 1:
        transfer.warnings.append(f"{client.host} has no files before {files[0].name}")
    if files[-1].folder != DAILY:
        transfer.warnings.append(f"{client.host} lists no daily files after {files[-1].name}")
    if not (due := [file for file in files if file.name not in done]):
        return Fetched(f"up to date, as of {files[-1].name}")
    _say_cost(transfer, due)
    records, removed = 0, list[int]()
    for number, file in enumerate(due):
        transfer.progress("files", number / len(due))
        # Only a daily file shows that the whole of the new baseline had been published.
        ends_year = file == files[-1] and file.folder == DAILY and files[0].number == 1
        note = Note(Kind.FILE, file.name, client.today)
        path = cache.folder("files") / file.name.replace(".xml", f"-{client.today}.xml")
        for earlier in path.parent.glob(file.name.replace(".xml", "-*.xml")):
            earlier.replace(path)
        download_checked(
            client, file.folder + file.name, path, partial(transfer.progress, "downloading")
        )
        records += transfer.load([path], partial(_finish, note, removed if ends_year else None))
        path.unlink(missing_ok=True)
        log.info("%s is loaded: %d of %d", file.name, number + 1, len(due))
    summary = f"{counted(records, 'record')} loaded, from the files up to {due[-1].name}"
    if sum(removed):
        summary += f"; {counted(sum(removed), 'paper')} removed, as the new baseline lacks them"
    return Fetched(summary, records)


def _files(client: Client) -> list[File]:
    """Those of the latest baseline's year, with no number missing between them."""
    listed = sorted(
        File(int(found[1]), int(found[2]), name, folder, size or USUAL_BYTES)
        for folder in (BASELINE, DAILY)
        for name, size in listing(client, folder).items()
        if (found := NAME.fullmatch(name))
    )
    if not (years := [file.year for file in listed if file.folder == BASELINE]):
        raise TermroleError(f"{client.host} lists no baseline files")
    files = [file for file in listed if file.year == years[-1]]
    for one, other in pairwise(files):
        if other.number != one.number + 1:
            raise TermroleError(
                f"{client.host} lists {other.name} next after {one.name}; try again later"
            )
    return files


def _say_cost(transfer: Transfer, due: Sequence[File]) -> None:
    size = sum(file.size for file in due)
    free, minutes = (
        shutil.disk_usage(transfer.library.path.resolve().parent).free,
        size * SECONDS / 60,
    )
    time = (
        counted(round(minutes / 60), "hour")
        if minutes > 90
        else counted(max(1, round(minutes)), "minute")
    )
    cost = (
        f"This would download {counted(len(due), 'file')}, of {_amount(size)}. The library needs "
        f"about {_amount(size * LIBRARY_BYTES)} more, and its disk has {_amount(free)} free. "
        f"Allow {time} for loading, and more as the library grows"
    )
    if size > LARGE_BYTES or size * LIBRARY_BYTES > free:
        transfer.require_consent(cost)
    else:
        log.info("%s.", cost.replace("would", "will"))


def _amount(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{max(1, size / 1e6):,.0f} MB"


def _finish(note: Note, removed: list[int] | None, catalog: Catalog) -> set[Predicate]:
    """Note the file. With `removed`, also take out what only earlier years' files have had."""
    fetches.record(catalog, [note._replace(detail=" ".join(fetches.passed_over(catalog)))])
    if removed is None:
        return set()
    notes, year = fetches.notes(catalog, Kind.FILE), note.subject[:8]
    old = [source for source, each in notes if not each.subject.startswith(year)]
    spared = (p for _, each in notes if each.subject.startswith(year) for p in each.detail.split())
    papers, changed = fetches.discard(catalog, old, spared)
    removed.append(papers)
    return changed
