"""What Kodak's and SIDAR's runs print and punch."""

from datetime import date

import pytest

from profile_decks import kodak_card, sidar_entry, sidar_keywords, sidar_profile
from termrole import InputError
from termrole.features.search.profiles import draft_of
from termrole.reasoner.library_file import LibraryFile
from termrole_loader.formats import format_of
from termrole_loader.text.source import Source


def test_a_kodak_notice_bears_its_bulletin_and_title(library, load, run, tmp_path):
    deck = f"{'06500':<35}THot vinyl\n" + kodak_card("06500", "Geon", "9I")
    load(deck, "id,keywords,dates\n1,Geon,bulletin 19670500\n2,Geon,\n")
    cards = library.alerts.run(dry_run=True).cards
    assert "ACC NO 1  YR-MO 67-05" in cards
    assert f"ACC NO 2  YR-MO {date.today():%y-%m}" in cards
    assert "HOT VINYL" in cards
    with pytest.raises(InputError, match="such as 1968-03"):
        library.alerts.run(bulletin="1968-13")
    (tmp_path / "blocked").write_text("a file where the outbox should be")
    assert run("alert", "--bulletin", "1968-03", "--outbox", "blocked").status == 1
    retried = library.alerts.run(dry_run=True, bulletin="1968-04").cards
    assert retried.count("YR-MO 68-03") == 4  # on both halves of two cards
    (profile,) = library.alerts.profiles()
    with LibraryFile(library.path).reading() as reasoner:
        assert draft_of(reasoner.knowledge, profile).text() == deck


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        (f"{'06500':<35}TAlone\n", "needs its descriptor cards"),
        (f"{'06500':<35}TOne\n{'06500':<35}TTwo\n", "another title"),
        ("A     1 1 One text\nA     1 1 Another\n", "line 1 has the same numbers"),
    ],
)
def test_cards_that_clash_or_stand_alone_are_faults(load, deck, message):
    with pytest.raises(InputError, match=message):
        load(deck)


def test_title_and_abstract_cards_are_not_taken_for_other_systems_cards(write):
    author_ends_in_t = f"{'1701234JINV':<27}ACID UNIT    A TITLE\n"
    assert format_of(Source(write("one", author_ends_in_t))) == "sidar"
    assert format_of(Source(write("two", "A701234 1 An abstract\n"))) == "sidar"


def test_sidars_abstracts_selection_cards_and_volume_slips(library, load, tmp_path):
    def written(run, name):
        return [path.read_text() for path in tmp_path.glob(f"outbox/_library/*-{run}-{name}.*")]

    masters = f"6SOLO {'FOR ONE':<30}   5  1  3 BOS\n6MANY {'FOR TWO':<30}   9  1  4 AB  BOS\n"
    one, two = sidar_entry(1, "SOLO", "  5 1  7", "58024688"), sidar_entry(2, "MANY", "  9 1 12")
    abstract = "A     1 2 were titrated.\nA     1 1 Six made-up bases\n"
    keywords = sidar_keywords(1, ("WATER", 5))
    load(masters + one + two + abstract + keywords + sidar_profile("AB", ["WATER"], "SUP"))
    assert "SIX MADE-UP BASES WERE TITRATED." in library.alerts.run().cards
    selections = [(two, "TID"), (one, "AB "), (one, "SUP")]
    deck = "".join(card[:37] + user + card[40:] for card, user in selections)
    assert written(1, "selection-cards") == [deck]
    (slip,) = written(1, "volume-slips")
    assert slip.startswith("ROUTING SLIP  FOR ONE  VOL. 5  FOR BOS\n")
    assert slip.count("NO. ") == 3
    load(sidar_entry(3, "SOLO", "  5 2 40") + sidar_entry(4, "SOLO", "  6 1  1"))
    library.alerts.run()
    (slip,) = written(2, "volume-slips")
    assert ("VOL. 5" in slip, "VOL. 6" in slip) == (False, True)
