"""Fetching MeSH, papers, searches and the baseline from the stand-in. The records are made up."""

import gzip
import io
import json
import re
import time
import zipfile
from datetime import UTC, date, datetime

import pytest

from helpers import ROOT, SHARED, mesh, pubmed
from stand_in import CURRENT_MESH, FAULTS
from stand_in_records import made_up
from termrole import InputError, TermroleError
from termrole.features.fetch import baseline, records
from termrole.web.app import create_app
from termrole.web.context import Settings

JOINTS, GOUT = ("D1", "Joint Diseases", ["C05"], []), ("D2", "Gout", ["C05.100"], [])
STRATEGY = "1 exp Joint Diseases/\n2 (green$ adj2 tea).ti.\n3 1 and 2"
OVID = ("--syntax", "ovid", STRATEGY)
ACTIONS = """<PharmacologicalActionSet><PharmacologicalAction><DescriptorReferredTo><DescriptorName>
<String>Gout</String></DescriptorName></DescriptorReferredTo></PharmacologicalAction>
</PharmacologicalActionSet>"""


@pytest.fixture
def nlm(ncbi):
    ncbi.publish_mesh("desc2024.gz", mesh(JOINTS, GOUT))
    ncbi.publish_mesh("qual2024.xml", mesh(("Q1", "therapy", ["Y01"], []), kind="Qualifier"))
    ncbi.publish_mesh("pa2024.xml", ACTIONS)
    ncbi.records.add(
        made_up(11, "Green tea for gout", ["Gout"]),
        made_up(12, "Tea with milk and sugar and greens", ["Gout"], doi="10.1000/Twelve"),
        made_up(13, "Coffee", ["Gout"]),
        made_up(14, "Green tea", ["Tea"]),
    )
    return ncbi


def held(library):
    return list(map(int, library.search("document(D)")))


def test_the_first_real_use_is_two_commands(nlm, run):
    nlm.faults += ["page", None, "cut", "429"]
    done = run("fetch", "mesh")
    assert (
        done.out
        == "MeSH 2024: 4 records loaded (descriptors, qualifiers, pharmacological actions)\n"
    )
    done = run("why", "https://doi.org/10.1000/twelve", *OVID, "--online")
    assert re.match(rf"12 is missed. It is lost by line 2. +PubMed-{date.today()}-\d+", done.out)
    assert "line 1: PubMed finds 3, with 12" in done.out
    assert "In all, PubMed finds ≤2, with 12." in done.out
    assert "disagree about 12: only PubMed finds it by lines 2, 3; the translation" in done.err

    nlm.requests.clear()
    assert run("fetch", "mesh").out == "MeSH 2024 is loaded already\n"
    found = json.loads(run("search", *OVID, "--online", "--want", 12, 99, "--format", "json").out)
    assert [(line["hits"], line["pubmed"]["hits"]) for line in found["lines"]] == [
        (1, 3),
        (0, 3),
        (0, 2),
    ]
    assert (found["missed"], found["absent"]) == (["12"], ["99"])
    assert {form["id"] for form in nlm.asked("efetch")} == {"99"}
    assert run("why", 99, *OVID, "--online").err == "PubMed has no record for 99\n"

    nlm.requests.clear()
    assert [run(*each, *OVID).status for each in (["search"], ["why", 12], ["why", 13])] == [
        0,
        0,
        2,
    ]
    assert nlm.requests == []


@pytest.mark.slow
def test_each_offer_has_pubmeds_count(nlm, library, run):
    library.fetch.mesh()
    found = library.repair(STRATEGY, syntax="ovid", want=[13], avoid=[14], online=True)
    assert (found.pubmed.hits, found.pubmed.wanted) == (2, ())
    assert {(offer.pubmed.hits, offer.pubmed.wanted) for offer in found.offers} == {(3, ("13",))}
    assert "here and 3 in PubMed" in run("repair", *OVID, "--want", 13, "--online").out
    table = run("search", *OVID, "--want", 13, "--online").out
    assert re.search(r"hits  wanted  PubMed  wanted  search\n +1 +1 +1/1 +3 +1/1  exp Joint", table)
    nlm.records.add(made_up(13, "Coffee", ["Tea"]))
    warnings = library.search("Gout[mh]", syntax="pubmed", want=[13], online=True).warnings
    assert warnings == ("PubMed and termrole disagree about 13: only termrole finds it by line 1",)
    hits = library.search('about(D, "Gout")', want=[11], online=True)
    assert (hits.ids, len(hits.warnings)) == (("11", "13"), 1)


