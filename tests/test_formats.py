"""Libraries as earlier releases wrote them.

formats/1.termrole.gz holds the demo collection, after one alert and then a load of twins.csv: two
made-up records, A1 on Gaskets and A2 on Swelling, that are one document.
"""

import gzip

import duckdb
import pytest

from helpers import ROOT, sentences
from termrole import Library

BELTS = 'about(D, "Safety Devices")'


@pytest.fixture
def old(write):
    packed = (ROOT / "tests" / "formats" / "1.termrole.gz").read_bytes()
    return Library(write("old.termrole", gzip.decompress(packed)))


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
    assert format_of(old) == 2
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
