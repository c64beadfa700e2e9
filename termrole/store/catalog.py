"""What a library holds: its relations, its source files and its users' rules."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePath
from typing import Any

from termrole.engines.bitmap.resident import Resident
from termrole.engines.sql.engine import Connection
from termrole.engines.sql.text import Table
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.store.database import format_of
from termrole.store.interface import DOCUMENT, LINE_BITS, OWN_FACTS, VIEWS
from termrole.store.old_spellings import SPELT_OUT_SINCE, OldSpellings
from termrole_loader.values import Kind

OUTDATED = "-"  # before the digest of a file that may be loaded again
OUTDATING = f"digest = '{OUTDATED}' || ltrim(digest, '{OUTDATED}')"


@dataclass(frozen=True)
class SourceFile:
    """A file that has been loaded, with its format and its count of records."""

    path: str
    format: str
    records: int


@dataclass(frozen=True)
class Relation:
    """Loaded facts, or, if it has the fingerprint of its rules, a materialised relation."""

    table: Table
    size: int = 1  # 0 only if it is known to be empty
    fingerprint: str | None = None


#: The documents that the change under way has touched.
TOUCHED_DOCUMENTS = Relation(Table("(SELECT id c0 FROM touched)", (Kind.STRING,)))


def table_name(predicate: Predicate, derived: bool) -> str:
    """The name of the table for a predicate's loaded facts, or for its materialised rows."""
    return f"{'kept' if derived else 'fact'}_{predicate.name}_{predicate.arity}"


