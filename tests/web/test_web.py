"""The workbench's pages and guards."""

import html
import io
import re
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest
from lxml import etree

from amended_records import RETRACTED, TITLE, vendors
from citations import groups, table
from serving import served
from termrole.store import database
from termrole.web import guard
from termrole.web.app import create_app
from termrole.web.context import Settings, question

TOKEN = "a-token-long-enough"
SEALS = 'about(D, "Seals")'


@pytest.fixture
def full(library, demo):
    shutil.copy(demo.path, library.path)
    return library


def client_of(library, **options):
    return create_app(Settings(library, form_key="key", **options)).test_client()


def text_of(response):
    return html.unescape(re.sub("<[^>]*>", "", response.text))


def test_an_empty_library_leads_to_the_start_and_the_demo(library):
    client = client_of(library)
    assert "Start your library" in client.get("/search", follow_redirects=True).text
    assert "Seat Belts" in client.post("/demo", data={"key": "key"}, follow_redirects=True).text
    assert client.post("/demo", data={"key": "key"}).status_code == 400


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("/thesaurus?term=seat+belts", "Safety Devices"),
        ("/thesaurus/check", "faults"),
        ("/complete?start=seat+b", "Seat Belts"),
        ("/why?paper=1910&profile=06500", "Why it is missed"),
        ("/why?paper=no+such+title", "not in the library"),
        ("/why?paper=seals", "Which paper?"),
        ("/report?kind=kwic", "Keyword-in-context"),
        ("/tape?job=post&machine=ibm-1401", "PASS 1"),
        (f"/export?format=ris&q={SEALS}", "TY  - "),
    ],
)
def test_pages(demo, address, shown):
    assert shown in text_of(client_of(demo).get(address))


@pytest.mark.slow
def test_a_retracted_paper_is_marked_and_found_by_its_old_id(library, load):
    load("[[profile]]\nrecipient = 'a'\nname = 'all'\nquery = 'document(D)'", vendors(TITLE))
    old = library.alerts.run().notices[0].document
    load(RETRACTED)
    client = client_of(library)
    assert "word of 1 retraction" in text_of(client.post("/alerts/run", data={"key": "key"}))
    for address in ("/search?q=moss", "/alerts/profile?id=a/all", "/alerts/feed?recipient=a"):
        assert f"[RETRACTED] {TITLE}" in text_of(client.get(address))
    page = text_of(client.get(f"/why?paper={old}"))
    assert f"{old} is now known as 7." in page
    assert f"[RETRACTED] {TITLE}" in page
    assert "Every known paper is found" in text_of(client.get(f"/search?q=moss&want={old}"))
    assert "Missed: 7 [RETRACTED]" in text_of(client.get(f"/search?q=gout&want={old}"))
    client.post("/alerts/rate", data={"key": "key", "recipient": "a", "document": 7, "rating": 3})
    inbox = client.get("/alerts/notices?recipient=a").text
    assert (inbox.count("[RETRACTED]"), inbox.count('class="ratings"')) == (2, 1)
    assert 'value="3" aria-pressed="true"' in inbox


@pytest.mark.slow
def test_every_kind_of_profile_previews_as_it_runs(full):
    client = client_of(full)
    for profile in {profile.kind: profile for profile in full.alerts.profiles()}.values():
        page = client.get("/alerts/profile", query_string={"id": profile.id}).text
        if not profile.recipient:
            assert "<textarea" not in page
            continue
        text = html.unescape(re.search(r"<textarea.*?>\n(.*)</textarea>", page, re.DOTALL)[1])
        again = client.post("/alerts/profile", data={"key": "key", "id": profile.id, "text": text})
        assert f"<h2>{len(full.alerts.search(profile.id))} hit" in again.text, profile


@pytest.mark.parametrize(
    "text",
    [
        '[[profile]]\nrecipient = "polymers-lab"\nname = "tires"\ngroups = [["Seals"]]\n',
        "id,title,year\n0014,Oops,2000\n",
        'mine(D) :- about(D, "Seals").',
        "",
    ],
)
def test_the_editor_saves_only_its_own_profile(full, text):
    before = full.status()
    form = {"key": "key", "id": "polymers-lab/seals", "text": text}
    assert "must stay the profile" in client_of(full).post("/alerts/save", data=form).text
    assert full.status() == before


