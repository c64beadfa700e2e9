"""The SQL engine: run a plan on DuckDB within a question's limits, and read its tables."""

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from operator import and_
from pathlib import Path
from typing import Any
from uuid import uuid4

import duckdb

from termrole.engines.sql.columns import among, column_of, kind_of_column
from termrole.engines.sql.run import SqlRun
from termrole.engines.sql.text import Table, column_list, select_list
from termrole.engines.sql.values import Expression, Parameters, from_cells
from termrole.engines.sql.watchman import Watchman
from termrole.logic.cache_folder import cache_folder
from termrole.logic.limits import MEMORY_BYTES, SPILL_BYTES, Deadline
from termrole.logic.plan import Plan
from termrole.logic.syntax import Predicate
from termrole_loader.values import Kind, Row, Value, kind_of

Connection = duckdb.DuckDBPyConnection
WATCHMAN = Watchman()

#: No statement can reach a file or an extension. Tables that outgrow memory spill to one folder,
#: which any number of processes can share.
SETTINGS: dict[str, Any] = {
    "enable_external_access": False,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "memory_limit": f"{MEMORY_BYTES >> 20}MiB",
    "temp_directory": str(cache / "spill") if (cache := cache_folder()) else "",
    "max_temp_directory_size": f"{SPILL_BYTES >> 20}MiB",
}


def scratch_connection() -> Connection:
    """A connection to a new, empty database in memory."""
    return duckdb.connect(config=SETTINGS)


class SqlEngine:
    """Runs plans and reads tables on one DuckDB connection, under one deadline."""

    def __init__(self, connection: Connection, deadline: Deadline) -> None:
        self.connection, self.deadline = connection, deadline
        if not hasattr(sys.modules.get("__main__"), "__file__"):  # where DuckDB would show one
            connection.execute("SET enable_progress_bar = false")
        if not (spill := Path(SETTINGS["temp_directory"])).is_dir():
            with suppress(OSError):  # DuckDB would let other users read the folder
                spill.mkdir(0o700, parents=True, exist_ok=True)

    @contextmanager
    def run(
        self, plan: Plan, stored: Mapping[Predicate, Table]
    ) -> Iterator[dict[Predicate, Table]]:
        """A table for each relation of the plan. They last as long as the context."""
        work = SqlRun(self.connection, self.deadline, plan.kinds, stored)
        with self.limited():
            for stratum in self.deadline.through(plan.strata):
                work.stratum(stratum)
        yield work.tables
        work.discard()

    def table_of(self, columns: Sequence[Sequence[Value]]) -> Table:
        """A temporary table."""
        parameters, name = Parameters(), f"t{uuid4().hex}"
        kinds = tuple(map(kind_of_column, columns))
        cells = (column_of(*pair, parameters) for pair in zip(columns, kinds, strict=True))
        sql = f"CREATE TEMP TABLE {name} AS SELECT {select_list(cells)}"
        self.connection.execute(sql, parameters.used_by(sql))
        return Table(name, kinds)

    def rows(self, table: Table) -> list[Row]:
        """The distinct rows of a table."""
        return [row for row, _ in self.lookup(table, (), [()])]

    def stream(self, table: Table, order: Sequence[int] = ()) -> Iterator[Row]:
        """The rows, repeats and all, without holding them. Letter case does not affect order."""
        keys = [f"{'lower' if table.kinds[p] == Kind.STRING else ''}(c{p}), c{p}" for p in order]
        ordering = f"ORDER BY {', '.join(keys)}" if keys else ""
        result = self.connection.execute(
            f"SELECT {column_list(len(table.kinds))} FROM {table.name} {ordering}"
        )
        while cells := result.fetchmany(2048):
            yield from from_cells(cells, table.kinds)

    def count(self, table: Table) -> int:
        """The number of distinct rows in a table."""
        rows = f"SELECT DISTINCT {column_list(len(table.kinds))} FROM {table.name}"
        sql = f"SELECT count(*) FROM ({rows})"
        return int(self.connection.execute(sql).fetchall()[0][0])

    def lookup(
        self, table: Table, positions: Sequence[int], keys: Collection[Row], extra: str = ""
    ) -> list[tuple[Row, tuple[Any, ...]]]:
        """The distinct rows with one of the keys at the positions, and any `extra` aggregates."""
        parameters, arity = Parameters(), len(table.kinds)
        kinds = [table.kinds[position] for position in positions]
        fitting = {key for key in keys if all(map(and_, map(kind_of, key), kinds))}
        if not fitting:
            return []
        conditions = ["true"]
        for index, position in enumerate(positions):
            values = {key[index] for key in fitting}
            conditions.append(among(f"c{position}", kinds[index], values, parameters))
        columns = ", ".join(filter(None, [column_list(arity), extra]))
        sql = f"SELECT {columns} FROM {table.name} WHERE {' AND '.join(conditions)} GROUP BY ALL"
        with self.limited():
            found = self.connection.execute(sql, parameters.used_by(sql)).fetchall()
        pairs = zip(from_cells(found, table.kinds), (cells[arity:] for cells in found), strict=True)
        return [pair for pair in pairs if tuple([pair[0][p] for p in positions]) in fitting]

    def fitting(self, table: Table, pattern: str | range) -> list[str]:
        """The strings of the first column that a regex matches whole, or of a length in a range."""
        strings = Expression("c0", table.kinds[0]).held_as(Kind.STRING)
        values: list[object] = [pattern]
        test = "regexp_full_match(c0, $1)"
        if isinstance(pattern, range):
            values, test = [pattern.start, pattern.stop], "length(c0) >= $1 AND length(c0) < $2"
        sql = f"SELECT c0 FROM (SELECT {strings} AS c0 FROM {table.name}) WHERE {test}"
        with self.limited():
            return [text for (text,) in self.connection.execute(sql, values).fetchall()]

    @contextmanager
    def limited(self) -> Iterator[None]:
        """Hold the statements that are run inside to the limits of time and memory."""
        seconds, interrupt = self.deadline.remaining(), self.connection.interrupt
        try:
            with nullcontext() if seconds is None else WATCHMAN.watching(seconds, interrupt):
                yield
        except duckdb.InterruptException:
            raise self.deadline.missed() from None
        except duckdb.OutOfMemoryException:
            raise self.deadline.out_of_memory() from None
        except duckdb.IOException as error:
            if (folder := SETTINGS["temp_directory"]) and folder in str(error):
                raise self.deadline.out_of_disk(folder) from None
            raise