class Catalog:
    """The list of an open library's relations and files, and what a change has touched.

    One that is being written to has nothing `resident`.
    """

    def __init__(self, connection: Connection, resident: Resident | None = None) -> None:
        self.connection, self.resident = connection, resident or Resident(budget=0)
        self.cited: dict[str, set[int]] = {}  # the origins that `cite` has given each text for
        self.load = 0  # the number of the load under way, if one is
        self.first_record = 0  # the first that the change under way has added
        self.disturbed: set[Predicate] = set()  # it has taken away or put back facts of these

    def run(self, sql: str, *values: object) -> list[Any]:
        """Run SQL with values for $1, $2 and so on, and return its last statement's rows."""
        return self.connection.execute(sql, values).fetchall()

    def column(self, sql: str, *values: object) -> list[Any]:
        """The first cell of each row."""
        return [row[0] for row in self.run(sql, *values)]

    def value(self, sql: str, *values: object) -> Any:
        """The first cell of the first row. For a change, that is the number of rows changed."""
        return self.run(sql, *values)[0][0]

    def run_over(self, arrow_rows: Any, sql: str) -> list[Any]:
        """Run SQL that reads an Arrow table or stream, under the name `staged`.

        A stream can be read only once. A table stays in memory until the commit.
        """
        self.connection.register("staged", arrow_rows)
        rows = self.run(sql)
        self.connection.unregister("staged")
        return rows

    def watch(self) -> None:
        """Start to note what changes. A document's facts lie in records `first` to `last`."""
        self.run("CREATE OR REPLACE TEMP TABLE touched (id VARCHAR, first BIGINT, last BIGINT)")
        self.first_record = self.value("SELECT next_record FROM termrole")
        self.disturbed = set()
        for remembered in ("relations", "old_spellings"):  # from before a migration
            vars(self).pop(remembered, None)

    def touch(self, table: str, condition: str) -> None:
        """Note the documents of some facts."""
        self.run(f"""
            INSERT INTO touched SELECT c0, min(record), max(record) FROM {table}
            WHERE {condition} GROUP BY c0
        """)

    @cached_property
    def relations(self) -> dict[Predicate, Relation]:
        return self.resident.kept("relations", self._listed)

    def _listed(self) -> dict[Predicate, Relation]:
        found = {}
        for name, kinds, size, fingerprint in self.run("FROM relation"):
            predicate = Predicate(name, len(kinds))
            table = Table(table_name(predicate, bool(fingerprint)), tuple(map(Kind, kinds)))
            found[predicate] = Relation(table, size, fingerprint)
        return found

    @cached_property
    def old_spellings(self) -> OldSpellings | None:
        """What an older library stores that is now spelt otherwise, if it has any such thing."""
        if self.resident.kept("format", lambda: format_of(self.connection)) >= SPELT_OUT_SINCE:
            return None
        return old if (old := OldSpellings(self.connection, self.resident)).outdated else None

    def usable(self, current: Mapping[Predicate, str]) -> dict[Predicate, Relation]:
        """The facts, and the materialised relations whose rules still have these fingerprints."""
        usable = {
            p: r for p, r in self.relations.items() if r.fingerprint in (None, current.get(p))
        }
        if old := self.old_spellings:
            for predicate in old.outdated:
                table = Table(old.facts(predicate), usable[predicate].table.kinds)
                usable[predicate] = Relation(table)
        return usable | self.resident.kept("views", self._views)

    def _views(self) -> dict[Predicate, Relation]:
        views = {}
        for predicate, view in VIEWS.items():
            if not view.needs or view.needs in self.relations:
                sql = view.sql.replace(OWN_FACTS, self.own_facts(view.needs or DOCUMENT))
                views[predicate] = Relation(Table(f"({sql})", view.kinds))
        return views

    @property
    def tables(self) -> frozenset[Table]:
        """Those of all the relations, which stay as they are until the library is written to."""
        return self.resident.kept(
            "tables", lambda: frozenset(r.table for r in (self.relations | self._views()).values())
        )

    def own_facts(self, predicate: Predicate) -> str:
        """SQL for the facts that records state, with those that merges have hidden."""
        if predicate not in self.relations:
            nulls = ", ".join(f"CAST(NULL AS VARCHAR) c{index}" for index in range(predicate.arity))
            return f"(SELECT {nulls}, 0 AS record, 0 AS origin WHERE false)"
        table = table_name(predicate, derived=False)
        hides = f"hidden_{table}" in self._tables
        return f"(FROM {table} UNION ALL FROM hidden_{table})" if hides else table

    @cached_property
    def _tables(self) -> set[str]:
        return set(self.column("SELECT table_name FROM duckdb_tables()"))

    def note(self, predicate: Predicate, table: Table, fingerprint: str | None = None) -> None:
        """Record a table that has been made or changed."""
        self._unlist(predicate)
        sql = f"INSERT INTO relation SELECT $1, $2, count(*), $3 FROM {table.name}"
        self.run(sql, predicate.name, [int(kind) for kind in table.kinds], fingerprint)

    def forget(self, predicate: Predicate) -> None:
        """Drop a relation's table, and take it off the list."""
        self.run(f"DROP TABLE {self.relations[predicate].table.name}")
        self._unlist(predicate)

    def _unlist(self, predicate: Predicate) -> None:
        self.run("DELETE FROM relation WHERE name = $1 AND len(kinds) = $2", *predicate)
        for remembered in ("relations", "_tables"):
            vars(self).pop(remembered, None)

    @cached_property
    def sources(self) -> dict[int, SourceFile]:
        """The files that have been loaded, by number."""
        rows = self.run("SELECT id, path, format, records FROM source ORDER BY id")
        return {number: SourceFile(*rest) for number, *rest in rows}

    def add_source(self, source: SourceFile, digest: str) -> int:
        """Record a file, and return the origin of its line 0."""
        sql = "UPDATE termrole SET last_source = last_source + 1 RETURNING last_source"
        number: int = self.value(sql)
        row = (number, source.path, digest, source.format, source.records, date.today(), self.load)
        self.run("INSERT INTO source VALUES ($1, $2, $3, $4, $5, $6, $7)", *row)
        self.sources[number] = source
        return number << LINE_BITS

    def cite(self, origin: int) -> str:
        """`file:line`. The folder is given only to tell apart two files of one name."""
        source, line = divmod(origin, 1 << LINE_BITS)
        path = PurePath(self.sources[source].path)
        twins = {s.path for s in self.sources.values() if PurePath(s.path).name == path.name}
        text = f"{path if len(twins) > 1 else path.name}:{line}"
        self.cited.setdefault(text, set()).add(origin)
        return text

    def outdate(self, formats: Collection[str]) -> None:
        """Let the files of these formats be loaded again, as what they said has been changed."""
        sql = f"UPDATE source SET {OUTDATING} WHERE format IN (SELECT unnest($1)) AND load != $2"
        self.run(sql, list(formats), self.load)

    def file_of(self, origin: int) -> tuple[str, str]:
        """The path that a fact was loaded from, and the digest that the file had then."""
        sql = f"SELECT path, ltrim(digest, '{OUTDATED}') FROM source WHERE id = $1"
        ((path, digest),) = self.run(sql, origin >> LINE_BITS)
        return path, digest

    def last_load_of_documents(self) -> list[int]:
        """The files of the latest load that brought any document."""
        if DOCUMENT not in self.relations:
            return []
        newest = f"SELECT max(origin) >> {LINE_BITS} FROM fact_document_1"
        latest = f"SELECT load FROM source WHERE id = ({newest})"
        return self.column(f"SELECT id FROM source WHERE load = ({latest})")

    def has_loaded(self, path: str, digest: str, file_format: str) -> bool:
        """Whether these contents are in, and have not given way to an edit of the same file."""
        sql = """
            SELECT 1 FROM source s WHERE digest = $2 AND format = $3
            AND NOT EXISTS (FROM source WHERE path = $1 AND path = s.path AND id > s.id)
        """
        return bool(self.run(sql, path, digest, file_format))

    def rule_files(self) -> list[Text]:
        rows = self.resident.kept("rule files", lambda: self.run("FROM rule_file ORDER BY name"))
        return [Text(name, content) for name, content in rows]

    def set_rule_file(self, name: str, content: str | None) -> None:
        """Store a user's rule file, or remove it if `content` is None."""
        if self.load:
            sql = """INSERT INTO shelf_rule_file
                     SELECT $1, (SELECT content FROM rule_file WHERE name = $1), $2"""
            self.run(sql, name, self.load)
        self.run("DELETE FROM rule_file WHERE name = $1", name)
        if content is not None:
            self.run("INSERT INTO rule_file VALUES ($1, $2)", name, content)
