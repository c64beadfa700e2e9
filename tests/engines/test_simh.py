"""The assembled programs, run on SimH's IBM 1401. All records are made up."""

import re
import shutil
import subprocess

import pytest

import paper_jobs
from profile_decks import random_aid, random_kodak, random_sidar
from random_programs import CHAIN, CROWD, clingo_answer, random_program
from termrole import InputError, TermroleError, evaluate
from termrole.engines.tape import trial

MACHINES = ["ibm-1401", "ibm-1460"]
needs_simh = pytest.mark.skipif(not shutil.which("i1401"), reason="SimH is not installed")
ARITHMETIC = """n(-7; -2; 0; 1; 3; 5; "text").
    p(X, Y, X + Y, X - Y, X * Y, |X|, -X, ~X) :- n(X), n(Y).
    q(X, Y, X / Y, X \\ Y) :- n(X), n(Y).
    r(X, Y, X ** Y) :- n(X), n(Y)."""
#: The last totals a file of members, in the contingency for groups that are too large.
PROGRAMS = [
    ARITHMETIC,
    CHAIN,
    CHAIN.replace("60", "400"),
    CROWD.replace("70", "600").replace("*", "+"),
]


def on_simh(text, machine):
    result = evaluate(text, engine="simh", machine=machine)
    assert result.engine == "simh"
    return {name: set(rows) for name, rows in result.relations.items() if rows}


def by_clingo(text):
    return {name: rows for (name, _), rows in clingo_answer(text).items()}


@needs_simh
@pytest.mark.parametrize("seed", range(60))
def test_random_programs_agree_with_clingo_or_are_refused_by_name(seed):
    text = random_program(seed)
    for machine in MACHINES:
        try:
            assert on_simh(text, machine) == by_clingo(text)
        except InputError as refusal:
            found = re.match(r"the operator ([&?^])|a minus sign|a number of", str(refusal))
            assert found and (found[1] or "") in text


@needs_simh
@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize("text", PROGRAMS, ids=["arithmetic", "recursion", "rounds", "loads"])
@pytest.mark.sampled
def test_arithmetic_sorts_rounds_loads_and_contingencies(text, machine, monkeypatch):
    monkeypatch.setattr(trial, "MOST_WORK", 0)  # so that the estimates go wrong
    assert on_simh(text, machine) == by_clingo(text)


@needs_simh
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("make", "machine", "kodak"),
    [
        (random_sidar, "ibm-1401", "logic"),
        (random_aid, "ibm-1401", "logic"),
        (lambda seed: random_kodak(seed, "logic"), "ibm-1460", "logic"),
        (lambda seed: random_kodak(seed, "arithmetic"), "ibm-1460", "arithmetic"),
    ],
)
def test_random_decks(library, load, make, machine, kodak, seed):
    decks, expected = make(seed)
    load(*decks)
    notices = library.alerts.run(dry_run=True, engine="simh", machine=machine, kodak=kodak).notices
    assert {(n.recipient, n.document): (n.profile, n.link, n.score) for n in notices} == expected


@needs_simh
@pytest.mark.slow
@pytest.mark.parametrize(
    ("decks", "machine"),
    [
        (paper_jobs.sidar, "ibm-1401"),
        (lambda: paper_jobs.sidar(users=150), "ibm-1401"),
        (paper_jobs.kodak, "ibm-1460"),
    ],
)
def test_the_papers_alerts_at_their_sizes(library, load, decks, machine):
    load(*decks())
    expected = library.alerts.run(dry_run=True, engine="clingo").notices
    assert library.alerts.run(dry_run=True, engine="simh", machine=machine).notices == expected


@needs_simh
def test_an_edited_rule_changes_the_code_and_its_answers(library, load, edit_rule, tmp_path):
    def listing():
        library.plan("alert", "ibm-1401", emit=tmp_path / "job")
        return "".join(path.read_text() for path in sorted((tmp_path / "job").glob("*.lst")))

    decks, expected = random_sidar(1)
    load(*decks)
    before = listing()
    edit_rule(
        "profiles/sidar.lp",
        '"TID", Document, "TID", none, 0) :-',
        '"ME", Document, "ME", none, 0) :-',
    )
    assert 'notice("TID"' in before and 'notice("ME"' in listing()
    notices = library.alerts.run(dry_run=True, engine="simh", machine="ibm-1401").notices
    assert {(n.recipient, n.document) for n in notices} == {
        ("ME" if recipient == "TID" else recipient, document) for recipient, document in expected
    }


