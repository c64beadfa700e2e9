"""Every change to a library's facts ends the same way."""

from collections.abc import Iterator
from contextlib import contextmanager

from termrole.logic.rulebook import rulebook
from termrole.logic.syntax import Predicate
from termrole.store import comparisons, database, identity
from termrole.store.bitmap_updates import invert
from termrole.store.catalog import Catalog
from termrole.store.derived_tables import refresh
from termrole.store.interface import DECIDED


@contextmanager
def changing(catalog: Catalog) -> Iterator[set[Predicate]]:
    """Yield a set for the caller to add the changed predicates to.

    Afterwards the materialised relations, merges and bitmaps are brought up to date.
    """
    changed: set[Predicate] = set()
    database.migrate(catalog.connection)
    catalog.watch()
    identity.separate(catalog)
    yield changed
    changed |= comparisons.update(catalog, changed)
    differences = refresh(catalog, rulebook(), changed)
    identity.unite(catalog, by_decision=DECIDED in changed)
    invert(catalog, rulebook(), differences)
