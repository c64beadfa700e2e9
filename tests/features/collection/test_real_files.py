"""On vendors' exports and published thesauri, which are not in the repository."""

import csv
import gzip
from collections import Counter

import pytest

from helpers import SHARED, derived
from termrole.logic.syntax import Predicate
from termrole.reasoner.library_file import LibraryFile
from termrole_loader.formats import FORMATS, format_of
from termrole_loader.text.source import Source

DATA = SHARED / "data"
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not DATA.is_dir(), reason="the real data is not here"),
]


def test_every_export_has_its_count_and_first_title():
    with (DATA / "exports" / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
    assert len(rows) == 45
    for name, count, title, *_ in rows:
        source = Source(DATA / "exports" / name)
        records = list(FORMATS[format_of(source)].read(source))
        assert (len({record.key for record in records}), source.faults) == (int(count), []), name
        assert (
            next(row[2] for p, _, row in records[0].facts if p == "text" and str(row[1]) == "title")
            == title
        )


def test_stw_agrees_with_skosify_and_finds_econbizs_documents(library):
    import rdflib
    from skosify import infer

    library.load(
        DATA / "thesauri" / "stw-9.06.ttl.gz", DATA / "thesauri" / "econbiz-subjects-only.tsv.gz"
    )
    graph = rdflib.Graph().parse(
        data=gzip.decompress((DATA / "thesauri" / "stw-9.06.ttl.gz").read_bytes())
    )
    infer.skos_related(graph)
    infer.skos_hierarchical(graph, narrower=True)
    infer.skos_transitive(graph, narrower=False)
    with LibraryFile(library.path).reading() as reasoner:
        uri = {name: concept for concept, name in reasoner.knowledge.rows(Predicate("named", 2))}
        for ours, theirs in {
            "po": "broader",
            "gt": "narrower",
            "rt": "related",
            "posts_on": "broaderTransitive",
        }.items():
            expected = {(str(a), str(b)) for a, b in graph.subject_objects(rdflib.SKOS[theirs])}
            assert {
                (uri[a], uri[b]) for a, b in reasoner.knowledge.rows(Predicate(ours, 2))
            } == expected
    wanted = rdflib.URIRef("http://zbw.eu/stw/descriptor/10513-0")
    under = {f"<{uri}>" for uri in (wanted, *graph.subjects(rdflib.SKOS.broaderTransitive, wanted))}
    with gzip.open(DATA / "thesauri" / "econbiz-subjects-only.tsv.gz", "rt") as file:
        documents = {row[0] for row in csv.reader(file, delimiter="\t") if row[2] in under}
    assert set(library.search('about(D, "Economic development")')) >= documents
    assert library.status().documents == 4183


def test_derive_restores_nasas_nt_and_uf_rows(library, write):
    with gzip.open(DATA / "thesauri" / "nasa-2025.csv.gz", "rt") as file:
        lines = file.readlines()
    rows = [next(csv.reader(outer)) for outer in csv.reader(lines)]
    library.load(
        write(
            "nasa",
            "".join(
                line for line, row in zip(lines, rows, strict=True) if row[3] not in ("NT", "UF")
            ),
        )
    )
    expected = {
        (" ".join(r[1].split()), {"NT": "gt", "UF": "sf"}[r[3]], " ".join(r[5].split()))
        for r in rows
        if r[3] in ("NT", "UF")
    }
    assert Counter(relation for _, relation, _ in expected) == {"gt": 17_012, "sf": 4_503}
    assert {row for row in derived(library) if row[1] in ("gt", "sf")} == expected
