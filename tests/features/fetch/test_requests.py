"""Requests to the E-utilities, and the reading of their replies. No library is loaded here."""

import json
import logging
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import loopback_only
from helpers import SHARED
from stand_in import FAULTS, error
from stand_in_records import made_up
from termrole import InputError, TermroleError
from termrole.features.fetch import client, eutils, replies
from termrole.features.fetch.downloads import listing
from termrole.features.fetch.eutils import Eutils
from termrole.features.fetch.papers import identifiers
from termrole.languages.question import Question
from termrole.languages.vendors.online import one_search

RECORDED = SHARED / "data" / "eutils"
recorded = pytest.mark.skipif(not RECORDED.exists(), reason="needs NCBI's recorded replies")
KEY = "0123made0up0key"


def reply(name):
    return [(RECORDED / name).read_bytes()]


@pytest.fixture
def pubmed(ncbi):
    ncbi.records.add(*(made_up(pmid, "Tea for gout") for pmid in (11, 12, 13)))
    yield (opened := Eutils())
    opened.client.close()


@pytest.mark.parametrize(
    ("event", "arguments"),
    [
        ("socket.getaddrinfo", ("elsewhere.invalid", 443)),
        ("socket.connect", (None, ("host.invalid", 80))),
    ],
)
def test_the_suite_refuses_other_addresses(event, arguments):
    """Only the event is raised, so nothing is looked up or connected to."""
    with pytest.raises(PermissionError, match="only loopback"):
        sys.audit(event, *arguments)
    assert set(loopback_only.ADDRESSES) == set(client.ADDRESSES)
    assert all(os.environ[name].startswith("http://127.0.0.1:") for name in client.ADDRESSES)


@recorded
def test_recorded_searches():
    author = replies.found(reply("esearch-author.xml"), 9999)
    assert (author.count, author.ids[0], author.ids[-1]) == (34, "40455089", "6067859")
    assert author.translation == "hart, rk[Author] OR hart rk[Author]"
    assert replies.found(reply("esearch-history-over-10000.xml"), 100).count == 42249
    assert replies.found(reply("esearch-not-found-protein.xml"), 20).warnings == (
        "PubMed did not find abcXYZ, and searched without it",
    )
    with pytest.raises(client.Setback, match="20 PMIDs where 63 were due"):
        replies.found(reply("esearch-plain.xml"), 9999)


@recorded
def test_recorded_records_links_and_errors():
    assert [p.pmid for p in replies.papers(reply("efetch-12091962-9997.xml"))] == [
        "12091962",
        "9997",
    ]
    assert [p.pmid for p in replies.papers(reply("efetch-book-20301577.xml"))] == ["20301577"]
    assert replies.papers(reply("efetch-empty-set.xml")) == []
    (paper,) = replies.papers(reply("efetch-28775130.xml"))
    assert paper.dois == {"10.1136/oemed-2017-104431"}  # and none of those that it cites
    assert replies.linked(reply("elink-neighbor.xml"), "pubmed_pubmed")[:2] == (
        "9298984",
        "8794856",
    )
    assert replies.linked(reply("elink-two-ids.xml"), "pubmed_pubmed")[0] == "39386366"
    assert replies.linked(reply("elink-neighbor.xml"), "pubmed_none") == ()
    with pytest.raises(InputError, match="Empty ID list; Nothing to store; Some IDs"):
        replies.papers(reply("epost-error-ids.xml"))
    for name in ("rate-limit.json", "esummary-error.xml", "esearch-plain.xml"):
        with pytest.raises(client.Setback):
            replies.papers(reply(name))


@pytest.mark.parametrize("fault", FAULTS)
def test_a_passing_fault_is_outlasted(ncbi, pubmed, fault):
    ncbi.faults += [fault]
    assert pubmed.search("tea", 10).ids == ("13", "12", "11")
    ncbi.faults += [fault]
    assert sorted(paper.pmid for paper in pubmed.papers(["11", "12"])) == ["11", "12"]
    assert len(ncbi.requests) == 4


def test_a_lasting_fault_is_given_up_and_a_bad_request_is_not_repeated(ncbi, pubmed):
    ncbi.faults += ["page"] * 7
    with pytest.raises(TermroleError, match="page in place of an answer; gave up after 7 tries"):
        pubmed.search("tea")
    ncbi.faults += [(200, error("esearch", "Invalid query"))]
    with pytest.raises(InputError, match="PubMed refused the request: Invalid query"):
        pubmed.search("tea")
    with pytest.raises(InputError, match="257 wildcards; it takes 256"):
        pubmed.search(" OR ".join(["gout*"] * 257))
    assert len(ncbi.requests) == 9


def test_waits_double_and_obey_retry_after(ncbi, pubmed, monkeypatch):
    waits = []
    monkeypatch.setattr(client, "FIRST_WAIT_SECONDS", 1)
    clock = SimpleNamespace(time=time.time, sleep=lambda seconds: seconds and waits.append(seconds))
    monkeypatch.setattr(client, "time", clock)
    ncbi.faults += ["502", "502", (429, b"", {"Retry-After": 30}), "502"]
    assert pubmed.search("tea").count == 3
    assert waits == [1, 2, 30, 8]
    ncbi.faults += [(503, b"", {"Retry-After": 3600})]
    with pytest.raises(TermroleError, match="a wait of 60 minutes"):
        pubmed.search("tea")


