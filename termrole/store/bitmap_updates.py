"""Bring the library's bitmaps up to date, for the documents in the table `touched`."""

from collections.abc import Mapping, Sequence
from operator import or_

import pyarrow as pa
from pyroaring import BitMap

from termrole.engines.bitmap.arrow_exchange import ArrowExchange
from termrole.engines.bitmap.engine import bitmap_plan, carried_out
from termrole.engines.bitmap.frames import Frame
from termrole.engines.bitmap.numbering import SEGMENT_BITS, Numbering
from termrole.engines.bitmap.relations import Inputs
from termrole.engines.sql.columns import to_column
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table, column_list
from termrole.logic.limits import Deadline
from termrole.logic.passes.compilation import Compilation
from termrole.logic.program import Program
from termrole.logic.syntax import Predicate
from termrole.store import locality
from termrole.store.bitmaps import PLACES, index_tables, indexes, inverted_as, positional_as
from termrole.store.catalog import Catalog, Relation
from termrole.store.derived_tables import Differences
from termrole.store.evaluation import derived, rules_and_tables
from termrole.store.place_updates import create_places, write_places
from termrole.store.segments import numbers_of, renumber
from termrole.store.stage import as_stream
from termrole_loader.schema import OF_DOCUMENTS
from termrole_loader.values import Kind

BITS = "bits BLOB USING COMPRESSION uncompressed"  # which would cost a search more than it saves


def invert(catalog: Catalog, program: Program, differences: Differences) -> None:
    """Rebuild the bitmaps of the documents that a change affects, or of all if need be."""
    goals = [goal for goal in program.storage.inverted if locality.is_local(program, goal)]
    goals.sort(key=lambda goal: len(locality.sources(program, [goal])))  # each after those it reads
    digests = program.storage.fingerprints
    usable = catalog.usable(digests)
    marks = {goal: digests.get(goal, "") for goal in goals}
    marks |= dict.fromkeys(program.storage.positional, PLACES)
    sources = locality.sources(program, marks)
    changed = {
        p: differences[p] for p in sources if p in differences and p.name not in OF_DOCUMENTS
    }
    facts = [p for p in sources if p.name in OF_DOCUMENTS and p in usable]
    same_rules = {p: mark for p, (_, mark) in indexes(catalog).items()} == marks
    unseen = locality.sources(program, _plain_rules(program, goals, sources))
    since = catalog.first_record
    if not same_rules or changed.keys() & unseen or None in changed.values():
        _start_afresh(catalog, marks)
        since = 0
    elif changed:
        _touch_affected(catalog, program, goals, usable, changed)
    for predicate in facts:
        catalog.touch(usable[predicate].table.name, f"record >= {since}")
    for segment in renumber(catalog, [usable[predicate].table for predicate in facts]):
        _build(catalog, program, goals, usable, facts, segment)


def _plain_rules(
    program: Program, goals: Sequence[Predicate], sources: Sequence[Predicate]
) -> list[Predicate]:
    """The sources whose changes go unseen: they speak of no document and are not materialised."""
    own = locality.of_documents(program, goals)
    derived_only = (p for p in sources if p in program.definitions and p not in own)
    return [p for p in derived_only if p not in program.storage.materialised]


def _start_afresh(catalog: Catalog, marks: Mapping[Predicate, str]) -> None:
    catalog.run("DELETE FROM numbered; DELETE FROM segment; DELETE FROM inverted")
    for table in index_tables(catalog):
        catalog.run(f"DROP TABLE {table}")
    for predicate, mark in marks.items():
        keys = "".join(f", c{position} VARCHAR" for position in range(1, predicate.arity))
        if mark == PLACES:
            create_places(catalog, positional_as(predicate))
        else:
            table = inverted_as(predicate).table
            catalog.run(f"CREATE TABLE {table} (segment INTEGER, {BITS}{keys})")
        kinds = list(map(int, (Kind.STRING, *[Kind.EMPTY] * (predicate.arity - 1))))
        catalog.run("INSERT INTO inverted VALUES ($1, $2, $3)", predicate.name, kinds, mark)