def test_papers_and_their_neighbours(nlm, library, run, write):
    nlm.links = {("pubmed_pubmed", 11): [14], ("pubmed_pubmed_refs", 12): [13]}
    listed = write("ids.txt", "PMID\n11\n99\n")
    done = run("fetch", "papers", listed, "10.1000/TWELVE", "10.1000/no", "--similar", "--citing")
    assert done.out == "3 papers loaded, 3 new to the library; neighbours: 1 similar, 0 citing\n"
    assert "PubMed has no record for 99 10.1000/no" in done.err
    assert held(library) == [11, 12, 14]
    assert (
        '> <PubmedArticle><MedlineCitation><PMID Version="1">11<'
        in run("why", 11, "document(D)", "--quote").out
    )
    assert run("fetch", "papers", 99).status == 2


def test_a_search_asks_first_survives_a_failure_and_is_recorded(nlm, library, run, monkeypatch):
    monkeypatch.setattr(records, "LARGE", 2)
    monkeypatch.setattr(records, "RECORDS_A_REQUEST", 1)
    monkeypatch.setattr(records, "RECORDS_A_FILE", 2)
    refused = run("fetch", "search", "gout[mh] zzz")
    assert (refused.status, nlm.asked("efetch")) == (2, [])
    assert "would download 3 records" in refused.err
    with pytest.raises(InputError, match="Nothing was loaded"):
        library.fetch.using(confirm=lambda cost: False).search("gout[mh]")
    nlm.before = lambda name, form: form.get("id") == "13" and "502"
    assert run("fetch", "search", "gout[mh] zzz", "--yes").status == 1
    assert not library.path.exists()

    nlm.before, nlm.requests = lambda name, form: None, []
    done = run("fetch", "search", "gout[mh] zzz", "--yes")
    assert done.out.startswith("PubMed searched for: gout[mh] zzz\nPubMed has 3 hits on")
    assert "PubMed did not find zzz, and searched without it" in done.err
    assert [form["id"] for form in nlm.asked("efetch")] == ["13"]
    assert held(library) == [11, 12, 13]
    (search,) = library.status().searches
    assert (search.strategy, search.count) == ("gout[mh] zzz", 3)
    assert abs(date.fromisoformat(search.day) - date.today()).days <= 1


@pytest.mark.slow
def test_an_ovid_search_is_widened_and_the_key_is_not_kept(nlm, library, monkeypatch, tmp_path):
    monkeypatch.setenv("NCBI_API_KEY", key := "0123made0up0key")
    fetched = library.fetch.search(STRATEGY, syntax="ovid")
    assert fetched.ids == ("11", "12")
    assert fetched.warnings[0].startswith("the translation widens line 2: PubMed's proximity")
    assert not any(key.encode() in p.read_bytes() for p in tmp_path.rglob("*") if p.is_file())
    assert library.fetch.search("cocoa[ti]").records == 0
    assert [search.count for search in library.status().searches] == [2, 0]
    library.undo()
    assert [search.count for search in library.status().searches] == [2]


@pytest.mark.slow
def test_another_year_of_mesh_replaces_mesh_and_nothing_else(nlm, library, load):
    load("Seals\n  BT Parts\n  NT Gaskets\n")
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("supp2024.xml", "<SupplementalRecordSet>\n</SupplementalRecordSet>")
    nlm.publish_mesh("supp2024.zip", packed.getvalue())
    sound, nlm.files[CURRENT_MESH + "desc2024.gz"] = (
        nlm.files[CURRENT_MESH + "desc2024.gz"],
        gzip.compress(mesh(GOUT).encode())[:-30],
    )
    with pytest.raises(InputError, match="cut off"):
        library.fetch.mesh()
    nlm.files[CURRENT_MESH + "desc2024.gz"] = sound
    assert "supplementary concepts" in library.fetch.mesh(supplement=True).summary
    assert library.status().terms == 5
    nlm.publish_mesh("desc2023.xml", mesh(JOINTS, edition=2023), "mesh/2023/xmlmesh/")
    assert any("no qualifiers for 2023" in text for text in library.fetch.mesh(2023).warnings)
    assert library.status().terms == 4
    with pytest.raises(InputError, match="no MeSH for 1999"):
        library.fetch.mesh(1999)


