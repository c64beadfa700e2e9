"""Find the pairs of records that are worth comparing, without comparing all with all.

Records that share a key form a block, and all pairs in a small block are compared. A large block
is cut into runs of records with one title, unless its key is an identifier. There a record meets
only its neighbours, and the first that is cited as it is. So the number of pairs grows in line with
the number of records, and does not depend on the order in which they came.
"""

from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog
from termrole_loader.schema import STATED

SMALL_BLOCK = 24
NEIGHBOURS = 4

IDENTIFIERS = ("id", "pmid", "report")
#: A record's first author and title need not be spelt just as another's, if some key is the same.
CITATION_KEYS = (
    "doi",
    "left(title, 30)",
    "right(title, 30)",
    "surname || left(title, 10)",
    "surname || right(title, 10)",
    "surname || page",
    "volume || ' ' || page || ' ' || year",
)


def facts(catalog: Catalog, name: str) -> str:
    """SQL for the records' own facts of the predicate with this name."""
    return catalog.own_facts(Predicate(name, len(STATED[name])))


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
    keys = ", ".join(f"{number}: {key}" for number, key in enumerate(IDENTIFIERS + CITATION_KEYS))
    order = "rank, id, entry"
    catalog.run(f"""
        INSERT INTO candidate
        WITH keyed AS ({_keyed(catalog)}),
        blocked AS (
            SELECT record, entry, id, rank, pair.key AS sort, pair.value AS block,
                   if(sort < {len(IDENTIFIERS)}, '', title) AS wording,
                   if(sort < {len(IDENTIFIERS)}, '', concat(year, volume, page, surname)) AS cited
            FROM (SELECT *, unnest(map_entries(MAP {{{keys}}})) AS pair FROM keyed)
            WHERE pair.value NOTNULL),
        shared AS (
            SELECT sort, block, count(*) AS size FROM blocked
            GROUP BY ALL HAVING size > 1 AND max(rank) > 0),
        placed AS (
            SELECT record, rank, hash(sort, block, if(size > {SMALL_BLOCK}, wording, '')) AS run,
                   if(size > {SMALL_BLOCK}, {NEIGHBOURS}, size) AS reach,
                   row_number() OVER (PARTITION BY run ORDER BY cited, {order}) AS place,
                   row_number() OVER (PARTITION BY run, cited ORDER BY {order}) AS nth
            FROM blocked JOIN shared USING (sort, block)),
        wanted AS (
            SELECT * REPLACE (place - unnest([nth - 1] || range(1, reach + 1)) AS place)
            FROM placed)
        SELECT least(a.record, b.record), greatest(a.record, b.record)
        FROM wanted a JOIN placed b USING (run, place)
        WHERE a.record != b.record AND a.rank + b.rank > 0
        EXCEPT FROM candidate
    """)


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
