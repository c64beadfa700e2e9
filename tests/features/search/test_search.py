import pytest

from helpers import (
    article,
    index_card,
    mesh,
    pubmed,
    sentences,
    thesaurus_card,
    thesaurus_deck,
)
from random_decks import Collection
from termrole import InputError

ENGINES = ["bitmap", "sql", "clingo"]
BELTS = thesaurus_deck([("Seat Belts", "po", "Safety Devices"), ("Lap Belts", "see", "Seat Belts")])
FACE = mesh(
    ("D1", "Face", ["A01"], []),
    ("D2", "Eye", ["A01.1", "A09.1"], ["Eyes"]),
    ("D3", "Eyebrows", ["A01.1.1"], []),
    ("D4", "Retina", ["A09.1.1"], []),
    ("D5", "Sense Organs", ["A09"], []),
)
ROLES = mesh(
    ("Q1", "therapy", ["Y11"], []), ("Q2", "surgery", ["Y11.1"], ["operations"]), kind="Qualifier"
)
EYES = pubmed(
    article(1, headings=[("D3", "Eyebrows", [])]),
    article(2, headings=[("D4", "Old Name of Retina", ["*surgery"])]),
    article(3, headings=[("D2", "*Eye", ["therapy", "newer qualifier"])]),
)


def found(library, question, **options):
    return list(library.search(question, **options))


@pytest.mark.parametrize("seed", range(8))
def test_random_decks_against_brute_force(seed, library, load):
    collection = Collection(seed)
    load(collection.thesaurus, collection.index)
    for question, expected in collection.questions():
        for engine in ENGINES:
            assert found(library, question, engine=engine, time_limit=None) == expected


def test_mesh_explodes_by_tree_number_and_joins_by_identifier(library, load):
    load(EYES, FACE, ROLES)
    assert found(library, 'about(D, "Face")') == ["1", "3"]
    assert found(library, 'about(D, "Sense Organs")') == ["2", "3"]
    assert found(library, 'about(D, "eyes")') == ["1", "2", "3"]
    assert found(library, 'about(D, "Eye", "Therapy")') == ["2", "3"]
    assert found(library, 'about(D, "Eye", "operations")') == ["2"]
    assert found(library, 'about(D, "Eye", "newer qualifier")') == ["3"]
    assert found(library, 'posted(D, _, "Eye", "therapy")') == ["3"]
    assert found(library, 'major(D, "Eye")') == ["2", "3"]


def test_a_term_that_the_thesaurus_lacks_is_searchable_and_posted_later(library, load):
    load(
        thesaurus_card(5, 1, 5, "Tires"),
        index_card("7", "LAP BELTS") + index_card("8", "Lap belts"),
    )
    assert [term.lower() for term in library.status().invalid_terms] == ["lap belts"]
    assert found(library, 'about(D, "lap belts")') == ["7", "8"]
    load(BELTS)
    assert found(library, 'about(D, "Safety Devices")') == ["7", "8"]
    assert library.status().invalid_terms == ()


def test_without_a_thesaurus_keywords_are_the_terms(library, load):
    load("id,keywords\n1,Seals/9; HIV/AIDS/\n2,SEALS/Leaks\n")
    status = library.status()
    assert (status.terms, status.invalid_terms) == (2, ())
    assert found(library, 'about(D, "seals")') == ["1", "2"]
    assert found(library, 'about(D, "seals", "LEAKS")') == ["2"]
    assert found(library, 'about(D, "HIV/AIDS")') == ["1"]


def test_a_term_is_its_section_and_code(library, load):
    cards = [(1, 1, 1, "Mercury", 1), (1, 3, 2, "Planets", 1), (1, 1, 1, "Mercury", 2)]
    load(
        "".join(thesaurus_card(*card) for card in [*cards, (1, 3, 2, "Metals", 2)]),
        "".join(index_card(f"{section}", "Mercury", section=section) for section in (1, 2, 4)),
    )
    assert found(library, 'about(D, "Planets")') == ["1"]
    assert found(library, 'about(D, "Metals")') == ["2"]
    assert found(library, 'about(D, "mercury (section 2)")') == ["2"]
    assert library.status().invalid_terms == ("Mercury (section 4)",)
    hits = library.search('about(D, "Mercury")')
    assert hits.ids == ("1", "2", "4")
    assert "Mercury (section 1) or Mercury (section 2)" in hits.warnings[0]
    assert found(library, 'document(D), not about(D, "Mercury")') == []


def test_a_card_may_point_into_another_section(library, load):
    cards = [(1, 1, 1, "Tires", 1), (1, 3, 5, "Rubber", 1), (5, 1, 5, "Rubber", 2)]
    deck = "".join(thesaurus_card(*card) for card in [*cards, (5, 3, 6, "Polymers", 2)])
    load(deck, index_card("1", "Tires"))
    assert found(library, 'about(D, "Polymers")') == ["1"]


def test_index_cards_compare_on_54_characters(library, load):
    term = "X" * 54 + "YZ"
    load(thesaurus_deck([(term, "po", "Letters")]), index_card("0001", term))
    assert (
        found(library, 'about(D, "Letters")') == found(library, f'about(D, "{term}")') == ["0001"]
    )


