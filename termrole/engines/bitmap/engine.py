"""Compile a program for bitmaps, and run it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

from termrole.engines.bitmap.columns import Column
from termrole.engines.bitmap.exchange import Exchange, Kept
from termrole.engines.bitmap.frames import Frame
from termrole.engines.bitmap.run import BitmapRun
from termrole.engines.sql_text import Table
from termrole.limits import without_collection
from termrole.logic.compiler import Rewrite, compile_plan
from termrole.logic.constants import push_constants
from termrole.logic.demand import push_demand
from termrole.logic.focus import push_focus
from termrole.logic.job import drop_empty, prune
from termrole.logic.plan import Kinds, Plan
from termrole.logic.program import Program
from termrole.logic.projections import push_projections, read_summaries
from termrole.logic.strata import Definitions
from termrole.logic.syntax import Predicate


def bitmap_plan(
    program: Program,
    definitions: Definitions,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Kinds],
    kept: Collection[Predicate],
) -> Plan:
    """`kept` are those of the stored relations that are held as bitmaps.

    Demand serves to read few of those. Without any, it would only make bitmaps twice.
    """
    focuses = [predicate for predicate, declared in program.declarations.items() if declared.focus]
    summaries = [own[0] for p in kept if len(own := program.definitions.get(p, [])) == 1]
    passes: tuple[Rewrite, ...] = (
        *(prune, drop_empty, push_constants, drop_empty, prune, push_projections),
        *(partial(read_summaries, summaries=summaries), partial(push_focus, focuses=focuses)),
        *((prune, push_demand, prune) if kept else (prune,)),
    )
    return compile_plan(definitions, goals, stored, passes, late=kept)


@contextmanager
def carried_out(
    exchange: Exchange,
    plan: Plan,
    inputs: Mapping[Predicate, Table | Kept | Frame],
    columns: Collection[Column] | None = None,
) -> Iterator[BitmapRun]:
    """The finished run. Its relations last as long as the context."""
    run = BitmapRun(exchange, plan, inputs, columns)
    with exchange.sql.limited(), without_collection():
        run.run()
        yield run
    run.relations.discard()
