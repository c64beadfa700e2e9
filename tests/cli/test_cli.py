import csv
import io
import json

import pytest

from termrole import Library

QUESTION = 'about(D, "Seat Belts")'


def test_machine_readable_forms(run, demo, write):
    def out(*arguments):
        result = run(*arguments, "-L", demo.path)
        assert (result.status, result.err) == (0, "")
        return result.out

    assert out("search", QUESTION, "--format", "ids") == "1910\n5391\n"
    assert out("search", "--file", write("q.lp", QUESTION), "--format", "ids") == "1910\n5391\n"
    assert out("search", "year(D, 1800)", "--format", "ids") == ""
    hits = json.loads(out("search", QUESTION, "--format", "json", "--limit", "1"))
    assert (hits["count"], [hit["year"] for hit in hits["hits"]]) == (2, [1964])
    assert out("search", QUESTION, "--format", "ris").count("ER  - ") == 2
    why = json.loads(out("why", "1910", QUESTION, "--format", "json"))
    assert (why["matched"], why["tree"]["sentence"]) == (True, "1910 matches")
    assert json.loads(out("why", "0014", QUESTION, "--format", "json"))["matched"] is False
    assert {"documents", "terms", "profiles"} <= json.loads(
        out("status", "--format", "json")
    ).keys()
    assert "gt\tBelts\tSeat Belts\n" in out("thesaurus", "derive", "--format", "tsv")


def test_eval(run, write):
    program = write("p.lp", 'p(1, a, "b"). q :- p(_, _, _). r :- not q.')
    assert run("eval", program).out == 'p(1, a, "b").\nq.\n'
    for engine in ("bitmap", "sql", "clingo"):
        result = run("eval", program, "--format", "json", "--engine", engine)
        assert json.loads(result.out) == {"p": [[1, "a", "b"]], "q": [[]], "r": []}


def test_the_library_is_named_by_flag_then_environment_then_default(
    run, write, monkeypatch, tmp_path
):
    papers = write("papers.csv", "id\n1\n")
    run("load", papers)
    monkeypatch.setenv("TERMROLE_LIBRARY", "second.termrole")
    run("load", papers)
    run("-L", "third.termrole", "load", papers)
    names = {path.stem for path in tmp_path.glob("*.termrole")}
    assert names == {"library", "second", "third"}


@pytest.mark.parametrize(
    "arguments",
    [
        ["search"],
        ["search", "about(D"],
        ["search", QUESTION, "--engine", "abacus"],
        ["search", QUESTION, "--time-limit", "0"],
        ["search", "--file", "absent.lp"],
        ["search", 'about(D, "Seels")', "--strict"],
        ["why", "9999", QUESTION],
        ["load", "absent.deck"],
        ["load", __file__, "--as", "papyrus"],
        ["thesaurus", "print", "Seels"],
        ["rules", "remove", "absent.lp"],
        ["nonsense"],
    ],
)
def test_a_mistake_exits_2_with_a_message(run, demo, arguments):
    result = run("-L", demo.path, *arguments)
    assert (result.status, result.out) == (2, "")
    assert result.err


def test_a_limit_exits_1(run, write):
    assert run("eval", write("p.lp", "n(0). n(X+1) :- n(X)."), "--time-limit", "0.2").status == 1


def test_titles_stay_text_and_exported_csv_loads_back(run, write, library, tmp_path):
    library.load(write("papers.csv", "id,title,keywords\n1,=1+1 \x1b[31m,HIV/AIDS/; Seals/9\n"))
    assert "\x1b" not in run("search", "document(D)").out
    assert "\x1b" not in run("why", "1", "text(D, title, _)").out
    exported = run("search", "document(D)", "--format", "csv").out
    assert next(csv.DictReader(io.StringIO(exported)))["title"].startswith("'=1+1")
    again = Library(tmp_path / "again")
    again.load(write("exported.csv", exported))
    (document,) = again.documents(["1"])
    assert (document.title[:4], document.keywords) == ("=1+1", ("HIV/AIDS/", "Seals/9"))


@pytest.mark.slow
def test_demo_leaves_a_real_library_alone(run, library, write):
    library.load(write("papers.csv", "id\n1\n"))
    result = run("demo")
    assert result.status == 0
    assert "1910 matches" in result.out
    assert library.status().documents == 1
