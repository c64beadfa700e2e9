"""Concepts, notes and languages: printing, exporting, proving and looking up. All are made up."""

import gzip
import json

import pytest
from pyoxigraph import BlankNode, CanonicalizationAlgorithm, Dataset, RdfFormat, parse

from helpers import SHARED, mesh, sentences
from termrole import InputError, Library
from termrole.web.app import create_app
from termrole.web.context import Settings
from termrole_loader.text.source import Source
from termrole_loader.thesauri import skos

SKOS = "http://www.w3.org/2004/02/skos/core#"
BOATS = f"""@prefix skos: <{SKOS}> . @prefix : <http://example.org/boats/> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:craft a skos:Concept ; skos:prefLabel "V.1  Boats"@en, "V.1  Boote"@de ; rdfs:label "Boats"@en ;
    skos:notation "V.1"^^:code ; skos:narrowerTransitive :yawl .
:boat a skos:Concept ; skos:prefLabel "Boats"@en, "Boote"@de ; skos:broader :craft ;
    skos:altLabel "Small vessels"@en, "Kähne"@de ; skos:hiddenLabel "Baots"@en ;
    skos:definition "Craft that a ship can carry."@en, "Kleine Fahrzeuge."@de ;
    skos:scopeNote "Ohne Flöße."@de ; skos:exactMatch <tag:example.org,2020:boat> ;
    skos:editorialNote [ dct:title "Source" ; rdfs:comment "A harbour master" ] .
:yawl a skos:Concept ; xl:prefLabel :yawl-en ; skos:broader :boat ; skos:related :oar, <x:gone> .
[] dct:title "A note that nothing leads to" .
:yawl-en xl:literalForm "Yawls"@en ; dct:created "2020" .
:oar a skos:Concept ; skos:prefLabel "Oars"@en, "Sweeps"@en-gb, "Riemen"@de ; :label "a\\u0085b" .
:punt a skos:Concept ; skos:prefLabel "Flat Punts"@en ; dct:isReplacedBy :wherry .
:wherry a skos:Concept ; skos:prefLabel "Wherries"@en ; dct:isReplacedBy :boat .
:coracle a skos:Concept ; skos:prefLabel "Coracles"@en ; owl:deprecated "1" ; skos:broader :boat .
:ketch a skos:Concept ; rdfs:label "Ketches"@en ; owl:deprecated true ;
    skos:changeNote [ dct:title "Use instead" ; rdfs:comment "http://example.org/boats/yawl" ] .
"""
BODY = mesh(
    ("D1", "Face", ["A1"], []),
    ("D2", "Eye", ["A1.1", "A2.1"], []),
    ("D3", "Senses", ["A2"], []),
    ("D4", "Retina", ["A2.1.1"], []),
    ("D5", "Adrenergic Antagonists", [], ["Blockers, beta-Adrenergic"]),
    ("D6", "Delta Lockers", [], []),
).replace("<Concept>", '<Concept PreferredConceptYN="Y"><ScopeNote>Made up.</ScopeNote>', 1)


def loaded(folder, **files):
    for name, content in files.items():
        (folder / name).write_text(content, encoding="utf-8")
    (library := Library(folder / "library.termrole")).load(*(folder / name for name in files))
    return library


@pytest.fixture(scope="module")
def boats(tmp_path_factory):
    papers = "id,keywords\n1,Yawls\n2,Coracles\n3,Flat Punts\n"
    with loaded(tmp_path_factory.mktemp("boats"), boats=BOATS, body=BODY, papers=papers) as library:
        yield library


def lost(source, exported):
    """The statements that are not written again. Those with blank nodes are matched as a graph."""
    parts = []
    for quads in (list(source), list(parse(exported, RdfFormat.TURTLE))):
        blank = Dataset(q for q in quads if BlankNode in (type(q.subject), type(q.object)))
        plain = {quad for quad in quads if quad not in blank}
        blank.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
        parts.append(plain | set(blank))
    assert parts[0]
    return parts[0] - parts[1]


def test_an_export_loses_no_statement(boats, run):
    exported = run("-L", boats.path, "thesaurus", "export").out
    assert lost(parse(BOATS, RdfFormat.TURTLE), exported) == set()


@pytest.mark.slow
@pytest.mark.skipif(not SHARED.exists(), reason="needs the real thesauri")
@pytest.mark.parametrize(("name", "syntax"), [("stw-9.06.ttl", "TURTLE"), ("UAT.rdf", "RDF_XML")])
def test_a_real_thesaurus_loses_no_statement(library, run, name, syntax):
    library.load(path := SHARED / "data" / "thesauri" / f"{name}.gz")
    source = parse(gzip.decompress(path.read_bytes()), getattr(RdfFormat, syntax))
    assert lost(source, run("-L", library.path, "thesaurus", "export").out) == set()