def test_a_bad_checksum_or_a_missing_file_loads_nothing(ncbi, library, run, monkeypatch):
    ncbi.publish("baseline/pubmed20n0001.xml.gz", pubmed(made_up(1)))
    ncbi.before = lambda name, form: name.endswith(".gz") and "damaged"
    with pytest.raises(TermroleError, match="does not match its checksum; gave up"):
        library.fetch.baseline()
    monkeypatch.setattr(baseline, "LARGE_BYTES", 1)
    assert re.search(
        "1 file, .* library needs .* Allow 1 minute .* give --yes", run("fetch", "baseline").err
    )
    ncbi.publish("updatefiles/pubmed20n0003.xml.gz", pubmed(made_up(3)))
    with pytest.raises(TermroleError, match=r"0003\.xml\.gz next after pubmed20n0001"):
        library.fetch.baseline()
    assert not library.path.exists()


@pytest.mark.slow
def test_the_baseline_resumes_and_goes_through_the_yearly_reset(ncbi, library):
    deletion, revised = (
        "<DeleteCitation><PMID>2</PMID></DeleteCitation>",
        made_up(3, "Later", revised="2020/12/01"),
    )
    ncbi.publish("baseline/pubmed20n0001.xml.gz", pubmed(made_up(1), made_up(2)))
    ncbi.publish("baseline/pubmed20n0002.xml.gz", pubmed(made_up(3), made_up(4)))
    ncbi.publish("updatefiles/pubmed20n0003.xml.gz", pubmed(revised, made_up(5), deletion))
    ncbi.records.add(made_up(9))
    library.fetch.papers(9)
    ncbi.before = lambda name, form: name.endswith("0002.xml.gz") and "cut"
    with pytest.raises(TermroleError, match="was lost"):
        library.fetch.baseline()
    assert held(library) == [1, 2, 9]
    ncbi.before, ncbi.requests = lambda name, form: None, []
    ncbi.faults += [None, "page", None, "damaged"]
    assert library.fetch.baseline().summary.endswith("up to pubmed20n0003.xml.gz")
    assert (held(library), ncbi.asked("0001")) == ([1, 3, 4, 5, 9], [])
    assert library.fetch.baseline().summary == "up to date, as of pubmed20n0003.xml.gz"
    assert library.why(1, "document(D)").tree.children[0].source.startswith("pubmed20n0001-20")

    last_year = dict(ncbi.files)
    ncbi.publish("baseline/pubmed21n0001.xml.gz", pubmed(made_up(1), made_up(3)))
    library.fetch.baseline()
    assert held(library) == [1, 3, 4, 5, 9]  # the rest of the new baseline may be yet to come
    ncbi.publish("baseline/pubmed21n0002.xml.gz", pubmed(made_up(5)))
    ncbi.publish("updatefiles/pubmed21n0003.xml.gz", pubmed(made_up(6)))
    assert "1 paper removed" in library.fetch.baseline().summary
    assert held(library) == [1, 3, 5, 6, 9]
    assert library.documents([3])[0].title == "Later"
    library.undo()
    assert held(library) == [1, 3, 4, 5, 9]
    library.fetch.baseline()
    assert held(library) == [1, 3, 5, 6, 9]
    ncbi.files = last_year
    with pytest.raises(TermroleError, match="only an earlier year"):
        library.fetch.baseline()


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2])
def test_an_older_library_takes_a_fetch(nlm, library, number):
    with gzip.open(ROOT / "tests" / "formats" / f"{number}.termrole.gz") as packed:
        library.path.write_bytes(packed.read())
    before = library.status()
    assert (before.searches, library.fetch.search("coffee[ti]").ids) == ((), ("13",))
    assert library.status().documents == before.documents + 1


