"""Merge one file's staged records into the library: add, replace and delete."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from tempfile import TemporaryFile

from termrole.engines.sql.text import Table, column_list
from termrole.engines.sql.values import sql_type
from termrole.errors import InputError
from termrole.logic.syntax import Predicate
from termrole.store.batches import EACH_WORD, RECORDS, WORDS, batched
from termrole.store.catalog import OUTDATING, Catalog, table_name
from termrole.store.history import displace
from termrole.store.interface import LINE_BITS
from termrole.store.revisions import drop_outdated
from termrole.store.stage import Stage
from termrole_loader.records import THESAURUS, WITHDRAWN, Record
from termrole_loader.schema import INPUTS, SHARED
from termrole_loader.text.strings import counted

IN_PLACE = "in place of the thesaurus"  # starts the warning that an edition was replaced


@dataclass
class Changes:
    """What merging one file's records did, and which predicates it changed."""

    replaced: int = 0  # records of the library that newer ones took the place of
    outdated: int = 0  # records of the file that the library has newer, or has had deleted
    deleted: int = 0
    warnings: list[tuple[int, str]] = field(default_factory=list)  # with their lines
    changed: set[Predicate] = field(default_factory=set)


def merge(catalog: Catalog, stage: Stage, first_origin: int, replace: bool = False) -> Changes:
    """`first_origin` is added to each line, to say which source the line is in.

    With `replace`, a thesaurus takes the place of the whole of its last edition.
    """
    return _Merge(catalog, stage, first_origin, replace).run() if stage.count else Changes()


def left_behind(catalog: Catalog, first_origin: int, prefix: str) -> int:
    """How many records with such keys, from a file's last version, this one has not replaced."""
    number = first_origin >> LINE_BITS
    path = catalog.sources[number].path
    earlier = [n for n, source in catalog.sources.items() if source.path == path and n < number]
    if not earlier:
        return 0
    sql = f"SELECT count(*) FROM record WHERE origin >> {LINE_BITS} = $1 AND starts_with(key, $2)"
    return int(catalog.value(sql, max(earlier), prefix))


def restate(catalog: Catalog, records: Iterable[Record]) -> set[Predicate]:
    """Merge records that come from no file. Returns the predicates that changed."""
    with TemporaryFile() as spool:
        stage = Stage(((batches, 0) for batches in batched(records)), spool)
        return merge(catalog, stage, first_origin=0).changed


