"""Give the documents in the table `touched` numbers in new segments."""

from collections.abc import Mapping, Sequence

from pyroaring import BitMap

from termrole.engines.bitmap.numbering import SEGMENT_BITS
from termrole.engines.sql.text import Table
from termrole.store.bitmaps import index_tables
from termrole.store.catalog import Catalog

SEGMENT_SIZE = 1 << SEGMENT_BITS
MOST_ALIKE = 8  # so many small segments of about one size are made one


def numbers_of(segment: int) -> str:
    """An SQL condition that `number` lies in the segment."""
    start = segment << SEGMENT_BITS
    return f"number BETWEEN {start} AND {start + SEGMENT_SIZE - 1}"


def renumber(catalog: Catalog, facts: Sequence[Table]) -> list[int]:
    """Returns the new segments, whose bitmaps are still to be made."""
    touched = catalog.value("SELECT count(DISTINCT id) FROM touched")
    if not touched:
        return []
    used = _vacate(catalog, touched)
    catalog.run("""
        CREATE OR REPLACE TEMP TABLE moved AS SELECT id, min(first) AS first, max(last) AS last
        FROM (FROM touched UNION ALL SELECT id, first, last FROM moving) GROUP BY id
    """)
    if catalog.disturbed:
        _forget_the_deleted(catalog, facts)
    count = catalog.value("SELECT count(*) FROM moved")
    needed = -(-count // SEGMENT_SIZE)
    fresh = [segment for segment in range(needed + len(used)) if segment not in used][:needed]
    number = f"($1[place // {SEGMENT_SIZE} + 1] << {SEGMENT_BITS}) + place % {SEGMENT_SIZE}"
    placed = "SELECT *, row_number() OVER (ORDER BY first, id) - 1 AS place FROM moved"
    if fresh:
        sql = f"INSERT INTO numbered SELECT {number}, id, first, last FROM ({placed}) ORDER BY 1"
        catalog.run(sql, fresh)
    return fresh


def _vacate(catalog: Catalog, touched: int) -> set[int]:
    """Put in `moving` the old numbers of the touched, and of all in segments that are broken up.

    Returns the segments that remain.
    """
    catalog.run("CREATE OR REPLACE TEMP TABLE moving AS FROM numbered SEMI JOIN touched USING (id)")
    by_segment = f"SELECT number >> {SEGMENT_BITS}, list(number) FROM moving GROUP BY 1"
    leaving = dict(catalog.run(by_segment))
    sizes, broken = {}, []
    for segment, size, blob in catalog.run("SELECT id, size, live FROM segment"):
        live = BitMap.deserialize(blob) - BitMap(leaving.get(segment, ()))
        if 2 * len(live) <= size:
            broken.append(segment)
            continue
        sizes[segment] = len(live)
        if segment in leaving:
            catalog.run("UPDATE segment SET live = $1 WHERE id = $2", live.serialize(), segment)
    broken += _crowded(sizes, touched)
    tables = index_tables(catalog)
    for segment in broken:
        catalog.run(f"INSERT INTO moving FROM numbered WHERE {numbers_of(segment)}")
        catalog.run(f"DELETE FROM segment WHERE id = {segment}")
        for table in tables:
            catalog.run(f"DELETE FROM {table} WHERE segment = {segment}")
    if leaving or broken:
        catalog.run("DELETE FROM numbered WHERE number IN (SELECT number FROM moving)")
    return sizes.keys() - set(broken)


def _crowded(sizes: Mapping[int, int], new: int) -> list[int]:
    """The segments to join a new one. A document moves once for each eightfold growth."""
    joining: list[int] = []
    limit = MOST_ALIKE
    while limit < SEGMENT_SIZE:
        alike = [s for s, size in sizes.items() if size < limit and s not in joining]
        if new < limit and len(alike) >= MOST_ALIKE - 1:
            joining += alike
            new += sum(sizes[segment] for segment in alike)
        limit *= MOST_ALIKE
    return joining


def _forget_the_deleted(catalog: Catalog, facts: Sequence[Table]) -> None:
    """A document with no facts left needs no number. The first table usually settles it."""
    catalog.run("CREATE OR REPLACE TEMP TABLE deleted AS SELECT id FROM moved")
    for table in facts:
        catalog.run(f"DELETE FROM deleted WHERE id IN (SELECT c0 FROM {table.name})")
        if not catalog.run("FROM deleted LIMIT 1"):
            return
    catalog.run("DELETE FROM moved WHERE id IN (FROM deleted)")
