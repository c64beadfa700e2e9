import re
from pathlib import Path

import pytest

from helpers import ROOT, index_card, sentences, steps, thesaurus_deck
from proof_checker import Checker, facts_of
from random_decks import DOCUMENTS, Collection
from random_programs import clingo_answer, random_program
from termrole import InputError
from termrole.logic.syntax import Atom


@pytest.mark.parametrize("seed", range(4))
def test_every_step_follows_from_the_rules_and_why_agrees_with_search(seed, library, write):
    collection = Collection(seed)
    paths = write("thesaurus.deck", collection.thesaurus), write("index.deck", collection.index)
    library.load(*paths)
    for question, hits in collection.questions():
        for document in DOCUMENTS[::3]:
            assert library.why(document, question).matched == (document in hits)
    linked = (
        'hit(D) :- posted(D, L, "Term A", _), posted(D, L, "Term B", _), not about(D, "Term C").'
    )
    for question in (linked, 'hit(D) :- about(D, "Term D").'):
        checker, hits = Checker(question, facts_of(*paths)), library.search(question).ids
        for document in {*hits[:2], DOCUMENTS[seed]}:
            explanation = library.why(document, question, full=True)
            assert explanation.matched == (document in hits)
            checker.check(explanation.tree)


@pytest.mark.parametrize("seed", range(25))
def test_proofs_of_random_programs(seed, demo):
    text = random_program(seed)
    model = clingo_answer(text)
    for name, arity in sorted(key for key in model if key[0].startswith("p"))[-2:]:
        for row in (min(model[name, arity], key=str), (99,) * arity):
            question = f'{text}\nhit("1910") :- {Atom(name, row)}.'
            explanation = demo.why("1910", question, full=True)
            assert explanation.matched == (row in model[name, arity])
            Checker(question, {}).check(explanation.tree)


def test_a_proof_reads_aloud(library, write):
    library.load(
        write("thesaurus.deck", thesaurus_deck([("Seat Belts", "po", "Safety Devices")])),
        write("index.deck", "\n" + index_card("1910", "Seat Belts")),
    )
    assert str(library.why("1910", 'about(D, "safety devices")')) == (
        "1910 matches\n"
        "└─ 1910 is posted on Safety Devices, because Seat Belts posts on it\n"
        "   ├─ link A is indexed Seat Belts, role 9   index.deck:2\n"
        "   └─ Seat Belts posts on Safety Devices     thesaurus.deck:3"
    )


def test_the_shortest_proof_is_given(library, load):
    deck = thesaurus_deck([("A", "po", "B"), ("B", "po", "C")])
    load(deck, index_card("1", "A") + index_card("1", "B", link="B"))
    assert sentences(library.why("1", 'about(D, "C")'))[2] == "link B is indexed B, role 9"


WEIGHTS = """weight("Nylon", 4; "Belts", 3; "Tires", 9).
hit(D) :- document(D), #sum { W, T : weight(T, W), about(D, T) } >= 8."""


@pytest.mark.parametrize(
    ("document", "question", "expected"),
    [
        (
            "2147",
            'posted(D, L, "Gaskets", _), posted(D, L, "NBR", _)',
            ["but link B is indexed Nitrile Rubber, role 9"],
        ),
        ("1910", 'about(D, "Nylon", 1)', ["but link A is indexed Nylon, role 9"]),
        (
            "J-103",
            'about(D, "Seat Belts")',
            ["but it is indexed with the broader term Safety Devices"],
        ),
        (
            "1910",
            'indexed(D, _, "Belts", _)',
            ["but it is indexed with the narrower term Seat Belts"],
        ),
        (
            "5046",
            'about(D, "Brakes")',
            ["but it is indexed with Air Bags, a sibling of Brakes under Safety Devices"],
        ),
        ("4417", 'about(D, "Seat Belts")', ["but it is about the related term Straps"]),
        ("J-105", 'about(D, "Gaskets")', ["but it has no index terms at all"]),
        (
            "1910",
            'word(D, title, _, "glass")',
            ['but 1910 has the word "glass" in its abstract, at position 12'],
        ),
        ("1910", "year(D, Y), Y >= 1970", ["1910 was published in 1964", "1964 is less than 1970"]),
        (
            "1910",
            'document(D), not about(D, "Plastics")',
            ["ruled out: 1910 is about Plastics", "Nylon posts on Plastics"],
        ),
        ("1910", WEIGHTS, ["the sum is 7", "+3 for Belts", "+4 for Nylon", "7 is less than 8"]),
        (
            "1910",
            "oil_seal_study(D)",
            ["1910 is not a study of seals in oil", "1910 is not posted on Seals"],
        ),
        ("1910", 'topic("Tires"). hit(D) :- about(D, T), topic(T).', ["1910 is not about Tires"]),
    ],
)
def test_a_miss_shows_how_near_it_came(demo, document, question, expected):
    explanation = demo.why(document, question)
    assert not explanation.matched
    assert set(expected) <= set(sentences(explanation))


@pytest.mark.parametrize(("count", "matched"), [(1, False), (3, True)])
def test_a_total_is_worked_out_even_when_its_value_is_given(demo, count, matched):
    question = (
        f"n(D, N) :- document(D), N = #count{{T : indexed(D, _, T, _)}}. hit(D) :- n(D, {count})."
    )
    assert demo.why("1910", question).matched == matched


def test_every_condition_of_a_miss_gets_a_verdict(demo):
    tree = demo.why("1910", 'about(D, "Tires"), about(D, "Nylon"), about(D, "Ozone")').tree
    assert [step.holds for step in tree.children] == [False, True, False]


def test_leaves_cite_the_card_that_says_so(demo):
    tree = demo.why("0272", 'about(D, "Elastomers"), about(D, "Seals")').tree
    for step in (step for step in steps(tree) if not step.children):
        name, line = step.source.split(":")
        card = Path(ROOT, "facts", "demo", name).read_text().splitlines()[int(line) - 1]
        assert re.search(r"[A-Z][A-Za-z -]*[a-z]", card)[0] in step.sentence


def test_an_absent_document_is_an_error_with_a_hint(demo):
    with pytest.raises(InputError, match="did you mean 0272"):
        demo.why("272", "document(D)")