def test_an_iso_entry_has_notes_mappings_and_languages(boats):
    assert boats.print_thesaurus("small vessels", style="iso").text.splitlines() == [
        "Boats",
        "  ID http://example.org/boats/boat",
        "  de: Boote",
        "  DEF Kleine Fahrzeuge. @de",
        "  DEF Craft that a ship can carry.",
        "  SN Ohne Flöße. @de",
        "  EN Source: A harbour master",
        "  =EQ tag:example.org,2020:boat",
        "  UF Flat Punts (retired)",
        "  UF Kähne @de",
        "  UF Small vessels",
        "  UF Wherries (retired)",
        "  BT V.1 Boats",
        "  NT Coracles (retired)",
        "  NT Yawls",
    ]


def test_a_language_chooses_labels_and_says_what_it_lacks(boats):
    printout = boats.print_thesaurus(style="iso", language="DE")
    entries = {entry.partition("\n")[0]: entry for entry in printout.text.split("\n\n")}
    assert entries["Kähne"] == "Kähne\n  USE Boote"
    assert "DEF Kleine Fahrzeuge.\n  SN Ohne" in entries["Boote"]
    assert "BT V.1 Boote\n" in entries["Boote"]
    assert "Small vessels" not in printout.text
    assert "CC A1\n  SN Made up." in entries["Face"]
    assert printout.warnings[0].startswith("11 terms shown by name")  # 6 of MeSH's, and 5 boats
    assert boats.print_thesaurus("yawls", language="en-GB").text.endswith("BOATS\n   RT SWEEPS\n")
    with pytest.raises(InputError, match="the languages are de, en, en-gb"):
        boats.print_thesaurus(language="fr")


def test_goodrichs_listing_marks_the_retired_and_refers_from_no_descriptor(boats):
    listing = boats.print_thesaurus().text
    assert "\nCORACLES (RETIRED)\n\n   PO BOATS\n" in listing
    assert "   GT CORACLES (RETIRED)\n" in listing
    assert "   DEF Craft that a ship can carry.\n" in listing
    assert "SEE" not in listing.partition("\nBOATS\n\n")[2].partition("\n\n")[0]
    deck = boats.derive_thesaurus("deck")
    assert not [card for card in deck.text.splitlines() if card[8] == "2" and card[24:] == "Boats"]
    assert "left out each synonym that is spelt like a preferred term: 1 in all" in deck.warnings


def test_the_hierarchy_counts_and_follows_tree_numbers(boats):
    assert boats.print_thesaurus("V.1 Boats", "Face", "Senses", style="tree").text.splitlines() == [
        "Face  [1 narrower]",
        ". Eye  [1 narrower]",
        "Senses  [2 narrower]",
        ". Eye  [1 narrower]",
        ". . Retina",
        "V.1 Boats  [3 narrower, 3 documents]",
        ". Boats  [2 narrower, 3 documents]",
        ". . Coracles (retired)  [1 document]",
        ". . Yawls  [1 document]",
    ]


@pytest.mark.slow
def test_the_hierarchy_ends_in_a_circle(library, load):
    load("A\n  BT B\nB\n  BT A\nC\n")
    assert library.print_thesaurus(style="tree").text.splitlines() == [
        "C",
        "A  [1 narrower]",
        ". B  [1 narrower]",
        ". . A  [1 narrower, listed above]",
    ]


def test_a_search_says_that_a_term_is_retired(boats):
    labels = ("coracles", "flat-punts", "http://example.org/boats/ketch", "Yawls")
    hits = boats.search("".join(f'hit(D) :- about(D, "{label}").\n' for label in labels))
    assert [warning.split(": ", 1)[1].split(";")[0] for warning in hits.warnings] == [
        '"Coracles" is retired, with no successor',
        '"Flat Punts" is retired, in favour of "Boats"',
        '"Ketches" is retired, in favour of "Yawls"',
    ]


@pytest.mark.slow
def test_proofs_and_reports_mark_a_retired_term(boats):
    def report(kind, layout):
        pieces = []
        warnings = boats.report(kind, pieces.append, format=layout)
        return "".join(pieces), warnings

    for question, syntax in (
        ('about(D, "Boats")', "logic"),
        ("exp Boats/", "ovid"),
        ("Boats/", "ovid"),
    ):
        assert "Coracles (retired)" in str(boats.why("2", question, syntax=syntax))
    assert "Coracles (retired)" in report("dictionary", "text")[0]
    table, warnings = report("dictionary", "csv")
    assert "(retired)" not in table
    assert warnings == ["this has 1 retired term: Coracles"]
    assert boats.derive_thesaurus("tsv").warnings == (
        "this has 3 retired terms: Coracles; Flat Punts; Wherries",
    )