def _touch_affected(
    catalog: Catalog,
    program: Program,
    goals: Sequence[Predicate],
    usable: Mapping[Predicate, Relation],
    changed: Differences,
) -> None:
    """Older documents may read differently, now that the thesaurus or spellings have changed."""
    inputs = dict(usable)
    for predicate, table in changed.items():
        if table:
            name = Predicate(f"{predicate.name}#difference", predicate.arity)
            inputs[name] = Relation(table)
    rules = Program(list(locality.affected_rules(program, goals, changed)))
    engine = SqlEngine(catalog.connection, Deadline())
    with derived(engine, program + rules, [locality.AFFECTED], inputs) as tables:
        if (affected := tables[locality.AFFECTED]).kinds == (Kind.STRING,):
            catalog.run(f"""
                INSERT INTO touched SELECT id, first, last FROM numbered
                WHERE id IN (FROM {affected.name})
            """)


def _build(
    catalog: Catalog,
    program: Program,
    goals: Sequence[Predicate],
    usable: Mapping[Predicate, Relation],
    facts: Sequence[Predicate],
    segment: int,
) -> None:
    start = segment << SEGMENT_BITS
    ((size, first, last),) = catalog.run(f"""
        CREATE OR REPLACE TEMP TABLE building AS
        FROM numbered WHERE {numbers_of(segment)};
        SELECT count(*), min(first), max(last) FROM building
    """)
    live = BitMap(range(start, start + size))
    catalog.run("INSERT INTO segment VALUES ($1, $2, $3)", segment, size, live.serialize())
    definitions, tables = rules_and_tables(program, usable)
    for predicate in tables.keys() & facts:
        table = tables[predicate]
        own = f"record BETWEEN {first} AND {last} AND c0 IN (SELECT id FROM building)"
        rows = f"(SELECT {column_list(predicate.arity)} FROM {table.name} WHERE {own})"
        tables[predicate] = Table(rows, table.kinds)
    for predicate in tables.keys() & program.storage.positional:
        write_places(catalog, positional_as(predicate), tables[predicate].name, segment)
    sql = SqlEngine(catalog.connection, Deadline())
    exchange = ArrowExchange(sql, Numbering(sql, "building"))
    kinds = {predicate: table.kinds for predicate, table in tables.items()}
    inputs: dict[Predicate, Table | Frame] = dict(tables)
    for goal in goals:
        plan = bitmap_plan(Compilation(definitions, (goal,), kinds), demand=False)
        with carried_out(exchange, plan, Inputs(inputs), [goal], [(p, 0) for p in facts]) as work:
            frame = work.relations.whole(goal, 0)
        inputs[goal], kinds[goal] = frame, plan.kinds[goal]
        _insert(catalog, goal, kinds[goal], frame, segment)


def _insert(
    catalog: Catalog, goal: Predicate, kinds: Sequence[Kind], frame: Frame, segment: int
) -> None:
    if not frame.size:
        return
    relation = inverted_as(goal, indexes(catalog)[goal][0])
    keys = {f"c{p}": to_column(frame.columns[p], Kind.ANY) for p in range(1, goal.arity)}
    table = pa.table({"bits": list(map(BitMap.serialize, frame.bits)), **keys})
    order = f"ORDER BY {', '.join(keys)}" if keys else ""
    sql = f"INSERT INTO {relation.table} SELECT {segment}, * FROM staged {order}"
    catalog.run_over(as_stream(table), sql)
    widened = [int(kind) for kind in map(or_, relation.kinds, kinds)]
    sql = "UPDATE inverted SET kinds = $1 WHERE name = $2 AND len(kinds) = len($1)"
    catalog.run(sql, widened, goal.name)
