"""One year's MeSH, in place of any other that the library has."""

import re
import zipfile
import zlib
from collections.abc import Collection
from functools import partial
from pathlib import Path
from shutil import copyfileobj

from termrole.errors import InputError, TermroleError
from termrole.features.fetch import cache
from termrole.features.fetch.client import Client, Refusal
from termrole.features.fetch.downloads import MOST_FILE_BYTES, download, listing
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.transfer import Transfer
from termrole.store.catalog import Catalog
from termrole.store.fetches import has_thesaurus
from termrole_loader.formats import FORMATS
from termrole_loader.text.source import Source
from termrole_loader.text.strings import counted

CURRENT, EARLIER = "MESH_FILES/xmlmesh/", "{year}/xmlmesh/"
#: How each part's file starts, what it holds, and its endings, smallest first.
PARTS = {
    "desc": ("descriptors", (".gz", ".xml")),
    "qual": ("qualifiers", (".xml",)),
    "pa": ("pharmacological actions", (".xml",)),
    "supp": ("supplementary concepts", (".gz", ".zip", ".xml")),
}
FORMAT = "mesh-xml"


def fetch_mesh(transfer: Transfer, year: int | None, supplement: bool) -> Fetched:
    """Supplementary concepts that are in the library already are kept to the same year."""
    if year is not None and not 1900 < year < 3000:
        raise InputError(f"a year has four digits, found {year}")
    client = transfer.client("TERMROLE_MESH_URL")
    names = listing(client, folder := CURRENT)
    years = [int(found[1]) for name in names if (found := re.match(r"desc(\d{4})\.", name))]
    if not (year := year or max(years, default=0)):
        raise TermroleError(f"{client.host} does not list MeSH's files; name the year with --year")
    if year not in years and (years or year < client.today.year):
        names = listing(client, folder := EARLIER.format(year=year))
    supplement |= transfer.read(lambda catalog: has_thesaurus(catalog, "MeSH supplement"), False)
    files = {}
    for part in [part for part in PARTS if supplement or part != "supp"]:
        if path := _part(transfer, client, f"{folder}{part}{year}", PARTS[part][1], names):
            files[PARTS[part][0]] = path
        elif part == "desc":
            raise InputError(f"{client.host} has no MeSH for {year}")
        else:
            transfer.warnings.append(
                f"{client.host} has no {PARTS[part][0]} for {year}, so searches that need them "
                "may find too few"
            )
    new = transfer.read(lambda c: [p for p in files.values() if not _has(c, p)], [*files.values()])
    if not new:
        return Fetched(f"MeSH {year} is loaded already")
    try:
        records = transfer.load(
            new, replace=transfer.read(lambda c: has_thesaurus(c, "MeSH"), False)
        )
    except InputError:
        for path in new:  # so that the next try does not find a damaged file unchanged
            path.unlink(missing_ok=True)
        raise
    parts = ", ".join(name for name, path in files.items() if path in new)
    return Fetched(f"MeSH {year}: {counted(records, 'record')} loaded ({parts})", records)


def _part(
    transfer: Transfer, client: Client, stem: str, endings: Collection[str], listed: Collection[str]
) -> Path | None:
    """Where the folder could not be listed, each ending is tried."""
    for ending in endings:
        name = f"{stem.rpartition('/')[2]}{ending}"
        try:
            if name in listed or not listed:
                path = download(client, stem + ending, partial(transfer.progress, name))
                return _unzipped(path) if ending == ".zip" else path
        except Refusal as refusal:
            if refusal.status != 404:
                raise
    return None


def _unzipped(path: Path) -> Path:
    try:
        with zipfile.ZipFile(path) as archive, cache.draft() as draft:
            member = max(archive.infolist(), key=lambda each: each.file_size)
            if member.file_size > MOST_FILE_BYTES:
                raise TermroleError(f"{path.name} holds over {MOST_FILE_BYTES >> 20} MB")
            with archive.open(member) as packed, draft.open("wb") as file:
                copyfileobj(packed, file)
            return draft.replace(path.with_suffix(".xml"))
    except (zipfile.BadZipFile, zlib.error, ValueError):
        path.unlink()
        raise TermroleError(f"{path.name} arrived damaged; try again") from None


def _has(catalog: Catalog, path: Path) -> bool:
    digest = Source(path).digest() + FORMATS[FORMAT].revision
    return catalog.has_loaded(str(path.resolve()), digest, FORMAT)
