"""Every change to a library's facts ends the same way."""

from collections.abc import Iterator
from contextlib import contextmanager

from termrole.logic.syntax import Predicate
from termrole.rulebook import rulebook
from termrole.store import identity
from termrole.store.catalog import Catalog
from termrole.store.keeping import refresh


@contextmanager
def changing(catalog: Catalog) -> Iterator[set[Predicate]]:
    """Add the predicates that change to the set. Kept relations and merges are then redone."""
    changed: set[Predicate] = set()
    identity.separate(catalog)
    yield changed
    refresh(catalog, rulebook(), changed)
    identity.unite(catalog)
