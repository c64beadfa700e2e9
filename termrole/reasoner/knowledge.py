"""A program over an open library: the relations that follow from the two."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Self

from termrole.engines.bitmap.frames import TooWide
from termrole.engines.sql.text import Table, united
from termrole.errors import TermroleError
from termrole.logic.program import Program
from termrole.logic.syntax import Atom, Predicate, Rule, general
from termrole.reasoner.basis import Basis, InHand
from termrole.reasoner.runs import finished
from termrole.store.catalog import Relation
from termrole_loader.schema import SPELLINGS
from termrole_loader.values import Row, Value

Relations = dict[Predicate, list[Row]]
KEY = Predicate("#key", 1)


@dataclass(frozen=True)
class Knowledge(Basis):
    """Ways to add to a basis, and to ask what follows from it."""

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
            supplied[predicate] = assumed = InHand.of(rows, self.sql)
            if predicate.name in SPELLINGS and predicate in self.held:
                known = self.stored[predicate]
                both = united(known.table, assumed.relation.table)
                supplied[predicate] = Relation(both) if rows else known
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
    def worked_out(
        self, goals: Iterable[Predicate], keyed: Iterable[Predicate], keys: Iterable[Value]
    ) -> Iterator[dict[Predicate, Table | list[Row]]]:
        """The goals, and the rows of the `keyed` whose first argument is a key, all in one run.

        What SQL has made stays in its table, which lasts as long as the context.
        """
        knowledge, names = self._narrowed(list(keyed), keys)
        self.require(goals := list(goals))
        names |= {goal: goal for goal in goals}
        with finished(knowledge, list(names.values())) as run:
            own = run.relations
            yield {p: own.table(n) if own.is_table(n) else own.rows(n) for p, n in names.items()}

    @contextmanager
    def table(self, goal: Predicate) -> Iterator[Table]:
        """It lasts as long as the context."""
        self.require([goal])
        with finished(self, [goal]) as run:
            yield run.relations.table(goal)

    def _narrowed(
        self, goals: Sequence[Predicate], keys: Iterable[Value]
    ) -> tuple[Self, dict[Predicate, Predicate]]:
        """With a predicate for those of each goal's rows whose first argument is a key."""
        self.require(goals)
        rules = {goal: _asked(call := general(goal), KEY(call.arguments[0])) for goal in goals}
        if not rules:
            return self, {}
        knowledge = self.extended(Program(list(rules.values()))).focused_on(KEY)
        names = {goal: rule.head.predicate for goal, rule in rules.items()}
        return knowledge.assuming({KEY: [(key,) for key in keys]}), names

    @contextmanager
    def relation(self, goal: Predicate) -> Iterator[Relation]:
        """A relation to hand to another run, without fetching its rows."""
        with self.table(goal) as table:
            yield Relation(table)

    def relations(self, *goals: Predicate) -> Relations:
        """The rows of each goal, in no order."""
        self.require(goals)
        with finished(self, goals) as run:
            return {goal: run.relations.rows(goal) for goal in goals}

    def counted(self, goal: Predicate) -> list[Row]:
        """The rows of a goal that ranges over all the documents, so that their indexes help."""
        self.require([goal])
        with suppress(TooWide), finished(self, [goal], self.bitmaps) as run:
            return run.relations.rows(goal)
        return self.rows(goal)

    def rows(self, goal: Predicate) -> list[Row]:
        """The rows of one goal, in no order."""
        return self.relations(goal)[goal]

    def keyed(self, goals: Iterable[Predicate], keys: Iterable[Value]) -> Relations:
        """The rows whose first argument is one of the keys, working out no more than they need."""
        knowledge, names = self._narrowed(list(goals), keys)
        found = knowledge.relations(*names.values())
        return {goal: found[name] for goal, name in names.items()}

    def rows_of(self, goal: Predicate, *keys: Value) -> list[Row]:
        """The rows of one goal whose first argument is one of the keys."""
        return self.keyed([goal], keys)[goal]

    def count(self, goal: Predicate) -> int:
        """The number of the goal's rows, without fetching them."""
        with self.table(goal) as table:
            return self.sql.count(table)

    def stream(self, goal: Predicate, order: Sequence[int] = ()) -> Iterator[Row]:
        """Sorted by the engine, for relations too large to hold. Ask for nothing else meanwhile."""
        with self.table(goal) as table:
            yield from self.sql.stream(table, order)

    def matching(self, patterns: Iterable[Atom]) -> Relations:
        """The rows that fit any of the patterns, working out no more than they need."""
        rules = {_asked(pattern): pattern.predicate for pattern in patterns}
        asked = {rule.head.predicate: predicate for rule, predicate in rules.items()}
        found = self.extended(Program(list(rules))).relations(*asked)
        return {asked[name]: rows for name, rows in found.items()}


def _asked(call: Atom, *guards: Atom) -> Rule:
    """A rule that copies the rows that fit a call, for the compiler to narrow the work to."""
    return Rule(Atom(f"{call.name}#asked", call.arguments), (*guards, call))
