"""Work out relations in SQL, from a program's rules and the relations that are stored."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import AbstractContextManager

from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table
from termrole.logic.compiler import compile_plan
from termrole.logic.passes import USUAL
from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.focus import push_focus
from termrole.logic.plan import Plan
from termrole.logic.program import Program
from termrole.logic.strata import Definitions
from termrole.logic.syntax import Predicate
from termrole.store.catalog import Relation


def rules_and_tables(
    program: Program, relations: Mapping[Predicate, Relation]
) -> tuple[Definitions, dict[Predicate, Table]]:
    """The rules of what is not stored, and the tables of what is. An empty relation has neither."""
    definitions = {p: rules for p, rules in program.definitions.items() if p not in relations}
    return definitions, {p: relation.table for p, relation in relations.items() if relation.size}


def planned(
    program: Program,
    goals: Iterable[Predicate],
    relations: Mapping[Predicate, Relation],
    focuses: Collection[Predicate] = (),
) -> tuple[Plan, dict[Predicate, Table]]:
    """The plan for the goals, and the tables that it may read. The `focuses` are pushed down."""
    definitions, tables = rules_and_tables(program, relations)
    kinds = {predicate: table.kinds for predicate, table in tables.items()}
    compilation = Compilation(definitions, tuple(goals), kinds, focuses=focuses)
    return compile_plan(compilation, {*USUAL, push_focus} if focuses else USUAL), tables


def derived(
    engine: SqlEngine,
    program: Program,
    goals: Iterable[Predicate],
    relations: Mapping[Predicate, Relation],
    focuses: Collection[Predicate] = (),
) -> AbstractContextManager[Mapping[Predicate, Table]]:
    """Tables for the goals. They last as long as the context."""
    return engine.run(*planned(program, goals, relations, focuses))
