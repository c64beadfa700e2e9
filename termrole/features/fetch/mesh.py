"""One year's MeSH, in place of any other that the library has."""

import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from shutil import copyfile, copyfileobj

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
    for folder, edition, names in _places(client, year):
        if path := _part(transfer, client, f"{folder}desc{edition}", PARTS["desc"][1], names):
            files, year = {PARTS["desc"][0]: path}, edition
            break
    else:
        if year:
            raise InputError(f"{client.host} has no MeSH for {year}")
        raise TermroleError(f"{client.host} does not list MeSH's files; name the year with --year")
    supplement |= transfer.read(lambda catalog: has_thesaurus(catalog, "MeSH supplement"), False)
    for part in ["qual", "pa", "supp"] if supplement else ["qual", "pa"]:
        if path := _part(transfer, client, f"{folder}{part}{year}", PARTS[part][1], names):
            files[PARTS[part][0]] = path
        else:
            transfer.warnings.append(
                f"{client.host} has no {PARTS[part][0]} for {year}, so searches that need them "
                "may find too few"
            )
    new = transfer.read(lambda c: [p for p in files.values() if not _has(c, p)], [*files.values()])
    if not new:
        return Fetched(f"MeSH {year} is loaded already")
    dated = [_dated(path, client.today) for path in new]
    try:
        records = transfer.load(
            dated, replace=transfer.read(lambda c: has_thesaurus(c, "MeSH"), False)
        )
    except InputError:
        for path in new + dated:  # so that the next try does not find a damaged file unchanged
            path.unlink(missing_ok=True)
        raise
    parts = ", ".join(name for name, path in files.items() if path in new)
    return Fetched(f"MeSH {year}: {counted(records, 'record')} loaded ({parts})", records)


def _places(client: Client, year: int | None) -> Iterator[tuple[str, int, Collection[str]]]:
    """Each folder and year to try, with the folder's files if it can be listed."""
    names, now = listing(client, CURRENT), client.today.year
    listed = {int(found[1]) for name in names if (found := re.match(r"desc(\d{4})\.", name))}
    for each in [year] if year else sorted(listed or range(now - 2, now + 2), reverse=True):
        yield CURRENT, each, names
    if year:
        yield (folder := EARLIER.format(year=year)), year, listing(client, folder)


def _dated(path: Path, day: date) -> Path:
    """The same file under a name that gives the day, as proofs cite a record by that name."""
    with cache.draft() as draft:
        try:
            draft.hardlink_to(path)
        except OSError:
            copyfile(path, draft)
        return draft.replace(path.with_stem(f"{path.stem}-{day}"))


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