@pytest.mark.slow
def test_the_workbench_fetches_only_by_its_own_forms(nlm, library, monkeypatch):
    client = create_app(Settings(library, form_key="key")).test_client()

    def post(address, **fields):
        page = client.post(address, data={"key": "key", **fields}, follow_redirects=True)
        while "<h1>Fetching" in page.text:
            time.sleep(0.1)
            page = client.get(page.request.path)
        return page.text

    assert "Fetch MeSH" in client.get("/").text
    assert client.post("/fetch", data={"what": "mesh"}).status_code == 403
    assert "4 records loaded" in post("/fetch", what="mesh")
    nlm.requests.clear()
    asked = {"q": STRATEGY, "syntax": "ovid", "paper": "13"}
    assert "Fetch it from PubMed" in client.get("/why", query_string=asked).text
    assert nlm.requests == []
    assert "PubMed finds ≤2, without 13" in post("/why", **asked)
    assert "PubMed finds 3, up from ≤2" in post("/repair", **asked)
    page = post("/search", q=STRATEGY, syntax="ovid", want="14 99")
    assert '<td class="n">≤3<td class="n">1/1' in page and "no record for 99" in page
    monkeypatch.setattr(records, "LARGE", 2)
    assert 'name="yes"' in post("/fetch", what="search", q="gout[mh]")
    assert held(library) == [13, 14]
    assert "PubMed has 3 hits" in post("/fetch", what="search", q="gout[mh]", yes="yes")
    assert "<pre>gout[mh]</pre>" in client.get("/fetch").text
    assert "not a PMID" in post("/fetch", what="papers", ids=str(library.path))
    assert "no active profile" in post("/fetch", what="updates")


@pytest.mark.slow
@pytest.mark.skipif(not (SHARED / "data").exists(), reason="needs real records")
def test_25000_real_records_arrive_whole(ncbi, library):
    ncbi.records.add_file(path := SHARED / "data" / "pubmed" / "pubmed20n0014.xml.gz")
    with gzip.open(path, "rt", encoding="utf-8") as file:
        pmids = re.findall(r"<MedlineCitation[^>]*>\s*<PMID[^>]*>(\d+)", file.read())
    wanted = sorted(map(int, pmids))[:25_000]
    ncbi.faults += [each for fault in FAULTS for each in (fault, None, None, None)]
    library.fetch.using(confirm=bool).search(f"1:{wanted[-1]}[uid]")
    assert held(library) == wanted


@pytest.mark.slow
def test_mesh_is_cited_with_its_date_and_an_edition_can_be_had_again(nlm, library, run):
    nlm.now = datetime(2024, 5, 6, tzinfo=UTC)
    nlm.publish_mesh("desc2023.xml", mesh(JOINTS, edition=2023), "mesh/2023/xmlmesh/")
    for year, terms in [(2024, 2), (2023, 1), (2024, 2)]:
        library.fetch.mesh(year)
        assert library.status().terms == terms
    library.fetch.papers(13)
    proof = run("why", 13, 'about(D, "Joint Diseases")', "--quote").out
    assert "desc2024-2024-05-06.gz:" in proof and "<TreeNumber>C05" in proof


@pytest.mark.parametrize("year", [None, 2024])
def test_mesh_is_found_on_a_mirror_that_lists_no_folders(nlm, library, year):
    nlm.now = datetime(2025, 1, 6, tzinfo=UTC)
    nlm.before = lambda name, form: name.endswith("/") and (403, b"")
    assert library.fetch.mesh(year).summary.startswith("MeSH 2024: 4 records")


@pytest.mark.slow
def test_online_fetches_the_papers_that_a_profile_is_asked_about(nlm, library, load, run):
    library.fetch.mesh()
    load("[[profile]]\nrecipient = 'ann'\nname = 'p'\ngroups = [['Gout']]")
    assert run("why", 11, "--profile", "p", "--online").status == 0
    done = run("search", "--profile", "p", "--online", "--want", 13, 99, "--format", "ids")
    assert sorted(done.out.split()) == ["11", "13"]
    assert "no record for 99" in done.err
    assert run("repair", "--profile", "p", "--online", "--want", 14).status == 0
    assert held(library) == [11, 13, 14]


def test_a_row_without_a_pmid_is_fetched_by_its_doi_or_else_named(nlm, run, write):
    rows = ["Title,PMID,DOI", '"Tea, green",11,', "Milk,,10.1000/twelve", "A thesis,,", ",,"]
    done = run("fetch", "papers", write("included.csv", "\n".join(rows)))
    assert done.out == "2 papers loaded, 2 new to the library\n"
    assert "included.csv: no PMID or DOI in row 4\n" in done.err


@pytest.mark.slow
def test_a_long_strategy_says_how_far_it_has_got(nlm, library, run, caplog):
    library.fetch.papers(11)
    strategy = "\n".join(f"{n} tea.ti." for n in range(1, 8))
    run("search", "--syntax", "ovid", strategy, "--online")
    assert re.findall("asking PubMed: (.*)", caplog.text) == ["line 1 of 7", "line 6 of 7"]
