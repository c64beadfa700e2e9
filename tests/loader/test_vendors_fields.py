"""The fields that each vendor's export gives. All records are made up."""

import hashlib

import pytest

from saved_files import SAVED


def ris(kind="JOUR", **tags):
    lines = "".join(f"{tag}  - {text}\n" for tag, text in {"TI": "Moss", **tags}.items())
    return f"TY  - {kind}\n{lines}ER  - \n"


def endnote(body, kind='name="Journal Article">17'):
    record = f"<record><ref-type {kind}</ref-type>{body}</record>"
    return f'<?xml version="1.0"?><xml><records>{record}</records></xml>'


def styled(*runs):
    return "".join(f'\n  <style face="normal">{run}</style>' for run in runs)


ARTICLES = {
    "ris": ris(JO="J. Wall Bot.", JF="Journal of Wall Botany", C7="e7", AD="Ward 4", M3="Letter")
    .replace("ER", "SN  - 1234567x (Print); 2345-6789\nER"),
    "bibtex": "@article{k, title={Moss}, journal={Journal of Wall Botany}, type={Letter},\n"
    "abbrev_source_title={J. Wall Bot.}, art_number={e7}, affiliation={Ward 4},\n"
    "issn={1234567X, 23456789}}",
    "wos": "PT J\nTI Moss\nSO Journal of Wall Botany\nJI J. Wall Bot.\nDT Letter\nAR e7\n"
    "C1 [Ash, B; Elm, D] Ward 4\nSN 1234-567X\nEI 2345-6789\nER\n",
    "csv": "Title,Source title,Abbreviated Source Title,Art. No.,Affiliations,ISSN,Document Type\n"
    "Moss,Journal of Wall Botany,J. Wall Bot.,e7,Ward 4,1234567X; 23456789,Letter\n",
    "endnote-xml": endnote(
        "<titles><title>Moss</title><secondary-title>J. Wall Bot.</secondary-title></titles>"
        "<periodical><full-title>Journal of Wall Botany</full-title></periodical>"
        "<isbn>1234-567X (Print)&#xD;2345-6789</isbn><custom7>e7</custom7>"
        "<auth-address>Ward 4</auth-address><work-type>Letter</work-type>"
    ),
}  # fmt: skip
CHAPTERS = {
    "ris": ris("CHAP", T2="Walls", A2="Elm, D", PB="Made-up Press", SN="978-0-00-000000-2"),
    "bibtex": "@incollection{k, title={Moss}, booktitle={Walls}, editor={Elm, D},\n"
    "publisher={Made-up Press}, isbn={978-0-00-000000-2}}",
    "wos": "PT B\nAU Ash, B\nBE Elm, D\nTI Moss\nSO Walls\nPU Made-up Press\n"
    "BN 978-0-00-000000-2\nER\n",
    "csv": 'title,booktitle,editor,publisher,isbn\nMoss,Walls,"Elm, D",Made-up Press,9780000000002',
    "endnote-xml": endnote(
        "<contributors><secondary-authors><author>Elm, D</author></secondary-authors>"
        "</contributors><titles><title>Moss</title><secondary-title>Walls</secondary-title>"
        "</titles><publisher>Made-up Press</publisher><isbn>978-0-00-000000-2</isbn>",
        'name="Book Section">0',
    ),
}
EMBASE = """SEARCH QUERY
moss:ti
-------------------------------------

RECORD 1
TITLE
  Moss on
  café walls
AUTHOR NAMES
  Ash B.;  Elm D.
  Oak F.
AUTHOR ADDRESSES
  (Ash B.; Elm D.) Ward 4, Leeds.
AiP/IP ENTRY DATE
  2022-01-01
SOURCE
  Wall Botany (2021) 4:2 Suppl. 1 (7-9). Date of Publication: 1 Mar 2021
PUBLICATION TYPE
  Conference Abstract
EMTREE DRUG INDEX TERMS (MAJOR FOCUS)
  mossine (drug therapy, pharmacology)
EMTREE MEDICAL INDEX TERMS
  wall, human
CAS REGISTRY NUMBERS
  mossine (11-22-3, 44-55-6)
MEDLINE PMID
  99000001
DOI
  10.1000/moss
"""


@pytest.mark.parametrize("name", ARTICLES)
def test_an_articles_details(reading, name):
    found = reading(ARTICLES[name])
    assert found.format == name
    found.has(
        journal="Journal of Wall Botany",
        pages="e7",
        issn=["1234-567X", "2345-6789"],
        isbn=[],
        affiliation="Ward 4",
        publication_type="Letter",
    )


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapters_details(reading, name):
    reading(CHAPTERS[name]).has(
        title="Moss",
        source="Walls",
        book="Walls",
        editor="Elm, D",
        publisher="Made-up Press",
        isbn="9780000000002",
        issn=[],
    )


@pytest.mark.parametrize(
    ("tags", "pmid"),
    [
        ({"DB": "Embase", "C5": "77"}, "77"),
        ({"U2": "L123", "C5": "77"}, "77"),
        ({"C3": "PUBMED 77,EMBASE 88"}, "77"),
        ({"AN": "MEDLINE:77"}, "77"),
        ({"C5": "77"}, []),
        ({"C3": "EMBASE 88"}, []),
    ],
)
def test_a_pmid_in_a_custom_field_is_the_id_and_changes_no_key(reading, tags, pmid):
    found, without = reading(ris(**tags)), reading(ris())
    found.has(pmid=pmid, document=pmid or without.documents[0]["document"])
    assert found.records[0].key == without.records[0].key


