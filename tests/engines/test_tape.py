"""The tape planner and its simulator. All records are made up."""

import json
import random
import re

import pytest
from lxml import etree

import paper_jobs
from helpers import index_card
from profile_decks import random_aid, random_kodak, random_sidar
from random_programs import CHAIN, CROWD, clingo_answer, dense_program, random_program
from termrole import InputError, evaluate
from termrole.engines.tape import trial
from termrole.features.runbooks.layouts import run_book

CLASSIC = ["ibm-1401", "ibm-1460", "ge-235"]
TINY = {"cards": 0, "three": 3, "four": 4}


@pytest.fixture
def machines(write):
    """The papers' three, and three with about 200 characters to work in."""
    text = "core = 300\nprogram = 90\nset_up_seconds = {}\ndrives = {}"
    tiny = [
        write(f"{name}.toml", text.format(drives % 2 * 30, drives)) for name, drives in TINY.items()
    ]
    return [*CLASSIC, *map(str, tiny)]


@pytest.fixture
def rough_estimates(monkeypatch, request):
    """Small jobs are measured in full. By its seed, a test has that, a tiny sample or no trial."""
    seed = request.node.callspec.params.get("seed", 2) if hasattr(request.node, "callspec") else 2
    if change := [None, ("KEYS", 2), ("MOST_WORK", 0)][seed % 3]:
        monkeypatch.setattr(trial, *change)


def assert_same_as_clingo(text, machines):
    expected = {name: rows for (name, _), rows in clingo_answer(text).items()}
    for machine in machines:
        result = evaluate(text, machine=machine)
        assert result.engine == "tape"
        found = {name: rows for name, rows in result.relations.items() if rows}
        assert {name: set(rows) for name, rows in found.items()} == expected, machine
        assert all(len(rows) == len(expected[name]) for name, rows in found.items())


@pytest.mark.parametrize("seed", range(40))
def test_random_programs(seed, machines, rough_estimates):
    assert_same_as_clingo(random_program(seed), machines)


@pytest.mark.parametrize("seed", range(12))
def test_dense_programs_on_tiny_cores(seed, machines, rough_estimates):
    assert_same_as_clingo(dense_program(seed), machines[3 + seed // 4 % 3 :][:1])


def test_relations_that_share_a_file_are_read_in_step(machines):
    assert_same_as_clingo(
        "a(1, 1..40). p(X, Y) :- a(X, Y). p(Y, Z) :- p(X, Y), p(X, Z), Y < Z.", machines[3:]
    )
    facts = "".join(f"a({x}, {y}). b({x}, {y // 2})." for x in (1, 2) for y in range(150))
    rules = "p(X, Y) :- b(X, Y), a(X, Y). q(X, Y) :- not b(X, Y), a(X, Y)."
    assert_same_as_clingo(facts + rules, machines[3:])


@pytest.mark.parametrize("text", [CHAIN, CROWD])
def test_tiny_cores_force_many_runs_and_loads(text, machines, library, write, rough_estimates):
    assert_same_as_clingo(text, machines[3:])
    sheets = [s for m in machines[3:] for s in library.plan(write("job.lp", text), m).passes]
    assert {"sort", "merge"} <= {sheet.kind for sheet in sheets}
    assert any(sheet.repeats or sheet.contingency for sheet in sheets)


@pytest.mark.parametrize(
    "make", [random_aid, random_sidar, lambda seed: random_kodak(seed, "logic")]
)
@pytest.mark.sampled
def test_random_decks(make, library, load, write):
    decks, expected = make(5)
    load(*decks)
    for machine in [*CLASSIC, str(write("tiny.toml", "core = 900\ndrives = 4"))]:
        notices = library.alerts.run(dry_run=True, machine=machine).notices
        assert {
            (n.recipient, n.document): (n.profile, n.link, n.score) for n in notices
        } == expected


def test_a_search_on_tape_reports_what_it_took(run, demo, caplog):
    options = ["--engine", "tape", "--machine", "ge-235", "--format", "ids", "-L", demo.path]
    assert run("search", 'about(D, "Seat Belts")', *options).out == "1910\n5391\n"
    assert "peak core" in caplog.text


def test_an_overflow_is_met_by_its_contingency(library, write, machines, rough_estimates):
    """The formula takes no account of the one key that most rows have."""
    facts = "".join(f"a({n}, {min(n, 9)}). b({n}, {n % 3})." for n in range(40))
    job = write("job.lp", f"{facts} c(K, N) :- a(N, K), b(N, _). d(K) :- c(K, N), c(K, N + 1).")
    assert_same_as_clingo(job.read_text(), machines[3:])
    printed, ran = (library.plan(job, machines[5], run=run) for run in (False, True))
    assert [sheet.steps for sheet in printed.passes] == [sheet.steps for sheet in ran.passes]
    used = [own for sheet in ran.passes for own in sheet.contingency if own.times_run]
    assert used and "contingencies 1" in ran.run
    assert run_book(ran).count("OVERFLOWED") == 1 and re.search(r"\nPass \d+\.1:", run_book(ran))
    assert "\nContingency for" in run_book(printed)
    assert not re.search(r"\nPass \d+\.1:", run_book(printed))


@pytest.mark.parametrize("more", ["", "odd(D) :- has(D, T), not wants(_, T)."])
def test_a_table_that_is_too_large_is_taken_in_loads(library, write, more):
    facts = "".join(
        f"has(d{n // 8}, t{n * 7 % 150}). day(d{n // 8}, {n // 200})." for n in range(480)
    )
    facts += "".join(f"wants(p{n % 9}, t{n * 11 % 200})." for n in range(200))
    rules = "new(D) :- day(D, N), N > 0. hit(D, P) :- wants(P, T), has(D, T), new(D)."
    machine = str(write("small.toml", "core = 700\nprogram = 90\ndrives = 0"))
    assert_same_as_clingo(facts + rules + more, [machine])
    sheets = library.plan(write("job.lp", f"{facts} {rules} #show hit/2."), machine).passes
    assert [(sheet.kind, sheet.load) for sheet in sheets] == [("merge", 1), ("merge", 2)]


def test_work_that_the_data_makes_empty_is_dropped(library, write):
    rules = "p(a, 1). p(b, 1). q(X) :- p(X, 2). r(X) :- p(X, N), N > 0, not q(X). #show r/1."
    (sheet,) = library.plan(write("job.lp", rules), "ibm-1401").passes
    assert [step for step in sheet.steps if " if " in step] == ["find r(x) if p(x)"]


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        (
            "core = 100\nprogram = 95\ndrives = 4",
            r"the pass for \w+ needs [\d,]+ characters of core \(.*\), and there are 100",
        ),
        ("core = 3000\ndrives = 1", "needs 2 drives, and there are 1"),
        ("core = 'big'\ndrives = 2", "core cannot be 'big'"),
        ("core = 5000\ndrives = 0\ninstructions = '1401'", "a core of 4000, 8000"),
        ("core = 100", "needs core, in characters, and drives"),
    ],
)
def test_a_job_that_cannot_fit_is_refused(write, machine, message):
    with pytest.raises(InputError, match=message):
        evaluate(
            "p(1..2, 1..50). q(N, X) :- p(X, N). #show q/2.",
            machine=str(write("m.toml", machine)),
        )


