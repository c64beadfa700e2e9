"""Which papers count as retracted or otherwise amended, and where the mark is shown."""

import json

import pytest

from amended_records import NOTICE, PAPER, RETRACTED, TITLE, medline, vendors
from helpers import sentences
from termrole import Library

TITLES = {
    "RETRACTED: Tea for gout": True,
    "RETRACTED ARTICLE: Tea for gout": True,
    "Retracted article - Tea for gout": True,
    "[Retracted] Tea for gout": True,
    "Tea for gout [RETRACTED].": True,
    "Gout: a trial of tea (Retracted article. See vol. 5, pg. 3, 2010)": True,
    "Tea for gout.[Retraction in J Madeup Care. 2024;7(1):1; PMID: 9]": True,
    "Testes (retracted in Finnish boys, 2010)": False,
    "Retracted testes in boys": False,
    "Retracted testes: a review": False,
    "[Retracted nipples].": False,
    "Retraction: Tea for gout": False,
    'Retraction notice to "RETRACTED: Tea for gout"': False,
    "Why papers are retracted: a survey": False,
    "The eardrum (retracted) in divers": False,
}
SHELF = "".join(
    [
        medline(1, "Typed", "PT  - Retracted Publication"),
        medline(2, "Republished", "RRI - Bog Med. 2021;2:2. PMID: 90"),
        medline(3, "Doubted", "ECI - Bog Med. 2021;2:3.", "EIN - Bog Med. 2021;2:4."),
        medline(4, "Mended", "EIN - Bog Med. 2021;2:5."),
        medline(5, "Retracted: Tea for gout", "PT  - Retraction of Publication"),
        medline(6, "Discussed", "CIN - Bog Med. 2021;2:6. PMID: 91"),
        PAPER,
        NOTICE,
        medline(9, "RETRACTED: Tea for gout"),
        medline(10, "Retracted: Tea for warts", "ROF - Bog Med. 1:9. PMID: 92"),
    ]
)
MARKED = {"retracted": ("1", "2", "7", "9"), "under_concern": ("3",), "has_erratum": ("3", "4")}


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shelf")
    (folder / "shelf.txt").write_text(SHELF, encoding="utf-8")
    library = Library(folder / "shelf.termrole")
    library.load(folder / "shelf.txt")
    return library


def marked(library, **options):
    return {name: library.search(f"{name}(D)", **options).ids for name in MARKED}


@pytest.mark.parametrize("engine", ["auto", "sql", "clingo", "tape"])
def test_papers_are_amended_and_their_notices_are_not(shelf, engine):
    assert marked(shelf, engine=engine, machine="ge-235" if engine == "tape" else None) == MARKED


def test_a_title_counts_only_if_the_word_is_set_apart(library, load):
    rows = [{"id": str(number), "title": title} for number, title in enumerate(TITLES)]
    load(json.dumps(rows))
    assert {d.title: d.retracted for d in library.documents(range(len(TITLES)))} == TITLES


def test_the_title_of_any_of_a_documents_records_counts(library, load):
    load(PAPER, vendors(f"RETRACTED: {TITLE}").replace("ER  -", "DB  - Medline\nAN  - 7\nER  -"))
    (document,) = library.documents(library.search("document(D)"))
    assert (document.title, document.retracted) == (TITLE, True)


def test_vendors_types_count_in_any_case(library, load):
    load(
        "id,title,publication_types\n"
        "1,A,Article; RETRACTED PUBLICATION\n2,B,Retracted\n3,C,Retraction\n4,D,Correction\n"
    )
    assert marked(library) == {"retracted": ("1", "2"), "under_concern": (), "has_erratum": ()}


def test_a_listing_shows_the_gravest_mark(shelf, run):
    lines = run("search", "document(D)", "-L", shelf.path).out.splitlines()
    assert [" ".join(line.split()) for line in lines[1:7]] == [
        "1 [RETRACTED] Typed",
        "2 [RETRACTED] Republished",
        "3 [Concern raised] Doubted",
        "4 [Corrected] Mended",
        "5 Retracted: Tea for gout",
        "6 Discussed",
    ]
    bare = run("search", "document(D)", "--format", "ids", "-L", shelf.path)
    assert bare.out.split() == [str(number) for number in range(1, 11)]
    assert bare.err == "warning: retracted: 1 2 7 9\n"


@pytest.mark.parametrize("layout", ["ris", "csv", "json"])
def test_an_export_loads_back_with_its_marks(shelf, library, load, run, layout):
    """Without the notices, so that each paper must carry its own mark."""
    question = 'document(D), D != "8", D != "10"'
    exported = run("search", question, "--format", layout, "-L", shelf.path).out
    assert load(exported).warnings == ()
    assert marked(library) == MARKED
    assert library.documents(range(1, 8)) == shelf.documents(range(1, 8))


def test_why_proves_the_mark_whatever_was_asked(shelf):
    assert sentences(shelf.why(7, 'word(D, title, _, "tea")'))[1:3] == [
        "[RETRACTED] This paper has been retracted: see 8.",
        'the record of 8 says "retraction of" PMID 7',
    ]
    assert not any("RETRACTED" in each for each in sentences(shelf.why(6, "document(D)")))
    assert not shelf.why(5, "retracted(D)").matched


def test_missed_papers_are_marked(shelf, run):
    asked = ('word(D, title, _, "mended")', "--want", "1", "6", "-L", shelf.path)
    assert "missed: 1 [RETRACTED] 6\n" in run("search", *asked).out
    assert "without 1 [RETRACTED] 6\n" in run("repair", *asked).out


@pytest.mark.parametrize("kind", ["bibliography", "bulletin", "kwic", "accessions", "segments"])
def test_reports_are_marked(library, load, kind):
    load(RETRACTED)
    for layout in ("text", "html", "csv"):
        pieces = []
        library.report(kind, pieces.append, format=layout)
        assert "[RETRACTED]" in "".join(pieces)


def test_a_users_own_predicate_is_apart_from_the_mark(library, load, write):
    load(RETRACTED, medline(1, "Sound"))
    library.load(write("mine.lp", 'retracted("1").\n'))
    assert library.search("retracted(D)").ids == ("1",)
    sound, retracted = library.documents([1, 7])
    assert (sound.retracted, retracted.retracted, retracted.title) == (False, True, TITLE)
    assert retracted.amendments[0].notices == ("Bog Med. 2024;7:1",)