def test_a_made_id_never_changes(reading):
    """Alerts remember ids: a digest of the citation's words, with Greek letters as written."""
    cited = "\u03b2 moss on old walls|ash b|2020|j|4||||"
    reading(
        ris(TI="\u03b2-Moss on old walls", AU="Ash, B", PY="2020", JO="J", VL="4", C7="e7")
    ).has(document="x" + hashlib.sha256(cited.encode()).hexdigest()[:12])


def test_records_that_differ_only_in_article_number_have_two_ids(reading):
    first, second, third = reading(ris(C7="1") + ris(C7="2") + ris(C7="1")).documents
    assert first["document"] == third["document"] != second["document"]


@pytest.mark.parametrize(
    ("content", "types"),
    [
        (ris("CPAPER"), "Conference Paper"),
        (ris(M3="Journal article; Conference proceeding"), "Conference proceeding"),
        (ris(M3="Peer Reviewed Journal"), []),
        ("@inproceedings{k, title={Moss}}", "inproceedings"),
    ],
)
def test_kinds_of_record(reading, content, types):
    reading(content).has(publication_type=types)


@pytest.mark.parametrize(
    "content",
    [
        ris(RN="11-22-3 (Mossine)\n0 (2,4-Fern Acid)\nRead this again"),
        'Title,CAS Registry Numbers\nMoss,"Mossine (11-22-3), 2,4-Fern Acid"',
        'Title,Chemicals/CAS\nMoss,"Mossine, 11-22-3; 2,4-Fern Acid"',
        "@article{k, title={Moss}, chemicals_cas={Mossine, 11-22-3; 2,4-Fern Acid}}",
    ],
)
def test_substances(reading, content):
    reading(content).has(substance=["Mossine", "2,4-Fern Acid"], registry_number="11-22-3")


@pytest.mark.parametrize("key", ["Ash,2020", "Ash, B 2020", "Ash,Elm,2020"])
def test_a_comma_in_a_bibtex_key(reading, key):
    for gap in ("", "\n  "):
        found = reading(f"@inbook{{{key},{gap}title = {{Moss}}, chapter = 3}}")
        found.has(title="Moss", chapter="3")
        assert found.warnings == ""


def test_pubmeds_csv_gives_its_citation(reading):
    reading(
        "PMID,Title,Citation,Journal/Book\n7,Moss,Wall Bot. 2020 Feb;6(2):10-4. doi: x.,Wall Bot"
    ).has(source="Wall Bot", volume="6", issue="2", pages="10-4", published=20200000)


@pytest.mark.parametrize("how", SAVED)
def test_embases_plain_text(reading, how):
    reading(SAVED[how](EMBASE)).has(
        document="99000001",
        title="Moss on café walls",
        byline=["Ash B.", "Elm D.", "Oak F."],
        affiliation="Ward 4, Leeds.",
        source="Wall Botany",
        published=20210000,
        volume="4",
        issue="2 Suppl. 1",
        pages="7-9",
        publication_type="Conference Abstract",
        assigned=["mossine", "mossine", "wall", "human"],
        registry_number=["11-22-3", "44-55-6"],
        doi="10.1000/moss",
    )


def test_embases_plain_text_cut_off(reading):
    assert ":5: the last field has no value" in reading(EMBASE[:-15]).faults


def test_endnotes_styled_runs(reading):
    reading(
        endnote(
            f"<contributors><authors><author>{styled('Ash, B.')}</author></authors></contributors>"
            f"<titles><title>{styled('Moss and H', '2', 'O', ' ', 'loss')}</title></titles>"
            f"<number>{styled('2')}</number><pages>{styled('7-9')}</pages>"
            f"<keywords><keyword>{styled('Moss/*physiology&#xD;Walls')}</keyword></keywords>"
            f"<dates><year>{styled('2020')}</year><pub-dates><date>Mar</date></pub-dates></dates>"
            f"<electronic-resource-num>{styled('10.1000/moss')}</electronic-resource-num>"
        )
    ).has(
        title="Moss and H2O loss",
        byline="Ash, B.",
        issue="2",
        pages="7-9",
        assigned=["Moss", "Walls"],
        published=20200000,
        doi="10.1000/moss",
    )


@pytest.mark.parametrize(
    ("elements", "pmid"),
    [
        ({"accession-num": "77", "remote-database-provider": "NLM"}, "77"),
        ({"accession-num": "77", "custom2": "PMC123"}, "77"),
        ({"custom5": "77", "remote-database-name": "Embase"}, "77"),
        ({"custom1": "PMID: 77"}, "77"),
        ({"urls": "<web-urls><url>https://pubmed.ncbi.nlm.nih.gov/77/</url></web-urls>"}, "77"),
        ({"accession-num": "77", "remote-database-provider": "EBSCOhost"}, []),
        ({"accession-num": "77"}, []),
    ],
)
def test_pmids_in_endnotes_xml(reading, elements, pmid):
    body = "".join(f"<{tag}>{text}</{tag}>" for tag, text in elements.items())
    reading(endnote(f"<titles><title>Moss</title></titles>{body}")).has(pmid=pmid)
