"""Find the pairs of records that are worth comparing, without comparing all with all.

Records that share a key form a block. The pairs depend only on which records the library holds,
and their number grows in line with the records'.
"""

from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog, table_name
from termrole_loader.schema import STATED

SMALL_BLOCK = 24  # every pair in such a block is compared
NEIGHBOURS = 4  # in a larger one, a record meets so many that have its title

#: A record's first author and title need not be spelt just as another's, if some key is the same.
CITATION_KEYS = (
    "left(title, 30)",
    "right(title, 30)",
    "surname || left(title, 10)",
    "surname || right(title, 10)",
    "surname || page",
    "volume || ' ' || page || ' ' || year",
)


def facts(catalog: Catalog, name: str) -> str:
    """SQL for the records' own facts of a predicate, with those that merges have hidden."""
    predicate = Predicate(name, len(STATED[name]))
    if predicate not in catalog.relations:
        nulls = ", ".join(f"CAST(NULL AS VARCHAR) c{index}" for index in range(predicate.arity))
        return f"(SELECT {nulls}, 0 AS record, 0 AS origin WHERE false)"
    table = table_name(predicate, derived=False)
    hidden = catalog.run("FROM duckdb_tables() WHERE table_name = $1", f"hidden_{table}")
    return f"(FROM {table} UNION ALL FROM hidden_{table})" if hidden else table


def find(catalog: Catalog) -> None:
    """Fill the table `candidate` with pairs of record numbers, the lower first.

    PubMed's own records are all different, so a pair needs a record from elsewhere, unless a
    user has decided on it.
    """
    catalog.run(f"""
        CREATE OR REPLACE TEMP TABLE candidate AS
        SELECT least(a.record, b.record) AS one, greatest(a.record, b.record) AS other
        FROM {facts(catalog, "decided")} d
        JOIN fact_entry_3 a ON a.c0 = d.c0 JOIN fact_entry_3 b ON b.c0 = d.c1
    """)
    if not catalog.run("FROM fact_entry_3 WHERE c2 > 0 LIMIT 1"):
        return
    catalog.run(f"CREATE OR REPLACE TEMP TABLE keyed AS {_keyed(catalog)}")
    for key in ("id", "pmid", "report"):
        _pair(catalog, key, run="''", first="''")
    for key in ("doi", *CITATION_KEYS):
        _pair(catalog, key, run="title", first="concat(year, ' ', volume, ' ', page, surname)")
    catalog.run("DROP TABLE keyed")


def _keyed(catalog: Catalog) -> str:
    """One row for each record, with rough spellings of its citation."""

    def field(name: str, condition: str, value: str) -> str:
        return f"""(SELECT record, nullif(min({value}), '') AS value
                    FROM {facts(catalog, name)} WHERE {condition} GROUP BY record)"""

    plain, number = "lower(strip_accents(c2))", "regexp_extract(c2, '[1-9][0-9]*')"
    bare = rf"regexp_replace({plain}, '(\S)([ .]*\[[^\[\]]*\]?)+[ .]*$', '\1')"
    fields = {
        "title": field("text", "c1 = 'title'", rf"regexp_replace({bare}, '[^\pL\pN]+', '', 'g')"),
        "surname": field("byline", "c1 = '1'", rf"regexp_extract({plain}, '\pL\pL+')"),
        "year": field("date", "c1 = 'published'", "left(CAST(c2 AS VARCHAR), 4)"),
        "volume": field("detail", "c1 = 'volume'", number),
        "page": field("detail", "c1 = 'pages'", number),
    }
    for kind in ("pmid", "doi", "report"):
        fields[kind] = field("identifier", f"c1 = '{kind}'", "c2")
    columns = ", ".join(f'"{name}".value AS "{name}"' for name in fields)
    joins = " ".join(f'LEFT JOIN {sql} "{name}" USING (record)' for name, sql in fields.items())
    return f"SELECT record, c0 AS entry, c1 AS id, c2 AS rank, {columns} FROM fact_entry_3 {joins}"


def _pair(catalog: Catalog, key: str, run: str, first: str) -> None:
    """A large block is cut into runs. In a run, a record also meets the first that is like it."""
    order = "rank, id, entry"
    catalog.run(f"""
        INSERT INTO candidate
        WITH blocked AS (SELECT *, {key} AS block FROM keyed WHERE block NOTNULL),
        sized AS (
            SELECT *, count(*) OVER (PARTITION BY block) AS size FROM blocked
            WHERE block IN (SELECT block FROM blocked WHERE rank > 0) QUALIFY size > 1),
        placed AS (
            SELECT record, rank, block, if(size > {SMALL_BLOCK}, {run}, '') AS run,
                   if(size > {SMALL_BLOCK}, {NEIGHBOURS}, size) AS reach,
                   row_number() OVER (PARTITION BY block, run ORDER BY {first}, {order}) AS place,
                   row_number() OVER (PARTITION BY block, run, {first} ORDER BY {order}) AS nth
            FROM sized),
        wanted AS (
            SELECT * REPLACE (place - unnest([nth - 1] || range(1, reach + 1)) AS place)
            FROM placed)
        SELECT least(a.record, b.record), greatest(a.record, b.record)
        FROM wanted a JOIN placed b USING (block, run, place)
        WHERE a.record != b.record AND a.rank + b.rank > 0
        EXCEPT FROM candidate
    """)
