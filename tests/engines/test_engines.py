"""Every compiled engine against clingo itself."""

import random

import pytest

from random_programs import clingo_answer, random_program
from termrole import Constant, InputError, LimitError, evaluate
from termrole.logic.compiler import compile_plan
from termrole.logic.passes.compilation import Compilation
from termrole.logic.plan import Scan, walk
from termrole.logic.program import parse
from termrole.logic.rulebook import rulebook
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole_loader.schema import INPUTS

COMPILED = ["sql", "bitmap"]


def assert_same_as_clingo(text, engine, shows=""):
    result = evaluate(text + shows, engine=engine)
    assert result.engine == engine
    expected = {name: rows for (name, _), rows in clingo_answer(text).items()}
    for name, rows in result.relations.items():
        assert len(rows) == len(set(rows))
        assert set(rows) == expected.get(name, set()), name
    assert shows or expected.keys() <= result.relations.keys()


@pytest.mark.parametrize("engine", COMPILED)
@pytest.mark.parametrize("seed", range(100))
def test_random_programs(seed, engine):
    text = random_program(seed)
    assert_same_as_clingo(text, engine)
    last = list(parse(Text("", text)).definitions)[-1]
    assert_same_as_clingo(text, engine, f"#show {last}.")  # one goal, so constants are pushed down


def test_the_random_programs_cover_the_fragment():
    plans = []
    for seed in range(100):
        program = parse(Text("", random_program(seed)))
        plans.append(compile_plan(Compilation(program.definitions, tuple(program.definitions), {})))
    strata = [stratum for plan in plans for stratum in plan.strata]
    assert any(len(stratum.facts) > 1 for stratum in strata), "mutual recursion"
    assert any(len(s.again) > len({id(b.rule) for b in s.again}) for s in strata), "non-linear"
    nodes = [node for s in strata for branch in s.first for node in walk(branch.rows)]
    functions = {node.function for node in nodes if hasattr(node, "function")}
    assert functions == {"count", "sum", "sum+", "min", "max"}
    assert any(getattr(node, "negated", False) for node in nodes)


@pytest.mark.parametrize("engine", COMPILED)
@pytest.mark.parametrize(
    "text",
    [
        "n(-7;7;0;2;-2). q(X,Y,X/Y,X\\Y,X**Y) :- n(X), n(Y).",
        "n(2147483647;46341). w(X+1,X*X,-X-2,X**5) :- n(X).",
        'v(1;a;"a";-a;#inf;#sup;"Z";"é"). less(X,Y) :- v(X), v(Y), X < Y. minus(-X) :- v(X).',
        "e(1,2;2,3;3,1;4,5). p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), p(Y,Z).",
        "even(0). odd(X+1) :- even(X), X < 9. even(X+1) :- odd(X).",
        "#defined e/1. t(A,B) :- A=#count{X:e(X)}, B=#sum{X:e(X)}.",
        "#defined e/1. t(A,B) :- A=#min{X:e(X)}, B=#max{X:e(X)}.",
        "w(a,3;b,3). once(S) :- S = #sum{W : w(_,W)}. twice(S) :- S = #sum{W,K : w(K,W)}.",
        "n(1..5). rank(X,R) :- n(X), R = #count{Y : n(Y), Y < X}. mid(X) :- n(X), 1 < X < 4.",
        "n(1..4). a :- 2 <= #count{X : n(X)} <= 4. b :- not #sum{X : n(X)} > 20. c :- not a.",
        "#const top = 3. n(1..top). last(X) :- n(X), not n(X+1). none(3..1).",
        'p("\'); DROP TABLE t; --"; "$p0"). q(X) :- p(X), X != "$1".',
    ],
)
def test_corners_of_the_fragment(text, engine):
    assert_same_as_clingo(text, engine)


@pytest.mark.parametrize(
    ("text", "construct", "rows"),
    [
        ("{p(1..3)} = 1. #minimize{X : p(X)}.", "choice", [(1,)]),
        ("p(1) :- not q. q :- not p(1). :- q.", "constraint", [(1,)]),
        ("p(1) :- not q. q :- not p(1), r. #defined r/0.", "recursion through negation", [(1,)]),
        ("p(f(1)).", "compound term", [(Constant("f(1)"),)]),
        ("q(3). p(X) :- q(X+1).", "solving for a variable", [(2,)]),
    ],
)
def test_outside_the_fragment_runs_on_clingo_and_says_so(text, construct, rows):
    result = evaluate(text)
    assert (result.engine, result.relations["p"]) == ("clingo", rows)
    assert construct in result.warnings[0]
    assert "runs on clingo" in result.warnings[0]


