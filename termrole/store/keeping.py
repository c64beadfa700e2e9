"""Work out the relations that the rules mark as `kept`, and store them."""

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager

from termrole.engines.sql import SqlEngine
from termrole.engines.sql_text import Table
from termrole.limits import Deadline
from termrole.logic.compiler import compile_plan
from termrole.logic.program import Program
from termrole.logic.strata import reachable
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Catalog, Relation, fingerprints, table_name
from termrole_loader.schema import SPELLINGS


def refresh(catalog: Catalog, program: Program, changed: Set[Predicate]) -> None:
    """Bring up to date each kept relation whose rules or facts have changed."""
    usable = catalog.usable(program)
    changed = {predicate for predicate in changed if predicate.name not in SPELLINGS}
    kept = [p for p, declaration in program.declarations.items() if declaration.kept]
    for predicate, relation in list(catalog.relations.items()):
        if relation.fingerprint and predicate not in kept:
            catalog.forget(predicate)
            usable.pop(predicate, None)
    stale = [
        predicate
        for predicate in kept
        if predicate not in usable or changed & set(reachable(program.definitions, [predicate]))
    ]
    if not stale:
        return
    fresh = {p: relation for p, relation in usable.items() if p not in stale}
    digests = fingerprints(program)
    with derived(SqlEngine(catalog.connection, Deadline()), program, stale, fresh) as tables:
        for predicate in stale:
            table = Table(table_name(predicate, derived=True), tables[predicate].kinds)
            rows = f"FROM {tables[predicate].name} ORDER BY ALL"
            catalog.connection.execute(f"CREATE OR REPLACE TABLE {table.name} AS {rows}")
            catalog.note(predicate, table, digests[predicate])


@contextmanager
def derived(
    engine: SqlEngine,
    program: Program,
    goals: Iterable[Predicate],
    relations: Mapping[Predicate, Relation],
) -> Iterator[Mapping[Predicate, Table]]:
    """Tables for the goals, from the stored relations and the program's rules."""
    tables = {p: relation.table for p, relation in relations.items() if relation.size}
    definitions = {p: rules for p, rules in program.definitions.items() if p not in relations}
    plan = compile_plan(definitions, goals, {p: table.kinds for p, table in tables.items()})
    with engine.run(plan, tables) as results:
        yield results
