"""Offer relations to pyDatalog, which then runs a programmer's own clauses over them.

Only values cross over. No text is ever given to pyDatalog's `load`, which executes Python.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import Any

from pyDatalog import pyEngine, pyParser

from termrole.logic.syntax import Predicate
from termrole_loader.values import Constant, Row

Lookup = Callable[[Predicate, Sequence[object | None]], Iterable[Row]]


@contextmanager
def terms(predicates: Iterable[Predicate], lookup: Lookup) -> Iterator[SimpleNamespace]:
    """`lookup` gets a call's arguments, with None for each that is unbound."""
    resolvers = {f"termrole_{p}": partial(_resolve, lookup, p) for p in predicates}
    names = {key.removeprefix("termrole_").partition("/")[0] for key in resolvers}
    if not resolvers.keys().isdisjoint(pyEngine.Python_resolvers):
        raise RuntimeError("pyDatalog can be bridged to one library at a time")
    pyEngine.Python_resolvers.update(resolvers)
    try:
        yield SimpleNamespace(**{name: pyParser.Term(f"termrole_{name}") for name in names})
    finally:
        for key in resolvers:
            del pyEngine.Python_resolvers[key]


def _resolve(lookup: Lookup, predicate: Predicate, *arguments: Any) -> Iterator[tuple[object, ...]]:
    """A bound argument is handed back as it came, so that "tumors" unifies though it means more."""
    given = [argument.id if argument.is_const() else None for argument in arguments]
    for row in lookup(predicate, given):
        plain = (value.name if isinstance(value, Constant) else value for value in row)
        yield tuple(new if old is None else old for old, new in zip(given, plain, strict=True))
