import resource
import signal
import subprocess
import sys

import duckdb
import pyarrow as pa
import pytest

from helpers import article, index_card, pubmed, sentences, thesaurus_deck
from termrole import InputError, Library
from termrole.store import database
from termrole.store.catalog import Catalog
from termrole.store.stage import as_stream

OLD = thesaurus_deck([("Gaskets", "po", "Seals")]), "id,title,keywords\n1,Old,Gaskets\n"
KILLED_LOAD = """
import os, signal, sys
from termrole import Library
from termrole.store import bitmap_updates, catalog

name, left = sys.argv[1], int(sys.argv[2])
owner = catalog.Catalog if name == "note" else bitmap_updates
step = getattr(owner, name)

def step_then_die(*arguments):
    global left
    step(*arguments)
    if not (left := left - 1):
        os.kill(os.getpid(), signal.SIGKILL)

setattr(owner, name, step_then_die)
Library().load("new.xml")
"""


def state(library):
    found = map(library.search, ('about(D, "Seals")', 'word(D, title, _, "old")'))
    return library.status(), *found, library.documents(["1", "2"])


@pytest.mark.parametrize("step", ["note 1", "note 6", "note 11", "write_places 1", "_build 1"])
@pytest.mark.slow
def test_a_killed_load_leaves_the_old_library_whole(library, load, write, step):
    load(*OLD)
    before = state(library)
    new = write("new.xml", pubmed(*(article(n, "New", [("", "Seals", [])]) for n in range(1, 50))))
    done = subprocess.run([sys.executable, "-c", KILLED_LOAD, *step.split()], check=False)
    assert done.returncode == -signal.SIGKILL
    assert state(library) == before
    library.load(new)
    assert len(library.search('about(D, "Seals")')) == 49
    assert len(library.search('word(D, title, _, "new")')) == 49


@pytest.mark.parametrize("room", [2_000, 400_000])
@pytest.mark.sampled
def test_a_full_disk_leaves_the_old_library_whole(library, load, write, room):
    load(*OLD)
    before = state(library)
    write("new.csv", "id,title\n" + "".join(f"{n},a b c d e f g h\n" for n in range(3000)))
    done = subprocess.run(
        [sys.executable, "-m", "termrole", "load", "new.csv"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
    assert state(library) == before


def test_loading_twice_changes_nothing(library, load):
    load(*OLD)
    before = state(library)
    assert all(file.unchanged for file in load(*OLD).files)
    assert state(library) == before


def test_an_edit_can_be_undone_by_loading_the_old_contents(library, write):
    for title in ("First", "Second", "First"):
        library.load(write("papers.csv", f"id,title\n1,{title}\n"))
        assert library.documents(["1"])[0].title == title


def test_one_bad_file_stops_them_all(library, load):
    load(*OLD)
    before = state(library)
    with pytest.raises(InputError):
        load(index_card("2", "Seals"), "id,year\n3,soon\n")
    assert state(library) == before


def test_a_reader_waits_for_the_lock_and_says_so(library, load):
    load(*OLD)
    with duckdb.connect(library.path):
        command = [sys.executable, "-m", "termrole", "search", "document(D)", "--format", "ids"]
        reader = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        assert reader.stderr.readline().startswith("waiting for")
    assert reader.communicate()[0] == "1\n"


def test_other_files_are_not_taken_for_a_library(write, tmp_path):
    papers = write("papers.csv", OLD[1])
    duckdb.connect(tmp_path / "other.duckdb").close()
    for path in (papers, tmp_path / "other.duckdb", tmp_path):
        with pytest.raises(InputError, match="not a termrole library"):
            Library(path).load(papers)
    assert papers.read_text() == OLD[1]
    with pytest.raises(InputError, match="there is no library"):
        Library("absent").status()


def test_a_newer_format_is_refused(library, load):
    load(*OLD)
    with duckdb.connect(library.path) as connection:
        connection.execute("UPDATE termrole SET format = 99")
    with pytest.raises(InputError, match="newer termrole"):
        library.status()


def test_rule_files_are_kept_replaced_and_removed(library, load, write):
    load(*OLD)
    rules = write("mine.lp", '%! {D} is mine.\nmine(D) :- about(D, "SEALS").')
    library.load(rules, write("more.lp", "ours(D) :- mine(D)."))
    rules.unlink()
    assert sentences(library.why("1", "ours(D)"))[1:3] == ['ours("1")', "1 is mine"]
    report = library.load(write("mine.lp", 'mine(D) :- about(D, "Seels").'))
    assert 'mine.lp:1:21: unknown term "Seels"' in report.warnings[0]
    assert library.search("ours(D)").ids == ()
    assert library.search("document(D)", strict=True).warnings == ()
    with pytest.raises(InputError, match=r"more\.lp:1:12: unknown predicate mine/1"):
        library.remove_rules("mine.lp")
    library.remove_rules("more.lp")
    assert library.status().rule_files == ("mine.lp",)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("p(X) :- not document(X).", "bad.lp:1:3: the variable X is unsafe"),
        ("#script (python)\n#end.", "bad.lp:1:1: #script is refused"),
        ("hit(D) :- document(D).", "belongs in a question"),
        ("{p(D)} :- document(D).", "not in a library's rules"),
    ],
)
def test_bad_rule_files_are_refused(library, write, rules, message):
    with pytest.raises(InputError, match=message):
        library.load(write("bad.lp", rules))
    assert not library.path.exists()


def test_a_load_does_not_hold_what_it_has_stored(library):
    """Each segment's index would otherwise stay in memory until the end."""
    with database.writing(library.path) as connection:
        catalog, before = Catalog(connection), pa.total_allocated_bytes()
        numbers = as_stream(pa.table({"n": range(500_000)}))
        catalog.run_over(numbers, "CREATE TABLE numbers AS FROM staged")
        del numbers
        assert catalog.value("SELECT count(DISTINCT n) FROM numbers") == 500_000
        assert pa.total_allocated_bytes() - before < 1_000_000
