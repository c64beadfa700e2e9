"""Compile a program for bitmaps, and run it."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from termrole.engines.bitmap.columns import Column
from termrole.engines.bitmap.exchange import Exchange
from termrole.engines.bitmap.relations import Inputs
from termrole.engines.bitmap.run import BitmapRun
from termrole.logic.compiler import compile_plan
from termrole.logic.garbage import without_collection
from termrole.logic.passes import USUAL
from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.demand import push_demand
from termrole.logic.passes.focus import push_focus
from termrole.logic.passes.projections import push_projections
from termrole.logic.plan import Plan
from termrole.logic.syntax import Predicate


def bitmap_plan(compilation: Compilation, demand: bool = True) -> Plan:
    """Demand serves to read little of a library. Without one, it would only make bitmaps twice."""
    chosen = {*USUAL, push_projections, push_focus}
    return compile_plan(compilation, chosen if demand else chosen - {push_demand})


@contextmanager
def carried_out(
    exchange: Exchange,
    plan: Plan,
    inputs: Inputs,
    goals: Iterable[Predicate],
    columns: Collection[Column] | None = None,
) -> Iterator[BitmapRun]:
    """The finished run. Its relations last as long as the context."""
    run = BitmapRun(exchange, plan, inputs, columns)
    with exchange.sql.limited(), without_collection():
        run.work_out(goals)
    yield run
    run.relations.discard()
