"""Which records are one paper, and users' decisions on it. All records are made up."""

import json

import duckdb
import pytest

from citations import PAPER, groups, table
from helpers import article, pubmed, sentences
from termrole import InputError, Library

TITLE, DOI = PAPER["title"], {"doi": "10.5555/1"}
UNPLACED = {"volume": "", "issue": "", "pages": ""}
ABSTRACT = {"issue": "Suppl 1", "pages": "S40"}
ONE_PAGE = {"pages": "40"}
PROFILE = "[[profile]]\nrecipient = 'ward'\ngroups = [['Lanterns']]"

#: How two records differ from the paper, and what should become of them.
PAIRS = [
    ("one", {}, {"source": "J Madeup Care", "pages": "111-9", "authors": "Orlo K; Brenn T"}),
    ("one", DOI, {}),
    ("one", {}, {"title": f"{TITLE.upper()}. [Review] [21 refs]"}),
    ("one", {"title": f"[{TITLE}]. [French]"}, {}),
    ("one", {}, {"title": f"{TITLE}.[Erratum appears in J Madeup Care. 2013;5(1):9]"}),
    ("one", {}, {"title": f"RETRACTED: {TITLE}"}),
    ("one", {}, {"title": TITLE.replace("among", "amongst")}),
    ("one", {}, {"title": f"{TITLE}: a cohort study"}),
    ("one", {}, {"title": "Laternenlicht und Stürze bei älteren Kranken"}),
    ("one", {"title": f"{TITLE}. Part II"}, {"title": f"{TITLE}: part 2"}),
    ("one", {}, {"authors": "Kai, Orlo; Tove, Brenn; Mueller, J."}),
    ("one", {}, {"authors": "The Lantern Study Group"}),
    ("one", {}, {"authors": ""}),
    ("one", {}, {"year": "2013"}),
    ("one", {}, {"source": "Zeitschrift für erfundene Pflege"}),
    ("one", {}, {"pages": ""}),
    ("one", {}, {"pages": "1-9"}),
    ("one", {}, {"pages": "Suppl-19"}),
    ("one", {}, {"year": "2011", **UNPLACED}),
    ("one", DOI, {"pages": "104711", **DOI}),
    ("one", UNPLACED, {"source": "Proceedings of the 3rd Journal of Made-up Care", **UNPLACED}),
    ("two", {"title": f"{TITLE}. Part I"}, {"title": f"{TITLE}. Part II"}),
    ("two", {"title": f"{TITLE}, part A"}, {"title": f"{TITLE}, part B"}),
    ("two", {"title": f"{TITLE}. I", **UNPLACED}, {"title": f"{TITLE}. II", **UNPLACED}),
    ("two", ONE_PAGE, {"title": f"{TITLE}: reply", **ONE_PAGE}),
    ("two", ONE_PAGE, {"title": f"{TITLE} [Reply]", **ONE_PAGE}),
    ("two", ONE_PAGE, {"title": f"Re: {TITLE}", **ONE_PAGE}),
    ("two", {}, {"title": f"Erratum: {TITLE}", "pages": ""}),
    ("two", {}, {"title": f"{TITLE} (vol 4, pg 111, 2012)", "pages": ""}),
    ("two", {}, {"publication_types": "Published Erratum", "pages": ""}),
    ("two", {}, ABSTRACT),
    ("two", {}, {"source": "Lantern Studies", "volume": "9"}),
    ("two", {}, {"source": "Made-up Care Research", "volume": "9", "pages": ""}),
    ("two", {"pmid": "71"}, {"pmid": "72"}),
    ("two", {"title": "Editorial", "pages": "3"}, {"title": "Editorial", "pages": "3", "issue": 3}),
    ("two", {"pages": "1-9"}, {"title": "Trolley noise on surgical wards", "pages": "1-9"}),
    ("two", ONE_PAGE, {"title": f"{TITLE} [Corrigendum]", **ONE_PAGE}),
    ("doubtful", {"pages": "40-48"}, ABSTRACT),
    ("two", {"pages": "CD005083", "issue": 1}, {"pages": "CD005083", "issue": 4, "year": "2009"}),
    ("doubtful", UNPLACED | {"source": "t/03000001"}, UNPLACED | {"source": "t/03000777"}),
    ("doubtful", {"pages": "3-5"}, {"pages": "3-5", "issue": 7}),
    ("doubtful", {}, {"authors": "Sand, Uma"}),
    ("doubtful", ONE_PAGE | {"authors": "Wang J"}, ONE_PAGE | {"authors": "Wang, Li"}),
    ("doubtful", {}, {"publication_types": "Conference Abstract", "pages": ""}),
    ("doubtful", ONE_PAGE | {"title": f"{TITLE}: Iran"}, ONE_PAGE | {"title": f"{TITLE}: Iraq"}),
    ("doubtful", ONE_PAGE, {"authors": "Sand, Uma", **ONE_PAGE}),
    ("doubtful", {}, {"pages": "119-124"}),
    ("doubtful", DOI, {"doi": "10.5555/2"}),
    ("doubtful", {}, {"publication_types": "Conference Abstract", **UNPLACED}),
    ("doubtful", UNPLACED, ABSTRACT),
    ("doubtful", ONE_PAGE | {"title": f"{TITLE}: men"}, ONE_PAGE | {"title": f"{TITLE}: women"}),
]


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """All the pairs are loaded at once. Each is moved to years and identifiers of its own."""
    records = {}
    for number, (_, *pair) in enumerate(PAIRS):
        for side, fields in zip("ab", pair, strict=True):
            own = PAPER | fields
            own["year"] = int(own["year"]) - 4 * number
            own["volume"] = own["volume"] and int(own["volume"]) + 10 * number
            own["doi"] = own["doi"] and f"{own['doi']}.{number}"
            own["title"] = own["title"].replace("antern", f"antern{chr(97 + number % 26) * 3}", 1)
            own["title"] = own["title"].replace("ANTERN", f"ANTERN{chr(65 + number % 26) * 3}", 1)
            records[f"{number}{side}"] = own
    folder = tmp_path_factory.mktemp("pairs")
    (folder / "pairs.csv").write_text(table(**records), encoding="utf-8")
    (library := Library(folder / "pairs.termrole")).load(folder / "pairs.csv")
    doubtful = {one + other: "doubtful" for one, other, _ in library.duplicates()}
    return doubtful | dict.fromkeys(groups(library), "one")