def test_uploads_keep_their_names_in_any_script(library):
    names = ["文献.lp", "資料.lp"]
    files = [(io.BytesIO(f"p{n}(D) :- document(D).".encode()), x) for n, x in enumerate(names)]
    client = client_of(library)
    progress = client.post("/load", data={"key": "key", "files": files}).location
    while "<progress" in client.get(progress).text:
        time.sleep(0.05)
    assert list(library.status().rule_files) == names


def test_a_paper_is_found_by_its_doi(load, library):
    load("TY  - JOUR\nTI  - Seals in oil\nDO  - 10.1000/AB1\nER  - \n")
    assert "Seals in oil" in client_of(library).get("/why?paper=https://doi.org/10.1000/ab1").text


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("heart attack", "pubmed"),
        ('"Liver/metabolism"[mh]', "pubmed"),
        ("asthma AND (Child OR infant)", "pubmed"),
        ("seals and/or tires", "pubmed"),
        ("exp Asthma/", "ovid"),
        ("1 Asthma/dt\n2 child", "ovid"),
        ("wheez$.ti,ab.", "ovid"),
        (SEALS, "logic"),
    ],
)
def test_the_syntax_is_detected(demo, text, syntax):
    with create_app(Settings(demo)).test_request_context(query_string={"q": text}):
        assert question() == (text, syntax)


def test_markup_stays_text(load, library):
    odd = "<script>alert(1)</script>".replace("/", "")
    profile = f'[[profile]]\nrecipient = "{odd}"\ngroups = [["{odd}"]]\n'
    load(f"id,title,authors,abstract,keywords\n{odd},{odd},{odd},{odd},{odd}\n", profile)
    library.alerts.run()
    client = client_of(library)
    fields = dict.fromkeys(("paper", "term", "recipient", "id", "want"), odd)
    fields["id"] = f"{odd}/{odd}"
    fields |= {"q": f'about(D, "{odd}")', "kind": "bibliography"}
    pages = "search why repair thesaurus alerts/ alerts/notices alerts/profile alerts/feed report"
    for page in pages.split():
        response = client.get(f"/{page}", query_string=fields)
        assert response.status_code == 200, page
        assert odd not in response.text, page
        assert "&lt;script&gt;" in response.text or page == "repair", page
    assert etree.fromstring(client.get("/alerts/feed", query_string=fields).data) is not None


def test_other_hosts_and_sites_are_refused(full):
    client, change = client_of(full), {"id": "06500", "action": "pause"}
    assert client.get("/", headers={"Host": "localhost.example.org"}).status_code == 403
    assert client.post("/alerts/change", data=change).status_code == 403
    change["key"] = "key"
    for origin in ("http://example.org", "http://localhost:1", "null", "http://["):
        response = client.post("/alerts/change", data=change, headers={"Origin": origin})
        assert response.status_code == 403
    assert client.get("/alerts/change", query_string=change).status_code == 405
    image = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}
    assert client.get("/search?q=seals", headers=image).status_code == 403
    assert client.get("/report?kind=bulletin").status_code == 405
    assert not any(profile.paused for profile in full.alerts.profiles())
    response = client.post("/alerts/change", data=change, headers={"Origin": "http://localhost"})
    assert response.status_code == 303


def test_a_token_is_needed_beyond_loopback(demo, run, monkeypatch):
    monkeypatch.delenv("TERMROLE_TOKEN", raising=False)
    refused = run("serve", "--host", "0.0.0.0")
    assert (refused.status, "TERMROLE_TOKEN" in refused.err) == (2, True)
    client = client_of(demo, token=TOKEN)
    assert [client.get(page).status_code for page in ("/", "/?token=wrong")] == [403, 403]
    assert client.get(f"/search?token={TOKEN}&q=seals").location == "/search?q=seals"
    assert client.get("/").status_code == 200


