"""Answer pyDatalog's calls from a library, with labels read as they are in a question."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from functools import cache
from itertools import product
from types import SimpleNamespace

from termrole.engines import pydatalog
from termrole.logic.syntax import Atom, Predicate, Variable
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.sorts import SORTS
from termrole_loader.values import Constant, Row, Value

CALLS_BEFORE_WIDENING = 8


def bridged(inquiry: Inquiry) -> AbstractContextManager[SimpleNamespace]:
    """The library's public predicates and the user's own, as pyDatalog terms for a `with` block."""
    program = inquiry.program
    public = [predicate for predicate, d in program.declarations.items() if d.public]
    own = [predicate for predicate in inquiry.own.defined if predicate.name.isidentifier()]
    return pydatalog.terms({*public, *own}, _Lookups(inquiry).rows)


class _Lookups:
    """pyDatalog asks one binding at a time. An argument that keeps changing is fetched whole."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._knowledge = inquiry
        self._labels = inquiry.labels
        self._seen: dict[tuple[Predicate, int], set[Value]] = {}
        self._index = cache(self._fetch)

    def rows(self, predicate: Predicate, given: Sequence[object | None]) -> Iterator[Row]:
        positions = tuple(index for index, value in enumerate(given) if value is not None)
        declaration = self._knowledge.program.declarations.get(predicate)
        sorts = declaration.sorts if declaration else ("",) * predicate.arity
        for key in product(*(self._meanings(sorts[p], given[p]) for p in positions)):
            steady = tuple(
                pair for pair in zip(positions, key, strict=True) if self._steady(predicate, *pair)
            )
            yield from self._index(predicate, steady, positions).get(key, ())

    def _meanings(self, sort: str, value: object) -> list[Value]:
        if not isinstance(value, int | str):
            return []
        if sort == "Document" or isinstance(value, int):
            return [str(value) if sort == "Document" else value]
        if sort in ("Role", "Link") and value == "none":
            return [Constant(value)]
        if sort not in SORTS:
            bare = value.isascii() and value.isidentifier()
            return [value, Constant(value)] if bare else [value]
        values, remark, unknown, retired = self._labels.meaning(sort, value)
        if unknown or retired:
            warnings.warn(remark, stacklevel=1)
        return values

    def _steady(self, predicate: Predicate, position: int, value: Value) -> bool:
        seen = self._seen.setdefault((predicate, position), set())
        if len(seen) < CALLS_BEFORE_WIDENING:
            seen.add(value)
        return value in seen

    def _fetch(
        self,
        predicate: Predicate,
        steady: tuple[tuple[int, Value], ...],
        positions: tuple[int, ...],
    ) -> dict[Row, list[Row]]:
        fixed = dict(steady)
        arguments = tuple(fixed.get(i, Variable(f"#{i}")) for i in range(predicate.arity))
        index: dict[Row, list[Row]] = {}
        for row in self._knowledge.matching([Atom(predicate.name, arguments)])[predicate]:
            index.setdefault(tuple(row[p] for p in positions), []).append(row)
        return index
