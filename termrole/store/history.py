"""Keep what each load displaces, in `shelf_` tables, so that the load can be taken back."""

from termrole.errors import InputError
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog
from termrole.store.interface import LINE_BITS
from termrole_loader.records import DECISION
from termrole_loader.schema import OF_DOCUMENTS, STATED

LOADS_KEPT = 10


def begin_load(catalog: Catalog) -> None:
    """Number a new load, and drop the shelved records of loads too old to be taken back."""
    catalog.load = catalog.value("SELECT coalesce(max(id), 0) + 1 FROM load")
    catalog.run(f"INSERT INTO load VALUES ({catalog.load})")
    oldest = catalog.load - LOADS_KEPT
    expired = f"SELECT id FROM shelf_record WHERE displaced_by <= {oldest}"
    if catalog.run(f"{expired} LIMIT 1"):
        for _, table in _shelves(catalog):
            catalog.run(f"DELETE FROM shelf_{table} WHERE record IN ({expired})")
    catalog.run(f"DELETE FROM shelf_record WHERE displaced_by <= {oldest}")
    catalog.run(f"DELETE FROM load WHERE id <= {oldest}")


def end_load(catalog: Catalog, changed: bool) -> None:
    """A load that brought nothing is not one to take back."""
    if not changed:
        catalog.run(f"DELETE FROM load WHERE id = {catalog.load}")


def _shelves(catalog: Catalog) -> list[tuple[Predicate, str]]:
    found = [
        (p, r.table.name)
        for p, r in catalog.relations.items()
        if p.name in STATED and not r.fingerprint
    ]
    for _, table in found:
        catalog.run(f"CREATE TABLE IF NOT EXISTS shelf_{table} AS FROM {table} WHERE false")
    return found


def displace(catalog: Catalog, records: str) -> set[Predicate]:
    """Take out the facts of the records that this SQL selects. A load shelves them."""
    changed = set()
    for predicate, table in _shelves(catalog):
        rows = f"FROM {table} WHERE record IN ({records})"
        if catalog.load:
            catalog.run(f"INSERT INTO shelf_{table} {rows}")
        if predicate.name in OF_DOCUMENTS:
            catalog.touch(table, f"record IN ({records})")
        if catalog.value(f"DELETE {rows}"):
            changed.add(predicate)
            catalog.note(predicate, catalog.relations[predicate].table)
    catalog.disturbed |= changed
    return changed


def take_back(catalog: Catalog) -> tuple[list[str], set[Predicate]]:
    """Undo the latest load. Returns its files, or its decision, and the predicates that changed."""
    if (load := catalog.value("SELECT max(id) FROM load")) is None:
        raise InputError(f"there is no load to take back; only the last {LOADS_KEPT} can be")
    files = catalog.column(f"SELECT path FROM source WHERE load = {load} ORDER BY id")
    decided = f"SELECT DISTINCT wording FROM record WHERE load = {load} AND starts_with(key, $1)"
    files += catalog.column(decided, DECISION)
    changed = displace(catalog, f"SELECT id FROM record WHERE load = {load}")
    catalog.run(f"""
        DELETE FROM record WHERE load = {load};
        CREATE OR REPLACE TEMP TABLE restored AS FROM shelf_record
        WHERE displaced_by = {load} AND load != {load} AND key NOT IN (SELECT key FROM record);
        INSERT INTO record SELECT * EXCLUDE (displaced_by) FROM restored;
    """)
    shelved = f"SELECT id FROM shelf_record WHERE displaced_by = {load}"
    for predicate, table in _shelves(catalog):
        sql = f"INSERT INTO {table} FROM shelf_{table} WHERE record IN (SELECT id FROM restored)"
        if catalog.value(sql):
            changed.add(predicate)
            catalog.disturbed.add(predicate)
            catalog.note(predicate, catalog.relations[predicate].table)
            if predicate.name in OF_DOCUMENTS:
                catalog.touch(table, "record IN (SELECT id FROM restored)")
        catalog.run(f"DELETE FROM shelf_{table} WHERE record IN ({shelved})")
    sql = f"SELECT name, content FROM shelf_rule_file WHERE load = {load}"
    for name, content in catalog.run(sql):
        catalog.set_rule_file(name, content)
        files.append(name)
    catalog.run(f"""
        DELETE FROM pending_deletion
        WHERE origin >> {LINE_BITS} IN (SELECT id FROM source WHERE load = {load});
        UPDATE pending_deletion SET met_by = NULL WHERE met_by = {load};
        DELETE FROM shelf_record WHERE displaced_by = {load};
        DELETE FROM shelf_rule_file WHERE load = {load};
        DELETE FROM source WHERE load = {load}; DELETE FROM load WHERE id = {load};
    """)
    return files, changed