def test_a_reply_is_limited_in_size(pubmed, monkeypatch):
    monkeypatch.setattr(eutils, "MOST_REPLY_BYTES", 100)
    with pytest.raises(TermroleError, match="is over"):
        pubmed.papers(["11"])


def test_the_key_is_sent_and_never_shown(ncbi, run, monkeypatch, caplog):
    monkeypatch.setenv("NCBI_API_KEY", KEY)
    monkeypatch.setenv("NCBI_EMAIL", "reader@example.org")
    caplog.set_level(logging.DEBUG)
    invalid = json.dumps({"error": "API key invalid", "api-key": KEY}).encode()
    for faults, said in [
        (["429"] * 7, "status 429"),
        ([(400, invalid)], "refused NCBI_API_KEY"),
        ([(200, error("efetch", f"Backend failed for {KEY}"))] * 7, "failed for [key]"),
        ([(200, error("efetch", f"Invalid id for {KEY}"))], "id for [key]"),
        ([(307, b"", {"Location": "/elsewhere"})], "status 307"),
    ]:
        ncbi.faults += faults
        done = run("fetch", "papers", "11")
        assert done.status and said in done.err
        assert KEY not in done.out + done.err + caplog.text
    forms = {(form["api_key"], form["email"], form["tool"]) for form in ncbi.asked("")}
    assert forms == {(KEY, "reader@example.org", "termrole")}


@pytest.mark.parametrize(
    "command", ["fetch mesh", "fetch baseline", "why 11 a --syntax ovid --online"]
)
def test_offline_is_one_line(run, library, monkeypatch, command):
    """The suite's addresses are those of a closed port."""
    monkeypatch.setattr(client, "FIRST_WAIT_SECONDS", 0)
    done = run(*command.split())
    assert (done.status, done.err) == (1, "cannot reach 127.0.0.1; are you offline?\n")
    assert not library.path.exists()


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("fetch papers 11 eleven", "not a PMID, a DOI or a PubMed address: eleven"),
        ("fetch papers 31,234,567", '"31,234" may be one PMID'),
        ("fetch papers ids.txt", "there is no file ids.txt"),
        ("fetch papers 11 -L nowhere/library.termrole", "there is no folder nowhere"),
        ("fetch search", "give one strategy"),
        ("fetch search (tea", "never closed"),
        ("fetch updates --since soon", "a day such as"),
        ("fetch updates", "there is no library"),
        ("fetch mesh --year 24", "four digits"),
    ],
)
def test_bad_input_sends_nothing(ncbi, run, command, said):
    done = run(*command.split())
    assert (done.status, ncbi.requests) == (2, [])
    assert said in done.err


def test_a_long_list_is_cut_by_pmid_and_checked_against_the_count(ncbi, pubmed, monkeypatch):
    pmids = [*range(100, 140), 7_000, 39_000_000]
    ncbi.records.add(*(made_up(pmid, "Coffee") for pmid in pmids))
    monkeypatch.setattr(eutils, "MOST_LISTED", 5)
    ncbi.cap, first = 5, pubmed.search("coffee", 5)
    pmids += (later := [8_000, 39_000_001])
    ncbi.records.add(*(made_up(pmid, "Coffee, added in the meantime") for pmid in later))
    found = pubmed.every("coffee", first, lambda share: None)
    assert (found.count, sorted(map(int, found.ids))) == (44, sorted(pmids))
    nothing = (200, b"<eSearchResult><Count>0</Count></eSearchResult>")
    ncbi.before = lambda name, form: "uid" in form["term"] and nothing
    with pytest.raises(TermroleError, match="counts 44 hits, but lists 0"):
        pubmed.every("coffee", first, lambda share: None)


def test_a_doi_counts_only_if_the_record_has_it(ncbi, pubmed):
    ncbi.records.add(made_up(20, doi="10.1000/Tea(1)"))
    assert pubmed.with_dois(["10.1000/tea(1)", "10.1000/none"]) == {"10.1000/tea(1)": "20"}
    ncbi.faults += [(200, ncbi.esearch({"term": "tea"}))]  # as if only some pieces were searched
    assert pubmed.with_dois(["10.1000/tea"]) == {}


def test_ways_to_name_a_paper(write):
    wiley = "10.1002/(sici)1097-0258(19980430)17:8<857::aid-sim777>3.0.co;2-e"
    listed = write("ids.csv", "Title,PMID\nTea,14\nCoffee,11\n".encode("utf-16"))
    given = ["PMID: 11, 012", "https://pubmed.ncbi.nlm.nih.gov/13/", listed, 15, wiley.upper()]
    dois = ["DOI: 10.1000/A", "https://doi.org/10.1000/b."]
    assert identifiers([*given, *dois], pytest.fail) == [
        *["11", "12", "13", "14", "15"],
        wiley,
        "10.1000/a",
        "10.1000/b",
    ]


