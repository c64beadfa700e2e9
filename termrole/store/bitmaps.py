"""The indexes that a library keeps: bitmaps of `inverted` relations, and places of `positional`.

Documents are numbered in segments, and each segment has indexes of its own. A document that changes
takes a number in a new segment, and its old one stops being live.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pyroaring import BitMap

from termrole.engines.bitmap import numbering
from termrole.engines.bitmap.exchange import Inverted, Positional
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog
from termrole.store.database import format_of
from termrole_loader.values import Kind

PLACES = "places"  # in the list of indexes, a positional relation has this for its fingerprint


@dataclass(frozen=True)
class StoredBitmaps:
    """A library's indexes, the numbers in use, and the numbers that its indexes still have."""

    inverted: Mapping[Predicate, Inverted]
    positional: Mapping[Predicate, Positional]
    live: BitMap
    dead: BitMap


def indexes(catalog: Catalog) -> dict[Predicate, tuple[tuple[Kind, ...], str]]:
    """The kinds of each indexed relation, and the fingerprint of its rules."""
    rows = catalog.run("FROM inverted") if format_of(catalog.connection) >= 2 else []
    return {Predicate(name, len(own)): (tuple(map(Kind, own)), mark) for name, own, mark in rows}


def inverted_as(predicate: Predicate, kinds: tuple[Kind, ...] = ()) -> Inverted:
    """The table of a relation's bitmaps."""
    return Inverted(f"bitmap_{predicate.name}_{predicate.arity}", kinds)


def positional_as(predicate: Predicate) -> Positional:
    """The tables of a relation's words and places."""
    return Positional(f"bitmap_{predicate.name}_words", f"bitmap_{predicate.name}_places")


def index_tables(catalog: Catalog) -> list[str]:
    """The tables of all the indexes. Each has a column `segment`."""
    return catalog.column("SELECT table_name FROM duckdb_tables() WHERE table_name ^@ 'bitmap_'")


def usable_bitmaps(catalog: Catalog, fingerprints: Mapping[Predicate, str]) -> StoredBitmaps | None:
    """The indexes that a program with these fingerprints would make again, if there are any."""
    stored, marks = catalog.resident.kept("indexes", lambda: _all_indexes(catalog))
    inverted = {p: own for p, own in stored.inverted.items() if marks[p] == fingerprints.get(p)}
    return replace(stored, inverted=inverted) if inverted or stored.positional else None


def _all_indexes(catalog: Catalog) -> tuple[StoredBitmaps, dict[Predicate, str]]:
    listed, live, dead = indexes(catalog), BitMap(), BitMap()
    inverted, positional = {}, {}
    for predicate, (kinds, mark) in listed.items():
        if mark != PLACES:
            inverted[predicate] = inverted_as(predicate, kinds)
        elif not catalog.run(f"SELECT 1 FROM {positional_as(predicate).words} WHERE too_long"):
            positional[predicate] = positional_as(predicate)
    for segment, size, blob in catalog.run("SELECT id, size, live FROM segment") if listed else ():
        start, own = segment << numbering.SEGMENT_BITS, BitMap.deserialize(blob)
        live |= own
        dead |= BitMap(range(start, start + size)) - own
    marks = {predicate: mark for predicate, (_, mark) in listed.items()}
    return StoredBitmaps(inverted, positional, live, dead), marks
