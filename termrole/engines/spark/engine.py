"""The Spark engine: run a plan as Spark SQL over an export of its inputs, within the time limit."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from uuid import uuid4

from termrole.engines.spark.export import ParquetFile, exporting
from termrole.engines.spark.master import is_local
from termrole.engines.spark.run import SparkRun
from termrole.engines.spark.session import Session, cause_of, check_installed, session_on, stop
from termrole.engines.sql.engine import SqlEngine
from termrole.engines.sql.text import Table
from termrole.errors import TermroleError
from termrole.logic.limits import Deadline
from termrole.logic.plan import Plan
from termrole.logic.syntax import Predicate
from termrole_loader.values import Row

Relations = dict[Predicate, list[Row]]

CANCEL_SECONDS = 3
_turn = threading.Lock()  # one run at a time, as the next may need another master


def relations(
    plan: Plan,
    goals: Sequence[Predicate],
    tables: Mapping[Predicate, Table],
    sql: SqlEngine,
    master: str,
) -> Relations:
    """The rows of the goals. `tables` are the stored relations, which `sql` can read."""
    local = is_local(master)
    check_installed()
    with ExitStack() as stack:
        export = stack.enter_context(exporting(local))
        with sql.deadline.paused():
            stack.enter_context(_turn)
            session = session_on(master)
        files = {predicate: export.table(sql, tables[predicate]) for predicate in plan.inputs}
        for stratum in plan.strata:
            files |= {p: export.rows(r, plan.kinds[p]) for p, r in stratum.facts.items() if r}
        found = _limited(
            lambda: _derive(session, sql.deadline, plan, files, goals), session, sql.deadline
        )
    return found | {goal: sql.rows(tables[goal]) for goal in goals if goal in tables}


def _derive(
    session: Session,
    deadline: Deadline,
    plan: Plan,
    files: Mapping[Predicate, ParquetFile],
    goals: Sequence[Predicate],
) -> Relations:
    run = SparkRun(session, deadline, plan.kinds)
    try:
        for predicate, file in files.items():
            deadline.remaining()
            run.read(predicate, file)
        for stratum in deadline.through(plan.strata):
            run.stratum(stratum)
        return {goal: run.rows(goal) for goal in goals}
    finally:
        with suppress(Exception):  # a session that has died holds nothing
            run.discard()


def _limited(work: Callable[[], Relations], session: Session, deadline: Deadline) -> Relations:
    """The work has a thread of its own, so that this one is free for the time limit and Ctrl-C."""
    group, seconds = uuid4().hex, deadline.remaining()
    outcome: Future[Relations] = Future()

    def attempt() -> None:
        try:
            session.sparkContext.setJobGroup(group, "termrole", interruptOnCancel=True)
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(_told(error, deadline))

    threading.Thread(target=attempt, daemon=True).start()
    try:
        if not wait([outcome], seconds).done:
            raise deadline.missed()
    finally:
        if not outcome.done():
            with suppress(Exception):
                session.sparkContext._jsc.sc().cancelJobGroupAndFutureJobs(group)
            if not wait([outcome], CANCEL_SECONDS).done:  # Spark's planner cannot be cancelled
                stop()
    return outcome.result()


def _told(error: Exception, deadline: Deadline) -> Exception:
    """Spark's failures as messages. Any other is ours, and keeps its traceback."""
    from_spark = type(error).__module__.startswith(("py4j", "pyspark"))
    if not from_spark and not isinstance(error, ConnectionError):
        return error
    cause = cause_of(error)
    if "OutOfMemory" in cause:
        return deadline.out_of_memory()
    return TermroleError(f"Spark failed: {cause}")
