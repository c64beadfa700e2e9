"""A program over an open library: the relations that follow from the two."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table, united
from termrole.errors import TermroleError
from termrole.logic.limits import Deadline
from termrole.logic.program import Program
from termrole.logic.syntax import Atom, Predicate, Rule, general
from termrole.store.bitmaps import StoredBitmaps, usable_bitmaps
from termrole.store.catalog import Catalog, Relation
from termrole.store.evaluation import derived
from termrole_loader.schema import SPELLINGS
from termrole_loader.values import Row, Value

Relations = dict[Predicate, list[Row]]
KEY = Predicate("#key", 1)


@dataclass(frozen=True)
class Knowledge:
    """A stored relation is read as it is, unless it rests on a predicate that is `changed`."""

    catalog: Catalog
    sql: SqlEngine
    program: Program
    changed: frozenset[Predicate] = frozenset()
    supplied: Mapping[Predicate, Relation] = field(default_factory=dict)  # by `assuming`
    cited: Mapping[Atom, str] = field(default_factory=dict)  # where supplied facts were written

    @property
    def deadline(self) -> Deadline:
        return self.sql.deadline

    @cached_property
    def bitmaps(self) -> StoredBitmaps | None:
        """The library's bitmaps, if it has any that this program can use."""
        return usable_bitmaps(self.catalog, self._fingerprints)

    @cached_property
    def stored(self) -> dict[Predicate, Relation]:
        """The relations that are read from a table, and need not be worked out."""
        return {**self.catalog.usable(self._fingerprints), **self.supplied}

    @property
    def _fingerprints(self) -> dict[Predicate, str]:
        """Of the stored relations that rest neither on what is changed nor on outdated keys."""
        old = self.catalog.old_spellings
        return self.program.storage.unaffected_by(self.changed | (old.keys if old else set()))

    def extended(self, more: Program) -> Self:
        """The same, with more rules."""
        return replace(self, program=self.program + more, changed=self.changed | more.defined)

    def given(self, facts: Iterable[Atom]) -> Self:
        """The same, with a few facts that hold only for this run."""
        return self.extended(Program([Rule(fact, silent=True) for fact in facts]))

    def assuming(self, relations: Mapping[Predicate, Collection[Row]]) -> Self:
        """The same, with any number of rows in place of some relations. Spellings are added to."""
        supplied = dict(self.supplied)
        for predicate, rows in relations.items():
            table = self.sql.table_of(list(zip(*rows, strict=True))) if rows else Table("", ())
            if predicate.name in SPELLINGS and predicate in self.stored:
                table = united(self.stored[predicate].table, table)
            supplied[predicate] = Relation(table, len(rows))
        changed = {predicate for predicate in relations if predicate.name not in SPELLINGS}
        return replace(self, supplied=supplied, changed=self.changed | changed)

    def focused_on(self, *predicates: Predicate) -> Self:
        """The same, telling the compiler that some supplied relations are small."""
        focuses = (*self.program.storage.focuses, *predicates)
        storage = replace(self.program.storage, focuses=focuses)
        return replace(self, program=self.program.with_storage(storage))

    def require(self, goals: Iterable[Predicate]) -> None:
        """An edit of the rules must not take away what termrole reads from them."""
        for goal in goals:
            if goal not in self.program.defined and goal not in self.program.announced:
                raise TermroleError(f"termrole reads {goal}, but the rules do not define it")

    @contextmanager
    def tables(
        self,
        goals: Iterable[Predicate] = (),
        keyed: Iterable[Predicate] = (),
        keys: Iterable[Value] = (),
    ) -> Iterator[dict[Predicate, Table]]:
        """Tables of the goals, and of the rows of the `keyed` whose first argument is a key."""
        goals, keyed = list(goals), list(keyed)
        self.require([*goals, *keyed])
        rules, names = [Rule(KEY(key)) for key in keys], {goal: goal for goal in goals}
        for call in map(general, keyed):
            rules.append(rule := _asked(call, KEY(call.arguments[0])))
            names.setdefault(call.predicate, rule.head.predicate)
        program = self.program + Program(rules) if rules else self.program
        focus = [KEY] if keyed else []
        with derived(self.sql, program, names.values(), self.stored, focus) as tables:
            yield {predicate: tables[name] for predicate, name in names.items()}

    @contextmanager
    def relation(self, goal: Predicate) -> Iterator[Relation]:
        """A relation to hand to another run, without fetching its rows."""
        with self.tables([goal]) as tables:
            yield Relation(tables[goal])

    def relations(self, *goals: Predicate) -> Relations:
        """The rows of each goal, in no order."""
        with self.tables(goals) as tables:
            return {goal: self.sql.rows(table) for goal, table in tables.items()}

    def rows(self, goal: Predicate) -> list[Row]:
        """The rows of one goal, in no order."""
        return self.relations(goal)[goal]

    def keyed(self, goals: Iterable[Predicate], keys: Iterable[Value]) -> Relations:
        """The rows whose first argument is one of the keys, working out no more than they need."""
        with self.tables(keyed=goals, keys=keys) as tables:
            return {goal: self.sql.rows(table) for goal, table in tables.items()}

    def rows_of(self, goal: Predicate, *keys: Value) -> list[Row]:
        """The rows of one goal whose first argument is one of the keys."""
        return self.keyed([goal], keys)[goal]

    def count(self, goal: Predicate) -> int:
        """The number of the goal's rows, without fetching them."""
        with self.tables([goal]) as tables:
            return self.sql.count(tables[goal])

    def stream(self, goal: Predicate, order: Sequence[int] = ()) -> Iterator[Row]:
        """Sorted by the engine, for relations too large to hold. Ask for nothing else meanwhile."""
        with self.tables([goal]) as tables:
            yield from self.sql.stream(tables[goal], order)

    def fitting(self, goal: Predicate, pattern: str | range) -> list[str]:
        """The first arguments that a regex matches whole, or of a length in a range."""
        with self.tables([goal]) as tables:
            return self.sql.fitting(tables[goal], pattern)

    def matching(self, patterns: Iterable[Atom]) -> Relations:
        """The rows that fit any of the patterns, working out no more than they need."""
        rules = {_asked(pattern): pattern.predicate for pattern in patterns}
        asked = {rule.head.predicate: predicate for rule, predicate in rules.items()}
        found = self.extended(Program(list(rules))).relations(*asked)
        return {asked[name]: rows for name, rows in found.items()}


def _asked(call: Atom, *guards: Atom) -> Rule:
    """A rule that copies the rows that fit a call, for the compiler to narrow the work to."""
    return Rule(Atom(f"{call.name}#asked", call.arguments), (*guards, call))