def ran_as_printed(library, job, machine, *question, **options):
    plan = library.plan(job, machine, *question, run=True, **options)
    assert [sheet.times_run for sheet in plan.passes] == [1] * len(plan.passes)
    assert all(
        sheet.core_used <= plan.core and sheet.drives <= plan.drives for sheet in plan.passes
    )
    return plan


@pytest.mark.sampled
@pytest.mark.parametrize(
    "sizes", [(60, 8, 1000), (100, 4, 1000), (60, 8, 100), (60, 8, 20_000)], ids=str
)
def test_sidars_alert_and_question(library, load, sizes):
    load(*paper_jobs.sidar(*sizes))
    plan, notices = ran_as_printed(library, "alert", "ibm-1401"), library.alerts.run(dry_run=True)
    assert len(plan.passes) <= 8
    punched = (m for sheet in plan.passes for m in sheet.outputs if m.unit == "punch")
    assert sum(mount.true_cards for mount in punched) <= 4 * len(notices.notices)
    question = ran_as_printed(
        library, "search", "ibm-1401", paper_jobs.SIDAR_QUESTION, syntax="sidar"
    )
    assert len(question.passes) == 1


def assert_within_sidars_limits(library, most_passes):
    plan = ran_as_printed(library, "alert", "ibm-1401")
    expected = library.alerts.run(dry_run=True, engine="clingo").notices
    assert library.alerts.run(dry_run=True, machine="ibm-1401").notices == expected
    assert len(plan.passes) <= most_passes and plan.true_cards <= 4 * len(expected)
    assert 0.75 < plan.cards / plan.true_cards < 1.25


@pytest.mark.slow
@pytest.mark.parametrize(
    ("skew", "vocabulary", "documents"), [(0.7, 1000, 200), (1, 500, 200), (0.7, 1000, 600)]
)
def test_skewed_keywords_need_no_contingency(library, load, skew, vocabulary, documents):
    week = paper_jobs.sidar_week(1, skew, vocabulary, documents)
    load(week + paper_jobs.sidar_profiles(skew, vocabulary))
    assert_within_sidars_limits(library, 5)


@pytest.mark.slow
@pytest.mark.parametrize("again", [0, 30], ids=["all new", "some sent before"])
def test_a_second_week_with_a_thesaurus(library, load, tmp_path, again):
    load(paper_jobs.sidar_week(1) + paper_jobs.sidar_profiles())
    library.alerts.run(outbox=tmp_path / "outbox")
    changed = paper_jobs.sidar_week(7, documents=again)  # serials from 210, with other keywords
    load(paper_jobs.sidar_week(2) + changed, paper_jobs.SIDAR_THESAURUS)
    assert_within_sidars_limits(library, 8)


