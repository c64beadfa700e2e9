"""A preview of an edited profile gives what loading its text gives."""

import pytest

from helpers import index_card, thesaurus_deck
from profile_decks import aid_header, aid_term, kodak_card, sidar_keywords, sidar_profile
from termrole import InputError
from termrole.features.search.unloaded_profiles import preview
from termrole.reasoner.library_file import LibraryFile

P, AID, KODAK = "00000011", "0000001-1", "00100"
LONG = "Polytetrafluoroethylene Coatings"
SHORT = f"S{P} "


def toml(body, name="a"):
    return f'[[profile]]\nrecipient = "{name}"\n{body}\n'


def previewed(library, profile, text):
    with LibraryFile(library.path).reading() as reasoner:
        return preview(reasoner, profile, text)


@pytest.fixture
def shelf(library, load):
    terms = ["Seals", "Packings", "Seat Belts", "Rubber, Nitrile", LONG]
    load(
        thesaurus_deck([("Packings", "po", "Seals")], terms) + "",
        "".join(index_card(str(number), term) for number, term in enumerate(terms, 1)),
        sidar_keywords(8, ("POLYM", 1)) + sidar_keywords(9, ("ACID", 1)),
        toml('groups = [["Seat Belts"]]') + toml('groups = [["Misspelt"]]', "other"),
        "L 0178 1 0009999 Seat-Belts\n" + aid_header(P, 5) + aid_term(P, LONG, 5, code=7),
        kodak_card(KODAK, "Seals", "9I"),
        sidar_profile("ABC", ["ACID"]),
    )
    return library


EDITS = {
    "groups": ("a/a", toml('groups = [["seals", "Sealz"]]\nveto = ["Packings"]'), "1"),
    "respelt": ("a/a", toml('groups = [["Seat-Belts", "Rubber Nitrile", "Seals/x"]]'), "34"),
    "weights": ("a/a", toml("weights = {Seals = 2}\nhit_level = 3"), ""),
    "typeset": ("a/a", toml("groups = [[\u201cSeals\u201d]]"), "12"),
    "question": ("a/a", toml("query = 'about(D, \"Seals\")'\nveto = ['Packings']"), "1"),
    "strategy": ("a/a", toml("query = 'exp Seals/ or Sealz/'\nsyntax = 'ovid'"), "12"),
    "aid": (AID, aid_header(P, 5) + aid_term(P, "Seals", 1) + aid_term(P, "Seals", 6), "12"),
    "aid again": (
        AID,
        aid_term(P, "Seals", 9, code=8)
        + aid_header(P, action=1)
        + aid_header(P, 9)
        + aid_term(P, "Packings", 4)
        + aid_header(P, 4, action=3, change="1"),
        "2",
    ),
    "short cards": (AID, aid_header(P, 5) + f"{SHORT}0178 5 0042 1\n", "3"),
    "look-up": (AID, f"L 0178 1 0009998 Packings\n{aid_header(P, 5)}{SHORT}0178 5\n", "2"),
    "kodak": (KODAK, kodak_card(KODAK, LONG, "9I") + kodak_card(KODAK, "Sealz", "1A"), "5"),
    "sidar": ("ABC", sidar_profile("ABC", ["POLYM", "NONE"]), "8"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("profile", "text", "expected"), EDITS.values(), ids=EDITS)
def test_a_preview_has_the_hits_and_warnings_of_a_load(shelf, write, profile, text, expected):
    before = shelf.path.read_bytes()
    hits = previewed(shelf, profile, text)
    assert hits.ids == tuple(expected)
    assert shelf.path.read_bytes() == before
    warnings = shelf.load(file := write("question", text)).warnings
    assert hits.warnings == tuple(each.replace(str(file), "question") for each in warnings)
    assert any("Misspelt" in each for each in warnings)
    assert shelf.alerts.search(profile).ids == hits.ids


@pytest.mark.parametrize(
    ("profile", "text"),
    [
        ("ABC", sidar_profile("ABC", ["ACID"]) + sidar_keywords(7, ("ACID", 1))),
        (AID, aid_header(P, 5) + aid_header("00000021", action=1)),
        (AID, aid_header(P, 5) + aid_term("00000021", "Seals", 1)),
        (AID, aid_header(P, 5) + aid_header(P, action=1)),
    ],
)
def test_an_edit_brings_nothing_but_its_profile(demo, profile, text):
    with pytest.raises(InputError, match="must stay the profile"):
        previewed(demo, profile, text)