def test_cycles_end_and_are_reported(library, load):
    deck = thesaurus_deck(
        [("A", "po", "B"), ("B", "po", "A"), ("X", "see", "Y"), ("Y", "see", "X")]
    )
    report = load(deck, index_card("1", "A") + index_card("2", "X"))
    assert [warning.rpartition(": ")[2] for warning in report.warnings] == ["A; B", "X; Y"]
    assert found(library, 'about(D, "B")') == ["1"]
    assert found(library, 'about(D, "X")') == ["2"]
    assert library.why("1", 'about(D, "B")').matched


def test_words_are_folded(library, load):
    load("id,title,abstract\n1,Sjögren's X-ray of Łódź,हिन्दी Straße\n")
    for word in ("SJOGREN", "sjögren", "ray", "lodz", "strasse", "हिन्दी"):
        assert found(library, f'word(D, _, _, "{word}")') == ["1"]
    assert found(library, 'word(D, title, P, "x"), word(D, title, P+1, "ray")') == ["1"]
    assert found(library, 'word(D, abstract, _, "ray")') == []


def test_an_unknown_term_warns_with_the_nearest_labels(demo):
    hits = demo.search('about(D, "Saftey Devises")')
    assert hits.ids == ()
    assert hits.warnings[0].startswith('question:1:10: unknown term "Saftey Devises"')
    assert 'nearest: "Safety Devices"' in hits.warnings[0]
    with pytest.raises(InputError, match="Safety Devices"):
        demo.search('about(D, "Saftey Devises")', strict=True)


@pytest.mark.parametrize(
    "question",
    [
        'about(Paper, "seatbelts").',
        'about(D, T), T = "SEAT BELTS" % a comment',
        'term("seatbelts"). hit(D) :- term(T), about(D, T)',
        'label(D, x) :- about(D, "Seat Belts"). hit(D) :- label(D, x).',
        '#const wanted = "seat belts". hit(D) :- about(D, wanted).',
        'see("SEATBELTS", T), about(D, T)',
        "document(D), D = (1910; 5391)",
    ],
)
@pytest.mark.parametrize("engine", ENGINES)
def test_ways_to_ask_the_same(demo, question, engine):
    assert found(demo, question, engine=engine) == ["1910", "5391"]


def test_a_question_may_add_to_the_thesaurus(demo):
    assert found(
        demo, 'po("Tires", "safety devices"). hit(D) :- about(D, "Safety Devices"), year(D, 1963).'
    ) == ["0763"]


def test_a_question_outside_the_fragment(demo):
    question = '{hit(D) : about(D, "seat belts")} = 1. #maximize{Y : hit(D), year(D, Y)}.'
    hits = demo.search(question)
    assert (hits.ids, hits.engine) == (("5391",), "clingo")
    assert "runs on clingo" in hits.warnings[0]
    assert demo.why("5391", question).matched
    assert not demo.why("1910", question).matched


def test_a_changed_rule_changes_the_result_and_its_proof(library, load, edit_rule):
    load(thesaurus_deck([("Seat Belts", "rt", "Straps")]), index_card("1910", "Seat Belts"))
    question = 'about(D, "Straps")'
    assert found(library, question) == []
    edit_rule(
        "thesaurus/relations.lp",
        "%! {Term} posts on {Broader}.\npo(Term, Broader) :- card(Term, po, Broader).",
        "%! {Term} leans on {Broader}.\npo(Term, Broader) :- card(Term, rt, Broader).",
    )
    for engine in ENGINES:
        assert found(library, question, engine=engine) == ["1910"]
    assert "Seat Belts leans on Straps" in sentences(library.why("1910", question))


def test_one_list_of_labels_serves_as_terms_and_as_words(demo):
    question = 'w("GASKETS"). hit(D) :- w(X), about(D, X). hit(D) :- w(X), word(D, title, _, X).'
    assert found(demo, question) == ["2147", "2416", "J-105"]


def test_a_year_in_quotes_is_a_number(demo):
    assert found(demo, 'year(D, Y), Y > "2000"') == found(demo, 'year(D, "2004")') == ["J-105"]


def test_the_same_answer_set_is_chosen_every_time(demo):
    question = '{hit(D) : about(D, "Seals")} = 1.'
    (document,) = {demo.search(question).ids[0] for _ in range(4)}
    assert demo.why(document, question).matched


def test_labels_that_a_users_rules_add_are_looked_up(demo):
    added = 'see("Car Tyres", "Tires"). po("Tires", "Vehicle Parts"). hit(D) :- '
    for label in ("car tyres", "VEHICLE PARTS"):
        assert found(demo, f'{added} about(D, "{label}").', strict=True) == ["0763", "J-104"]


def test_a_keyword_with_a_slash_is_whole_if_the_thesaurus_has_it(library, load):
    load("id,keywords\n1,Input/Output\n2,Input/errors\n")
    load(thesaurus_deck([("Input/Output", "po", "Computers")], ["Input"]))
    assert found(library, 'posted(D, _, "Computers", none)') == ["1"]
    assert found(library, 'about(D, "Input")') == ["2"]
    assert library.status().invalid_terms == ()