@needs_simh
@pytest.mark.parametrize("machine", MACHINES)
def test_the_emitted_folder_runs_by_itself(library, write, tmp_path, machine):
    job = write("job.lp", "n(1..900). m(X + 1) :- n(X). p(X) :- n(X), m(X), X < 5. #show p/1.")
    plan = library.plan(job, machine, emit=(folder := tmp_path / "job"))
    key = (folder / "results.txt").read_text()
    result = folder / re.search(r"p is in (\S+):", key)[1]
    assert not result.exists()
    said = subprocess.run(
        ["i1401", "run.ini"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=60,
    ).stdout
    for part in said.split("\nPass ")[1:]:
        assert re.findall(r"IS: (\d+)", part)[-1] == re.search(r"end with a halt at (\d+)", part)[1]
    digits = bytes.maketrans(bytes(range(1, 11)), b"1234567890")
    text = result.read_bytes() if machine == "ibm-1401" else result.read_bytes().translate(digits)
    assert sorted(re.findall(rb"50000\d", text)) == [b"500002", b"500003", b"500004"]
    last = (folder / f"pass-{plan.passes[-1].number}.lst").read_text().splitlines()[-1].split()
    assert 0 <= plan.passes[-1].core_used - int(last[0]) <= 501


LEAST, MOST = -(2**31), 2**31 - 1
#: Each has a result, or a step on the way to one, that a program's numeric fields cannot hold.
TOO_LARGE = [
    *(f"a({LEAST}). p({term}) :- a(X)." for term in ("|X|", "-X", "X - 1", "X * X", "X ** 2")),
    f"a({LEAST}; 1). p(|X|) :- a(X).",
    f"a({LEAST}; 1). p(X, Y) :- a(X), a(Y), |X| > Y.",
    f"a({MOST}; 1). p(X + 1) :- a(X).",
    f"a({MOST}; 1). p(~X) :- a(X).",
    f"a({MOST}; 1). p(S) :- S = #sum {{ X : a(X) }}.",
    "a(700). p(X * X) :- a(X).",
    "a(2; 3). p(X ** 40) :- a(X).",
    "a(1..900). p(S) :- S = #sum { X : a(X) }.",
]


@pytest.mark.parametrize("text", TOO_LARGE)
def test_a_number_out_of_range_is_refused_with_its_rule(text, library, write, tmp_path):
    message = "or more cannot yet be computed.* the rule for p at .*:1 .*--engine tape"
    with pytest.raises(InputError, match=message):
        library.plan(write("job.lp", text), "ibm-1401", emit=tmp_path / "job")
    assert not (tmp_path / "job").exists()
    simulated = evaluate(text, engine="tape", machine="ibm-1401").relations
    assert set(simulated["p"]) == by_clingo(text)["p"]
    if shutil.which("i1401"):
        with pytest.raises(InputError, match=message):
            on_simh(text, "ibm-1401")


@needs_simh
def test_the_largest_numbers_in_range_are_computed(library, write, tmp_path):
    text = f"a({-MOST}; {MOST}). p(|X|, -X, X / -1, X ** 1) :- a(X)."
    assert on_simh(text, "ibm-1401") == by_clingo(text)
    library.plan(write("job.lp", text), "ibm-1401", emit=tmp_path / "job")
    script = (tmp_path / "job" / "run.ini").read_text()
    assert re.search(r"A halt at \d+ is abnormal: a number has too many digits", script)


def test_what_cannot_be_assembled_or_run_is_named(library, write, tmp_path, monkeypatch):
    job = write("job.lp", "n(1..3). p(X & 2) :- n(X).")
    with pytest.raises(InputError, match="the operator & cannot yet be assembled"):
        library.plan(job, "ibm-1401", emit=tmp_path / "job")
    assert not (tmp_path / "job").exists()
    assert library.plan(job, "ibm-1401").passes[0].unassembled == "the operator &"
    with pytest.raises(InputError, match="not the GE-235"):
        library.plan(job, "ge-235", emit=tmp_path / "job")
    with pytest.raises(InputError, match="not an empty folder"):
        library.plan(write("plain.lp", "n(1..3). p(X) :- n(X)."), "ibm-1401", emit=tmp_path)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(TermroleError, match="apt-get install simh"):
        evaluate("p(1).", engine="simh", machine="ibm-1401")
