"""Vendors' files, identity between them, and taking a load back. All records are made up."""

import random
from itertools import permutations

import pytest

from helpers import article, index_card, pubmed, steps, text_card, thesaurus_card
from termrole import InputError, Library
from test_readers import SAVED, read

TITLE = "Swelling of café seals in hot oil"
RIS = """Search history: seals AND oil
Record #3 of 18

TY  - JOUR
T1  - Swelling of <i>café</i> seals
      in hot oil
IS  -
AU  - First Group
A1  - Second Group
N2  - An abstract.
PY  - 2020/03//
DO  - https://doi.org/10.1000/ABC
KW  - Liver/*surgery/pathology
ER  -
"""
SAMPLES = {
    "ris": RIS,
    "bibtex": f"""@article{{a:b/c,
  Title = {{{{Swelling of caf{{\\'e}} seals
     in hot oil}}}},
  author = {{First Group and Second Group}}, year = 2020, abstract = "An abstract.",
  doi = {{10.1000/ABC}}, keywords = {{Liver [*surgery, pathology];}}, note = {{{TITLE}}}
}}""",
    "wos": """FN Made up
VR 1.0
PT J
AU First Group
   Second Group
TI Swelling of café seals
   in hot oil
AB An abstract.
DE *Liver/surgery/pathology
PY 2020
DI 10.1000/ABC
ER

EF""",
    "csv": f""""SEARCH QUERY","seals"

Document Title,Author Names,Publication Year,Abstract,DOI,MeSH Terms
{TITLE},First Group; Second Group,2020,An abstract.,10.1000/ABC,Liver/surgery*/pathology
""",
}
TABS = f"PT\tAU\tTI\tAB\tDE\tPY\tDI\nJ\tFirst Group; Second Group\t{TITLE}\tAn abstract.\t*Liver/surgery/pathology\t2020\t10.1000/ABC\t\n"  # noqa: E501


def ris(title, doi="", extra=""):
    return f"TY  - JOUR\nTI  - {title}\nPY  - 2020\nDO  - {doi}\n{extra}ER  - \n"


def everything(library):
    return library.documents(library.search("document(D)"))


@pytest.mark.parametrize("content", [*SAMPLES.values(), TABS], ids=[*SAMPLES, "wos tabs"])
def test_one_paper_in_each_format(library, load, content):
    load(content)
    (document,) = everything(library)
    assert (document.title, document.year, document.doi) == (TITLE, 2020, "10.1000/ABC")
    assert (document.authors, document.abstract) == (
        ("First Group", "Second Group"),
        "An abstract.",
    )
    assert document.keywords == ("*Liver/pathology", "*Liver/surgery")


@pytest.mark.parametrize("name", SAMPLES)
def test_exports_as_people_save_them_and_garbled(name, write):
    clean = read(write("export", SAMPLES[name]))
    assert clean[0] == name
    for how, save in SAVED.items():
        assert read(write("export", save(SAMPLES[name]))) == clean, how
    pick, data, refused = random.Random(name), SAMPLES[name].encode(), 0
    for _ in range(150):
        garbled = bytearray(data[: pick.randint(1, 2 * len(data))])
        garbled[pick.randrange(len(garbled))] = pick.choice(b'{}\\@"\n\t,;/*-\xff')
        try:
            refused += bool(read(write("export", bytes(garbled)))[2])
        except InputError:
            refused += 1
    assert refused


def test_subheadings_on_their_own_lines_and_slashes_that_are_none(library, load):
    load(ris("A", extra="KW  - Lung\nphysiology\n*surgery\nHIV/AIDS\n"))
    assert everything(library)[0].keywords == ("HIV/AIDS/", "*Lung/physiology", "*Lung/surgery")


def test_an_error_names_its_record(load):
    with pytest.raises(InputError, match=":6: the last record has no ER line"):
        load(ris("Whole") + "TY  - JOUR\nTI  - Cut o")
    with pytest.raises(InputError, match=":2: this entry is cut off"):
        load("@article{a, title = {Whole}}\n@article{b, title = {Cut o")


