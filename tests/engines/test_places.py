"""Joins on the positions of words, which the index of places answers. The records are made up."""

import random
import re
from itertools import product

import pytest

from termrole.engines.bitmap import placed, places, word_index
from termrole.reasoner.vocabularies import _starts

LONG = "polytetrafluoroethylene"  # longer than the part of a word that the index sorts by
WORDS = ["oil", "oils", "seal", "gas", "belt", LONG, f"{LONG}s", LONG[:20], "кислота"]

#: Conditions on a word `A` at `P` and a word `B` at `Q`, each with what it means in Python.
TESTS = {
    "Q = P + 1": lambda p, q: q == p + 1,
    "P = Q + 2": lambda p, q: p == q + 2,
    "P - 1 = Q + 1": lambda p, q: p - 1 == q + 1,
    "P = Q": lambda p, q: p == q,
    "P < Q": lambda p, q: p < q,
    "P != Q": lambda p, q: p != q,
    "P < Q, Q <= P + 3": lambda p, q: p < q <= p + 3,
    "|P - Q| <= 2": lambda p, q: abs(p - q) <= 2,
    "|P - Q| < 3, P != Q": lambda p, q: 0 < abs(p - q) < 3,
    "|Q - P| = 2": lambda p, q: abs(p - q) == 2,
    "|P - Q| > 4": lambda p, q: abs(p - q) > 4,
    "Q - P >= -1, Q - P <= 40000": lambda p, q: q - p >= -1,
    "Q = P + 65536": lambda p, q: False,
    "Q = P + 1, P = 1": lambda p, q: (p, q) == (1, 2),
    "Q = P + 1, P > 3": lambda p, q: q == p + 1 > 4,
    "Q = 2 * P": lambda p, q: q == 2 * p,
    "P + Q = 5": lambda p, q: p + q == 5,
    "Q = P + 1, Q \\ 2 = 0": lambda p, q: q == p + 1 and q % 2 == 0,
}
#: Whole questions, which are checked against clingo.
QUESTIONS = [
    "hit(D) :- word(D, F, P, A), word(D, F, P + 1, B), word(D, F, P + 2, C).",
    "hit(D) :- word(D, F, P, A), word(D, F, P - 1, B), not word(D, F, P + 1, C).",
    "hit(D) :- word(D, F, P, A), not word(D, F, P - 1, B).",
    "hit(D) :- word(D, F, P, A), not word(D, F, P + 1, _).",
    "hit(D) :- word(D, title, P, A), word(D, abstract, P + 1, B).",
    "hit(D) :- word(D, F, P, A), word(D, G, P, B), F != G.",
    "hit(D) :- word(D, F, P, A), word(D, F, P + 1, W), word(D, F, P + 2, W).",
    "hit(D) :- word(D, _, 2, A), not word(D, title, _, B).",
    "hit(D) :- document(D), #count { F, P : word(D, F, P, A), word(D, F, P + 1, B) } = 1.",
    "hit(D) :- word(D, F, P, A), P = #min { Q : word(D, F, Q, A); Q : word(D, F, Q, B) }.",
    "w(A; B). hit(D) :- w(W), w(V), word(D, F, P, W), word(D, F, P + 1, V), W != V.",
    """two(D, F, P + 1) :- word(D, F, P, A), word(D, F, P + 1, B).
       two(D, F, P) :- word(D, F, P, C), year(D, 2001).
       hit(D) :- two(D, F, P), two(D, F, Q), P < Q, Q < P + 4.""",
    """upto(D, F, P, P) :- word(D, F, P, A).
       upto(D, F, P, Q + 1) :- upto(D, F, P, Q), word(D, F, Q + 1, B).
       hit(D) :- upto(D, F, P, Q), Q > P, word(D, F, P - 1, C).""",
    """early(D, P - 3) :- word(D, title, P, A).
       hit(D) :- early(D, P), word(D, title, P + 4, B).""",
]


def texts(pick, ids):
    def field(most):
        return pick.choices(WORDS, [6, 2, 6, 4, 2, 2, 1, 1, 1], k=pick.randint(1, most))

    return {f"D{n:02}": {"title": field(6), "abstract": field(14)} for n in ids}


