import pytest

from helpers import ROOT, derived, index_card, mesh, thesaurus_card, thesaurus_deck
from termrole import InputError, Library

FIGURES = ROOT / "facts" / "goodrich"
STATED = [
    ("Acetone", "po", "Ketones"),
    ("Ketones", "po", "Solvents"),
    ("Solvents", "po", "Liquids"),
    ("Propanone", "see", "Acetone"),
    ("Acetone", "rt", "Lacquers"),
    ("Lacquers", "rt", "Acetone"),
    ("Liquids", "see_also", "Lacquers"),
]
IMPLIED = [
    ("Ketones", "gt", "Acetone"),
    ("Solvents", "gt", "Ketones"),
    ("Liquids", "gt", "Solvents"),
    ("Acetone", "sf", "Propanone"),
    ("Acetone", "ghost", "Solvents"),
    ("Acetone", "ghost", "Liquids"),
    ("Ketones", "ghost", "Liquids"),
]


def test_figure_2_prints_figure_1(library):
    library.load(FIGURES / "figure-2.deck")
    assert library.print_thesaurus().text == (FIGURES / "figure-1.txt").read_text()


def test_the_order_of_cards_does_not_matter(library, load):
    load("\n".join(reversed((FIGURES / "figure-2.deck").read_text().splitlines())))
    assert library.print_thesaurus().text == (FIGURES / "figure-1.txt").read_text()


@pytest.mark.parametrize("stripped", ["248", "368", ""])
def test_derive_restores_the_cards_stripped_from_a_complete_deck(library, load, stripped):
    complete = thesaurus_deck(STATED + IMPLIED)
    cards = complete.splitlines(keepends=True)
    load("".join(card for card in cards if card[8] not in stripped))
    assert library.derive_thesaurus("deck").text == complete
    assert derived(library) == {*STATED, *IMPLIED}
    missing = "".join(card for card in cards if card[8] in stripped)
    assert library.derive_thesaurus("deck", new_only=True).text == missing


def test_a_hand_punched_ghost_postie_posts_but_is_not_printed(library, load):
    load(thesaurus_deck([("A", "ghost", "B"), ("B", "po", "C")]), index_card("1", "A"))
    assert library.search('about(D, "C")').ids == ("1",)
    assert library.print_thesaurus("a").text == "A\n"
    assert derived(library) == {
        ("A", "ghost", "B"),
        ("A", "ghost", "C"),
        ("B", "po", "C"),
        ("C", "gt", "B"),
    }


def test_trade_names_and_misspellings(library, load):
    cards = [(5, 0, 5, "Geon"), (9900010, 1, 9900010, "Xylol"), (9900010, 6, 7, "Xylene")]
    cards += [(9990000, 1, 9990000, "Jeon"), (9990000, 6, 5, "Geon")]
    load("".join(thesaurus_card(*card) for card in cards), index_card("1", "JEON"))
    assert library.print_thesaurus().text == "GEON (TRADE NAME)\n\nXYLOL\n\n   SEE XYLENE\n"
    assert "JEON" not in library.derive_thesaurus().text
    assert library.search('about(D, "Geon")').ids == ("1",)
    assert thesaurus_card(*cards[-1]) in library.derive_thesaurus("deck").text


@pytest.mark.parametrize(("last", "renumbered"), [(300, False), (101, True)])
def test_new_terms_get_codes_in_the_alphabetical_gaps(library, write, tmp_path, last, renumbered):
    deck = thesaurus_card(100, 1, 100, "Heat") + thesaurus_card(last, 1, last, "Heating")
    library.load(write("deck", deck), write("more.lp", 'po("Heat-Agglomeration", "heat").'))
    printout = library.derive_thesaurus("deck")
    mains = [card for card in printout.text.splitlines() if card[8] == "1"]
    assert [card[24:] for card in sorted(mains)] == ["Heat", "Heat-Agglomeration", "Heating"]
    assert ("renumbered" in "".join(printout.warnings)) == renumbered
    if renumbered:
        with pytest.raises(InputError, match="omit --new"):
            library.derive_thesaurus("deck", new_only=True)
    else:
        assert [card[:7] for card in mains] == ["0000100", "0000200", "0000300"]
    again = Library(tmp_path / "again")
    again.load(write("derived", printout.text))
    assert derived(again) == derived(library)


def test_mesh_prints_and_reports_what_cards_cannot_hold(library, load):
    load(
        mesh(
            ("D1", "Face", ["A1"], ["Faces"]),
            ("D2", "Eye", ["A1.1"], []),
            ("D3", "X" * 60, ["A1.1.1"], []),
        )
    )
    assert library.print_thesaurus("face").text == "FACE\n\n   SF FACES\n   GT EYE\n"
    assert ("X" * 60, "ghost", "Face") in derived(library)
    warnings = " ".join(library.derive_thesaurus("deck").warnings)
    assert "1 label cut to 56 columns" in warnings
    assert "tree numbers" in warnings
