"""What is true, looked up from the top down, so that a proof reads little but its own document."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import lru_cache

from termrole.engines.bitmap.frames import from_tuples
from termrole.engines.bitmap.keyed import Keyed
from termrole.engines.sql.text import Table
from termrole.logic import arithmetic
from termrole.logic.join_order import assignment, ordered
from termrole.logic.strata import cycles, reachable
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Predicate,
    Rule,
    Variable,
    bind_all,
    bind_atom,
    match,
)
from termrole.reasoner.basis import InHand
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.runs import exchange_for
from termrole_loader.schema import OF_DOCUMENTS, STATED
from termrole_loader.values import Row, Value

Values = dict[Variable, Value]
Positions = tuple[int, ...]
Member = tuple[Row, Element, Values]  # a tuple of an aggregate, and what gave it


class Model:
    """`settled` holds the relations of clingo's answer set, for a program that needed one."""

    def __init__(
        self, knowledge: Knowledge, settled: Mapping[Predicate, list[Row]], cleanup: ExitStack
    ) -> None:
        self.knowledge, self.definitions = knowledge, knowledge.program.definitions
        self._settled, self._cleanup = settled, cleanup
        self._recursive = cycles(self.definitions)
        self._exchange = exchange_for(knowledge, None)
        self._whole: dict[Predicate, Table | Keyed] = {
            p: Keyed(held.frame) if isinstance(held, InHand) else held.table
            for p, held in knowledge.held.items()
        }
        self._found: dict[tuple[Predicate, Positions], dict[Row, list[Row]]] = {}
        self._of_document: dict[tuple[Predicate, Value], Collection[Row]] = {}
        self._origins: dict[tuple[str, Row], int] = {}
        self._uncited: dict[Predicate, list[tuple[Table, Positions, Collection[Row]]]] = {}

    def source(self, atom: Atom) -> str:
        """The file and line of a loaded fact that has been looked up."""
        for table, positions, keys in self._uncited.pop(atom.predicate, ()):
            found = self.knowledge.sql.lookup(table, positions, keys, "min(origin)")
            self._origins |= {(atom.name, row): origin for row, (origin,) in found}
        origin = self._origins.get((atom.name, atom.row))
        return self.knowledge.catalog.cite(origin) if origin else self.knowledge.cited.get(atom, "")

    def prefetch(self, predicates: Iterable[Predicate], document: Value) -> None:
        """Have the engine work out a document's rows of some predicates, all in one run."""
        known = {*self._settled, *self._whole}
        wanted = [
            p for p in predicates if p not in known and (p, document) not in self._of_document
        ]
        if not wanted or self._settled:
            return
        needed = reachable(self.definitions, wanted, stop=known)
        whole = [p for p in needed if p in self._recursive and p not in known]
        found = self._work_out(whole, wanted, [document])
        for predicate in wanted:
            self._read_document(predicate, found[predicate], document)

    def _work_out(
        self, whole: Sequence[Predicate], keyed: Sequence[Predicate], keys: Sequence[Value]
    ) -> dict[Predicate, Table | Keyed]:
        found = self._cleanup.enter_context(self.knowledge.worked_out(whole, keyed, keys))
        sources = {
            p: own if isinstance(own, Table) else Keyed(from_tuples(range(p.arity), own))
            for p, own in found.items()
        }
        self._whole |= {predicate: sources[predicate] for predicate in whole}
        return sources

    def instances(self, pattern: Atom) -> list[Atom]:
        """The true atoms that fit a pattern."""
        return [bind_atom(pattern, values) for values in self.extend(pattern, [{}])]

    def solve(self, body: Sequence[Literal], bindings: list[Values]) -> list[Values]:
        """Every way to extend the bindings, which all bind the same variables, to the body."""
        for literal in _in_order(tuple(body), frozenset(bindings[0])) if bindings else ():
            bindings = self.extend(literal, bindings)
        return bindings

    def extend(self, literal: Literal, bindings: list[Values]) -> list[Values]:
        """Every way to extend the bindings so that one more literal holds."""
        self.knowledge.deadline.remaining()
        if not bindings:
            return []
        match literal:
            case Atom():
                pairs = zip(bindings, self._matches(literal, bindings), strict=True)
                return [old | new for old, found in pairs for new in found]
            case Negation(atom):
                pairs = zip(bindings, self._matches(atom, bindings), strict=True)
                return [old for old, found in pairs if not found]
            case Comparison():
                if not (given := assignment(literal, bindings[0])):
                    return [old for old in bindings if arithmetic.holds(literal, old)]
                results = ((old, arithmetic.evaluate(given[1], old)) for old in bindings)
                return [old | {given[0]: value} for old, value in results if value is not None]
            case Aggregate():
                members = self.members(literal, bindings)
                totals = {
                    key: arithmetic.total(literal.function, (member[0] for member in found))
                    for key, found in members.items()
                }
                return [b | {literal.result: totals[_row(literal.keys, b)]} for b in bindings]

    def members(self, aggregate: Aggregate, bindings: list[Values]) -> dict[Row, list[Member]]:
        """The tuples that an aggregate ranges over, by the values of its keys."""
        groups: dict[Row, list[Member]] = {_row(aggregate.keys, old): [] for old in bindings}
        starts = [dict(zip(aggregate.keys, key, strict=True)) for key in groups]
        for element in aggregate.elements:
            for values in self.solve(element.conditions, starts):
                member = (_row(element.terms, values), element, values)
                groups[_row(aggregate.keys, values)].append(member)
        return groups

    def applications(self, rule: Rule, positions: Positions, keys: Iterable[Row]) -> list[Values]:
        """The ways in which a rule derives a row that has one of the keys at the positions."""
        arguments = [rule.head.arguments[position] for position in positions]
        starts = (match(arguments, key) for key in keys)
        return self.solve(rule.body, [start for start in starts if start is not None])

    def _matches(self, atom: Atom, bindings: list[Values]) -> Iterable[list[Values]]:
        sample = bind_all(atom.arguments, bindings[0])
        positions = tuple(i for i, a in enumerate(sample) if not isinstance(a, Variable))
        keys = [_row((atom.arguments[p] for p in positions), old) for old in bindings]
        found = self._found.setdefault((atom.predicate, positions), {})
        if missing := {key for key in keys if key not in found}:
            rows = self._rows(atom.predicate, positions, missing)
            found |= {key: [] for key in missing}
            for row in rows:
                if (key := tuple([row[p] for p in positions])) in missing:
                    found[key].append(row)
            for key in missing:
                found[key].sort(key=arithmetic.row_order)
        for key in keys:
            self.knowledge.deadline.remaining()
            yield [new for row in found[key] if (new := match(atom.arguments, row)) is not None]

    def _rows(self, predicate: Predicate, positions: Positions, keys: Collection[Row]) -> set[Row]:
        """At least the rows that have one of the keys."""
        if predicate in self._settled:
            return set(self._settled[predicate])
        if positions[:1] == (0,) and len(firsts := {key[0] for key in keys}) == 1:
            own = (predicate, firsts.pop())
            stored = predicate.name in OF_DOCUMENTS and predicate in self._whole
            if stored and own not in self._of_document:
                self._read_document(predicate, self._whole[predicate], own[1])
            if own in self._of_document:
                return set(self._of_document[own])
        rules = self.definitions.get(predicate, [])
        whole = predicate in self._recursive or (not positions and any(r.body for r in rules))
        if whole and predicate not in self._whole:
            self._work_out([predicate], (), ())
        if predicate in self._whole:
            return self._read(predicate, self._whole[predicate], positions, keys)
        return {
            _row(rule.head.arguments, values)
            for rule in rules
            for values in self.applications(rule, positions, keys)
        }

    def _read_document(self, predicate: Predicate, source: Table | Keyed, document: Value) -> None:
        self._of_document[predicate, document] = self._read(predicate, source, (0,), [(document,)])

    def _read(
        self,
        predicate: Predicate,
        source: Table | Keyed,
        positions: Positions,
        keys: Collection[Row],
    ) -> set[Row]:
        """At least the rows that have one of the keys."""
        if (held := self.knowledge.held.get(predicate)) and not held.size:
            return set()
        wanted = {p: frozenset(key[index] for key in keys) for index, p in enumerate(positions)}
        if isinstance(source, Keyed):
            return set(source.having(wanted).tuples(range(predicate.arity)))
        if held and predicate.name in STATED and predicate not in self.knowledge.supplied:
            self._uncited.setdefault(predicate, []).append((source, positions, keys))
        columns = range(predicate.arity)
        with self.knowledge.sql.limited():
            return set(self._exchange.table(source, columns, None, wanted).tuples(columns))


@lru_cache(maxsize=4096)
def _in_order(body: tuple[Literal, ...], given: frozenset[Variable]) -> list[Literal]:
    return ordered(body, given)


def _row(terms: Iterable[Variable | Value], values: Values) -> Row:
    return tuple([values[term] if isinstance(term, Variable) else term for term in terms])
