"""What an open library keeps must never change an answer. The records are made up."""

import random
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from termrole import InputError, Library
from termrole.engines.bitmap.resident import Resident
from termrole.logic import shapes
from termrole.logic.limits import Deadline
from termrole.reasoner import runs
from termrole.reasoner.library_file import LibraryFile

TERMS, WORDS = ["Belts", "Fuels", "Hoses", "Seals"], ["cold", "oil", "ozone", "wear"]
PICK = random.Random(0)
RECORDS = {
    f"D{n:02}": (PICK.sample(TERMS, 2), 1960 + n % 4, PICK.sample(WORDS, 3)) for n in range(24)
}
#: Questions of one shape each, and what they mean for a record's terms, year and title.
SHAPES = {
    'about(D, "{a}"), not about(D, "{b}")': lambda t, y, w, a, b, **_: a in t and b not in t,
    'about(D, "{a}"), year(D, Y), {m} <= Y, Y < {n}': (
        lambda t, y, w, a, m, n, **_: a in t and m <= y < n
    ),
    'about(D, "{a}"), {m} < {n}': lambda t, y, w, a, m, n, **_: a in t and m < n,
    'about(D, "{a}"), "{u}" >= "{v}"': lambda t, y, w, a, u, v, **_: a in t and u >= v,
    "year(D, {m} + 1), not year(D, {n})": lambda t, y, w, m, n, **_: y == m + 1 != n,
    'w("{u}"). w("{v}"). hit(D) :- document(D), #count {{ W : w(W), word(D, _, _, W) }} = 2.': (
        lambda t, y, w, u, v, **_: len({u, v} & set(w)) == 2
    ),
    'p(D, "{a}") :- year(D, {m}). hit(D) :- p(D, "{b}").': (
        lambda t, y, w, a, b, m, **_: a == b and y == m
    ),
    "n({m}..{n}). hit(D) :- n(Y), year(D, Y).": lambda t, y, w, m, n, **_: m <= y <= n,
}


def table(records):
    rows = (f"{n},{'; '.join(t)},{y},{' '.join(w)}\n" for n, (t, y, w) in records.items())
    return "id,keywords,year,title\n" + "".join(rows)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("open")
    (folder / "records.csv").write_text(table(RECORDS))
    Library(folder / "open.termrole").load(folder / "records.csv")
    return folder / "open.termrole"


def check(library, shape, pick, records=RECORDS):
    kinds = {"ab": TERMS, "uv": WORDS, "mn": range(1959, 1964)}
    values = {name: pick.choice(own) for names, own in kinds.items() for name in names}
    expected = tuple(n for n, own in records.items() if SHAPES[shape](*own, **values))
    assert library.search(question := shape.format(**values)).ids == expected, question


@pytest.mark.parametrize("gigabytes", ["1", "0.00001", "0"])
@pytest.mark.sampled
def test_questions_of_one_shape_get_their_own_answers(path, monkeypatch, gigabytes):
    monkeypatch.setenv("TERMROLE_KEEP_GB", gigabytes)
    pick = random.Random(gigabytes)
    with Library(path) as library:
        for shape in [*SHAPES] * 6:
            check(library, shape, pick)


def test_threads_share_an_open_library(path):
    with Library(path) as library, ThreadPoolExecutor(8) as pool:
        asked = enumerate([*SHAPES] * 8)
        for done in [pool.submit(check, library, s, random.Random(n)) for n, s in asked]:
            done.result()


def test_a_shape_is_compiled_once(path, monkeypatch):
    with Library(path) as library:
        library.search('about(D, "Belts"), year(D, 1961)')
        monkeypatch.delattr(runs, "bitmap_plan")
        found = library.search('about(D, "Seals"), year(D, 1962)').ids
    assert found == tuple(n for n, (t, y, _) in RECORDS.items() if "Seals" in t and y == 1962)


def test_the_oldest_plans_make_room(path, monkeypatch):
    monkeypatch.setattr(shapes, "MOST_BRANCHES", 20)
    monkeypatch.setattr(runs, "PLANS", plans := shapes.Plans())
    for shape in SHAPES:
        check(Library(path), shape, random.Random(0))
    assert 0 < sum(map(shapes._size, plans._plans.values())) <= 20


def test_what_is_kept_goes_when_the_library_changes(library, load, write):
    load(table(RECORDS))
    revised = {n: (t[:1], y + 1, w[::-1][:2]) for n, (t, y, w) in RECORDS.items() if y % 2}
    with library:
        for shape in [*SHAPES] * 2:
            check(library, shape, PICK)
        Library(library.path).load(write("revised.csv", table(revised)))
        for shape in [*SHAPES] * 2:
            check(library, shape, PICK, RECORDS | revised)


def test_tables_are_not_read_whole_again_until_the_changes_have_stopped(library, load, monkeypatch):
    load(table(RECORDS))
    held = LibraryFile(library.path)

    def is_lasting():
        for _ in range(10):
            with held.reading() as reasoner:
                resident = reasoner.knowledge.catalog.resident
        return resident.lasting

    held.hold()
    assert is_lasting()
    load("id,title\nE,Another\n")
    assert not is_lasting()
    later = time.monotonic() + 61
    monkeypatch.setattr(time, "monotonic", lambda: later)
    assert is_lasting()
    held.release()


def test_no_more_is_kept_than_the_budget():
    resident, reads = Resident(budget=10), []

    def ask(key, size):
        return resident.kept(key, lambda: reads.append(key) or key, lambda _: size)

    assert [ask(key, 6) for key in "abab"] == [*"abab"]
    assert reads == [*"abb"]
    offered = []
    for _ in range(100):
        resident.earned("c", offered.append, Deadline())
    assert offered == [4]


def test_a_budget_that_is_no_number_is_refused(path, monkeypatch):
    monkeypatch.setenv("TERMROLE_KEEP_GB", "lots")
    with pytest.raises(InputError, match="TERMROLE_KEEP_GB is a number"):
        Library(path).search("document(D)")
