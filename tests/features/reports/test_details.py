"""The papers' layouts and names for documents, on one library that no test changes."""

import csv
import io
import re

import pytest

from helpers import data_card, index_card, thesaurus_card
from profile_decks import kodak_card
from termrole import InputError, Library
from termrole.features.reports import paper
from termrole.features.search.highlights import candidates
from termrole.reasoner.library_file import LibraryFile
from termrole_loader.text.names import surname_first

HERCULES = """\
S Zeta Council of Canada, Division of Pure and Applied and Imaginary Chemistry
N ZC-10241-AN-UNUSUALLY-LONG-NUMBER
T Rates of reaction of ozone with made-up olefins, of which there are
T more than a line of the index can hold
D March 1968
A DG Williamson, RJ Cvetanovic.
M OZONE -R/KINETICS/
C U
L RC 20050; HO 77
H 14682
S Alpha Works
T Tanks
D 1969
A Adams, B.
L RC 77
H 5
"""
TABLE = """id,title,authors,year,source,keywords
5,Machine searching of metals,Kent A,1957,Metal Progress,*Geon; Heat
6,Machine sorting of mail,Kent A,1957,Postal Age,
7,Untimely notes,,,Postal Age,
"""


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("details")
    files = [
        HERCULES,
        TABLE,
        thesaurus_card(100, 0, 100, "Geon") + thesaurus_card(200, 1, 200, "Heat"),
        index_card("0014", "Heat") + index_card("0014", "Heeting"),
        data_card("0014", "Young Z", "0263", "R-160"),
        f"{'06500':<35}THot vinyl\n" + kodak_card("06500", "Geon", "99"),
    ]
    for number, text in enumerate(files):
        (folder / str(number)).write_text(text)
    with Library(folder / "library") as library:
        library.load(*(folder / str(number) for number in range(len(files))))
        yield library


def report(library, kind, **options):
    pieces = []
    library.report(kind, pieces.append, **options)
    return "".join(pieces)


def table(library, kind, **options):
    return list(csv.reader(io.StringIO(report(library, kind, format="csv", **options))))[1:]


def test_goodrichs_details(shelf):
    pieces = []
    assert "leaves out 1 invalid term" in shelf.report("dual-dictionary", pieces.append)[0]
    text = "".join(pieces)
    assert re.match(r"DATE \d\d-\d\d-\d\d +DUAL DICTIONARY +PAGE 1\n", text)
    assert "09 HEAT\n" in text
    assert "HEETING" not in text
    assert table(shelf, "short-thesaurus") == [["Geon", "0", "Geon"], ["Heat", "1", "Heat"]]
    assert "1963-02; type R; project R-160" in report(shelf, "bibliography", by="number")


def test_a_heading_never_ends_a_page_and_is_repeated_on_the_next():
    blocks = [("ONE", ["a\n"] * 55), ("TWO", ["b\n"] * 60)]
    lines = "".join(paper.headed_pages("Title", 40, blocks)).splitlines()
    assert [n for n, line in enumerate(lines) if "PAGE" in line] == [0, 60, 120]
    assert (lines[62], lines[122]) == ("TWO", "TWO (CONTINUED)")
    assert (lines.count("a"), lines.count("b")) == (55, 60)


def test_two_columns_are_read_down_and_then_across():
    text = "".join(paper.two_columns("Title", (f"{n}\n" for n in range(253))))
    rows = [line.split() for line in text.splitlines() if line and "PAGE" not in line]
    assert (rows[0], rows[124]) == (["0", "125"], ["124", "249"])
    assert rows[125:] == [["250", "252"], ["251"]]


def test_luhns_other_references(shelf):
    serials = {row[2]: row[1] for row in table(shelf, "bibliography", reference="serial")}
    assert list(serials) == ["RC-77", "5", "6", "7", "RC-20050", "0014"]
    assert list(serials.values()) == ["0001", "0002", "0003", "0004", "0005", "0006"]
    assert all(row[3] == serials[row[4]] for row in table(shelf, "kwic", reference="serial"))
    text = report(shelf, "bibliography", reference="source", two_columns=True)
    assert "KENTA -57-MSM-METAPR" in text
    assert "KENTA -57-MSM-POSTAG" in text


