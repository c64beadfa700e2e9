"""Formats 1 and 2 stored Greek symbols as letters, where words and keys now have their names.

Such a library is read through views that spell the letters out, so it gives today's answers.
Its migration writes the same spellings into its tables.
"""

import json
from collections.abc import Collection
from functools import cached_property

from termrole.engines.bitmap.resident import Resident
from termrole.engines.sql.engine import Connection
from termrole.logic.syntax import Predicate
from termrole_loader.schema import INPUTS, SPELT_OUT
from termrole_loader.text.greek import LETTER, spelt_out

SPELT_OUT_SINCE = 3  # the format
SPELT = [Predicate(name, len(INPUTS[name])) for name in SPELT_OUT]
WORD = SPELT[0]
WORD_BITMAPS = (
    "bitmap_has_word_3"  # of format 2, in which a word has a digit before it, to mark a string
)
STALE = "stale"  # no rules have this fingerprint


class OldSpellings:
    """The words and keys of an open library that are now spelt otherwise."""

    def __init__(self, connection: Connection, resident: Resident | None = None) -> None:
        self._connection, self._resident = connection, resident or Resident(budget=0)
        self._tables = set(self._column("SELECT table_name FROM duckdb_tables()"))

    def _column(self, sql: str, *values: str) -> list[str]:
        def read() -> list[str]:
            return [text for (text,) in self._connection.execute(sql, values).fetchall()]

        return self._resident.kept((sql, *values), read)

    @cached_property
    def outdated(self) -> set[Predicate]:
        """The facts that have any. The bitmaps, if there are some, list the words sooner."""
        found = set()
        for predicate in (p for p in SPELT if _table(p) in self._tables):
            strings = f"SELECT {_last(predicate)} FROM {_table(predicate)}"
            if predicate == WORD and WORD_BITMAPS in self._tables:
                strings = f"SELECT c2[2:] FROM {WORD_BITMAPS}"
            if self._list_changes(predicate, strings):
                found.add(predicate)
        return found

    @property
    def keys(self) -> set[Predicate]:
        """The `outdated` other than words. What is stored of their consequences cannot be used."""
        return self.outdated - {WORD}

    def facts(self, predicate: Predicate) -> str:
        """SQL for the rows of one of the `outdated`, as they would be stored today."""
        return _view(_table(predicate), _last(predicate), _changes(predicate))

    def rewrite(self) -> None:
        """Store today's spellings. What was worked out from the old ones is then stale."""
        changed = False
        for predicate in SPELT:
            for table in self._copies(_table(predicate)):
                column = _last(predicate)
                if self._list_changes(predicate, f"SELECT {column} FROM {table}"):
                    changes, changed = _changes(predicate), True
                    sql = f"UPDATE {table} SET {column} = new FROM {changes} WHERE {column} = old"
                    self._connection.execute(sql)
        if changed:
            self._connection.execute(f"""
                UPDATE relation SET fingerprint = '{STALE}' WHERE fingerprint NOTNULL;
                UPDATE inverted SET fingerprint = '{STALE}'
            """)

    def _copies(self, table: str) -> list[str]:
        """A table of facts, with those that a load has displaced and that a merge has hidden."""
        return [
            name for name in (table, f"shelf_{table}", f"hidden_{table}") if name in self._tables
        ]

    def _list_changes(self, predicate: Predicate, strings: str) -> bool:
        """Make a predicate's table of changes from the strings that some SQL selects."""
        pairs = ((old, spelt_out(old)) for old in self._strings(strings, LETTER))
        return self._store(_changes(predicate), [(old, new) for old, new in pairs if old != new])

    def _strings(self, strings: str, pattern: str) -> list[str]:
        sql = f"SELECT DISTINCT text FROM ({strings}) t(text) WHERE regexp_matches(text, $1)"
        return self._column(sql, pattern)

    def _store(self, table: str, pairs: Collection[tuple[str, str]]) -> bool:
        if pairs:
            sql = f"""CREATE OR REPLACE TEMP TABLE {table} AS SELECT pair[1] AS old, pair[2] AS new
                      FROM unnest(from_json($1, '[["VARCHAR"]]')) t(pair)"""
            self._connection.execute(sql, [json.dumps(list(pairs))])
        return bool(pairs)


def _table(predicate: Predicate) -> str:
    return f"fact_{predicate.name}_{predicate.arity}"


def _last(predicate: Predicate) -> str:
    return f"c{predicate.arity - 1}"


def _changes(predicate: Predicate) -> str:
    return f"changed_{predicate.name}"


def _view(table: str, column: str, changes: str) -> str:
    """In two halves, so that a search for one word still reads only that word's rows."""
    return f"""(FROM {table} ANTI JOIN {changes} ON {column} = old UNION ALL
        SELECT t.* REPLACE (new AS {column}) FROM {table} t JOIN {changes} ON {column} = old)"""