def test_no_answer_set_and_several_are_told():
    assert "there is no answer set" in evaluate("a :- not a.").warnings
    assert "this is one of several answer sets" in evaluate("{a}.").warnings


@pytest.mark.parametrize("engine", [*COMPILED, "clingo"])
@pytest.mark.parametrize("text", ["n(0). n(X+1) :- n(X).", "a(0). b(X+1) :- a(X). a(X) :- b(X)."])
def test_runaway_recursion_meets_the_time_limit(text, engine):
    with pytest.raises(LimitError, match="time limit"):
        evaluate(text, engine=engine, time_limit=0.4)


def test_an_undefined_predicate_is_empty_unless_strict():
    assert evaluate("p :- not q.").warnings == ("program:1:10: unknown predicate q/0",)
    with pytest.raises(InputError, match="program:1:10"):
        evaluate("p :- not q.", strict=True)


def test_a_search_scans_only_what_its_constants_name():
    program = rulebook() + parse(Text("", 'hit(D) :- about(D, "Seals"), word(D, title, _, "oil").'))
    stored = {Predicate(name, len(kinds)): kinds for name, kinds in INPUTS.items()}
    stored[Predicate("posts_on", 2)] = INPUTS["heading"]
    plan = compile_plan(Compilation(program.definitions, (Predicate("hit", 1),), stored))
    nodes = [n for stratum in plan.strata for branch in stratum.first for n in walk(branch.rows)]
    scans = {node.predicate.name: node.pattern for node in nodes if isinstance(node, Scan)}
    assert scans["posts_on"][1] == "Seals"
    assert scans["word"][3] == "oil"
    assert not {"posted", "indexed", "about"} & scans.keys()


FILLER = "".join(f'e({n}, "{n % 7}", k{n % 3}).\n' for n in range(-300, 300))


@pytest.mark.parametrize("engine", [*COMPILED, "clingo"])
@pytest.mark.parametrize(
    "text",
    [
        'p(X) :-\n  e(X, "1", k1),\nq(2).\nq(2). q(3,4).q(5). % q(6).\n r("q(7). %"). r("a\\"b").',
        "e(X, X, X) :- n(X).\nn(1..2).\nn(7;8).\nn(2147483647).\nn(-0).\nn(a'). n(1+2). nota(1).",
        '#const k1 = 5.\n%* q(1).\nq(2). *%\np(X, K) :- e(X, "1", K).',
    ],
)
def test_a_long_programs_facts_are_read_as_clingo_reads_them(text, engine):
    result = evaluate(f"{text}\n{FILLER}", engine=engine).relations
    expected = clingo_answer(f"{text}\n{FILLER}").items()
    assert {(name, row) for name, rows in result.items() for row in rows} == {
        (name, row) for (name, _), rows in expected for row in rows
    }


def test_a_fault_among_many_facts_keeps_its_place():
    with pytest.raises(InputError, match=r"program:601:17: .*\n.*q\(1\)\. q\(2\)\. p\(a b\)"):
        evaluate(f"{FILLER}q(1). q(2). p(a b).")
    assert evaluate(f"{FILLER}q(1). p :- r.").warnings == ("program:601:12: unknown predicate r/0",)


@pytest.mark.parametrize("seed", range(20))
def test_bit_sliced_totals(seed):
    pick = random.Random(seed)
    weights = [pick.choice([0, 1, 7, -3, 1000, -4096, "none"]) for _ in range(8)]
    text = "".join(f"w({term}, {weight})." for term, weight in enumerate(weights))
    text += "".join(f"has({d}, {t})." for d in range(40) for t in range(8) if pick.random() < 0.4)
    for function in ("count", "sum", "sum+", "min", "max"):
        total = f"#{function}{{W, T : has(D, T), w(T, W); 7, 1 : has(D, 2)}}"
        text += f"t{function.replace('+', 'p')}(D, S) :- d(D), S = {total}."
    assert_same_as_clingo(f"{text} d(0..44).", "bitmap")
