"""The bitmaps that a library keeps, of the relations that the rules mark as `inverted`.

Documents are numbered in segments, and each segment has bitmaps of its own. A document that changes
takes a number in a new segment, and its old one stops being live.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from pyroaring import BitMap

from termrole.engines.bitmap.exchange import Inverted
from termrole.engines.bitmap.numbering import Numbering
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog
from termrole.store.database import format_of
from termrole_loader.values import Kind


@dataclass(frozen=True)
class StoredBitmaps:
    """A library's inverted relations, its documents' numbers, and the numbers in use."""

    inverted: Mapping[Predicate, Inverted]
    numbering: Numbering
    live: BitMap


def inverted_relations(catalog: Catalog) -> dict[Predicate, tuple[Inverted, str]]:
    """Each with the fingerprint of its rules."""
    if format_of(catalog.connection) < 2:
        return {}
    return {
        Predicate(name, len(kinds)): (inverted_as(name, tuple(map(Kind, kinds))), fingerprint)
        for name, kinds, fingerprint in catalog.run("FROM inverted")
    }


def inverted_as(name: str, kinds: tuple[Kind, ...]) -> Inverted:
    """The table of bitmaps for the relation with this name and these kinds of column."""
    return Inverted(f"bitmap_{name}_{len(kinds)}", kinds)


def usable_bitmaps(catalog: Catalog, fingerprints: Mapping[Predicate, str]) -> StoredBitmaps | None:
    """The bitmaps that a program with these fingerprints would derive again, if there are any."""
    inverted = {
        predicate: relation
        for predicate, (relation, fingerprint) in inverted_relations(catalog).items()
        if fingerprint == fingerprints.get(predicate)
    }
    if not inverted:
        return None
    if old := catalog.old_spellings:
        inverted = {p: Inverted(old.bitmaps(own.table), own.kinds) for p, own in inverted.items()}
    blobs = catalog.column("SELECT live FROM segment")
    live = BitMap.union(BitMap(), *map(BitMap.deserialize, blobs))
    return StoredBitmaps(inverted, Numbering(catalog.connection, "numbered"), live)