@pytest.mark.parametrize("number", range(len(PAIRS)))
def test_pairs_of_citations(verdicts, number):
    assert verdicts.get(f"{number}a{number}b", "two") == PAIRS[number][0], PAIRS[number]


def test_why_proves_a_merge_in_words(library, load):
    load(table(A={}, B={"title": TITLE.replace("among", "amongst"), "source": "J Madeup Care"}))
    said = sentences(library.why("A", "copies(D, 2)"))
    assert {"B is one paper with A", "the authors are the same", "the volume is the same"} < {*said}
    assert "the titles differ only in spelling or in small words" in said


def test_an_edit_of_the_rules_changes_what_is_merged(library, load, edit_rule):
    edit_rule("documents/likeness.lp", 'sequel_word("erratum";', 'sequel_word("study"; "erratum";')
    load(table(A={}, B={"title": f"{TITLE}: a cohort study"}))
    assert groups(library) == []


def test_a_record_that_says_little_does_not_join_two_papers(library, load):
    load(table(A={}, B={"source": "J Madeup Care"}, C={"pages": "300-308"}, D={"pages": ""}))
    assert groups(library) == ["AB"]
    assert {pair[:2] for pair in library.duplicates()} == {("A", "C"), ("A", "D"), ("C", "D")}


def test_a_chain_of_matches_does_not_join_two_pmids(library, load):
    german = {"title": "Laternenlicht und Stürze bei älteren Kranken"}
    load(table(A={"pmid": 71, "pages": ""}, B={}, C=german, D={"pmid": 72, "pages": "", **german}))
    assert groups(library) == []


def test_pairs_grow_in_line_with_the_records_under_one_doi(library, load):
    load(table(**{f"P{n}": {"pages": f"S{n + 2}", **DOI} for n in range(300)}))
    assert (library.status().documents, groups(library)) == (300, [])
    with duckdb.connect(library.path, read_only=True) as connection:
        assert len(connection.sql("FROM fact_compared_2").fetchall()) < 300 * 6


def test_many_copies_of_one_record_are_one_document(library, load):
    load(table(**{f"P{n:03}": {} for n in range(100)}))
    assert library.search("copies(D, 100)").ids == ("P000",)


@pytest.mark.slow
def test_a_decision_outlasts_a_reload_and_can_be_undone(library, write):
    library.load(write("a.csv", table(A={}, B={}, C={}, D=ABSTRACT)))
    assert library.separate("A", "C") == ("A", "C")
    assert library.merge("D", "B") == "A"
    assert "you merged the two" in sentences(library.why("D", "copies(D, 3)"))
    edited = {"source": "J Madeup Care"}
    library.load(write("a.csv", table(A=edited, B=edited, C=edited, D=ABSTRACT | edited, E={})))
    assert groups(library) == ["ABD"]
    assert [pair[:2] for pair in library.duplicates()] == [("A", "E"), ("C", "E")]
    library.undo()
    assert library.undo() == ["the merge of D and B"]
    assert groups(library) == ["AB"]
    library.undo()
    assert groups(library) == ["ABC"]


