"""SKOS, BT/NT and MeSH's older files; checking, exporting and comparing thesauri."""

import random

import pytest

from helpers import derived, index_card, mesh, thesaurus_deck
from saved_files import SAVED, read
from termrole import InputError, Library
from termrole_loader.formats import FORMATS, format_of
from termrole_loader.text.source import Source

PREFIXES = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/t/> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> .
"""  # noqa: E501
SKOS = "http://www.w3.org/2004/02/skos/core#"
SAMPLES = {
    "turtle": PREFIXES
    + """:a a skos:Concept ; skos:prefLabel "Cafés"@en, "Kaffeehäuser"@de ; skos:broader :b .
:b xl:prefLabel [ xl:literalForm "Shops" ] ; skos:related :c .
:c skos:prefLabel "Trade" .
:d owl:deprecated true ; dct:isReplacedBy :a ; skos:prefLabel "Tearooms" .""",
    "n-triples": "".join(
        f"<http://example.org/t/{s}> <{SKOS}{p}> {o} .\n"
        for s, p, o in [
            ("a", "prefLabel", '"Cafés"'),
            ("a", "altLabel", '"Tearooms"'),
            ("b", "prefLabel", '"Shops"'),
            ("b", "narrower", "<http://example.org/t/a>"),
            ("c", "prefLabel", '"Trade"'),
            ("c", "related", "<http://example.org/t/b>"),
        ]
    ),
    "rdf/xml": f"""<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="{SKOS}">
