"""Libraries as earlier releases wrote them.

formats/1.termrole.gz holds the demo collection, after one alert and then a load of twins.csv: two
made-up records, A1 on Gaskets and A2 on Swelling, that are one document.

formats/2.termrole.gz holds the demo collection, after one alert of 18 notices, three ratings by
polymers-lab and a pause of 06501. Then came a load of own.lp, which defines hose_study and posts
Hoses on Conduits, with two profiles of hose-team; and last a load of twins.csv.

formats/2-greek.termrole.gz holds three loads of made-up records:

1. G1 "NF-κB and TNF-α in the moss of made-up bogs" on β-Lactamases, with the DOI 10.1000/g1;
   G2 "NF-kappaB and TNF-alpha on wards" on beta-Lactamases; G3 "Η θεραπεία με 5 µg"; and
   T1 "Peat and γδ cells", with the PMID 24.
2. 21 "Peat and δ-opioids", 22 on Asthma/*drug therapy/epidemiology, and 23 on Gout/*epidemiology.
3. 21 revised as "Peat and opioids", and 24 "Peat and cells", which hides the title of T1.
"""
# ruff: noqa: RUF001, RUF002

import gzip

import duckdb
import pytest

from helpers import ROOT, mesh, sentences
from termrole import Library

BELTS = 'about(D, "Safety Devices")'


def unpacked(number, write):
    packed = (ROOT / "tests" / "formats" / f"{number}.termrole.gz").read_bytes()
    return Library(write("old.termrole", gzip.decompress(packed)))


@pytest.fixture
def old(write):
    return unpacked(1, write)


@pytest.fixture
def second(write):
    return unpacked(2, write)


def format_of(library):
    with duckdb.connect(library.path, read_only=True) as connection:
        return connection.execute("SELECT format FROM termrole").fetchall()[0][0]


def test_format_1_is_read_as_it_is(old, demo):
    before = old.path.read_bytes()
    ids = demo.search("document(D)").ids
    assert set(old.search("document(D)")) == {*ids, "A1"}
    assert old.documents(ids) == demo.documents(ids)
    assert old.alerts.profiles() == demo.alerts.profiles()
    for engine in ("auto", "bitmap"):
        assert old.search(BELTS, engine=engine).ids == demo.search(BELTS).ids
    assert "no bitmaps until its next load" in old.search(BELTS, engine="bitmap").warnings[0]
    assert sentences(old.why("1910", BELTS)) == sentences(demo.why("1910", BELTS))
    assert {notice.document for notice in old.alerts.run(dry_run=True).notices} == {"A1"}
    assert old.path.read_bytes() == before


def test_a_load_migrates_format_1_and_its_history(old, demo, write):
    both = 'about(D, "Gaskets"), about(D, "Swelling"), word(D, title, _, "made")'
    old.load(write("more.csv", "id,title,keywords\nB1,Also made up,Gaskets; Swelling\n"))
    assert format_of(old) == 3
    hits = old.search(both)
    assert (hits.ids, hits.engine) == (("A1", "B1"), "bitmap")
    assert {n.document for n in old.alerts.run(dry_run=True, everything=True).notices} == {
        "A1",
        "B1",
    }
    old.undo()
    assert old.undo()[0].endswith("twins.csv")
    assert old.search(both).ids == ()
    assert old.search(BELTS).ids == demo.search(BELTS).ids


def check_format_2(library):
    """All that the library was given is still there."""
    assert set(library.status().rule_files) == {"laboratory.lp", "own.lp"}
    assert library.search("hose_study(D)").ids == ("2147", "6160")
    assert library.search('about(D, "Conduits")').ids == ("2147", "6160")
    assert library.search('about(D, "Gaskets"), copies(D, 2)').ids == ("A1",)
    assert library.search('about(D, "Gaskets")').engine == "bitmap"
    assert library.search('word(D, title, _, "twin")').ids == ("A1",)
    profiles = library.alerts.profiles()
    assert (len(profiles), [p.id for p in profiles if p.paused]) == (10, ["06501"])
    assert "already sent to polymers-lab" in str(library.alerts.why("0014", "seals"))
    feedback = library.alerts.feedback()
    assert (feedback.precision[-1].sent, feedback.precision[-1].ratings) == (18, (0, 1, 0, 1))
    assert feedback.comments == (("polymers-lab", "3031", "not pumps"),)
    assert [(blame.profile, blame.term) for blame in feedback.blame] == [
        ("polymers-lab/seals", "Solvents")
    ]
    assert [recall.recall for recall in feedback.recall] == [0.5]
    due = {(n.recipient, n.document) for n in library.alerts.run(dry_run=True).notices}
    assert due == {("hose-team", "A1"), ("polymers-lab", "A1")}


