"""A program over an open library: the relations that follow from the two."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cached_property

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table
from termrole.logic.compiler import DEMANDING, PASSES, SPECIALISING, Rewrite, focusing
from termrole.logic.limits import Deadline
from termrole.logic.program import Program
from termrole.logic.syntax import Atom, Predicate, Rule, general
from termrole.store.bitmaps import StoredBitmaps, usable_bitmaps
from termrole.store.catalog import Catalog, Relation, fingerprints
from termrole.store.evaluation import derived
from termrole_loader.values import Row

BY_KEY = (*SPECIALISING, *focusing([Predicate("#key", 1)]), *DEMANDING)


class Knowledge:
    def __init__(
        self,
        catalog: Catalog,
        program: Program,
        deadline: Deadline,
        bulk: Mapping[Predicate, Relation] | None = None,
    ) -> None:
        self.catalog, self.program, self.deadline = catalog, program, deadline
        self.bulk = bulk or {}  # facts of this run, too many to be compiled as rules
        self.engine = SqlEngine(catalog.connection, deadline)

    @cached_property
    def _fingerprints(self) -> dict[Predicate, str]:
        return fingerprints(self.program)

    @cached_property
    def bitmaps(self) -> StoredBitmaps | None:
        return usable_bitmaps(self.catalog, self._fingerprints)

    @cached_property
    def stored(self) -> dict[Predicate, Relation]:
        return {**self.catalog.usable(self._fingerprints), **self.bulk}

    def given(self, facts: Iterable[Atom]) -> "Knowledge":
        """The same, with some facts that hold only for this run."""
        program = self.program + Program([Rule(fact, silent=True) for fact in facts])
        return Knowledge(self.catalog, program, self.deadline, self.bulk)

    def with_bulk(self, facts: Iterable[Atom]) -> "Knowledge":
        rows: dict[Predicate, list[Row]] = {}
        for fact in facts:
            rows.setdefault(fact.predicate, []).append(fact.row)
        bulk = {
            p: Relation(self.engine.table_of(list(zip(*own, strict=True))), len(own), None)
            for p, own in rows.items()
        }
        return Knowledge(self.catalog, self.program, self.deadline, bulk)

    def tables(
        self,
        goals: Iterable[Predicate],
        extra: Sequence[Rule] = (),
        passes: Sequence[Rewrite] = PASSES,
    ) -> AbstractContextManager[Mapping[Predicate, Table]]:
        program = self.program + Program(list(extra)) if extra else self.program
        return derived(self.engine, program, goals, self.stored, passes)

    def relations(self, *goals: Predicate) -> dict[Predicate, list[Row]]:
        with self.tables(goals) as tables:
            return {goal: self.engine.rows(tables[goal]) for goal in goals}

    def rows(self, name: str, arity: int) -> list[Row]:
        return self.relations(Predicate(name, arity))[Predicate(name, arity)]

    def count(self, name: str, arity: int) -> int:
        with self.tables([goal := Predicate(name, arity)]) as tables:
            return self.engine.count(tables[goal])

    def matching(self, patterns: Iterable[Atom]) -> dict[Predicate, list[Row]]:
        """The rows that fit any of the patterns, working out no more than they need."""
        rules = [Rule(Atom(f"{atom.name}#asked", atom.arguments), (atom,)) for atom in patterns]
        asked = {rule.head.predicate: rule.head.name.removesuffix("#asked") for rule in rules}
        with self.tables(asked, rules) as tables:
            return {Predicate(n, p.arity): self.engine.rows(tables[p]) for p, n in asked.items()}

    def keyed(
        self, predicates: Iterable[Predicate], keys: Iterable[str]
    ) -> dict[Predicate, list[Row]]:
        """The rows whose first argument is one of the keys."""
        rules = [Rule(Atom("#key", (key,))) for key in keys]
        asked = {}
        for predicate in predicates:
            arguments = general(predicate).arguments
            head = Atom(f"{predicate.name}#asked", arguments)
            rules.append(Rule(head, (Atom("#key", arguments[:1]), Atom(predicate.name, arguments))))
            asked[head.predicate] = predicate
        with self.tables(asked, rules, BY_KEY) as tables:
            return {predicate: self.engine.rows(tables[p]) for p, predicate in asked.items()}
