"""Apply what rules/documents/identity.lp decides: give the records of one document one id.

Facts that a better record also has, such as a title, wait in `hidden_` tables. Each load undoes
all this first, so the result never depends on the order of loading.
"""

from termrole.engines.sql.text import Table
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog, Relation, table_name
from termrole.store.interface import ENTRY, MERGED, WENT_BY
from termrole_loader.schema import OF_DOCUMENTS
from termrole_loader.values import Kind


def _tables(catalog: Catalog) -> list[tuple[Predicate, Relation]]:
    """Those that merges change, if there are any. `merging` then has the merges.

    `merges` gets them too, before a change and after it, so one that stays is there twice.
    """
    if MERGED not in catalog.relations or not catalog.relations[MERGED].size:
        return []
    catalog.run(f"""
        CREATE OR REPLACE TEMP TABLE merging AS
        SELECT record, e.c1 AS own, m.c1 AS document,
               row_number() OVER (PARTITION BY m.c1 ORDER BY m.c2, e.c1, e.c0) AS place
        FROM {catalog.relations[MERGED].table.name} m JOIN fact_entry_3 e ON m.c0 = e.c0;
        INSERT INTO merges FROM merging
    """)
    return [(p, r) for p, r in catalog.relations.items() if p.name in OF_DOCUMENTS]


def _rename(catalog: Catalog, table: str, column: str) -> None:
    catalog.run(f"""
        UPDATE {table} t SET c0 = {column} FROM merging m
        WHERE t.record = m.record AND own != document
    """)


def separate(catalog: Catalog) -> None:
    """Undo every merge: give each record back its own id and its hidden facts."""
    catalog.run("""
        CREATE OR REPLACE TEMP TABLE merges (
            record BIGINT, own VARCHAR, document VARCHAR, place INTEGER);
        CREATE OR REPLACE TEMP TABLE earlier_ids (entry VARCHAR, id VARCHAR)
    """)
    tables = _tables(catalog)
    if ENTRY in catalog.relations:
        catalog.run("""
            INSERT INTO earlier_ids SELECT c0, unnest([c1, coalesce(document, c1)])
            FROM fact_entry_3 LEFT JOIN merges USING (record) WHERE c2 > 0 OR own != document
        """)
    for predicate, relation in tables:
        table = relation.table.name
        if OF_DOCUMENTS[predicate.name]:
            catalog.run(f"""
                CREATE TABLE IF NOT EXISTS hidden_{table} AS FROM {table} WHERE false;
                INSERT INTO {table} FROM hidden_{table}; DELETE FROM hidden_{table}
            """)
        _rename(catalog, table, "own")
        catalog.note(predicate, relation.table)


def unite(catalog: Catalog, by_decision: bool) -> None:
    """Give merged records their document's id, and hide facts that a better record also has."""
    for predicate, relation in _tables(catalog):
        table = relation.table.name
        _rename(catalog, table, "document")
        if shared := ", ".join(f"c{index}" for index in range(OF_DOCUMENTS[predicate.name])):
            rows = f"""rowid IN (
                SELECT t.rowid FROM {table} t JOIN merging USING (record)
                QUALIFY place > min(place) OVER (PARTITION BY {shared}))"""
            catalog.run(f"""
                CREATE TABLE IF NOT EXISTS hidden_{table} AS FROM {table} WHERE false;
                INSERT INTO hidden_{table} FROM {table} WHERE {rows};
                DELETE FROM {table} WHERE {rows}
            """)
            catalog.note(predicate, relation.table)
    _touch_merged(catalog)
    if not by_decision:
        _remember_ids(catalog)


def _remember_ids(catalog: Catalog) -> None:
    """Note the id that a record's document had, if this change has given it another.

    No load or undo takes this back, as a reader may have been sent the paper under that id.
    """
    if ENTRY not in catalog.relations:
        return
    table = Table(table_name(WENT_BY, derived=False), (Kind.STRING,) * 2)
    if catalog.value(f"""
        CREATE TABLE IF NOT EXISTS {table.name} (c0 VARCHAR, c1 VARCHAR);
        INSERT INTO {table.name}
        SELECT entry, id FROM earlier_ids JOIN fact_entry_3 e ON e.c0 = entry
        LEFT JOIN {table_name(MERGED, derived=True)} m ON CAST(m.c0 AS VARCHAR) = entry
        WHERE id != e.c1 AND id != coalesce(CAST(m.c1 AS VARCHAR), e.c1)
        EXCEPT FROM {table.name}
    """):
        catalog.note(WENT_BY, table)


def surplus(catalog: Catalog) -> int:
    """How many more records than documents the merges have."""
    if not (merges := catalog.relations.get(MERGED)):
        return 0
    return int(catalog.value(f"SELECT count(*) - count(DISTINCT c1) FROM {merges.table.name}"))


def forget_ids(catalog: Catalog, entries: list[str], ids: list[str]) -> None:
    """Forget that some records went by these ids, which have turned out to be another paper's."""
    if relation := catalog.relations.get(WENT_BY):
        rows = "c0 IN (SELECT unnest($1)) AND c1 IN (SELECT unnest($2))"
        catalog.run(f"DELETE FROM {relation.table.name} WHERE {rows}", entries, ids)
        catalog.note(WENT_BY, relation.table)


def _touch_merged(catalog: Catalog) -> None:
    """A document is touched if it gains or loses a record, or if one of its records is."""
    catalog.run("""
        CREATE OR REPLACE TEMP TABLE remerged AS
        SELECT DISTINCT document FROM merges GROUP BY record, own, document, place
        HAVING count(*) = 1 OR own IN (SELECT id FROM touched);
        INSERT INTO touched SELECT unnest([own, document]), record, record FROM merges
        WHERE document IN (FROM remerged)
    """)