@pytest.mark.slow
def test_why_and_check_speak_in_a_language(boats):
    proof = boats.why_thesaurus("Yawls", "BT", "V.1 Boote", language="de")
    assert "Yawls posts on V.1 Boote, by way of Boote" in str(proof)
    assert proof.warnings == ()
    assert str(boats.why_thesaurus("Boats", "USE", "V.1 Boats", language="de")).startswith(
        "Boats has USE V.1 Boote"
    )
    flaws = boats.check_thesaurus(language="de").flaws
    assert any(flaw.proof.sentence.startswith("Riemen ") for flaw in flaws)


@pytest.mark.slow
def test_the_report_of_invalid_terms_suggests_as_a_search_does(tmp_path):
    pieces = []
    with loaded(tmp_path, body=BODY, papers="id,keywords\n1,beta blockers\n") as library:
        library.report("invalid-terms", pieces.append)
    assert "beta blockers (nearest: Adrenergic Antagonists" in "".join(pieces)


def test_look_up_goes_by_rare_words_in_any_order(boats):
    (warning,) = boats.search('about(D, "beta blockers")').warnings
    assert 'nearest: "Adrenergic Antagonists" (from "Blockers, beta-Adrenergic")' in warning
    with pytest.raises(InputError, match=r'nearest: "Coracles" \(retired\)'):
        boats.print_thesaurus("corracle")


@pytest.mark.parametrize(
    ("question", "holds", "sentence"),
    [
        (("yawls", "bt", "V.1 Boote"), True, "Yawls posts on V.1 Boats, by way of Boats"),
        (
            ("Retina", "BT", "Face"),
            False,
            "Eye is under Face only at a tree number where Retina is not under Eye",
        ),
        pytest.param(
            ("Oars", "RT", "Yawls"),
            True,
            "Oars is related to Yawls, because Yawls is related to it",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            ("Boats", "UF", "Flat Punts"),
            True,
            "Wherries (retired) is a synonym of Boats",
            marks=pytest.mark.slow,
        ),
        pytest.param(
            ("Boats", "BT", "Yawls"), False, "Boats has NT Yawls instead", marks=pytest.mark.slow
        ),
        pytest.param(
            ("Boats", "NT", "Oars"), False, "Oars has no broader term", marks=pytest.mark.slow
        ),
        pytest.param(
            ("Oars", "USE", "Boats"),
            False,
            "Oars is no synonym of anything",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_why_proves_a_relation_or_says_why_not(boats, question, holds, sentence):
    explanation = boats.why_thesaurus(*question)
    assert explanation.matched == holds
    assert sentence in sentences(explanation)


@pytest.mark.slow
def test_why_as_a_command(boats, run):
    found = run("-L", boats.path, "thesaurus", "why", "Eye", "PO", "Face", "--format", "json")
    assert json.loads(found.out)["matched"]
    refused = run("-L", boats.path, "thesaurus", "why", "Eye", "under", "Face")
    assert (refused.status, "BT, NT, RT" in refused.err) == (2, True)


@pytest.mark.slow
def test_the_workbench_shows_notes_marks_and_near_terms(boats):
    client = create_app(Settings(boats, form_key="key")).test_client()
    page = client.get("/thesaurus?term=wherries").text
    assert "Craft that a ship can carry." in page
    assert "Coracles</a> <small>(retired)" in page
    assert "Wherries&#34; is retired" in page
    for address in ('/search?q=about(D, "Boats")', "/why?paper=2"):
        assert "Coracles</a> <small>(retired)" in client.get(address).text
    assert client.get("/complete?start=cora").json == ["Coracles"]
    marked = client.get("/complete?start=cora&marked=1").json
    assert marked == [{"term": "Coracles", "retired": True}]
    assert "from Blockers, beta-Adrenergic" in client.get("/thesaurus?term=beta+blockers").text


def test_what_rdf_1_2_adds_is_not_dropped_in_silence(write):
    source = Source(write("new", BOATS + ':boat :cites <<( :a :b :c )>> ; :motto "x"@ar--rtl .'))
    facts = [row for record in skos.read(source) for _, _, row in record.facts]
    assert not [row for row in facts if "cites" in str(row) or "motto" in str(row)]
    assert ["quoted triple" in warning.message for warning in source.warnings] == [True]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "warning"),
    [
        ("skos:exactMatch <x:oar>", "describes 1 term again, so what was said before is lost"),
        ("skos:inScheme :french", "1 term in two SKOS thesauri under one URI"),
    ],
)
def test_a_concept_that_two_files_describe_is_warned_of(library, write, more, warning):
    second = BOATS.splitlines()[0] + f'\n:oar skos:prefLabel "Rames"@fr ; {more} .'
    report = library.load(write("first", BOATS), write("second", second))
    assert any(warning in each for each in report.warnings)
