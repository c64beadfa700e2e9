import pytest
from pyDatalog import pyDatalog

from random_decks import Collection


@pytest.fixture(autouse=True)
def fresh_logic():
    pyDatalog.clear()


def terms(names):
    return [pyDatalog.Variable(name) for name in names.split()]


def answers(query):
    return sorted({row[0] for row in query.data or ()})


def test_clauses_give_the_same_hits_as_a_search(demo):
    D, L, R, Y, hit = terms("D L R Y hit")
    with demo.pydatalog() as t:
        _ = hit(D) <= (
            t.posted(D, L, "sealants", 9) & t.posted(D, L, "NBR", R) & ~t.about(D, "Patents")
        )
        question = 'posted(D, L, "Seals", 9), posted(D, L, "NBR", _), not about(D, "Patents")'
        assert answers(hit(D)) == list(demo.search(question)) == ["0014", "0272", "2416", "J-101"]
        assert answers(t.year(D, Y) & (Y > 1995)) == ["J-104", "J-105"]
        assert answers(t.word(D, "title", Y, "Nylon")) == ["1910"]
        assert answers(t.oil_seal_study(D)) == ["0014", "0272"]


@pytest.mark.parametrize("seed", range(3))
def test_a_programmers_own_recursion_matches_brute_force(seed, library, load):
    collection = Collection(seed)
    load(collection.thesaurus, collection.index)
    D, L, R, T, B, mine = terms("D L R T B mine")
    with library.pydatalog() as t:
        _ = mine(D, T) <= t.indexed(D, L, T, R)
        _ = mine(D, B) <= mine(D, T) & t.posts_on(T, B)
        found = {(document, term.lower()) for document, term in mine(D, T).data}
    documents = {card[0] for card in collection.cards}
    assert found == {(d, term.lower()) for d in documents for _, term, _ in collection.postings(d)}


def test_an_unknown_term_warns(demo):
    (D,) = terms("D")
    with demo.pydatalog() as t, pytest.warns(UserWarning, match='nearest: "Seals"'):
        assert answers(t.about(D, "Seels")) == []