def test_a_selection_drops_the_conditions_that_its_rows_cannot_meet(library, write, machines):
    text = """batch(1, 1; 2, 1; 3, 2; 4, 3). sent(a, 1; b, 2).
        due(D) :- batch(D, B), B > 1, not sent(_, D)."""
    for more in ("", "sent(b, 3).", "one(D) :- batch(D, B), B > 1, B < 3, D != 1."):
        assert_same_as_clingo(text + more, machines[:1])
    (sheet,) = library.plan(write("job.lp", f"{text} #show due/1."), "ibm-1401").passes
    assert "sent" not in str(sheet.steps) and "b > 1" in str(sheet.steps)


@pytest.mark.slow
def test_profiles_that_do_not_fit_in_core_still_run(library, load):
    load(*paper_jobs.sidar(users=300))
    expected = library.alerts.run(dry_run=True, engine="clingo").notices
    assert library.alerts.run(dry_run=True, machine="ibm-1401").notices == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("decks", "machine", "most"),
    [
        (paper_jobs.goodrich, "ge-235", 14),
        (paper_jobs.kodak, "ibm-1460", 10),
        (lambda: [paper_jobs.THESAURUS, *paper_jobs.kodak()], "ibm-1460", 10),
    ],
)
def test_goodrichs_and_kodaks_alerts(library, load, decks, machine, most):
    load(*decks())
    assert len(ran_as_printed(library, "alert", machine).passes) <= most
    expected = library.alerts.run(dry_run=True).notices
    assert library.alerts.run(dry_run=True, machine=machine).notices == expected


@pytest.mark.slow
def test_a_sort_names_its_fields(library, load):
    pick = random.Random(1)
    cards = (index_card(n, t) for n in range(600) for t in pick.sample(paper_jobs.TERMS[:1500], 10))
    load(paper_jobs.THESAURUS, "".join(cards))
    steps = [step for sheet in library.plan("post", "ibm-1460").passes for step in sheet.steps]
    assert "sort indexed by term, then document" in steps


@pytest.mark.parametrize(
    ("text", "step"),
    [
        ("a(700). b(X * X) :- a(X).", "find b(value) if value = 700 * 700"),
        ("a(700). b(X * X) :- a(X).", "write b(value)"),
        (
            "a(1..2, 3..4). a(3, none). b(Key) :- a(Key, _), a(Key, Item), not a(Item, none).",
            "not a(item, 'none')",
        ),
        (
            "a(1, 2; 1, 3; 2, 3). b(K, N) :- a(K, _), N = #count { I : a(K, I) }.",
            "a(k, any i), n =",
        ),
        (
            "a(1..900). b(Many) :- Many = #count { Item : a(Item) }.",
            "many = the count of (item where b_members(item))",
        ),
    ],
)
def test_steps_name_their_values(library, write, text, step):
    sheets = library.plan(write("job.lp", text), "ibm-1401").passes
    assert any(step in own for sheet in sheets for own in sheet.steps)


def test_no_name_in_a_run_book_has_two_meanings(library, write, machines):
    plan = library.plan(write("job.lp", CROWD + CHAIN), machines[3])
    steps = [step for s in plan.passes for own in (s, *s.contingency) for step in own.steps]
    calls = {call for step in steps for call in re.findall(r"(\w+)\(([^()]*)\)", step)}
    shapes = {(name, terms.count(",")) for name, terms in calls}
    assert len(shapes) == len(dict(shapes))
    assert not [step for step in steps if re.search(r"\b_\b|\bany[,)]|#", step)]


def test_one_table_serves_conditions_that_want_different_fields(library, load):
    load(*paper_jobs.sidar(users=5))
    for sheet in library.plan("alert", "ibm-1401").passes:
        assert sum(step.startswith("hold profile(") for step in sheet.steps) <= 1


@pytest.mark.slow
def test_a_profile_can_be_the_question(run, library, load, tmp_path):
    load(*paper_jobs.sidar(users=3), f"4Q1     {paper_jobs.SIDAR_QUESTION}\n")
    for profile in ("Q1", "001"):
        command = ["plan", "search", "--profile", profile, "--machine", "ibm-1401", "--run"]
        book = run(*command, "--emit", tmp_path / "job", "-L", library.path).out
        hits = library.alerts.search(profile, engine="clingo")
        assert "passes 1 (planned 1), cards punched 1," in book
        assert hits and f"written (true: {len(hits)})" in book
    with pytest.raises(InputError, match="no other job takes one"):
        library.plan("alert", "ibm-1401", profile="Q1")


def test_the_three_forms_of_a_plan(run, demo):
    command = ["plan", "search", 'about(D, "Seals")', "--machine", "ibm-1460", "-L", demo.path]
    plan = json.loads(run(*command, "--format", "json").out)
    assert all(
        sum(p["core_map"].values()) == p["core_used"] <= plan["core"] for p in plan["passes"]
    )
    book = run(*command, "--run").out.partition("Contingency for")[0]
    assert book.count("\nPass ") == len(plan["passes"]) and "(true: " in book
    chart = etree.fromstring(run(*command, "--format", "svg").out)
    assert sum(text.startswith("PASS") for text in chart.itertext()) == len(plan["passes"])
