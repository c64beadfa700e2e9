"""`fetch updates && alert` as an alert service, against the stand-in. The records are made up."""

import os
import random
import subprocess
import sys
import time
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest

from helpers import mesh
from stand_in import FAULTS
from stand_in_records import made_up
from termrole import TermroleError

MESH = mesh(
    ("D1", "Joint Diseases", ["C05"], []),
    ("D2", "Gout", ["C05.100"], ["Podagra"]),
    ("D3", "Tea", ["D20"], []),
    ("D4", "Rats", ["B01"], []),
)
PROFILES = {
    "groups": 'groups = [["Joint Diseases"], ["Tea"]]\nveto = ["Rats"]',
    "weights": "weights = { Tea = 5, Rats = -3 }\nhit_level = 5",
    "logic": """query = 'about(D, "Podagra"), not about(D, "Tea"), not retracted(D)'""",
    "ovid": "syntax = 'ovid'\nquery = '(green$ adj2 leaves).ti.'",
    "pubmed": "syntax = 'pubmed'\nquery = 'rats[mh] NOT \"retracted publication\"[pt]'",
}
START = date(2021, 3, 1)


def toml(profiles):
    return "".join(
        f"[[profile]]\nrecipient = '{n}'\nname = 'p'\n{p}\n" for n, p in profiles.items()
    )


def readers_of(title, headings):
    """What the profiles mean, worked out by hand."""
    gout, tea, rats = (heading in headings for heading in ("Gout", "Tea", "Rats"))
    wants = [
        gout and tea and not rats,
        tea and not rats,
        gout and not tea,
        "Green leaves" in title,
        rats,
    ]
    return [reader for reader, wanted in zip(PROFILES, wants, strict=True) if wanted]


def turn_to(ncbi, day):
    ncbi.now = datetime(day.year, day.month, day.day, 12, tzinfo=UTC)
    return f"{day:%Y/%m/%d}"


def first_days(ncbi):
    """The days that the searches since the last look began at."""
    days = {form["term"].rpartition(" OR ")[2][:10] for form in ncbi.asked("esearch")}
    ncbi.requests.clear()
    return days


def test_the_mark_moves_only_with_a_committed_load(ncbi, library, load):
    ncbi.publish_mesh("desc2024.gz", MESH)
    load(MESH, toml(PROFILES | {"all": "query = 'year(D, Y), Y > 2000'"}))
    day = turn_to(ncbi, START)
    ncbi.records.add(
        made_up(1, "Old", ["Gout"]),
        made_up(2, "Old, and indexed today", ["Gout"], indexed=day),
        made_up(3, "Green and other leaves", created=day),
        made_up(4, "Of no interest", created=day),
    )
    fetched = library.fetch.updates(since=START)
    assert fetched.ids == ("2", "3")
    assert fetched.warnings[0].startswith("nothing was fetched for profile all/p: it needs no term")
    assert [form["term"].partition(" AND (2021")[0] for form in ncbi.asked("esearch")][:5] == [
        '("Joint Diseases"[mh] AND "Tea"[mh])',
        '"Gout"[mh]',
        "(green*[ti] AND leaves[ti])",
        '(rats[mh] NOT "retracted publication"[pt])',
        '("Rats"[mh] OR "Tea"[mh])',
    ]
    assert first_days(ncbi) == {"2021/03/01"}
    ncbi.records.add(made_up(5, "New", ["Tea"], turn_to(ncbi, START + timedelta(7))))
    ncbi.before = lambda name, form: name == "efetch" and "error"
    for since in (None, START + timedelta(5)):
        with pytest.raises(TermroleError, match="gave up"):
            library.fetch.updates(since)
        assert first_days(ncbi) == {"2021/02/27"}


