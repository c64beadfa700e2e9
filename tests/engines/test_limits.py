"""What a limit's message blames, and SQL's use of the disk."""

import time

import duckdb
import pytest

from termrole import LimitError, evaluate
from termrole.engines.sql.engine import SETTINGS, scratch_connection
from termrole.logic.limits import Deadline
from termrole.reasoner.model import Model

PRODUCT = "n(1..3000).\nbig(A, B, C) :- n(A), n(B), n(C), A + B > C."
PIGEONS = "1 { in(P, 1..14) } 1 :- P = 1..15. :- in(P, H), in(Q, H), P < Q."
PAIRS = "n(1..1500). pair(A, B) :- n(A), n(B). most(N) :- N = #count { A, B : pair(A, B) }."
PAIRS += " #show most/1."


def message(work):
    with pytest.raises(LimitError) as stop:
        work()
    return str(stop.value)


@pytest.fixture
def stop_at(monkeypatch):
    """Have the time run out when a plan comes to a predicate whose name starts so."""
    begin = Deadline.begin

    def stop_at(name, error=Deadline.missed):
        def stopping(self, strata):
            begin(self, strata)
            if any(predicate.name.startswith(name) for predicate in strata[0].facts):
                raise error(self)

        monkeypatch.setattr(Deadline, "begin", stopping)

    return stop_at


@pytest.fixture
def little_memory(monkeypatch, tmp_path):
    monkeypatch.setitem(SETTINGS, "memory_limit", "48MiB")
    monkeypatch.setitem(SETTINGS, "temp_directory", str(folder := tmp_path / "spill"))
    return folder


@pytest.mark.parametrize("engine", ["sql", "bitmap"])
def test_only_a_recursive_rule_is_blamed_for_recursion(engine):
    said = message(lambda: evaluate("n(0).\n\nn(X+1) :- n(X).", engine=engine, time_limit=0.7))
    assert "the rule at program:3, `n(X+1) :- n(X).`" in said
    assert "recursion" in said
    assert "--time-limit" in said


def test_a_large_join_is_not_called_recursion():
    said = message(lambda: evaluate(PRODUCT, engine="sql", time_limit=1.5))
    assert "the rule at program:2, `big(A, B, C) :-" in said
    assert "recursion" not in said


@pytest.mark.slow
@pytest.mark.parametrize(("text", "stage"), [(PRODUCT, "grounding"), (PIGEONS, "solving")])
def test_clingo_says_how_far_it_came(text, stage):
    said = message(lambda: evaluate(text, engine="clingo", time_limit=3))
    assert f"during clingo's {stage}" in said
    assert "recursion" not in said


def test_a_strategy_is_blamed_by_its_line(demo, stop_at):
    stop_at("line2")
    said = message(lambda: demo.search("1. seal*.tw.\n2. rub*.ti.\n3. 1 not 2", syntax="ovid"))
    assert "the strategy's line at question:2, `2. rub*.ti.`. Narrow the line" in said


def test_one_of_termroles_rules_is_blamed_on_the_rule_that_called_it(demo, stop_at):
    stop_at("posted")
    question = 'other(1).\nhit(D) :- posted(D, _, "Seals", _).'
    said = message(lambda: demo.search(question, engine="sql"))
    assert "termrole's rule at rules/documents/" in said
    assert "for the rule at question:2" in said


def test_an_alert_is_named(demo, stop_at):
    stop_at("scored", Deadline.out_of_memory)
    said = message(lambda: demo.alerts.run(dry_run=True))
    assert "memory limit of 4 GB during the alert" in said
    assert "Pause or narrow" in said
    assert "recursion" not in said


def test_a_proof_is_named(demo, monkeypatch):
    extend = Model.extend

    def late(*arguments):
        monkeypatch.setattr(time, "monotonic", lambda: float("inf"))
        return extend(*arguments)

    monkeypatch.setattr(Model, "extend", late)
    assert "30 s during the proof." in message(lambda: demo.why("1910", 'about(D, "Seals")'))


@pytest.mark.slow
def test_sql_spills_what_does_not_fit(little_memory, monkeypatch):
    assert evaluate(PAIRS, engine="sql", time_limit=None).relations["most"] == [(1500 * 1500,)]
    assert not list(little_memory.iterdir())
    assert little_memory.stat().st_mode & 0o077 == 0
    monkeypatch.setitem(SETTINGS, "temp_directory", "")
    assert "memory limit" in message(lambda: evaluate(PAIRS, engine="sql", time_limit=None))


@pytest.mark.slow
def test_runaway_recursion_cannot_fill_the_disk(little_memory, monkeypatch):
    monkeypatch.setitem(SETTINGS, "max_temp_directory_size", "16MiB")
    text = "d(0..9). n(1). n(10 * X + D) :- n(X), d(D)."
    said = message(lambda: evaluate(text, engine="sql", time_limit=None))
    assert "memory limit" in said
    assert "recursion" in said


@pytest.mark.slow
def test_a_folder_that_cannot_be_written_is_named(little_memory):
    little_memory.write_text("a file is in the way")
    assert str(little_memory) in message(lambda: evaluate(PAIRS, engine="sql", time_limit=None))


def test_sql_still_reaches_no_file(little_memory, write):
    path = write("beside.csv", "a\n1\n")
    for name in (path, little_memory / ".." / path.name):
        with scratch_connection() as connection, pytest.raises(duckdb.PermissionException):
            connection.execute(f"FROM read_csv('{name}')")