@pytest.mark.parametrize("layout", ["ris", "csv", "json"])
def test_hits_load_back_without_loss(demo, library, load, run, tmp_path, write, layout):
    extra = "<PublicationTypeList><PublicationType>A; B</PublicationType></PublicationTypeList>"
    load(pubmed(article(7, "=On x", [("D1", "*Liver; Left", ["surgery"])], extra=extra)), RIS)
    for number, first in enumerate((library, demo)):
        question = 'document(D), not word(D, title, _, "titrating")'
        exported = run("search", question, "--format", layout, "-L", first.path).out
        again = Library(tmp_path / f"again{number}")
        again.load(write("exported", exported))
        assert everything(again) == first.documents(first.search(question))
    assert again.search('posted(D, L, "Gaskets", _), posted(D, L, "Hoses", _)').ids == ()


def test_the_same_paper_from_several_sources_is_one_document(write, tmp_path):
    doi = '<ELocationID EIdType="doi">10.1000/abc</ELocationID>'
    files = [
        write("pubmed", pubmed(article(7, TITLE.upper() + ".", [("D1", "Rats", [])], extra=doi))),
        write("by-doi", RIS),
        write("by-pmid", ris("Another spelling", extra="DB  - Medline\nAN  - 7\nKW  - Oil\n")),
    ]
    for number, order in enumerate(list(permutations(files))[::2]):
        library = Library(tmp_path / f"library{number}")
        for file in order:
            library.load(file)
        (document,) = everything(library)
        assert (document.id, document.title, document.abstract) == (
            "7",
            TITLE.upper() + ".",
            "An abstract.",
        )
        assert document.terms == ["Liver", "Oil", "Rats"]
        assert library.search('word(D, title, _, "spelling")').ids == ()
    sources = {
        step.source.partition(":")[0] for step in steps(library.why("7", "copies(D, 3)").tree)
    }
    assert sources >= {"pubmed", "by-doi", "by-pmid"}


def test_papers_that_only_look_alike_stay_apart(library, load):
    long = "The long history of the made-up seal"
    load(
        ris(f"{long}. Part I", "10.1000/one") + ris(f"{long}. Part II", "10.1000/two"),
        ris("A chapter", "10.1000/book") + ris("Another chapter", "10.1000/book"),
        ris("Editorial", extra="JO  - One\n") + ris("Editorial", extra="JO  - Two\n"),
        ris(long, "10.1000/three") + ris(long, extra="JO  - Three\n"),
    )
    assert library.status().documents == 8
    assert sorted(reason for _, _, reason in library.duplicates()) == [
        "the same DOI",
        "the same title and year",
    ]


def test_a_report_from_two_locations_has_both_control_numbers(library, load):
    load(
        "S A Laboratory\nN AL-1\nT Nozzles\nM NOZZLE/\nL RC 1\n",
        "source,report_number,control_numbers\nA LABORATORY,al 1,HO 9\n",
    )
    (document,) = everything(library)
    assert document.other["control_numbers"] == ("HO 9", "RC 1")


def test_a_merged_document_is_not_sent_again(library, load):
    load("[[profile]]\nrecipient = 'a'\ngroups = [['Liver']]", RIS)
    (notice,) = library.alerts.run().notices
    load(pubmed(article(7, TITLE, extra='<ELocationID EIdType="doi">10.1000/abc</ELocationID>')))
    assert library.alerts.run().notices == ()
    with pytest.raises(InputError, match="merged into 7"):
        library.why(notice.document, "document(D)")


def test_loads_can_be_taken_back_one_by_one(library, load, write):
    doi = '<ELocationID EIdType="doi">10.1000/abc</ELocationID>'
    thesaurus = thesaurus_card(1, 1, 1, "Liver") + thesaurus_card(1, 3, 2, "Organs")
    loads = [
        [
            RIS,
            thesaurus,
            index_card("9", "Liver"),
            text_card("9", 1, "Old"),
            pubmed(article(8, "Eight")),
        ],
        [
            pubmed(article(7, TITLE, extra=doi), article(8, "Newer", revised=2024)),
            text_card("9", 1, "New"),
        ],
        [
            pubmed("<DeleteCitation><PMID>7</PMID></DeleteCitation>"),
            thesaurus_card(1, 3, 2, "", deletion=1),
            "mine(D) :- document(D).",
        ],
    ]

    def state():
        return library.status(), everything(library), library.search('about(D, "Organs")').ids

    states = []
    for files in loads:
        load(*files)
        states.append(state())
    for before in reversed(states[:-1]):
        library.undo()
        assert state() == before
    assert len(library.undo()) == 5
    assert everything(library) == []
    with pytest.raises(InputError, match="no load to take back"):
        library.undo()
