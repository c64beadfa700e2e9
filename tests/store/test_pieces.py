"""A large file is read in pieces, on several cores, and gives what it gives when read whole."""

import gzip
import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryFile

import pytest

from helpers import article, mesh, pubmed
from termrole import InputError
from termrole.store import file_reader
from termrole_loader.formats import FORMATS
from termrole_loader.text import pieces, source
from termrole_loader.text.source import Source

ARTICLES = [article(n, f"Made-up paper é {n}", [("", f"T{n % 7}", ["x"])]) for n in range(1, 41)]
MEDLINE = "".join(
    f"PMID- {n}\nTI  - Made-up paper {n}\nMH  - T{n}\nSO  - J\n\n" for n in range(1, 400)
)
FILES = {
    "pubmed-xml": pubmed(*ARTICLES, "<DeleteCitation><PMID>3</PMID></DeleteCitation>"),
    "medline": MEDLINE,
    "mesh-xml": mesh(*((f"D{n}", f"T{n}", [f"A{n:02}"], []) for n in range(60))),
}


@pytest.fixture(autouse=True)
def everything_is_large(monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 1000)
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 2500)
    monkeypatch.setattr(file_reader, "SMALL_FILE_BYTES", 0)
    monkeypatch.setattr(file_reader, "cores", lambda: 2)


@pytest.fixture
def stage():
    with TemporaryFile() as spool, file_reader.new_workers() as workers:
        yield lambda path, format: file_reader.stage(Source(path), format, spool, workers)


def facts(records, before=0):
    return [
        (r.key, r.version, r.line + before, [(p, n + before, row) for p, n, row in r.facts])
        for r in records
    ]


@pytest.mark.parametrize("format", FILES)
def test_pieces_give_the_same_facts_on_the_same_lines(write, format):
    path, kind = write("file", FILES[format].replace("\n", "\r\n")), FORMATS[format]
    cut = list(kind.pieces(Source(path)))
    assert len(cut) > 3
    found = [record for piece in cut for record in facts(kind.read(piece), piece.lines_before)]
    assert found == facts(kind.read(Source(path)))


def test_workers_stage_a_file_in_order(write, stage, monkeypatch):
    path = write("file.gz", gzip.compress(FILES["pubmed-xml"].encode()))
    monkeypatch.setattr(file_reader, "batched", None)  # so this process can read nothing itself
    write("random.py", "raise SystemExit")  # in the current folder, where no worker looks
    first, second = stage(path, "pubmed-xml"), stage(write("other", MEDLINE), "medline")
    assert second.batches("document", without=[0, 398]).read_all()["c0"].to_pylist() == [
        str(n) for n in range(2, 399)
    ]
    rows = first.batches("document").read_all()
    lines = FILES["pubmed-xml"].split("\n")
    assert rows["c0"].to_pylist() == [str(n) for n in range(1, 41)]
    assert rows["number"].to_pylist() == list(range(40))
    assert rows["line"].to_pylist() == [n for n, line in enumerate(lines, 1) if "<PMID V" in line]


@pytest.mark.parametrize(
    "text",
    [
        pubmed(*ARTICLES[:9], "<!--", *ARTICLES[9:30], "-->", *ARTICLES[30:]),
        pubmed(*ARTICLES).replace("?>", '?><!DOCTYPE PubmedArticleSet [<!ENTITY e "e">]>'),
        pubmed(*ARTICLES)[:-900],
        MEDLINE.removesuffix("SO  - J\n\n"),
        MEDLINE.replace("MH  - T300", "no tag"),
    ],
    ids=["a comment across a cut", "entities", "cut off", "no last line", "a warning"],
)
def test_anything_odd_has_the_file_read_whole(write, text):
    kind = FORMATS["medline" if text.startswith("PMID") else "pubmed-xml"]
    with pytest.raises(pieces.NotInPieces):
        [list(kind.read(piece)) for piece in kind.pieces(Source(write("file", text)))]


def test_a_fault_in_a_late_piece_is_told_with_its_line(library, write):
    text = MEDLINE.replace("PMID- 390", "PMID- many")
    with pytest.raises(InputError, match=f"file:{389 * 5 + 1}: a record needs a PMID"):
        library.load(write("file", text))
    assert not library.path.exists()


def test_a_worker_ends_with_its_input():
    worker = [sys.executable, "-m", "termrole.store.workers"]
    assert subprocess.run(worker, input=b"", timeout=60, check=False).returncode == 0


def test_without_workers_the_file_is_read_whole(write, stage, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    assert stage(write("file", MEDLINE), "medline").count == 399


def test_after_an_odd_file_workers_read_the_next(write, stage, monkeypatch):
    assert stage(write("odd", MEDLINE.replace("MH  - T100", "no tag")), "medline").count == 399
    monkeypatch.setattr(file_reader, "batched", None)
    assert stage(write("file", FILES["pubmed-xml"]), "pubmed-xml").count == 41


def test_a_load_may_have_more_files_than_a_process_may_open(library, write):
    paths = [write(f"{n}.nbib", f"PMID- {n}\nTI  - Paper {n}\nSO  - J\n") for n in range(1, 13)]
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(
        resource.RLIMIT_NOFILE, (len(list(Path("/dev/fd").iterdir())) + 11, limits[1])
    )
    try:
        library.load(*paths)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert len(library.search("document(D)")) == 12