@pytest.mark.slow
def test_merge_and_separate_take_each_other_back(library, load):
    load(table(A={}, B={}, C=ABSTRACT, D=ABSTRACT))
    for _ in range(2):
        library.merge("B", "D")
        assert groups(library) == ["ABCD"]
        assert library.separate("A", "C") == ("A", "C")
        assert groups(library) == ["AB", "CD"]


def test_two_of_pubmeds_own_records_can_be_merged(library, load):
    load(pubmed(article(7), article(8)))
    assert (library.merge(8, 7), library.status().documents) == ("7", 1)
    assert library.separate(7, 8) == ("7", "8")


@pytest.mark.slow
def test_a_reader_gets_a_merged_paper_once_and_a_separated_one_too(library, load):
    load(PROFILE, table(B={}, C={}))
    assert [notice.document for notice in library.alerts.run().notices] == ["B"]
    load(table(A=ABSTRACT))
    library.merge("A", "B")
    assert library.alerts.run(everything=True).notices == ()
    library.separate("B", "C")
    assert [notice.document for notice in library.alerts.run(everything=True).notices] == ["C"]


def test_a_paper_is_not_sent_again_when_its_id_changes(library, load, write):
    def ris(author):
        return f"TY  - JOUR\nTI  - {TITLE}\nAU  - {author}\nDO  - 10.5555/1\nKW  - Lanterns\nER  -"

    doi = '<ELocationID EIdType="doi">10.5555/1</ELocationID>'
    library.load(write("a.ris", ris("Orlo, K")))
    load(PROFILE, pubmed(article(7, TITLE, extra=doi)))
    assert [notice.document for notice in library.alerts.run().notices] == ["7"]
    load(pubmed("<DeleteCitation><PMID>7</PMID></DeleteCitation>"))
    (made,) = library.search("document(D)").ids
    library.load(write("a.ris", ris("Orlo, Kai")))
    (present,) = library.search("document(D)").ids
    assert len({"7", made, present}) == 3
    assert [d.id for d in library.documents(["7", made])] == [present, present]
    assert library.alerts.run(everything=True).notices == ()


def test_a_merge_that_is_undone_leaves_no_old_id(library, load):
    load(pubmed(article(7)), table(B={}))
    library.merge(7, "B")
    library.undo()
    load(pubmed("<DeleteCitation><PMID>7</PMID></DeleteCitation>"))
    assert library.documents(["7"]) == []


@pytest.mark.slow
def test_a_paper_that_a_later_record_puts_in_doubt_is_not_sent_again(library, load):
    load(PROFILE, table(A={"pages": ""}, B={}))
    library.alerts.run()
    load(table(C={"pages": "300-308"}, D={}))
    assert [notice.document for notice in library.alerts.run().notices] == ["C"]


def test_an_identifier_and_a_match_do_not_join_a_separated_pair(library, load):
    load(table(A={"pmid": 71, "title": "Ganz anders", "pages": "9"}, B={}))
    library.separate("A", "B")
    load(table(C={"pmid": 71}))
    assert groups(library) == ["AC"]


def test_monthly_reports_with_one_title_stay_apart(library, load):
    report = load(table(A=UNPLACED | {"year": "2012 Mar"}, B=UNPLACED | {"year": "2012 Sep"}))
    assert (report.merged, library.status().documents) == (0, 2)


def test_the_commands(library, load, run):
    load(table(A={}, B={"pages": "119-124"}))
    listed = run("duplicates", "-L", library.path).out
    assert "  source *   Journal of Made-up Care 2012 4(2):111-119   Journal of" in listed
    assert json.loads(run("-L", library.path, "duplicates", "--format", "json").out) == [
        {"ids": ["A", "B"], "reason": "the same title and year"}
    ]
    assert "merged as A" in run("-L", library.path, "duplicates", "merge", "B", "A").out
    assert "1 document merged from 2" in run("duplicates", "--merged", "-L", library.path).out
    assert "apart as A and B" in run("duplicates", "separate", "A", "B", "-L", library.path).out
    assert run("duplicates", "-L", library.path).out == "0 doubtful pairs\n"
    assert run("undo", "-L", library.path).out == "the separation of A and B: taken back\n"
    with pytest.raises(InputError, match=r"two different records.* are A, B"):
        library.separate("A", "A")
    with pytest.raises(InputError, match='no document "Z"'):
        library.merge("A", "Z")
