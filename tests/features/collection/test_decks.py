from itertools import permutations

import pytest

from helpers import data_card, derived, index_card, text_card, thesaurus_card
from termrole import InputError, Library

MAIN, PO = thesaurus_card(1, 1, 1, "Gaskets"), thesaurus_card(1, 3, 2, "Seals")
DELETE_PO = thesaurus_card(1, 3, 2, "", deletion=1)
CORRECTED = thesaurus_card(1, 3, 2, "Sealing Devices")


def broader(library):
    return [other for _, relation, other in derived(library) if relation == "po"]


@pytest.mark.parametrize(
    ("decks", "expected"),
    [
        ([MAIN + PO, DELETE_PO], []),
        ([DELETE_PO, MAIN + PO], []),
        ([MAIN + PO + DELETE_PO], []),
        ([MAIN + PO, MAIN + PO + DELETE_PO], []),
        ([MAIN + PO, DELETE_PO, PO], ["Seals"]),
        ([MAIN + PO, DELETE_PO + CORRECTED], ["Sealing Devices"]),
        ([MAIN + PO, CORRECTED + DELETE_PO], ["Sealing Devices"]),
        ([DELETE_PO + CORRECTED, MAIN + PO], ["Sealing Devices"]),
    ],
)
@pytest.mark.sampled
def test_deletion_cards(library, load, decks, expected):
    for deck in decks:
        load(deck)
    assert broader(library) == expected


def test_a_deletion_that_finds_nothing_is_reported(load):
    assert "file1:2: there is no such card to delete" in load(MAIN + DELETE_PO).warnings[0]


def test_bibliography_cards(library, load):
    title = "A title so long that it has to run on to a second card, in the middle of a word"
    load(
        data_card("0042", "GROUP, A. B., OTHER GROUP", "1165", "P-7")
        + text_card("0042", 3, "The abstract has")
        + text_card("0042", 1, title[:67])
        + text_card("0042", 2, title[67:])
        + text_card("0042", 4, "two cards.")
    )
    (document,) = library.documents(["0042"])
    assert (document.title, document.abstract) == (title, "The abstract has two cards.")
    assert (document.authors, document.year) == (("GROUP, A. B.", "OTHER GROUP"), 1965)
    assert library.search('project(D, "p-7"), word(D, title, _, "middle")').ids == ("0042",)
    load(text_card("0042", 4, "", deletion=1))
    assert library.documents(["0042"])[0].abstract == "The abstract has"
    load(data_card("0042", deletion=1) + "".join(text_card("0042", n, "", 1) for n in (1, 2, 3)))
    assert library.status().documents == 0
    assert library.search("word(D, _, _, _)").ids == ()


def test_every_bad_card_is_listed_and_nothing_is_loaded(library, write):
    bad = [
        "0000001 9 0000002 2    1Seals",
        "00000x1 1 0000001 2    1Seals",
        "0000003 1 0000003 2    1",
    ]
    path = write("bad.deck", MAIN + "\n".join(bad) + "\n0000004\t1\n0000001 3 00")
    with pytest.raises(InputError) as error:
        library.load(path)
    places = [(fault.line, fault.column) for fault in error.value.faults[:-1]]
    assert places == [(2, 9), (3, 1), (4, 25), (5, 8), (6, 11)]
    assert str(error.value.faults[0]) == (
        f'{path}:2:9: the use code in column 9 runs from 0 to 8, found "9"\n  {bad[0]}\n          ^'
    )
    assert not library.path.exists()
    assert len(library.load(path, skip_bad=True).skipped) == 5
    assert library.status().terms == 1


@pytest.mark.parametrize(
    ("card", "column"),
    [
        (index_card("1", "Seals").replace("09A", "x9A"), 60),
        (index_card("1", "Seals").replace("09A", "097"), 62),
        (index_card("", "Seals"), 64),
        (index_card("1 2", "Seals"), 64),
        (index_card("123456789", "Seals"), 72),
        (index_card("1", ""), 3),
        (index_card("1" + " " * 20 + "x", "Seals"), 81),
    ],
)
def test_a_bad_index_card_names_its_column(load, card, column):
    with pytest.raises(InputError, match=f":2:{column}: "):
        load(index_card("2", "Seals") + card)


@pytest.mark.slow
def test_load_order_does_not_change_the_result(write, tmp_path):
    decks = [MAIN + PO, index_card("1", "GASKETS"), thesaurus_card(2, 3, 3, "Parts")]
    paths = [write(f"deck{number}", deck) for number, deck in enumerate(decks)]
    for number, order in enumerate(permutations(paths)):
        library = Library(tmp_path / f"library{number}")
        for path in order:
            library.load(path)
        assert library.search('about(D, "Parts")').ids == ("1",)


@pytest.mark.parametrize(
    "deck",
    [MAIN + thesaurus_card(1, 1, 1, "Hoses"), text_card("7", 1, "One") + text_card("7", 1, "Two")],
)
def test_two_different_cards_with_one_number_are_a_fault(load, deck):
    with pytest.raises(InputError, match=":2: line 1 has the same codes or numbers"):
        load(deck)


def test_a_code_or_id_used_for_two_things_is_reported(load):
    (warning,) = load(MAIN + thesaurus_card(2, 5, 1, "Wheels")).warnings
    assert warning.startswith('file1:2: a card calls Gaskets "Wheels"')
    (warning,) = load(text_card("7", 1, "One"), "id,title\n7,Two\n").warnings
    assert "7 has two titles" in warning
