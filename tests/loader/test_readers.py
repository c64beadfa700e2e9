import gzip
import random
from itertools import permutations

import pytest

from helpers import article, data_card, index_card, mesh, pubmed, steps, thesaurus_card
from saved_files import SAVED, read
from termrole import InputError, Library
from termrole_loader.text import source as source_module

EXTRA = """<Abstract><AbstractText Label="AIM">First.</AbstractText>
<AbstractText Label="RESULT">Second.</AbstractText></Abstract>
<AuthorList><Author><CollectiveName>Café Study Group</CollectiveName></Author></AuthorList>
<PublicationTypeList><PublicationType>Review</PublicationType></PublicationTypeList>"""
XML = pubmed(
    article(7, "Of <i>rats</i> and mice", [("D1", "Liver", ["*surgery", "pathology"])], extra=EXTRA)
)
MEDLINE = """PMID- 7
LR  - 20200102
DP  - 1978 Dec-1979 Jan
TI  - Of rats
      and mice
AB  - AIM: First. RESULT: Second.
CN  - Café Study Group
PT  - Review
MH  - Liver/*surgery/
      pathology
SO  - Made up.
"""
CSV = 'id,title,authors,year,keywords\n7,"Of rats, and mice",Café Study Group,1978,Liver/surgery\n'
SAMPLES = {
    "pubmed-xml": XML,
    "medline": MEDLINE,
    "csv": CSV,
    "mesh-xml": mesh(("D1", "Café", ["A1"], ["Cafés"])),
    "goodrich-thesaurus": thesaurus_card(1, 1, 1, "Cafés") + thesaurus_card(1, 3, 2, "Shops"),
    "goodrich-index": index_card("0001", "Cafés") + index_card("0002", "Shops"),
    "goodrich-bibliography": data_card("0001", "Café Study Group", "0165"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_files_as_people_save_them(name, saved, write):
    clean = read(write("clean", SAMPLES[name]))
    assert clean[0] == name
    assert any("Café" in str(row) for _, row in clean[1])
    assert read(write("saved", SAVED[saved](SAMPLES[name]))) == clean


@pytest.mark.parametrize("name", SAMPLES)
def test_garbled_input_meets_only_clear_errors(name, write):
    pick, clean, outcomes = random.Random(name), SAMPLES[name].encode(), set()
    for _ in range(150):
        data = bytearray(clean[: pick.randint(1, 2 * len(clean))])
        for _ in range(pick.randint(0, 3)):
            data[pick.randrange(len(data))] = pick.choice(b'<>&"\n\t\0,; 09x\xff')
        try:
            outcomes.add(bool(read(write("garbled", bytes(data)))[2]))
        except InputError:
            outcomes.add(True)
    assert outcomes == {True, False}


@pytest.mark.parametrize("content", [XML, MEDLINE])
def test_pubmed_in_either_form(library, load, content):
    load(content)
    (document,) = library.documents(["7"])
    assert (document.title, document.year) == ("Of rats and mice", 1978)
    assert (document.abstract, document.authors) == (
        "AIM: First. RESULT: Second.",
        ("Café Study Group",),
    )
    assert document.keywords == ("Liver/pathology", "Liver/*surgery")
    question = 'major(D, "liver"), publication_type(D, "review"), date(D, published, 19781200)'
    assert library.search(question).ids == ("7",)


def test_lines_are_right_far_into_a_large_file(library, load):
    text = pubmed("\n" * 70_000, article(1, headings=[("D1", "Liver", [])]))
    load(text)
    line = 1 + text[: text.index("Liver")].count("\n")
    assert f"file1:{line}" in [s.source for s in steps(library.why("1", 'about(D, "Liver")').tree)]


@pytest.mark.slow
def test_newer_versions_and_deletions_win_in_any_order(write, tmp_path):
    old = pubmed(article(1, "Old", [("D1", "Liver", [])], revised=2010), article(2), article(3))
    new = pubmed(article(1, "New"), article(3, "Second version", revised=2001, version=2))
    gone = pubmed(
        '<DeleteCitation><PMID Version="1">2</PMID><PMID Version="1">3</PMID></DeleteCitation>'
    )
    for number, order in enumerate(
        permutations([write("old", old), write("new", new), write("gone", gone)])
    ):
        library = Library(tmp_path / f"library{number}")
        library.load(*order)
        assert [d.title for d in library.documents("123")] == ["New", "Second version"]
        assert library.search('hit(D) :- about(D, _). hit(D) :- word(D, _, _, "old").').ids == ()


def test_a_deleted_citation_is_counted_as_deleted(load):
    load(pubmed(article(1), article(2)))
    (file,) = load(pubmed("<DeleteCitation><PMID>2</PMID></DeleteCitation>")).files
    assert (file.deleted, file.replaced) == (1, 0)


def test_the_newer_edition_of_mesh_wins(library, load):
    load(mesh(("D1", "New Name", [], [])), mesh(("D1", "Old Name", [], []), edition=2014))
    assert library.print_thesaurus().text == "NEW NAME\n"


THREE = pubmed(*(article(number, f"Title {number}") for number in (1, 2, 3)))


@pytest.mark.parametrize(
    ("content", "whole"),
    [
        (THREE[:-60], 2),
        (gzip.compress(THREE.encode(), 0)[:-60], 2),
        (MEDLINE + "\nPMID- 8\nTI  - Cut o", 1),
        (CSV + '8,"Cut o', 1),
        (CSV + "8,Cut o", 1),
    ],
    ids=["xml", "gzip", "medline", "csv in quotes", "csv"],
)
@pytest.mark.sampled
def test_a_cut_off_file_fails_unless_bad_parts_are_skipped(library, load, content, whole):
    with pytest.raises(InputError, match=r"cut off|missing cells"):
        load(content)
    load(content, skip_bad=True)
    assert library.status().documents == whole


@pytest.mark.parametrize(
    "content",
    [
        'My export\n\nID; Title ;Keywords\n7;Of rats;"Liver/surgery; Rats"\n;;\n',
        "sep=\t\nid\ttitle\tkeywords\tnotes\n7\tOf rats\tLiver/surgery;Rats\tnone\n",
    ],
)
def test_csv_as_spreadsheets_write_it(library, load, content):
    load(content)
    (document,) = library.documents(["7"])
    assert (document.title, document.keywords) == ("Of rats", ("Liver/surgery", "Rats"))


def test_csv_rows_without_ids_keep_the_ids_they_are_given(library, load):
    load("title,year\nOne,2001\nTwo,2002\n")
    first = library.search("document(D)").ids
    load("title,year\nTwo,2002\nONE,2001\n")
    assert library.search("document(D)").ids == first
    assert len(first) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,title\n1,One\n1,Two\n", ":3: line 2 has the same id"),
        ("id,year\n1,soon\n", ":2: a year has four digits"),
        ("id,title\n1,One, and more\n", ":2: the header has 2 columns and this row has 3"),
        ("Dear reader,\nhello\n", "cannot tell the format"),
        ("", "empty"),
        (b"PK\x03\x04rest", "zip archive"),
        (pubmed(article("")), "has no PMID"),
    ],
)
def test_faults_name_their_cause(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_xml_fetches_nothing_and_bounds_entities(library, load, write):
    secret = write("secret.txt", "classified")
    bomb = '<!ENTITY e0 "ha">' + "".join(
        f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12)
    )
    for entities in (f'<!ENTITY e12 SYSTEM "{secret.as_uri()}">', bomb):
        body = pubmed(article(1, "&e12;")).partition("\n")[2]
        with pytest.raises(InputError, match="XML"):
            load(f"<!DOCTYPE PubmedArticleSet [{entities}]>\n{body}")
    assert not library.path.exists()


def test_limits_of_size_and_nesting(load, monkeypatch):
    with pytest.raises(InputError, match="depth"):
        load(pubmed(article(1, "<i>" * 500 + "</i>" * 500)))
    with pytest.raises(InputError, match="a line may hold"):
        load("id,title\n1," + "x" * 5_000_000)
    monkeypatch.setattr(source_module, "RATIO_FREE_BYTES", 1 << 20)
    with pytest.raises(InputError, match="expands more than"):
        load(gzip.compress(pubmed(" " * (8 << 20)).encode()))