<s:Concept rdf:about="urn:a"><s:prefLabel>Cafés</s:prefLabel><s:altLabel>Tearooms</s:altLabel>
<s:broader><s:Concept rdf:about="urn:b"><s:prefLabel>Shops</s:prefLabel><s:related rdf:resource="urn:c"/>
</s:Concept></s:broader></s:Concept>
<s:Concept rdf:about="urn:c"><s:prefLabel>Trade</s:prefLabel></s:Concept>
</rdf:RDF>""",  # noqa: E501
    "text": "Cafés\n  BT Shops\n  UF: Tearooms\nShops\n  RT Trade\nTearooms\n  USE Cafés\nTrade\n",
    "long table": "Term,Relation,Related Term\nShops,NT,Cafés\nTearooms,Use,Cafés\nTrade,RT,Shops\n",  # noqa: E501
    "wide table": "Term;BT;RT;UF\nCafés;Shops;;Tearooms\nShops;;Trade;\nTrade;;;\n",
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.sampled
def test_one_thesaurus_in_each_format(library, load, name):
    load(SAMPLES[name], "id,keywords\n1,tearooms\n")
    expected = {
        ("Cafés", "po", "Shops"),
        ("Shops", "gt", "Cafés"),
        ("Trade", "rt", "Shops"),
        ("Shops", "rt", "Trade"),
    }
    assert expected | {("Tearooms", "see", "Cafés")} <= derived(library)
    assert (library.status().terms, library.search('about(D, "shops")').ids) == (3, ("1",))


@pytest.mark.parametrize("name", SAMPLES)
def test_thesauri_as_people_save_them_and_garbled(name, write):
    clean = read(write("terms", SAMPLES[name]))
    for how, save in SAVED.items():
        assert read(write("terms", save(SAMPLES[name]))) == clean, how
    pick, data, refused = random.Random(name), SAMPLES[name].encode(), 0
    for _ in range(100):
        garbled = bytearray(data[: pick.randint(1, 2 * len(data))])
        garbled[pick.randrange(len(garbled))] = pick.choice(b'<>@"\n\t,;:.\\\xff')
        try:
            refused += bool(read(write("terms", bytes(garbled)))[2])
        except InputError:
            refused += 1
    assert refused


def test_rdf_entities_are_bounded(load):
    bomb = '<!ENTITY e0 "ha">' + "".join(
        f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12)
    )
    for entities in (bomb, '<!ENTITY e12 SYSTEM "absent.txt">'):
        body = SAMPLES["rdf/xml"].partition("\n")[2].replace("Trade", "&e12;")
        with pytest.raises(InputError, match="XML"):
            load(f"<!DOCTYPE rdf:RDF [{entities}]>\n{body}")


def test_documents_name_terms_by_uri_or_in_any_language(library, load):
    load(
        SAMPLES["turtle"],
        "id,keywords\n1,<http://example.org/t/d>\n2,Kaffeehäuser\n",
        "doc_id\tconcept_uri\n3\thttp://example.org/t/a\n3\thttp://example.org/t/c\n",
    )
    assert library.search('about(D, "http://example.org/t/b")').ids == ("1", "2", "3")
    assert library.search('about(D, "Trade")').ids == ("3",)


def test_two_thesauri_and_an_ambiguous_label(library, load):
    report = load(
        SAMPLES["turtle"],
        mesh(("D1", "Trade", ["A1.1"], []), ("D2", "Work", ["A1"], [])),
        "id,keywords\n1,Trade\n",
    )
    assert "could be any of several" in report.warnings[0]
    assert "Trade (MeSH) or Trade (t)" in library.search('about(D, "trade")').warnings[0]


def test_meshs_older_files(library, load):
    ascii_file = "*NEWRECORD\nMH = Eye\nENTRY = Eyes|T1\nMN = A01.111\nUI = D2\n\n*NEWRECORD\nNM = Eyewash\nHM = *Eye/drug effects\nUI = C1\n"  # noqa: E501
    load("Face;A01\n", ascii_file, "id,keywords\n1,Eyes\n2,Eyewash\n")
    assert library.search('about(D, "Face")').ids == ("1", "2")


@pytest.mark.parametrize(
    "content",
    [
        SAMPLES["turtle"],
        thesaurus_deck([("A", "po", "B"), ("B", "po", "C"), ("X", "see", "A"), ("A", "rt", "D")]),
    ],
)
def test_skos_export_loads_back(library, load, write, tmp_path, content):
    load(content)
    again = Library(tmp_path / "again")
    again.load(write("exported", library.derive_thesaurus("skos").text))
    assert derived(again) == derived(library)


def test_what_a_format_cannot_hold_is_reported(library, load):
    load(SAMPLES["turtle"], mesh(("D1", "Face", ["A1"], [])))
    assert "1 tree number" in library.derive_thesaurus("skos").warnings[0]
    assert "language" in " ".join(library.derive_thesaurus("deck").warnings)


def test_the_check_finds_each_fault_with_its_line_proof_and_fix(library, load, run):
    sound = [("A", "po", "B"), ("B", "po", "C")]
    load(thesaurus_deck(sound))
    assert (library.check_thesaurus().counts, run("thesaurus", "check").status) == ({}, 0)
    faults = [
        ("A", "po", "C"),
        ("A", "rt", "B"),
        ("C", "rt", "C"),
        ("A", "ghost", "E"),
        ("D", "po", "E"),
    ]
    faults += [
        ("P", "po", "Q"),
        ("Q", "po", "P"),
        ("X", "see", "Y"),
        ("Y", "see", "A"),
        ("V", "see", "W"),
        ("W", "see", "V"),
    ]
    skos = """:a skos:prefLabel "One"@en, "Uno"@en, "Eins"@de ; skos:topConceptOf :s ; skos:broader :b ; skos:altLabel "" .
        :b skos:prefLabel "Two"@en ; skos:altLabel "Eins"@de ; skos:related :gone, :d .
        :c a skos:Concept ; skos:broader :b . :d owl:deprecated true ; skos:prefLabel "Old" .
        :e skos:prefLabel "Two"@en, "Zwei"@de ; skos:broader :b ."""  # noqa: E501
    load(thesaurus_deck(sound + faults, ["Lone"]), PREFIXES + skos)
    found = library.check_thesaurus()
    assert {(flaw.kind, flaw.term) for flaw in found.flaws} >= {
        *(
            ("cycle", "P"),
            ("reflexive", "C"),
            ("see_loop", "V"),
            ("dangling", "Two (b)"),
            ("empty_label", "One"),
        ),
        *(
            ("missing_label", "http://example.org/t/c"),
            ("several_preferred", "One"),
            ("redundant", "A"),
        ),
        *(
            ("related_ancestor", "A"),
            ("one_way", "A"),
            ("see_chain", "X"),
            ("stale_ghost", "A"),
            ("orphan", "Lone"),
        ),
        *(("disconnected", "E"), ("duplicate_label", "Two (b)"), ("overlapping_label", "Two (b)")),
        *(
            ("missing_language", "Two (b)"),
            ("top_with_parent", "One"),
            ("deprecated_in_use", "Old"),
        ),
    }
    assert [flaw.kind for flaw in found.flaws if not (flaw.source and flaw.fix)] == []
    assert run("thesaurus", "check").status == 1


def test_diff_shows_what_replacing_would_do(library, load, write):
    profile = "[[profile]]\nrecipient = '{0}'\ngroups = [['{0}']]\n"
    load(
        "Eye;A01.111\nFace;A01\nHead;A02\nNose;A01.222\n",
        index_card("1", "Eye"),
        profile.format("Face") + profile.format("Head"),
    )
    new = write(
        "new",
        mesh(
            ("D1", "Face", ["A01"], []),
            ("D2", "Head", ["A02"], []),
            ("D3", "Eye", ["A02.111"], []),
            ("D4", "Ear", [], []),
        ),
    )
    before = library.path.read_bytes()
    found = library.diff_thesaurus(new)
    assert library.path.read_bytes() == before
    assert (found.terms_added, found.terms_removed) == (("Ear",), ("Nose",))
    assert (found.relations_added, len(found.relations_removed)) == ((("Eye", "po", "Head"),), 2)
    assert [tuple(vars(change).values()) for change in found.profiles] == [
        ("Face/Face", (), ("1",)),
        ("Head/Head", ("1",), ()),
    ]
    assert "--replace" in library.load(new).warnings[0]
    library.undo()
    library.load(new, replace=True)
    assert (library.alerts.search("Face").ids, library.alerts.search("Head").ids) == ((), ("1",))


def test_continuation_lines_and_other_tags(write):
    text = """Dogs
  SN Domestic dogs only.
     Use Wolves for wild ones.
  BTG Mammals
  TT Animals
  DEF A canine
  XY Unknown
     and more
  NT Testing
     Use cases
     SA node
 USE FOR Hounds
  RT Cats
