"""Compare the citations of candidate pairs, and store the grades as facts for the rules."""

from collections.abc import Iterator

import pyarrow as pa

from termrole.engines.sql.text import Table
from termrole.logic.syntax import Predicate
from termrole.store import candidates
from termrole.store.catalog import Catalog, Relation, table_name
from termrole.store.interface import CITES, COMPARED, DECIDED, ENTRY, GRADE, ODD_WORD
from termrole_loader.values import Kind

#: Each relation's table has two more columns: the numbers of the records that a row speaks of.
KINDS = {
    COMPARED: (Kind.STRING,) * 2,
    GRADE: (Kind.STRING, Kind.STRING, Kind.CONSTANT, Kind.CONSTANT),
    ODD_WORD: (Kind.STRING,) * 3,
    CITES: (Kind.STRING,) * 4,
}
PAIRS_AT_ONCE = 20_000


def update(catalog: Catalog, changed: set[Predicate]) -> set[Predicate]:
    """Compare the pairs that are new, and forget those that are gone. Returns what has changed."""
    current = COMPARED in catalog.relations and changed.isdisjoint((ENTRY, DECIDED))
    if current or ENTRY not in catalog.relations:
        return set()
    tables = {p: Table(table_name(p, derived=False), kinds) for p, kinds in KINDS.items()}
    if not _fill(catalog, tables, "TABLE") and COMPARED in catalog.relations:
        return set()
    for predicate, table in tables.items():
        catalog.note(predicate, table)
    return set(tables)


def unstored(catalog: Catalog) -> dict[Predicate, Relation]:
    """The same facts in temporary tables, for a library that an earlier release last wrote."""
    if ENTRY not in catalog.relations or COMPARED in catalog.relations:
        return {}
    tables = {p: Table(f"unstored_{p.name}", kinds) for p, kinds in KINDS.items()}
    _fill(catalog, tables, "TEMP TABLE")
    return {predicate: Relation(table) for predicate, table in tables.items()}


def _fill(catalog: Catalog, tables: dict[Predicate, Table], sort: str) -> bool:
    """Whether any pair came or went."""
    candidates.find(catalog)
    gone = 0
    for predicate, table in tables.items():
        columns = "".join(f"c{index} VARCHAR, " for index in range(predicate.arity))
        columns += "one BIGINT, other BIGINT"
        catalog.run(f"CREATE {sort} IF NOT EXISTS {table.name} ({columns})")
        if predicate == CITES:
            kept = "one IN (SELECT unnest([one, other]) FROM candidate)"
        else:
            kept = "EXISTS (FROM candidate c WHERE t.one = c.one AND t.other = c.other)"
        gone += catalog.value(f"DELETE FROM {table.name} t WHERE NOT {kept}")
    new = catalog.run(
        f"FROM candidate ANTI JOIN {tables[COMPARED].name} USING (one, other) ORDER BY ALL"
    )
    for start in range(0, len(new), PAIRS_AT_ONCE):
        rows: dict[Predicate, list[tuple[object, ...]]] = {predicate: [] for predicate in tables}
        for predicate, row in _compared(catalog, new[start : start + PAIRS_AT_ONCE]):
            rows[predicate].append(row)
        for predicate, table in tables.items():
            if columns_of := list(zip(*rows[predicate], strict=True)):
                staged = pa.table({f"c{index}": each for index, each in enumerate(columns_of)})
                known = f"EXCEPT FROM {table.name}" if predicate == CITES else ""
                catalog.run_over(staged, f"INSERT INTO {table.name} FROM staged {known}")
    return bool(gone or new)


def _compared(
    catalog: Catalog, pairs: list[tuple[int, int]]
) -> Iterator[tuple[Predicate, tuple[object, ...]]]:
    """The facts about some pairs. Of a pair's two entries, the one with the lower key is first."""
    from termrole_loader.likeness.citations import ABSTRACT_START, Cited, compare

    def facts(name: str) -> str:
        return f"{candidates.facts(catalog, name)} WHERE record IN (FROM staged)"

    details = "'volume', 'issue', 'pages', 'journal', 'issn'"
    sql = f"""
        SELECT record, any_value(e.c0), list([field, value] ORDER BY place, value)
        FROM fact_entry_3 e JOIN (
            SELECT record, c1 AS field, origin AS place,
                   CASE WHEN c1 = 'abstract' THEN left(c2, {ABSTRACT_START}) ELSE c2 END AS value
            FROM {facts("text")} AND c1 != 'keyword'
            UNION ALL SELECT record, 'author', CAST(c1 AS BIGINT), c2 FROM {facts("byline")}
            UNION ALL SELECT record, c1, origin, c2 FROM {facts("detail")} AND c1 IN ({details})
            UNION ALL SELECT record, c1, 0, CAST(c2 AS VARCHAR)
                      FROM {facts("date")} AND c1 = 'published'
            UNION ALL SELECT record, 'source', origin, c1 FROM {facts("source")}
            UNION ALL SELECT record, 'type', 0, c1 FROM {facts("publication_type")}
            UNION ALL SELECT record, c1, 0, c2 FROM {facts("identifier")} AND c1 != 'title'
            UNION ALL SELECT record, 'id', 0, c1 FROM {facts("entry")}
        ) USING (record) GROUP BY record
    """
    numbers = pa.table({"record": sorted({number for pair in pairs for number in pair})})
    held = {number: (key, Cited(said)) for number, key, said in catalog.run_over(numbers, sql)}
    for number, (entry, cited) in held.items():
        yield CITES, (entry, *cited.as_written(), number, number)
    for pair in pairs:
        (one, ours), (other, theirs) = sorted((held[number] for number in pair), key=lambda e: e[0])
        grades, odd = compare(ours, theirs)
        yield COMPARED, (one, other, *pair)
        yield from ((GRADE, (one, other, *graded, *pair)) for graded in grades.items())
        yield from ((ODD_WORD, (one, other, word, *pair)) for word in odd)