def test_no_request_names_a_file(full, write):
    client, secret = client_of(full), write("secret.lp", "hit(D) :- document(D).")
    for address in (f"/tape?job={secret}", f"/tape?job=post&machine={secret}"):
        assert client.get(address).status_code == 400
    include = client.get("/search", query_string={"q": f'#include "{secret}".', "syntax": "logic"})
    assert "refused" in include.text
    upload = {"key": "key", "files": (io.BytesIO(b"id,title\nx1,Escaped\n"), "../secret.lp")}
    progress = client.post("/load", data=upload).location
    while "<progress" in client.get(progress).text:
        time.sleep(0.05)
    assert secret.read_text() == "hit(D) :- document(D)."


def test_limits(full):
    client = client_of(full, time_limit=0.5, upload_megabytes=1)
    endless = "n(0). n(X+1) :- n(X). hit(D) :- document(D), n(N), N < 0."
    for page in ("/search", "/report", "/tape"):
        assert "time limit" in client.get(page, query_string={"q": endless, "job": "search"}).text
    assert "at most" in client.get("/search?q=year(D, Y), Y > 4294969266").text
    upload = {"key": "key", "files": (io.BytesIO(b"x" * (2 << 20)), "large.csv")}
    assert client.post("/load", data=upload).status_code == 413


def test_a_page_says_that_the_library_is_updating(full, monkeypatch):
    monkeypatch.setattr(guard, "PATIENCE_SECONDS", 0.1)
    with database.writing(full.path):
        assert "The library is updating" in client_of(full).get("/").text


@pytest.mark.slow
def test_twenty_readers_a_load_and_ratings_together(full, write):
    notices = {(n.recipient, n.document) for n in full.alerts.run().notices}
    ratings = sorted(notices)[:5]
    more = write("more.csv", "id,title,keywords\nnew1,A new seal,Seals\n")
    opener, done = build_opener(ProxyHandler({})), threading.Event()
    with served(full.path) as address, ThreadPoolExecutor(25) as pool:
        key = re.search(r'name="key" value="(.*?)"', opener.open(address).read().decode())[1]

        def read():
            while True:
                page = opener.open(f"{address}/search?{urlencode({'q': SEALS})}").read()
                assert b" hits" in page
                if done.is_set():
                    return

        def rate(recipient, document):
            form = {"key": key, "recipient": recipient, "document": document, "rating": 2}
            opener.open(f"{address}/alerts/rate", urlencode(form).encode())

        work = [pool.submit(read) for _ in range(20)] + [pool.submit(rate, *r) for r in ratings]
        try:
            command = [sys.executable, "-m", "termrole", "-L", full.path, "load", more]
            subprocess.run(command, check=True, capture_output=True, timeout=120)
        finally:
            done.set()
        for each in work:
            each.result()
    assert "new1" in full.search(SEALS).ids
    with database.reading(full.path) as connection:
        kept = connection.execute("SELECT c0, c1 FROM fact_rating_3").fetchall()
    assert sorted(kept) == ratings


@pytest.mark.parametrize("written", ["PMID:1910", "PMID 1910", "pubmed.ncbi.nlm.nih.gov/1910/"])
def test_a_pasted_id_is_read_as_the_command_reads_it(demo, written):
    client, question = client_of(demo), 'about(D, "Seat Belts")'
    page = text_of(client.get("/search", query_string={"q": question, "want": f"{written} 0014"}))
    assert re.search(r"Missed:\s+0014\s+·", re.sub(r"<[^>]*>", "", page))
    why = client.get("/why", query_string={"q": question, "paper": written})
    assert "indexed Seat Belts" in text_of(why)


def test_a_doubtful_pair_is_shown_side_by_side_and_settled(library, load):
    load(table(A={}, B={"pages": "119-124"}))
    client = client_of(library)
    page = etree.HTML(client.get("/duplicates").text)
    assert [cell.text[-7:] for cell in page.xpath("//tr[@class='differs']/td")] == [
        "111-119",
        "119-124",
    ]
    form = {"key": "key", "one": "A", "other": "B", "action": "merge"}
    done = client.post("/duplicates/decide", data=form, follow_redirects=True)
    assert "A and B are now one document" in text_of(done)
    assert groups(library) == ["AB"]
    assert "4(2):119-124" in client.get("/duplicates/merged?id=B").text
    client.post("/duplicates/decide", data=form | {"action": "separate"})
    assert (groups(library), library.duplicates()) == ([], [])
    assert 'no document "Z"' in text_of(client.get("/duplicates?one=A&other=Z"))