@dataclass
class _Merge:
    catalog: Catalog
    stage: Stage
    first_origin: int
    replace: bool
    outcome: Changes = field(default_factory=Changes)

    def run(self) -> Changes:
        records = self.stage.batches(RECORDS)
        self.catalog.run_over(records, "CREATE OR REPLACE TEMP TABLE incoming AS FROM staged")
        self.catalog.run("CREATE OR REPLACE TEMP TABLE outgoing (id BIGINT)")
        count = self.stage.count
        sql = f"UPDATE termrole SET next_record = next_record + {count} RETURNING next_record"
        first_id = self.catalog.value(sql) - count
        self._editions()
        self._sweep()
        self._apply_earlier_deletions()
        self._apply_deletions()
        self.catalog.run(
            "CREATE OR REPLACE TEMP TABLE held AS FROM record SEMI JOIN incoming USING (key)"
        )
        self._keep_newest()
        self.catalog.run("""
            CREATE OR REPLACE TEMP TABLE unchanged AS
            SELECT number, batch FROM incoming JOIN held USING (key, digest)
        """)
        self._remove_outgoing()
        self.catalog.run(f"""
            INSERT INTO record
            SELECT number + {first_id}, key, version, wording, line + {self.first_origin}, digest,
                   coalesce(batch, {self.first_origin >> LINE_BITS}), {self.catalog.load}
            FROM incoming LEFT JOIN unchanged USING (number)
        """)
        dropped = self.catalog.column(f"FROM range({count}) EXCEPT SELECT number FROM incoming")
        for name in self.stage.predicates:
            # Order packs words tighter. To keep it in a shorter table, DuckDB writes rows twice.
            self.catalog.run(f"SET preserve_insertion_order = {name == WORDS}")
            self._insert(name, first_id, dropped)
        self.catalog.run("RESET preserve_insertion_order")
        return self.outcome

    def _shelve_outgoing(self) -> None:
        self.catalog.run(f"""
            INSERT INTO shelf_record SELECT *, {self.catalog.load} FROM record
            WHERE id IN (FROM outgoing) AND {self.catalog.load} > 0;
            DELETE FROM record WHERE id IN (FROM outgoing)
        """)

    def _thesauri(self, records: str) -> set[str]:
        sql = f"SELECT DISTINCT split_part(key, chr(9), 1) FROM {records}"
        return set(self.catalog.column(f"{sql} WHERE starts_with(key, $1)", THESAURUS))

    def _editions(self) -> None:
        """A thesaurus of another name replaces the library's, if the library has only one."""
        if not (new := self._thesauri("incoming")):
            return
        self._report_overlap()
        older = f"(FROM record WHERE load != {self.catalog.load})"
        held = self._thesauri(older)
        mesh = {name for name in new | held if name.startswith(f"{THESAURUS}MeSH ")}
        if self.replace and new.isdisjoint(held | mesh):
            new = held - mesh
            if len(new) > 1:
                raise InputError(f"cannot tell which to replace: {', '.join(sorted(new))}")
        stale = f"SELECT id FROM {older} WHERE list_contains($1, split_part(key, chr(9), 1))"
        lacking = "key NOT IN (SELECT key FROM incoming) AND NOT contains(key, 'on cards')"
        if self.replace:
            self.catalog.run(f"INSERT INTO outgoing {stale}", ["", *new])
            self._report_dropped()
            self._shelve_outgoing()
        elif left := self.catalog.run(f"{stale} AND {lacking}", ["", *new]):
            message = (
                f"{len(left):,} terms that this file lacks stay; if it is a new edition, "
                "take this back with `undo`, and load it with --replace"
            )
            self.outcome.warnings.append((0, message))

    def _report_overlap(self) -> None:
        """Two files of one load may each say part of what there is to say of a concept."""
        sql = f"""
            SELECT count(*), min(origin) FROM record r JOIN incoming i USING (key)
            WHERE load = {self.catalog.load} AND r.digest != i.digest
              AND starts_with(key, $1) AND NOT contains(key, 'on cards')
        """
        ((count, origin),) = self.catalog.run(sql, THESAURUS)
        if count:
            message = (
                f"this file describes {counted(count, 'term')} again, so what was said before is "
                f"lost, as at {self.catalog.cite(origin)}; to keep both, join the files into one"
            )
            self.outcome.warnings.append((0, message))

    def _report_dropped(self) -> None:
        """Say what each file of the last edition loses, and let that file be loaded again."""
        for name, number, held, dropped in self.catalog.run(f"""
            SELECT split_part(key, chr(9), 1), origin >> {LINE_BITS}, count(*),
                   count(*) FILTER (key NOT IN (SELECT key FROM incoming))
            FROM record WHERE id IN (FROM outgoing) GROUP BY ALL ORDER BY ALL
        """):
            self.catalog.run(f"UPDATE source SET {OUTDATING} WHERE id = {number}")
            file = self.catalog.cite(number << LINE_BITS).rpartition(":")[0]
            message = (
                f'{IN_PLACE} "{name.removeprefix(THESAURUS)}" from {file}: '
                f"dropped {counted(held, 'record')}, {dropped:,} of them not in this file"
            )
            self.outcome.warnings.append((0, message))

    def _sweep(self) -> None:
        """Clear the groups that are replaced or deleted whole. A sweeping key is its group's."""
        if not self.catalog.run("FROM incoming WHERE sweeps LIMIT 1"):
            return
        held, other = (f"split_part({t}.key, chr(9), 1) || chr(9) = s.key" for t in "ri")
        deletions = self.catalog.run(f"""
            SELECT line, EXISTS (FROM record r WHERE {held})
                OR EXISTS (FROM incoming i WHERE {other} AND i.number < s.number)
            FROM incoming s WHERE sweeps AND cancels
        """)
        idle = [line for line, found in deletions if not found]
        self.outcome.warnings += [(line, "there is no such profile to delete") for line in idle]
        self.outcome.deleted += len(deletions) - len(idle)
        self.catalog.run(f"""
            INSERT INTO outgoing SELECT r.id FROM record r JOIN incoming s ON {held}
            WHERE sweeps AND (cancels OR (r.key != s.key AND s.key IN (SELECT key FROM record)));
            DELETE FROM incoming i USING incoming s
            WHERE s.sweeps AND s.cancels AND {other} AND i.number <= s.number;
        """)
        self._shelve_outgoing()

    def _apply_earlier_deletions(self) -> None:
        """A deletion card that was loaded before its card still deletes it."""
        waiting = self.catalog.run("""
            SELECT line, origin FROM incoming JOIN pending_deletion USING (key)
            WHERE NOT cancels AND met_by ISNULL
        """)
        for line, origin in waiting:
            self.outcome.warnings.append((line, f"deleted by {self.catalog.cite(origin)}"))
        if waiting:
            self.catalog.run(f"""
                CREATE OR REPLACE TEMP TABLE met AS
                SELECT key FROM incoming JOIN pending_deletion USING (key)
                WHERE NOT cancels AND met_by ISNULL;
                DELETE FROM incoming WHERE NOT cancels AND key IN (FROM met);
                UPDATE pending_deletion SET met_by = {self.catalog.load}
                WHERE met_by ISNULL AND key IN (FROM met);
            """)

    def _apply_deletions(self) -> None:
        """A deletion card removes the library's card, and copies of it earlier in its own deck.

        A card with other wording is the correction, wherever it lies, and stays.
        """
        if not self.catalog.run("FROM incoming WHERE cancels LIMIT 1"):
            return
        self.catalog.run("""
            CREATE OR REPLACE TEMP TABLE deletion AS
            SELECT key, max(number) AS number, max(line) AS line,
                   any_value(id) AS id, any_value(record.wording) AS held
            FROM incoming LEFT JOIN record USING (key) WHERE cancels GROUP BY key;
            CREATE OR REPLACE TEMP TABLE met AS
            SELECT key, i.number FROM incoming i JOIN deletion d USING (key)
            WHERE NOT cancels AND i.number < d.number AND wording = coalesce(held, wording);
            DELETE FROM incoming WHERE cancels OR number IN (SELECT number FROM met);
            INSERT INTO outgoing SELECT id FROM deletion WHERE id NOTNULL;
        """)
        self._shelve_outgoing()
        idle = "FROM deletion WHERE id ISNULL AND key NOT IN (SELECT key FROM met)"
        self.catalog.run(
            f"INSERT INTO pending_deletion SELECT key, line + {self.first_origin}, NULL {idle}"
        )
        lines = self.catalog.column(f"SELECT line {idle} ORDER BY line")
        message = "there is no such card to delete; it will be deleted if a later deck brings it"
        self.outcome.warnings += [(line, message) for line in lines]
        self.outcome.deleted += self.catalog.value("SELECT count(*) FROM deletion") - len(lines)

    def _keep_newest(self) -> None:
        self.outcome.outdated, warnings = drop_outdated(self.catalog, self.first_origin)
        self.outcome.warnings += warnings
        self.catalog.run("INSERT INTO outgoing SELECT id FROM held SEMI JOIN incoming USING (key)")
        self.outcome.replaced, withdrawn = self.catalog.run(f"""
            SELECT count(*) FILTER (i.wording != '{WITHDRAWN}'),
                   count(*) FILTER (i.wording = '{WITHDRAWN}' AND r.wording != i.wording)
            FROM incoming i JOIN held r USING (key)
        """)[0]
        self.outcome.deleted += withdrawn

    def _remove_outgoing(self) -> None:
        if not self.catalog.run("FROM outgoing LIMIT 1"):
            return
        self._shelve_outgoing()
        self.outcome.changed |= displace(self.catalog, "FROM outgoing")

    def _insert(self, name: str, first_id: int, dropped: list[int]) -> None:
        """The facts stream in. To join them to `incoming`, DuckDB would hold them all."""
        predicate = Predicate(name, len(INPUTS[name]))
        table = Table(table_name(predicate, derived=False), INPUTS[name])
        columns = column_list(predicate.arity)
        declared = ", ".join(f"c{index} {sql_type(kind)}" for index, kind in enumerate(table.kinds))
        if name in SHARED:
            rows = f"SELECT DISTINCT {columns} FROM staged ANTI JOIN {table.name} USING ({columns})"
            dropped = []  # such facts belong to no record
        else:
            declared += ", record BIGINT, origin BIGINT"
            staged = EACH_WORD if name == WORDS else "staged"
            rows = (
                f"SELECT {columns}, number + {first_id}, line + {self.first_origin} FROM {staged}"
            )
        self.catalog.run(f"CREATE TABLE IF NOT EXISTS {table.name} ({declared})")
        sql = f"INSERT INTO {table.name} {rows}"
        if self.catalog.run_over(self.stage.batches(name, dropped), sql)[0][0]:
            self.outcome.changed.add(predicate)
            self.catalog.note(predicate, table)
