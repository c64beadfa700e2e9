"""Apply rules to one group of records in core, by nested loops over it and the tables."""

from collections.abc import Iterator, Mapping, Sequence

from termrole.logic import arithmetic
from termrole.logic.join_order import assignment, ordered
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Predicate,
    Rule,
    Variable,
    bind_all,
    bind_atom,
    match,
)
from termrole_loader.values import Row, Value

Values = dict[Variable, Value]


class WorkAreaFull(Exception):
    """The pass halts, before it takes more core than it was given."""


class WorkArea:
    """The core that holds one group's rows, limited to `room` characters."""

    def __init__(self, tables: Mapping[Predicate, set[Row]], room: int) -> None:
        self.rows = dict(tables)
        self.peak = 0
        self._tables, self._room, self._used = tables, room, 0
        self._indexes: dict[tuple[Predicate, tuple[int, ...]], dict[Row, list[Row]]] = {}
        self._orders: dict[int, list[Literal]] = {}

    def clear(self, predicates: Sequence[Predicate]) -> None:
        """Empty these relations, to make room for the next group."""
        self.rows |= {predicate: set() for predicate in predicates}
        self._used = 0

    def add(self, rows: set[Row], row: Row) -> None:
        """Add a row to a set, and raise WorkAreaFull if there is no room for it."""
        if row not in rows:
            rows.add(row)
            self._used += max(1, sum(len(str(value)) for value in row))
            if self._used > self._room:
                raise WorkAreaFull
            self.peak = max(self.peak, self._used)

    def apply(self, rule: Rule, start: Values) -> None:
        """Add every row that a rule derives, given the values of some of its variables."""
        for values in self._solve(rule.body, start):
            self.add(self.rows[rule.head.predicate], bind_atom(rule.head, values).row)

    def _solve(self, body: Sequence[Literal], start: Values) -> Iterator[Values]:
        if id(body) not in self._orders:
            self._orders[id(body)] = ordered(
                body, start, lambda atom: atom.predicate not in self._tables
            )
        return self._loop(self._orders[id(body)], start)

    def _loop(self, body: Sequence[Literal], values: Values) -> Iterator[Values]:
        if not body:
            yield values
        else:
            for more in self._extensions(body[0], values):
                yield from self._loop(body[1:], values | more)

    def _extensions(self, literal: Literal, values: Values) -> Iterator[Values]:
        match literal:
            case Atom():
                pattern = bind_atom(literal, values)
                found = (match(pattern.arguments, row) for row in self._candidates(pattern))
                yield from (more for more in found if more is not None)
            case Negation(atom) if next(self._extensions(atom, values), None) is None:
                yield {}
            case Comparison() if given := assignment(literal, values):
                if (value := arithmetic.evaluate(given[1], values)) is not None:
                    yield {given[0]: value}
            case Comparison() if arithmetic.holds(literal, values):
                yield {}
            case Aggregate():
                used, start = self._used, {key: values[key] for key in literal.keys}
                tuples: set[Row] = set()
                for element in literal.elements:
                    for more in self._solve(element.conditions, start):
                        self.add(tuples, Atom("", bind_all(element.terms, more)).row)
                self._used = used
                yield {literal.result: arithmetic.total(literal.function, tuples)}

    def _candidates(self, pattern: Atom) -> Sequence[Row] | set[Row]:
        """An index on a table only spares the simulator the machine's own search of it."""
        if pattern.predicate not in self._tables:
            return self.rows[pattern.predicate]
        positions = tuple(
            i for i, term in enumerate(pattern.arguments) if not isinstance(term, Variable)
        )
        if (pattern.predicate, positions) not in self._indexes:
            index = self._indexes[pattern.predicate, positions] = {}
            for row in self._tables[pattern.predicate]:
                index.setdefault(tuple(row[p] for p in positions), []).append(row)
        return self._indexes[pattern.predicate, positions].get(pattern.row, ())
