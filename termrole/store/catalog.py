"""What a library holds: its relations, its source files and its users' rules."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePath

from termrole.engines.sql.engine import Connection
from termrole.engines.sql.text import Table
from termrole.logic.program import Program
from termrole.logic.statements import Text
from termrole.logic.strata import components, reachable, uses
from termrole.logic.syntax import Predicate
from termrole_loader.values import Kind

LINE_BITS = 32  # an origin is a source's id, and a line in the bits below it

_NUMBER, _STRING = Kind.NUMBER, Kind.STRING
_SENT = "FROM notice JOIN run ON run = id"

#: The library's own bookkeeping, as facts for the rules.
VIEWS: dict[str, tuple[str, tuple[Kind, ...]]] = {
    "batch": (
        "SELECT c0, batch AS c1 FROM fact_document_1 JOIN record ON record = id",
        (_STRING, _NUMBER),
    ),
    "came_in": (
        f"SELECT c0, CAST(origin >> {LINE_BITS} AS INTEGER) AS c1 FROM fact_document_1",
        (_STRING, _NUMBER),
    ),
    "loaded_on": (
        "SELECT id c0, CAST(strftime(day, '%Y%m%d') AS INTEGER) c1 FROM source",
        (_NUMBER, _NUMBER),
    ),
    "last_batch": ("SELECT coalesce(max(last_batch), 0) AS c0 FROM run", (_NUMBER,)),
    "sent": (
        f"SELECT recipient c0, document c1, profile c2, stamp[:10] c3 {_SENT}",
        (_STRING,) * 4,
    ),
    "undelivered": (
        "SELECT recipient c0, document c1 FROM notice WHERE NOT delivered",
        (_STRING,) * 2,
    ),
    "sent_in": (f"SELECT recipient c0, document c1, stamp[:7] c2 {_SENT}", (_STRING,) * 3),
    "sent_term": ("SELECT recipient c0, document c1, unnest(terms) c2 FROM notice", (_STRING,) * 3),
}


@dataclass(frozen=True)
class SourceFile:
    path: str
    format: str
    records: int


@dataclass(frozen=True)
class Relation:
    """Loaded facts, or, if it has the fingerprint of its rules, a kept derived relation."""

    table: Table
    size: int
    fingerprint: str | None


def table_name(predicate: Predicate, derived: bool) -> str:
    return f"{'kept' if derived else 'fact'}_{predicate.name}_{predicate.arity}"


def fingerprints(program: Program) -> dict[Predicate, str]:
    """For each kept or inverted predicate, a digest of all the rules that it rests on."""
    digests: dict[Predicate, str] = {}
    kept = [p for p, declared in program.declarations.items() if declared.kept or declared.inverted]
    needed = reachable(program.definitions, kept)
    for group in components(
        {p: program.definitions[p] for p in needed if p in program.definitions}
    ):
        rules = [rule for predicate in group for rule in program.definitions[predicate]]
        parts = [repr((rule.head, rule.body)) for rule in rules]
        parts += (digests.get(used, "") for used in uses(rules))
        digest = hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()
        digests |= dict.fromkeys(group, digest)
    return digests


class Catalog:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.load = 0  # the number of the load under way, if one is
        self.first_record = 0  # the first that the change under way has added
        self.disturbed: set[Predicate] = set()  # it has taken away or put back facts of these

    def watch(self) -> None:
        """Start to note what changes. A document's facts lie in records `first` to `last`."""
        ((self.first_record,),) = self.connection.execute("""
            CREATE OR REPLACE TEMP TABLE touched (id VARCHAR, first BIGINT, last BIGINT);
            SELECT next_record FROM termrole
        """).fetchall()
        self.disturbed = set()

    def touch(self, table: str, condition: str) -> None:
        """Note the documents of some facts."""
        self.connection.execute(f"""
            INSERT INTO touched SELECT c0, min(record), max(record) FROM {table}
            WHERE {condition} GROUP BY c0
        """)

    @cached_property
    def relations(self) -> dict[Predicate, Relation]:
        found = {}
        for name, kinds, size, fingerprint in self.connection.execute("FROM relation").fetchall():
            predicate = Predicate(name, len(kinds))
            table = Table(table_name(predicate, bool(fingerprint)), tuple(map(Kind, kinds)))
            found[predicate] = Relation(table, size, fingerprint)
        return found

    def usable(self, current: Mapping[Predicate, str]) -> dict[Predicate, Relation]:
        """The facts, and the kept relations that rules with these fingerprints would derive."""
        usable = {p: r for p, r in self.relations.items() if r.fingerprint == current.get(p)}
        for name, (sql, kinds) in VIEWS.items():
            if "fact_document" not in sql or Predicate("document", 1) in usable:
                usable[Predicate(name, len(kinds))] = Relation(Table(f"({sql})", kinds), 1, None)
        return usable

    def note(self, predicate: Predicate, table: Table, fingerprint: str | None) -> None:
        """Record a table that has been made or changed."""
        self._unlist(predicate)
        self.connection.execute(
            f"INSERT INTO relation SELECT $1, $2, count(*), $3 FROM {table.name}",
            [predicate.name, [int(kind) for kind in table.kinds], fingerprint],
        )

    def forget(self, predicate: Predicate) -> None:
        self.connection.execute(f"DROP TABLE {self.relations[predicate].table.name}")
        self._unlist(predicate)

    def _unlist(self, predicate: Predicate) -> None:
        sql = "DELETE FROM relation WHERE name = $1 AND len(kinds) = $2"
        self.connection.execute(sql, list(predicate))
        vars(self).pop("relations", None)

    @cached_property
    def sources(self) -> dict[int, SourceFile]:
        rows = self.connection.execute("SELECT id, path, format, records FROM source ORDER BY id")
        return {number: SourceFile(*rest) for number, *rest in rows.fetchall()}

    def add_source(self, source: SourceFile, digest: str) -> int:
        """Record a file, and return the origin of its line 0."""
        sql = "UPDATE termrole SET last_source = last_source + 1 RETURNING last_source"
        number: int = self.connection.execute(sql).fetchall()[0][0]
        values = [
            number,
            source.path,
            digest,
            source.format,
            source.records,
            date.today(),
            self.load,
        ]
        self.connection.execute("INSERT INTO source VALUES ($1, $2, $3, $4, $5, $6, $7)", values)
        self.sources[number] = source
        return number << LINE_BITS

    def cite(self, origin: int) -> str:
        """`file:line`. The folder is given only to tell apart two files of one name."""
        source, line = divmod(origin, 1 << LINE_BITS)
        path = PurePath(self.sources[source].path)
        twins = {s.path for s in self.sources.values() if PurePath(s.path).name == path.name}
        return f"{path if len(twins) > 1 else path.name}:{line}"

    def outdate(self, formats: Collection[str]) -> None:
        """Let the files of these formats be loaded again, as what they said has been changed."""
        sql = "UPDATE source SET digest = '' WHERE format IN (SELECT unnest($1)) AND load != $2"
        self.connection.execute(sql, [list(formats), self.load])

    def last_load_of_documents(self) -> list[int]:
        """The files of the latest load that brought any document."""
        if Predicate("document", 1) not in self.relations:
            return []
        newest = f"SELECT max(origin) >> {LINE_BITS} FROM fact_document_1"
        latest = f"SELECT load FROM source WHERE id = ({newest})"
        return [
            n
            for (n,) in self.connection.execute(
                f"SELECT id FROM source WHERE load = ({latest})"
            ).fetchall()
        ]

    def has_loaded(self, path: str, digest: str, file_format: str) -> bool:
        """Whether these contents are in, and have not given way to an edit of the same file."""
        sql = """
            SELECT 1 FROM source s WHERE digest = $2 AND format = $3
            AND NOT EXISTS (FROM source WHERE path = $1 AND path = s.path AND id > s.id)
        """
        return bool(self.connection.execute(sql, [path, digest, file_format]).fetchall())

    def rule_files(self) -> list[Text]:
        rows = self.connection.execute("FROM rule_file ORDER BY name").fetchall()
        return [Text(name, content) for name, content in rows]

    def set_rule_file(self, name: str, content: str | None) -> None:
        if self.load:
            sql = """INSERT INTO shelf_rule_file
                     SELECT $1, (SELECT content FROM rule_file WHERE name = $1), $2"""
            self.connection.execute(sql, [name, self.load])
        self.connection.execute("DELETE FROM rule_file WHERE name = $1", [name])
        if content is not None:
            self.connection.execute("INSERT INTO rule_file VALUES ($1, $2)", [name, content])