SA node
  TT SA node
"""
    source = Source(write("t", text))
    facts = [fact for record in FORMATS[format_of(source)].read(source) for fact in record.facts]
    assert {f"{row[1]} {row[2]}" for name, _, row in facts if name == "stated"} == {
        *("po t:mammals", "ghost t:animals", "sf t:hounds", "rt t:cats"),
        *("gt t:testing", "gt t:use cases", "gt t:sa node"),
    }
    notes = [row[3] for name, _, row in facts if name == "annotation"]
    assert notes == ["Domestic dogs only. Use Wolves for wild ones.", "A canine"]
    assert [(warning.line, "XY" in warning.message) for warning in source.warnings] == [(7, True)]


def test_replacing_spares_other_thesauri_and_says_what_it_drops(library, write):
    first = write("th1.txt", "Dogs\n  BT Animals\n")
    old = write("th2-2023.txt", "Steel\n  BT Alloys\nTin\n")
    library.load(first, old)
    report = library.load(write("th2-2024.txt", "Steel\n  BT Metals\n"), replace=True)
    assert '"th2" from th2-2023.txt: dropped 2 records, 1 of them not in' in report.warnings[0]
    assert {row[2] for row in derived(library) if row[1] == "po"} == {"Animals", "Metals"}
    assert not library.load(old).files[0].unchanged


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("Title,Author,Year,Subject,Related\nFoo,Smith,2020,Seals,Bar\n", "csv"),
        ("id,subject,notes\n1,Seals,Bar\n", "csv"),
        ('title,abstract\nFoo,"We test\nprefix trees"\n', "csv"),
        ("Prefix codes\n  BT Codes\n", "thesaurus-text"),
        (f"# Made up\nPREFIX s: <{SKOS}>\n<urn:a> a s:Concept .", "skos"),
    ],
)
def test_formats_that_look_alike(write, content, name):
    assert format_of(Source(write("file", content))) == name


def test_a_table_loads_or_names_every_column(library, load):
    report = load(
        "Term,BT,BT,Use For,Related Terms,Definition,Colour\nDogs,Animals,Pets,Hounds,Cats,a; b,c\n"
    )
    assert {row[1:] for row in derived(library) if row[0] == "Dogs"} == {
        *(("po", "Animals"), ("po", "Pets"), ("sf", "Hounds"), ("rt", "Cats"))
    }
    assert report.warnings[0].endswith(":1: columns not loaded: colour")
    assert '"a; b"' in library.derive_thesaurus("skos").text


def test_skos_keeps_schemes_collections_datatypes_and_old_labels(library, load):
    from rdflib import Graph
    from rdflib.compare import isomorphic

    turtle = f"""{PREFIXES}:d a skos:Concept ; skos:prefLabel "Dogs" ; skos:notation "1"^^:n .
:o a skos:Concept ; skos:prefLabel "Curs" ; skos:altLabel "Mutts" ; dct:isReplacedBy :d .
:pets a skos:OrderedCollection ; skos:prefLabel "Pets"@en ; skos:memberList (:d :o) .
:s a skos:ConceptScheme ; dct:title "Zoo" ; dct:creator [ dct:title "A keeper" ] ."""
    load(turtle, "id,keywords\n1,Mutts\n")
    assert (library.search('about(D, "Dogs")').ids, library.status().terms) == (("1",), 1)
    exported = library.derive_thesaurus("skos").text
    assert isomorphic(Graph().parse(data=exported), Graph().parse(data=turtle))
