"""On NLM's own files, which are not in the repository. Skipped where they are absent."""

import csv
import hashlib
import subprocess
import sys

import pytest

from helpers import SHARED
from termrole import Library

DATA = SHARED / "data"
FILES = ["mesh/desc2024.xml.gz", "mesh/qual2014.xml.gz", "pubmed/pubmed20n0014.xml.gz"]
MEASURED_LOAD = """
import resource, sys, termrole
termrole.Library(sys.argv[1]).load(*sys.argv[2:])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the real data is not here")


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    path = tmp_path_factory.mktemp("real") / "real.termrole"
    command = [sys.executable, "-c", MEASURED_LOAD, path, *(DATA / name for name in FILES)]
    assert int(subprocess.check_output(command)) < 2_000_000  # kilobytes
    return Library(path)


def test_counts(real):
    status = real.status()
    assert (status.documents, status.terms, status.invalid_terms) == (30_000, 30_764, ())
    assert len(real.search('about(D, "Face")')) == 235


def test_known_answers_and_their_proofs(real):
    cases = [row for row in table(SHARED / "cases" / "pubmed-counts.tsv") if row[0] == "logic"]
    assert len(cases) == 6
    for _, question, count, digest in cases:
        ids = sorted(real.search(question))
        assert len(ids) == int(count)
        assert hashlib.sha256("\n".join(ids).encode()).hexdigest()[:12] == digest
        for document in (ids[0], ids[-1], "399296"):
            assert real.why(document, question).matched == (document in ids)


def test_pubmed_exports(tmp_path):
    rows = table(DATA / "exports" / "expected.tsv")
    for name, count, title, *_ in (r for r in rows if r[0].startswith(("medline/", "pubmed_xml/"))):
        library = Library(tmp_path / name.replace("/", "-"))
        library.load(DATA / "exports" / name)
        documents = library.documents(library.search("document(D)"))
        assert len(documents) == int(count)
        assert title in [document.title for document in documents]
