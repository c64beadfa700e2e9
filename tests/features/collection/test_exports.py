"""Vendors' files, identity between them, and taking a load back. All records are made up."""

import random
from itertools import permutations

import pytest

from helpers import article, index_card, pubmed, steps, text_card, thesaurus_card
from saved_files import SAVED, read
from termrole import InputError, Library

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
DE Liver/*surgery/pathology
PY 2020
DI 10.1000/ABC
ER

EF""",
    "csv": f""""SEARCH QUERY","seals"

Document Title,Author Names,Publication Year,Abstract,DOI,MeSH Terms
{TITLE},First Group; Second Group,2020,An abstract.,10.1000/ABC,Liver/surgery*/pathology
""",
}
TABS = f"PT\tAU\tTI\tAB\tDE\tPY\tDI\nJ\tFirst Group; Second Group\t{TITLE}\tAn abstract.\tLiver/*surgery/pathology\t2020\t10.1000/ABC\t\n"  # noqa: E501


def ris(title, doi="", extra=""):
    return f"TY  - JOUR\nTI  - {title}\nPY  - 2020\nDO  - {doi}\n{extra}ER  - \n"


def everything(library):
    return library.documents(library.search("document(D)"))


@pytest.mark.parametrize("content", [*SAMPLES.values(), TABS], ids=[*SAMPLES, "wos tabs"])
@pytest.mark.sampled
def test_one_paper_in_each_format(library, load, content):
    load(content)
    (document,) = everything(library)
    assert (document.title, document.year, document.doi) == (TITLE, 2020, "10.1000/ABC")
    assert (document.authors, document.abstract) == (
        ("First Group", "Second Group"),
        "An abstract.",
    )
    assert document.keywords == ("Liver/pathology", "Liver/*surgery")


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
    assert everything(library)[0].keywords == ("HIV/AIDS/", "Lung/physiology", "Lung/*surgery")


def test_an_error_names_its_record(load):
    with pytest.raises(InputError, match=":6: the last record has no ER line"):
        load(ris("Whole") + "TY  - JOUR\nTI  - Cut o")
    with pytest.raises(InputError, match=":2: this entry is cut off"):
        load("@article{a, title = {Whole}}\n@article{b, title = {Cut o")


@pytest.mark.parametrize("layout", ["ris", "csv", "json"])
@pytest.mark.slow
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


@pytest.mark.slow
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
    explanation = library.why(notice.document, "document(D)")
    assert explanation.warnings == (f"{notice.document} is now known as 7",)


@pytest.mark.slow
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


def stated(write, content, predicate):
    """The facts of one predicate in a file, less their document."""
    _, facts, faults = read(write("export", content))
    assert faults == []
    return [row[1:] for name, row in facts if name == predicate]


def test_placeholders_are_no_identifiers(library, load):
    report = load(
        "id,title,pmid,doi\nA,Note,NA,NA\nB,Note,NA,NA\nC,Third,0,\nD,Fourth,0,\n",
        "title,pmid\nFifth,N/A\nSixth,N/A\nSeventh,77.0\n",
        "id,source,report_number\nE,Lab,N/A\nF,Lab,N/A\n",
    )
    assert library.status().documents == 9
    assert "77" in library.search("document(D)").ids
    assert 'file1:2: "NA" is not a PMID' in report.warnings[0]


def test_a_table_with_ids_may_have_doi_links_and_a_journal(library, load):
    load(
        "ID,Title,Author,Journal,Year,DOI\n1,Seals,Smith,J,2020,https://doi.org/10.1000/a\n",
        ris("Seals", "10.1000/a"),
    )
    (document,) = everything(library)
    assert (document.id, document.doi, document.source) == ("1", "10.1000/a", "J")


def test_one_doi_and_title_with_other_authors_or_pages_is_doubtful(library, load):
    def paper(doi, *extras):
        return "".join(ris("Editorial", f"10.1000/{doi}", extra) for extra in extras)

    load(
        paper("authors", "AU  - Smith, A\n", "AU  - A. Smith\nJO  - J\n", "AU  - Jones, A\n", ""),
        paper("pages", "SP  - 1\n", "SP  - 90\n"),
        paper("same", "AU  - Müller, Jo\nSP  - e12\n", "AU  - Mueller J\nSP  - 12-9\n", ""),
        "".join(ris(TITLE, "10.1000/e", f"AU  - Bell\nSP  - {page}\n") for page in ("1", "e132")),
    )
    assert (library.status().documents, len(library.duplicates())) == (3 + 2 + 1 + 1, 3 + 1)


@pytest.mark.parametrize(
    ("origin", "expected"),
    [
        ("", ("Learning", "Power (Psychology)", "ethics")),
        ("DB  - Medline\n", ("Learning", "Power (Psychology)", "ethics")),
        ("DP  - NLM\n", ("Learning/ethics", "Power (Psychology)")),
    ],
)
def test_a_subheading_alone_is_a_role_only_in_mesh(library, load, origin, expected):
    load(ris("A", extra=f"{origin}KW  - Learning\nKW  - ethics\nKW  - Power (Psychology)\n"))
    assert sorted(everything(library)[0].keywords) == list(expected)


@pytest.mark.parametrize("title", ["Seals", TITLE])
@pytest.mark.sampled
def test_an_edited_record_replaces_its_earlier_version(library, write, tmp_path, title):
    library.load(write("a.ris", ris(title, extra="AB  - Old\nKW  - Wrong\n") + ris("Gone")))
    report = library.load(write("a.ris", ris(title, extra="AB  - New\nKW  - Right\n")))
    assert {(d.abstract, d.keywords) for d in everything(library)} == {
        ("New", ("Right",)),
        ("", ()),
    }
    assert "keeps 1 record that this file no longer has" in report.warnings[0]
    (tmp_path / "other").mkdir()
    library.load(write("other/a.ris", ris(title, extra="KW  - More\n")))
    assert library.search('about(D, "Right")').ids


def test_a_record_with_an_indented_or_missing_first_line(library, load):
    report = load(
        "TI  - One\nER  -\n TY  - JOUR\n TI  - Two\n ER  -\nTI  - Stray\n" + ris("Three"),
        "PT J\nTI Four\nER\n\nTI Five\nER\n\nEF\n",
    )
    assert {d.title for d in everything(library)} == {"One", "Two", "Three", "Four", "Five"}
    places = [warning.partition(": ")[0].rpartition("file")[2] for warning in report.warnings]
    assert places == ["1:1", "1:6", "2:5"]


@pytest.mark.parametrize(
    ("written", "title"),
    [
        (r"{p {\textless} 0.05, age {\textgreater}65}", "p < 0.05, age >65"),
        (
            r"{\texttt{code} \mbox{box} {\it in} \textsc{Bert} costs $5}",
            "code box in Bert costs $5",
        ),
        (r"{US$5 and US$10 \& $k$-means $\sim$3}", "US$5 and US$10 & k-means \u223c3"),
        (r"{An \odd one}", r"An \odd one"),
        ("{10~days --- ~5 ``or so''}", "10 days \u2014 ~5 \u201cor so\u201d"),
        ('"a" # " b " # Name', "a b c d"),
    ],
)
def test_bibtex_loses_no_text(write, written, title):
    content = f'@string{{name = "c" # {{ d}}}}\n@article{{a, title = {written}}}'
    assert stated(write, content, "text")[0][1] == title


def test_bibtex_strings_are_bounded(load):
    strings = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(60))
    with pytest.raises(InputError, match="@string names may expand"):
        load(strings + "@article{a, title = s60}")


@pytest.mark.parametrize("stray", [" oops", ", oops", ""])
def test_bibtex_names_crossrefs_and_stray_text(library, load, stray):
    report = load(
        f"@inproceedings{{a,\n title = {{Part}}{stray}\n"
        " author = {Doe, J.~R. AND {Barnes and Noble} and others},\n crossref = {P}\n}\n"
        "@proceedings{p, title = {Whole}, editor = {Ed, E.}, year = 1999}"
    )
    assert {(d.title, d.authors, d.year, d.source) for d in everything(library)} == {
        ("Part", ("Doe, J. R.", "Barnes and Noble"), 1999, "Whole"),
        ("Whole", ("Ed, E.",), 1999, ""),
    }
    assert len(report.warnings) == 1


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (
            'Authors,Title,Year,Source title\n"Smith, J.-P., Doe, A., Jr., Li X.",T,2021,J\n',
            ["Smith, J.-P.", "Doe, A., Jr.", "Li X."],
        ),
        ("PT J\nCA WHO Group\nTI T\nEA JAN 2021\nER\n", ["WHO Group"]),
        ("PT\tAU\tCA\tTI\tPY\tEA\nJ\t\tWHO Group\tT\t\tJAN 2021\n", ["WHO Group"]),
        (
            "TY  - BOOK\nTI  - T\nA2  - One, E\nED  - Two, F\nPY  - 2021\nER  -",
            ["One, E", "Two, F"],
        ),
    ],
)
def test_names_and_years_in_other_places(write, content, names):
    assert [name for _, name in stated(write, content, "byline")] == names
    assert stated(write, content, "date")[0][1] // 10_000 == 2021
