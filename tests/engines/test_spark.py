"""The Spark engine against clingo and the SQL engine. `make test-spark` runs the marked tests."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path

import pytest
import test_engines
from pyarrow import parquet
from test_engines import assert_same_as_clingo

from random_programs import random_program
from termrole import InputError, LimitError, TermroleError, evaluate
from termrole.engines.spark import export as spark_export
from termrole.engines.spark import session as spark_session
from termrole.engines.spark.dialect import Literals
from termrole.engines.spark.master import is_local
from termrole.engines.sql.engine import SqlEngine, scratch_connection
from termrole.logic.limits import Deadline
from termrole.logic.program import parse
from termrole.logic.statements import Text

MASTER = "local[1]"
CORNERS = next(
    mark.args[1]
    for mark in test_engines.test_corners_of_the_fragment.pytestmark
    if mark.args[0] == "text"
)
SPARK_CORNERS = [
    r'p("${java.home}"; "a\\"; "%"; "\n"; ""; "😀"; "￮"; "a "; "a"). q(X,Y) :- p(X), p(Y), X < Y.',
    "n(-2147483647-1;2147483647;3). w(X*Y,X**Y,X^Y,X?Y,X&Y,~X) :- n(X), n(Y).",
    "n(2147483647;2147483646;-5;a). s(S,T) :- S = #sum{X : n(X)}, T = #sum+{X : n(X)}.",
    "a. b :- a. c :- b, not d. d :- e. e :- d. f :- g. g :- f. g :- c.",
    "n(1..60). " + " ".join(f"m(X+{i}) :- n(X), X > {i}." for i in range(55)),
    "n(1..4). p(X,A,B,C,D,E,F) :- n(X), "
    + ", ".join(f"{name} = #count{{Y : n(Y), Y < X+{i}}}" for i, name in enumerate("ABCDEF"))
    + ".",
    "n(1..110). p(X,Y) :- n(X), n(Y). c(X,N) :- n(X), N = #count{Y : p(X,Y), not p(X+1,Y+1)}.",
]


def spark(test):
    absent = pytest.mark.skipif(not find_spec("pyspark"), reason="needs the spark extra")
    return pytest.mark.spark(absent(test))


@pytest.fixture(autouse=True)
def local_master(monkeypatch):
    monkeypatch.setenv("TERMROLE_SPARK_MASTER", MASTER)
    monkeypatch.delenv("TERMROLE_SPARK_FOLDER", raising=False)


@pytest.fixture
def shared(tmp_path, monkeypatch):
    (folder := tmp_path / "shared [1] 100%").mkdir()
    monkeypatch.setenv("TERMROLE_SPARK_FOLDER", str(folder))
    return folder


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def test_a_missing_extra_is_told(run, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyspark", None)
    result = run("eval", write("p.lp", "p(1)."), "--engine", "spark")
    assert (result.status, result.out) == (1, "")
    assert ".[spark]" in result.err


@pytest.mark.parametrize(
    "master", ["locl", "local[0]", "local[x]", "spark://", "spark://a", "spark://a:70000", "--help"]
)
def test_a_malformed_master_is_refused(master):
    with pytest.raises(InputError, match="is not a Spark master"):
        evaluate("p(1).", engine="spark", master=master)


def test_masters_are_local_or_not():
    assert all(map(is_local, ["local", "local[*]", "local[4,2]", "local-cluster[2,1,1024]"]))
    assert not any(map(is_local, ["yarn", "k8s://https://a:443", "spark://a:1,[::1]:2"]))


def test_values_reach_the_sql_as_digits():
    assert Literals().add("';é", "STRING") == "CAST(X'273bc3a9' AS STRING)"


def test_an_export_is_written_in_batches_and_removed_on_failure(shared, monkeypatch):
    monkeypatch.setattr(spark_export, "BATCH_ROWS", 2048)
    monkeypatch.setenv("TERMROLE_SPARK_FOLDER", shared.as_uri())
    with (
        pytest.raises(KeyboardInterrupt),
        scratch_connection() as connection,
        spark_export.exporting(local=False) as export,
    ):
        sql = SqlEngine(connection, Deadline())
        assert export.table(sql, sql.table_of([list(range(5000)), ["é"] * 5000])).size == 5000
        assert parquet.read_metadata(*shared.glob("*/*.parquet")).num_row_groups == 3
        raise KeyboardInterrupt
    assert not list(shared.iterdir())


def test_a_pause_does_not_count_against_the_time_limit():
    deadline = Deadline(5)
    with deadline.paused():
        before = deadline.remaining()
        time.sleep(0.3)
    assert deadline.remaining() > before - 0.2


@spark
def test_missing_java_is_told(monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(TermroleError, match="needs Java"):
        evaluate("p(1).", engine="spark")


@spark
def test_a_cluster_needs_a_folder_and_a_master_that_answers(shared, monkeypatch):
    master = f"spark://127.0.0.1:{free_port()}"
    with pytest.raises(TermroleError, match="cannot reach the Spark master"):
        evaluate("p(1).", engine="spark", master=master)
    assert not list(shared.iterdir())
    for folder, message in [("", "set .TERMROLE_SPARK_FOLDER"), ("absent", "is not a folder")]:
        monkeypatch.setenv("TERMROLE_SPARK_FOLDER", folder)
        with pytest.raises(InputError, match=message):
            evaluate("p(1).", engine="spark", master=master)


@spark
def test_the_command_prints_only_results_and_leaves_nothing(demo, run, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    search = ["-L", str(demo.path), "search", 'about(D, "Seals")', "--format", "ids"]
    result = subprocess.run(
        [sys.executable, "-m", "termrole", *search, "--engine", "spark"],
        capture_output=True,
        text=True,
        env=os.environ | {"TMPDIR": str(temporary)},
        timeout=120,
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, run(*search).out, "")
    assert list(tmp_path.rglob("*")) == [temporary]


@spark
@pytest.mark.parametrize("text", CORNERS + SPARK_CORNERS, ids=lambda text: text[:40])
def test_corners_of_the_fragment(text):
    assert_same_as_clingo(text, "spark")


@spark
@pytest.mark.parametrize("number", range(8))  # a "seed" would be marked slow
def test_random_programs(number):
    text = random_program(number)
    assert_same_as_clingo(text, "spark")
    if number % 2:
        last = list(parse(Text("", text)).definitions)[-1]
        assert_same_as_clingo(text, "spark", f"#show {last}.")


@spark
def test_many_rounds_of_a_non_linear_rule_do_not_slow_down():
    assert_same_as_clingo("n(0). n(X+1) :- n(X), n(Y), Y = X/2, X < 24.", "spark")


@spark
@pytest.mark.parametrize(
    ("question", "syntax"),
    [
        ('posted(D, L, "Seals", 9), posted(D, L, "NBR", _), not about(D, "Patents")', "logic"),
        ('"nitrile seals"[tiab] OR "Safety Devices"[mh]', "pubmed"),
    ],
)
def test_searches_agree_with_sql(demo, question, syntax):
    found, expected = (demo.search(question, syntax=syntax, engine=e) for e in ("spark", "sql"))
    assert (found.engine, found.ids, found.lines) == ("spark", expected.ids, expected.lines)
    assert found.ids
    assert syntax == "logic" or "J-101" in found.ids


@spark
def test_an_alert_agrees_with_sql(demo, run):
    alert = ["-L", demo.path, "alert", "--dry-run", "--format", "json"]
    found = run(*alert, "--engine", "spark")
    assert found == run(*alert, "--engine", "sql")
    assert '"recipient"' in found.out


@spark
@pytest.mark.parametrize(
    "text",
    [
        "n(0). n(X+1) :- n(X).",
        "n(1..2000). p(W) :- n(X), n(Y), n(Z), W = (X*Y+Z)\\7. #show p/1.",
    ],
)
def test_the_time_limit_cancels_jobs_and_spares_the_session(text, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    session = spark_session.session_on(MASTER)
    with pytest.raises(LimitError, match="time limit"):
        evaluate(text, engine="spark", time_limit=2)
    assert evaluate("p(1). q(X) :- p(X).", engine="spark").relations["q"] == [(1,)]
    assert spark_session.session_on(MASTER) is session
    assert not session.catalog.listTables()
    assert not list(tmp_path.iterdir())


@spark
def test_a_local_session_has_no_ui_and_stays_on_loopback():
    context = spark_session.session_on(MASTER).sparkContext
    assert context.uiWebUrl is None
    assert context.getConf().get("spark.driver.bindAddress") == "127.0.0.1"


@spark
def test_a_session_that_has_died_is_replaced():
    java = spark_session.session_on(MASTER).sparkContext._gateway.proc
    java.kill()
    java.wait()
    assert_same_as_clingo("p(1). q(X) :- p(X).", "spark")


@spark
def test_a_standalone_cluster_reads_the_shared_folder(shared, tmp_path, monkeypatch):
    home, port = Path(find_spec("pyspark").origin).parent, free_port()
    master = f"spark://127.0.0.1:{port}"
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("SPARK_HOME", str(home))
    monkeypatch.setenv("SPARK_SCALA_VERSION", "2.13")
    daemons = {
        "master.Master": ["--port", str(port)],
        "worker.Worker": ["--cores", "1", "--memory", "1g", "--work-dir", tmp_path, master],
    }
    with ExitStack() as stack:
        for name, arguments in daemons.items():
            command = [home / "bin" / "spark-class", f"org.apache.spark.deploy.{name}"]
            command += ["--host", "127.0.0.1", "--webui-port", "0", *arguments]
            monkeypatch.setenv("SPARK_DAEMON_JAVA_OPTS", "-Dspark.master.rest.enabled=false")
            log = tmp_path / f"{name}.log"
            daemon = subprocess.Popen(
                command, stdout=stack.enter_context(log.open("w")), stderr=subprocess.STDOUT
            )
            stack.enter_context(daemon)
            stack.callback(daemon.terminate)
            patience = Deadline(60)
            while "ALIVE" not in log.read_text() and "registered with" not in log.read_text():
                assert daemon.poll() is None and patience.remaining(), log.read_text()
                time.sleep(0.2)
        stack.callback(spark_session.stop)
        text = "e(1,a;2,b;3,a). n(Y,N) :- e(_,Y), N = #count{X : e(X,Y)}."
        found = evaluate(text, engine="spark", master=master, time_limit=120)
    assert found.relations == evaluate(text, engine="sql").relations
    assert not list(shared.iterdir())
