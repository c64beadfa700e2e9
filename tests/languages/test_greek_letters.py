"""A Greek letter matches its name, in every syntax, and Greek prose stays Greek."""
# ruff: noqa: RUF001

import pytest

from helpers import mesh
from termrole import Library
from termrole_loader.text.strings import words, written_words

PAPERS = """id,title,keywords
1,NF-κB and TNF-α in moss,β-Lactamases
2,NF-kappaB and TNF-alpha in peat,beta-Lactamases
3,TNFα and Aβ in γδ cells,Lyman alpha
4,A dose of 5 µg,
5,A mug of tea,
6,Η θεραπεία των αγγείων και ο ασθενής,
7,Mu-opioids and 9 μg,
"""
MESH = mesh(("D1", "beta-Lactamases", ["D8"], []), ("D2", "Lyman α", ["G1"], []))


@pytest.fixture(scope="module")
def papers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("greek")
    (folder / "papers.csv").write_text(PAPERS, encoding="utf-8")
    (folder / "desc.xml").write_text(MESH, encoding="utf-8")
    with Library(folder / "papers.termrole") as library:
        library.load(folder / "desc.xml", folder / "papers.csv")
        yield library


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("IL-1β, Ω-3 and ΔF508", "il 1beta omega 3 and deltaf508"),
        ("αvβ3 αβγ ΔΨm ΔΔCt PKCς", "alphavbeta3 alphabetagamma deltapsim deltadeltact pkcsigma"),
        ("\U0001d6fc ϐ ϕ", "alpha beta phi"),
        ("µg 5μM µ-opioid Eμ μOR", "μg 5μm mu opioid emu muor"),
        ("ΑΣΘΕΝΗΣ ασθενής και το", "ασθενησ ασθενησ και το"),
    ],
)
def test_only_symbols_are_spelt_out(text, expected):
    assert words(text) == expected.split()


def test_the_words_that_ids_are_made_of_keep_their_letters():
    assert written_words("TNF-α") == ["tnf", "α"]


@pytest.mark.parametrize(
    ("syntax", "question", "expected"),
    [
        ("logic", 'word(D, title, _, "Α")', "1 2"),
        ("logic", 'about(D, "Β-lactamases")', "1 2"),
        ("pubmed", "TNF-alpha[tiab] AND NF-κB[ti]", "1 2"),
        ("pubmed", "β-Lactamases[mh]", "1 2"),
        ("pubmed", "β lactamase", "1 2"),
        ("pubmed", '"lyman alpha"[mh]', "3"),
        ("pubmed", "Aβ*[ti] AND gammadelta[ti]", "3"),
        ("pubmed", '"α κB"[ti:~2]', "1 2"),
        ("pubmed", "µg[ti]", "4 7"),
        ("pubmed", "mug[ti]", "5"),
        ("pubmed", "μ-opioids[ti]", "7"),
        ("ovid", "tnf*.ti.", "1 2 3"),
        ("ovid", "(κ$ adj3 α).ti.", "1 2"),
        ("ovid", "alpha*.ti.", "1 2"),
        ("ovid", "Lyman α/", "3"),
        ("ovid", "(ΘΕΡΑΠΕΙΑ and αγγε* and ασ#εν?ς).ti.", "6"),
    ],
)
def test_a_letter_and_its_name_find_the_same(papers, syntax, question, expected):
    assert papers.search(question, syntax=syntax).ids == tuple(expected.split())


def test_a_proof_quotes_the_letter_as_the_record_has_it(papers):
    assert "«NF-κB» and" in str(papers.why("1", '"nf kappab"[ti]', syntax="pubmed"))