def test_a_table_gives_its_pmids_or_else_its_dois():
    assert identifiers(["DOI\tYear\tPMID\n10.1000/a\t1999\t11"], pytest.fail) == ["11"]
    assert identifiers(["ID,Title,DOI\n1,Tea for gout,10.1000/a"], pytest.fail) == ["10.1000/a"]
    assert identifiers(["PMID,DOI\nN/A,10.1000/a\n11,"], pytest.fail) == ["10.1000/a", "11"]
    assert identifiers(["DOI\n10.1000/a"], pytest.fail) == ["10.1000/a"]


def test_sizes_are_read_from_either_kind_of_listing(ncbi):
    page = """<a href="?C=N">Name</a> <a href="/pubmed/">Parent Directory</a>  -
<a href="a.xml.gz">a.xml.gz</a>        2025-01-10 14:05   19M  
<tr><td><a href="b.xml.gz">b.xml.gz</a></td><td>2025-01-10 14:05  </td><td> 60 </td></tr>
<li><a href="/pubmed/c.xml.gz">c.xml.gz</a></li>"""  # noqa: W291
    ncbi.publish("baseline/x", b"")
    ncbi.faults += [(200, page.encode())]
    found = listing(client.Client("TERMROLE_PUBMED_FILES_URL"), "baseline/")
    assert found == {"a.xml.gz": 19 << 20, "b.xml.gz": 60, "c.xml.gz": 0}


@pytest.mark.parametrize(
    ("syntax", "strategy", "sent", "errs"),
    [
        ("pubmed", "(a OR b)[tiab] and heart attack", "(a OR b)[tiab] and heart attack", ""),
        (
            "pubmed",
            "#1 tea[mh] OR “green tea”\n#2 #1 NOT full text[sb]",
            '(tea[mh] OR "green tea") NOT (full text[sb])',
            "",
        ),
        ("pubmed", "tea Filters: Humans", 'tea AND "Humans"[mh]', ""),
        (
            "ovid",
            "1 exp Gout/\n2 (green$ adj2 teas).ti.\n3 1 and 2",
            '"Gout"[mh] AND (green*[ti] AND teas[ti])',
            "too many",
        ),
    ],
)
def test_a_strategy_is_sent_as_one_search(syntax, strategy, sent, errs):
    search = one_search(Question.of(strategy, syntax).tree)
    assert (search.text, search.errs) == (sent, errs)


def test_a_strategy_that_doubles_at_each_line_is_refused():
    lines = ["1 tea.ti.", *(f"{n} ({n - 1} or a.ti.) and ({n - 1} or b.ti.)" for n in range(2, 40))]
    with pytest.raises(InputError, match="too long for PubMed"):
        one_search(Question.of("\n".join(lines), "ovid").tree)


@pytest.mark.slow
def test_the_rate_is_kept_across_threads_and_processes(ncbi):
    program = """from concurrent.futures import ThreadPoolExecutor
from termrole.features.fetch.eutils import Eutils
list(ThreadPoolExecutor(3).map(lambda n: Eutils().search("tea"), range(6)))"""
    ncbi.limits_rate, began = True, time.monotonic()
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(subprocess.check_call, [[sys.executable, "-c", program]] * 3))
    assert (len(ncbi.requests), ncbi.refused) == (18, 0)
    assert time.monotonic() - began > 17 / 3


def test_a_range_of_pmids_that_pubmed_drops_is_an_empty_one(ncbi, pubmed, monkeypatch):
    pmids = [*range(100, 112), 9_000]
    ncbi.records.add(*(made_up(pmid, "Coffee") for pmid in pmids))
    monkeypatch.setattr(eutils, "MOST_LISTED", 5)

    def drop_an_empty_range(name, form):
        span = form["term"].partition(" AND ")[2]
        if len(ncbi.requests) > 100:
            return 400, b""
        empty = span and not ncbi.records.search(span)[0]
        return empty and (200, ncbi.esearch(form | {"term": "coffee"}))

    ncbi.cap, ncbi.before = 5, drop_an_empty_range
    found = pubmed.every("coffee", pubmed.search("coffee", 5), lambda share: None)
    assert sorted(map(int, found.ids)) == pmids
    assert not any("999999999" in form["term"] for form in ncbi.asked("esearch"))


def test_short_replies_in_a_row_lose_no_record(ncbi, pubmed):
    ncbi.before = lambda name, form: (200, ncbi.efetch({"id": form["id"].split(",")[0]}))
    assert [paper.pmid for paper in pubmed.papers(["11", "12", "13", "99"])] == ["11", "12", "13"]


def test_a_trace_or_an_early_hang_up_is_not_blamed_on_the_user(ncbi, pubmed):
    trace = "NCBI C++ Exception: Error: CORELIB(CCoreException::eInvalidArg)"
    ncbi.faults += ["hang up", "hang up", "hang up", (200, error("esearch", trace))]
    assert pubmed.search("tea").count == 3
