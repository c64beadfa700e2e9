"""PubMed and Ovid strategies on NLM's own files. Skipped where they are absent."""

import hashlib

import pytest

from helpers import SHARED
from test_real_data import DATA, FILES, real, table  # noqa: F401

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the real data is not here")


def test_known_answers(real):  # noqa: F811
    rows = table(SHARED / "cases" / "pubmed-counts.tsv")
    expected = {(s, query): (int(n), digest) for s, query, n, digest in rows if s != "logic"}
    assert len(expected) == 10
    found = {}
    for syntax, query in expected:
        ids = sorted(real.search(query, syntax=syntax))
        found[syntax, query] = len(ids), hashlib.sha256("\n".join(ids).encode()).hexdigest()[:12]
    assert found == expected


@pytest.mark.parametrize(("name", "count"), [("spinal-qol", 211), ("vertebroplasty", 80)])
def test_a_query_finds_all_that_pubmed_returned(library, name, count):
    folder = DATA / "pubmed" / "answers" / name
    library.load(DATA / FILES[0], folder / "records.xml.gz")
    assert library.status().documents == count
    assert len(library.search(folder / "query.txt", syntax="pubmed")) == count
