"""What a run starts from: a program, and the relations that it can simply read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from termrole.engines.bitmap.frames import Frame, from_tuples
from termrole.engines.sql.columns import kind_of_column
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table
from termrole.logic.limits import Deadline
from termrole.logic.plan import Kinds
from termrole.logic.program import Program
from termrole.logic.syntax import Atom, Predicate
from termrole.store.bitmaps import StoredBitmaps, usable_bitmaps
from termrole.store.catalog import Catalog, Relation
from termrole_loader.values import Row


@dataclass(frozen=True, eq=False)
class InHand:
    """A relation that is given in memory. It becomes a table only if SQL comes to need one."""

    frame: Frame
    kinds: Kinds
    sql: SqlEngine

    @classmethod
    def of(cls, rows: Collection[Row], sql: SqlEngine) -> "InHand":
        frame = from_tuples(range(len(next(iter(rows), ()))), list(rows))
        return cls(frame, tuple(map(kind_of_column, frame.columns.values())), sql)

    @property
    def size(self) -> int:
        return self.frame.size

    @cached_property
    def relation(self) -> Relation:
        columns = list(self.frame.columns.values())
        return Relation(self.sql.table_of(columns) if self.size else Table("", ()), self.size)


@dataclass(frozen=True)
class Basis:
    """A stored relation is read as it is, unless it rests on a predicate that is `changed`.

    `program` is the rulebook, with any further rules after it.
    """

    catalog: Catalog
    sql: SqlEngine
    program: Program
    changed: frozenset[Predicate] = frozenset()
    supplied: Mapping[Predicate, Relation | InHand] = field(default_factory=dict)
    cited: Mapping[Atom, str] = field(default_factory=dict)  # where supplied facts were written

    @property
    def deadline(self) -> Deadline:
        return self.sql.deadline

    @cached_property
    def bitmaps(self) -> StoredBitmaps | None:
        """The library's bitmaps, if it has any that this program can use."""
        return usable_bitmaps(self.catalog, self._fingerprints)

    @cached_property
    def held(self) -> dict[Predicate, Relation | InHand]:
        """The relations that are simply read, and need not be worked out."""
        return {**self.catalog.usable(self._fingerprints), **self.supplied}

    @cached_property
    def stored(self) -> dict[Predicate, Relation]:
        """The same, each as a table."""
        return {p: own.relation if isinstance(own, InHand) else own for p, own in self.held.items()}

    @cached_property
    def _fingerprints(self) -> dict[Predicate, str]:
        """Of the stored relations that rest neither on what is changed nor on outdated keys."""
        old = self.catalog.old_spellings
        return self.program.storage.unaffected_by(self.changed | (old.keys if old else set()))