@pytest.mark.slow
def test_undo_a_late_record_and_a_retraction_lose_nothing(ncbi, library, load):
    load(
        "Vermin\n  NT Rats\n", toml({"own": 'groups = [["Vermin"]]', "pubmed": PROFILES["pubmed"]})
    )
    ncbi.records.add(made_up(1, "One", ["Rats"], f"{date.today() - timedelta(6):%Y/%m/%d}"))
    ncbi.records.add(made_up(9, "Nine", ["Rats"], f"{date.today() - timedelta(8):%Y/%m/%d}"))
    assert library.fetch.updates().ids == ("1",)  # a new profile reaches back a week
    assert '"Rats"[mh] OR "Vermin"[mh]' in ncbi.asked("esearch")[0]["term"]
    library.undo()
    ncbi.before = lambda name, form: name == "efetch" and (200, b"<PubmedArticleSet/>")
    assert "no record for 1; the next update asks again" in library.fetch.updates().warnings[0]
    ncbi.before = lambda name, form: None
    assert library.fetch.updates().ids == ("1",)
    assert len(library.alerts.run().notices) == 2
    library.alerts.pause("own")
    today = f"{date.today():%Y/%m/%d}"
    ncbi.records.add(made_up(1, "One", ["Rats"], revised=today, type="Retracted Publication"))
    ncbi.records.add(made_up(9, "Nine", ["Rats"], revised=today, type="Retracted Publication"))
    assert library.fetch.updates().ids == ("1",)
    assert len(library.alerts.run().retractions) == 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_three_weeks_with_faults_and_kills_send_each_paper_once(ncbi, library, load, seed):
    """Each week, a fetch is killed at a request and another while it loads, and then one ends."""
    ncbi.publish_mesh("desc2024.gz", MESH)
    load(MESH, toml(PROFILES))
    chance, papers, unindexed = random.Random(seed), {}, []
    command = [sys.executable, "-m", "termrole", "fetch", "updates"]
    environment = os.environ | {"NCBI_API_KEY": "made-up"}
    ncbi.limits_rate = True

    def add(pmid, created, **days):
        ncbi.records.add(made_up(pmid, *papers[pmid], created, **days))

    def fetch(since, kill_at="", delay=0):
        def before(name, form):
            if name == kill_at and not delay:
                process.kill()
            return chance.random() < 0.25 and chance.choice(FAULTS)

        ncbi.before, ncbi.requests = before, []
        with subprocess.Popen([*command, *since], env=environment) as process:
            files = set(Path("cache").rglob("PubMed-*"))
            while (
                delay and process.poll() is None and files >= set(Path("cache").rglob("PubMed-*"))
            ):
                time.sleep(0.01)
            if delay:
                time.sleep(delay)
                process.kill()
        return process.returncode

    for number in range(21):
        day = turn_to(ncbi, START + timedelta(number))
        for pmid, created in unindexed[:3]:
            papers[pmid] = (
                papers[pmid][0],
                chance.sample(["Gout", "Tea", "Rats"], chance.randint(1, 2)),
            )
            add(pmid, created, indexed=day)
        del unindexed[:3]
        for pmid in range(len(papers) + 1, len(papers) + 6):
            title = chance.choice(["Green leaves", "Green and red leaves", "Roots"])
            papers[pmid] = f"{title} {chance.getrandbits(64):x}", []
            add(pmid, day)
            unindexed.append((pmid, day))
        if number:  # a paper that may have been sent is revised
            add(1, f"{START:%Y/%m/%d}", revised=day)
        if number % 7 == 6:
            since = ["--since", str(START)] if number == 6 else []
            assert fetch(since, chance.choice(["esearch", "efetch"])) == -9
            library.alerts.run()
            assert fetch(since, delay=chance.uniform(0.2, 1.5)) in (-9, 0)
            library.alerts.run()
            assert fetch(since) == 0
            library.alerts.run()
    assert first_days(ncbi) <= {"2021/03/12", "2021/03/19"}
    sent = Counter(
        (path.parent.name, int(line.split()[-1]))
        for path in Path("outbox").glob("*/*.ris")
        for line in path.read_text("utf-8").splitlines()
        if line.startswith("AN  - ")
    )
    assert sent == {(reader, pmid): 1 for pmid in papers for reader in readers_of(*papers[pmid])}
    assert len(sent) > 80


def test_a_profile_whose_terms_pubmed_drops_does_not_fetch_everything(ncbi, library, load):
    load(toml({"odd": "syntax = 'pubmed'\nquery = 'zzz'", "pubmed": PROFILES["pubmed"]}))
    day = turn_to(ncbi, START)
    ncbi.records.add(made_up(1, "One", ["Rats"], day), made_up(2, "Two", ["Tea"], day))
    fetched = library.fetch.updates(START)
    assert fetched.ids == ("1",)
    assert "nothing was fetched for profile odd/p: PubMed did not find zzz" in fetched.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("thesauri", "term"),
    [((MESH, "Gout\n  NT Tophi\n"), "Gout"), (("Gout\n  USE Sore toes\n",), "Sore toes")],
    ids=["namesake", "synonym"],
)
def test_a_term_is_asked_for_by_the_heading_that_pubmed_has(ncbi, library, load, thesauri, term):
    load(*thesauri, toml({"own": f'groups = [["{term}"]]'}))
    ncbi.records.add(made_up(1, "One", ["Gout"], turn_to(ncbi, START)))
    assert library.fetch.updates(START).ids == ("1",)
    assert len(library.alerts.run().notices) == 1


@pytest.mark.slow
def test_a_profile_on_cards_is_fetched_for(ncbi, library, load):
    cards = (
        f"06500{'SMITH':21} {'B-82':8} {term:23}{'':12}{value}\n"
        for term, value in [("GOUT", "9I"), ("RATS", "9R")]
    )
    load(MESH, "".join(cards))
    day = turn_to(ncbi, START)
    ncbi.records.add(made_up(1, "One", ["Gout"], day), made_up(2, "Two", ["Rats"], day))
    assert library.fetch.updates(START).ids == ("1",)
    assert len(library.alerts.run().notices) == 1