def as_table(records):
    rows = (
        f"{n},{2000 + len(own['title']) % 2},{' '.join(own['title'])},{' '.join(own['abstract'])}"
        for n, own in records.items()
    )
    return "\n".join(["id,year,title,abstract", *rows, ""])


def pairs_in(records, first, second, test):
    return tuple(
        name
        for name, fields in sorted(records.items())
        if any(
            (a, b) == (first, second) and test(p, q)
            for words in fields.values()
            for (p, a), (q, b) in product(enumerate(words, 1), repeat=2)
        )
    )


@pytest.mark.parametrize("seed", range(4))
def test_joins_on_positions(library, load, small_segments, monkeypatch, seed):
    """Over several segments, in which some documents have been replaced."""
    pick = random.Random(seed)
    load(as_table(records := texts(pick, range(30))))
    load(as_table(revised := texts(pick, pick.sample(range(34), 6))))
    records |= revised
    monkeypatch.setenv("TERMROLE_KEEP_GB", "0" if seed % 2 else "1")
    monkeypatch.setattr(places, "LOOK_UP_COST", [2, 0, 0, 1000][seed])
    if seed == 2:  # so that some joins are handed to SQL part of the way through
        monkeypatch.setattr(placed, "MOST_ROWS", 3)
        monkeypatch.setattr(placed, "MOST_BITMAPS", 5)
    with library:
        for (condition, test), _ in product(TESTS.items(), range(3)):
            first, second = pick.choice(WORDS), pick.choice(WORDS[:4])
            question = f'word(D, F, P, "{first}"), word(D, F, Q, "{second}"), {condition}'
            assert library.search(question).ids == pairs_in(records, first, second, test), question
        for question in QUESTIONS:
            question = re.sub(r"\b[ABC]\b", lambda _: f'"{pick.choice(WORDS[:4])}"', question)
            expected = library.search(question, engine="clingo").ids
            assert library.search(question).ids == expected, question
        for stem in ("oil", LONG[:19], LONG[:20], LONG[:21], LONG, "кисл"):
            fitting = (word for word in WORDS if word.startswith(stem))
            expected = {
                n for w in fitting for n in pairs_in(records, w, "seal", TESTS["Q = P + 1"])
            }
            assert set(library.search(f"{stem}* seal.ti,ab.", syntax="ovid")) == expected, stem


def test_a_users_phrase_is_answered_from_the_index(library, load, monkeypatch):
    load("id,title\n1,oil seal\n2,seal oil\n3,oil and seal\n")
    sought, frame = [], word_index.WordIndex.frame

    def noting(index, words, *rest):
        sought.extend(words)
        return frame(index, words, *rest)

    monkeypatch.setattr(word_index.WordIndex, "frame", noting)
    monkeypatch.delattr(places.Places, "by_position")  # which would spell the positions out
    hits = library.search('word(D, F, P, "oil"), word(D, F, P + 1, "seal")')
    assert (hits.ids, hits.engine, set(sought)) == (("1",), "bitmap", {"oil", "seal"})


@pytest.mark.parametrize("length", [places.LAST_POSITION, places.LAST_POSITION + 1])
@pytest.mark.slow
def test_a_very_long_field(library, load, length):
    load(f"id,title,abstract\n1,One,{'a ' * (length - 2)}oil seal\n2,Two,gas oil\n")
    assert library.search("oil seal.ab.", syntax="ovid").ids == ("1",)
    assert library.search("(a adj40000 seal).ab.", syntax="ovid").ids == ("1",)
    assert library.search("seal gas.ab.", syntax="ovid").ids == ()
    assert library.search("(seal adj9 gas).ab.", syntax="ovid").ids == ()
    assert library.search(f'word(D, abstract, {length}, "seal")').ids == ("1",)
    assert library.search('word(D, F, P, "seal"), not word(D, F, P + 1, "gas")').ids == ("1",)


@pytest.mark.parametrize(
    "regex", ["ab.*", "a?bc", "ab*c", "a[bc]?a.?", "(?:ab|c)?a.*", "ab{2}", ".*a", r"a\-b", "ab+c"]
)
def test_whatever_fits_a_wildcard_starts_as_the_index_is_asked(regex):
    words = ("".join(word) for size in range(6) for word in product("abc-", repeat=size))
    fitting = list(filter(re.compile(regex).fullmatch, words))
    assert fitting
    assert all(word.startswith(tuple(_starts(regex))) for word in fitting)