@pytest.mark.parametrize(
    ("name", "document"),
    [
        ("WILLDG-68-RRO", "RC-20050"),
        ("willdg68rro", "RC-20050"),
        ("KENTA -57-MSM-POSTAG", "6"),
        ("POSTAG----UN", "7"),
        ("14682", "RC-20050"),
        ("14682 U", "RC-20050"),
        ("HO 77", "RC-20050"),
        ("RC 77", "RC-77"),
    ],
)
def test_a_printed_name_works_in_why(shelf, name, document):
    assert shelf.why(name, "document(D)").document == document


def test_a_shared_name_is_never_settled_in_silence(shelf):
    with pytest.raises(InputError, match=r"2 documents.*\n  5  Machine searching.*\n  6  Machine"):
        shelf.why("KENTA -57-MSM", "document(D)")
    with pytest.raises(InputError, match=r"RC-77 .* at RC\)\n  RC-20050 .* at HO\)"):
        shelf.alerts.why("77", "06500")
    with pytest.raises(InputError, match="there is no document"):
        shelf.why("14682 SECRET", "document(D)")
    found = shelf.why("5", "document(D)")
    assert found.document == "5"
    assert "also the abstract number of RC-77" in found.warnings[0]
    with LibraryFile(shelf.path).reading() as reasoner:
        assert candidates(reasoner, "KENTA -57-MSM") == ["5", "6"]


@pytest.mark.parametrize(
    ("written", "filed"),
    [
        ("DG Williamson", "Williamson DG"),
        ("D. G. Williamson", "Williamson DG"),
        ("D.G.Williamson, Jr.", "Williamson DG Jr"),
        ("J-P van der Berg", "van der Berg JP"),
        ("AB SMITH", "SMITH AB"),
        ("X Li", "Li X"),
        *((name, name) for name in ("Williamson DG", "WU AB", "Li X", "LEE ABC", "US Army")),
        *((name, name) for name in ("Adams, B.", "Tom Smith", "C. C. Goodrich Memorial Library")),
    ],
)
def test_surnames_come_first(written, filed):
    assert surname_first(written) == filed


def test_hercules_details(shelf):
    authors = [row[0] for row in table(shelf, "authors", batch="0")]
    assert authors == ["Adams, B.", "Cvetanovic RJ", "Williamson DG"]
    for kind in ("multiterm", "authors", "sources", "abstract-numbers", "control-numbers"):
        assert max(map(len, report(shelf, kind).splitlines())) <= 68
    assert "March 1968. DG Williamson, RJ Cvetanovic" in report(shelf, "bulletin", batch="0")
    files = [(row[0], row[2]) for row in table(shelf, "card-files")]
    assert files == [("HO", "14682 U"), ("RC", "5"), ("RC", "14682 U")]
    assert "Alpha" not in report(shelf, "card-files", location="ho")


def test_kodaks_details(shelf):
    assert [row for row in table(shelf, "segments") if row[1] == "heading"] == [
        ["5", "heading", "Geon"]
    ]
    assert "06500 A Group 0059KPRL (kodak) Hot vinyl\n" in report(shelf, "profiles")
    cards = report(shelf, "root-extract", root="geon", cards="06501")
    assert cards == kodak_card("06501", "GEON", "9I")
    cards = report(shelf, "root-extract", root="geon", cards="07000", name="New", address="12")
    assert (cards[5:26].rstrip(), cards[27:35].rstrip()) == ("New", "12")


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("kwic", {"reference": "number"}, "code, source or serial"),
        ("kwic", {"reference": "serial", "check_character": True}, "not for a serial"),
        ("kwic", {"two_columns": True, "format": "csv"}, "a layout of text"),
        ("bibliography", {"by": "date", "reference": "serial"}, "shows ids"),
        ("card-files", {"location": "ABL"}, "the locations are HO, RC"),
        ("root-extract", {"root": "e", "name": "New"}, "--cards"),
        ("root-extract", {"root": "e", "cards": "07000", "address": "x" * 9}, "up to 8"),
    ],
)
def test_options_that_cannot_be_met_are_refused(shelf, kind, options, message):
    with pytest.raises(InputError, match=message):
        report(shelf, kind, **options)