def test_format_2_is_read_whole_and_left_as_it_is(second):
    before = second.path.read_bytes()
    check_format_2(second)
    assert second.path.read_bytes() == before


def test_format_2_takes_a_load_and_keeps_its_history(second, write):
    second.load(write("more.csv", "id,title,keywords\nB1,Also invented,Fuels\n"))
    assert second.search('word(D, title, _, "invented")').ids == ("B1",)
    second.undo()
    check_format_2(second)
    assert second.undo()[0].endswith("twins.csv")
    assert "own.lp" in second.undo()
    assert second.status().rule_files == ("laboratory.lp",)


@pytest.fixture
def greek(write):
    return unpacked("2-greek", write)


def found(library, text, **options):
    return library.search(text, syntax="pubmed", **options).ids


def check_greek_letters(library):
    for text in ("TNF-α[ti]", "TNF-alpha[ti]", "kappa*[ti]", '"β-lactamases"[mh:noexp]'):
        assert found(library, text) == ("G1", "G2"), text
    for engine in ("bitmap", "sql"):
        assert library.search('word(D, title, _, "α")', engine=engine).ids == ("G1", "G2")
    assert library.search('about(D, "beta-lactamases")').ids == ("G1", "G2")
    assert found(library, '"η θεραπεία"[ti] AND μg[ti]') == ("G3",)
    assert "NF-κB and «TNF-α» in" in str(library.why("G1", "TNF-alpha[ti]", syntax="pubmed"))


def test_greek_letters_in_format_2_match_their_names_and_the_file_is_left_as_it_is(greek):
    before = greek.path.read_bytes()
    check_greek_letters(greek)
    assert greek.path.read_bytes() == before


def test_a_migration_spells_out_stored_shelved_and_hidden_words(greek, write):
    twin = "title,year,doi\nNF-κB and TNF-α in the moss of made-up bogs,2020,10.1000/g1\n"
    greek.load(write("twin.csv", twin))
    assert format_of(greek) == 3
    check_greek_letters(greek)
    assert greek.search("copies(D, 2)").ids == ("24", "G1")
    assert found(greek, "gammadelta[ti] OR delta[ti]") == ()
    greek.undo()
    greek.undo()
    assert found(greek, "gammadelta[ti] OR delta[ti]") == ("21", "T1")


def test_a_star_without_its_subheading_is_told_until_the_record_is_loaded_again(greek, write):
    def answer(text):
        hits = greek.search(text, syntax="ovid")
        return hits.ids, hits.errs, any("which subheading has the star" in w for w in hits.warnings)

    greek.load(write("qual.xml", mesh(("Q1", "epidemiology", ["Y1"], ["ep"]), kind="Qualifier")))
    assert answer("*Asthma/ep") == (("22",), "too many", True)
    assert answer("Asthma/ not *Asthma/ep") == ((), "too few", True)
    assert answer("*Asthma/ or *Gout/ep") == (("22", "23"), "", False)
    greek.load(write("again.nbib", "PMID- 22\nMH  - Asthma/*drug therapy/epidemiology\n"))
    assert answer("*Asthma/ep") == ((), "", False)


def test_merges_of_format_2_are_listed_and_can_be_overruled(second):
    before = second.path.read_bytes()
    assert {name: [c.id for c in own] for name, own in second.merged().items()} == {
        "A1": ["A1", "A2"]
    }
    assert (second.duplicates(), second.why("A2", "copies(D, 2)").matched) == ([], True)
    assert second.path.read_bytes() == before
    assert second.separate("A1", "A2") == ("A1", "A2")


def test_an_older_library_names_the_files_that_would_give_more(second, write):
    names = [path.rpartition("/")[2] for path in second.status().load_again]
    assert sorted(names) == ["articles.csv", "hercules.deck", "sidar.deck", "twins.csv"]
    report = second.load(write("more.csv", "id,title\nB1,Also invented\n"))
    assert "kept fewer fields of 4 files" in report.warnings[-1]
    assert len(second.status().load_again) == 4
