"""Compile a program for bitmaps, and run it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from termrole.engines.bitmap.columns import Column
from termrole.engines.bitmap.exchange import Exchange, Inverted
from termrole.engines.bitmap.frames import Frame
from termrole.engines.bitmap.run import BitmapRun
from termrole.engines.sql.text import Table
from termrole.logic.compiler import compile_plan
from termrole.logic.garbage import without_collection
from termrole.logic.passes import USUAL
from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.demand import push_demand
from termrole.logic.passes.focus import push_focus
from termrole.logic.passes.projections import push_projections, read_summaries
from termrole.logic.plan import Kinds, Plan
from termrole.logic.program import Program
from termrole.logic.strata import Definitions
from termrole.logic.syntax import Predicate


def bitmap_plan(
    program: Program,
    definitions: Definitions,
    goals: Sequence[Predicate],
    stored: Mapping[Predicate, Kinds],
    inverted: Collection[Predicate],
) -> Plan:
    """`inverted` are those of the stored relations that are held as bitmaps.

    Demand serves to read few of those. Without any, it would only make bitmaps twice.
    """
    summaries = [own[0] for p in inverted if len(own := program.definitions.get(p, [])) == 1]
    focuses = program.storage.focuses
    chosen = {*USUAL, push_projections, read_summaries, push_focus}
    compilation = Compilation(definitions, tuple(goals), stored, inverted, summaries, focuses)
    return compile_plan(compilation, chosen if inverted else chosen - {push_demand})


@contextmanager
def carried_out(
    exchange: Exchange,
    plan: Plan,
    inputs: Mapping[Predicate, Table | Inverted | Frame],
    columns: Collection[Column] | None = None,
) -> Iterator[BitmapRun]:
    """The finished run. Its relations last as long as the context."""
    run = BitmapRun(exchange, plan, inputs, columns)
    with exchange.sql.limited(), without_collection():
        run.run()
        yield run
    run.relations.discard()
