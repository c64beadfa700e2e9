"""What `thesaurus diff` says of concepts, and the profiles that it rewrites. All are made up."""

import pytest

from helpers import index_card, thesaurus_card
from profile_decks import sidar_keywords, sidar_profile

PREFIXES = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/t/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:gear skos:prefLabel "Gear"@en ; rdfs:label "Punts"@en ; skos:editorialNote [ rdfs:comment "Stays" ] .
"""  # noqa: E501
OLD = """:boat skos:prefLabel "Boats"@en, "Boote"@de ; skos:related :gear .
:yawl skos:prefLabel "Yawls"@en ; skos:broader :boat ; skos:definition "Two masts"@en ; skos:altLabel "Ketches"@en .
:oar skos:prefLabel "Oars"@en ; skos:broader :boat ; skos:altLabel "Ruder"@de .
:punt skos:prefLabel "Punts"@en . :raft skos:prefLabel "Rafts"@en . :ark skos:prefLabel "Arks"@en .
:rope skos:prefLabel "Ropes"@en . :net skos:prefLabel "Nets"@en ."""  # noqa: E501
NEW = """:boat skos:prefLabel "Water craft"@en, "Boote"@de ; skos:related :gear .
:yawl skos:prefLabel "Yawls"@en ; skos:broader :boat ; skos:definition "A small mizzen"@en .
:ketch skos:prefLabel "Ketches"@en ; skos:broader :boat .
:oar skos:prefLabel "Oars"@en ; skos:broader :gear ; skos:altLabel "Riemen"@de ; skos:related :yawl .
:punt skos:prefLabel "Punts"@en ; dct:isReplacedBy :boat . :raft skos:prefLabel "Rafts"@en ; owl:deprecated true .
:rope skos:prefLabel "Ropes"@en ; dct:isReplacedBy :sheet, :warp . :net2 skos:prefLabel "Nets"@en .
:sheet skos:prefLabel "Sheets"@en . :warp skos:prefLabel "Warps"@en ."""  # noqa: E501
PAPERS = "id,keywords\n1,http://example.org/t/yawl\n2,Ropes\n3,http://example.org/t/oar\n"


def profile(name, body):
    return f"[[profile]]\nrecipient = '{name}'\n{body}\n"


@pytest.mark.slow
def test_changes_are_told_by_concept_and_profiles_are_rewritten(library, load, write):
    load(
        PREFIXES + OLD,
        PAPERS,
        profile("groups", "groups = [['boats', 'Ropes']]\nveto = ['Punts']")
        + profile("logic", """query = 'about(D, "Boats"), not word(D, title, _, "Boats")'""")
        + profile("negated", """query = 'about(D, "Gear"), not about(D, "Ropes")'""")
        + profile("ovid", "syntax = 'ovid'\nquery = 'Ropes/ not boats.ti.'")
        + profile("untouched", "groups = [['Yawls']]"),
    )
    found = library.diff_thesaurus(write("new", PREFIXES + NEW))
    assert [tuple(vars(change).values()) for change in found.changes] == [
        ("renamed", "Boats", "", (), ("Water craft",)),
        ("moved", "Oars", "BT", ("Water craft",), ("Gear",)),
        ("merged", "Punts", "", (), ("Water craft",)),
        ("split", "Ropes", "", (), ("Sheets", "Warps")),
        ("split", "Yawls", "", (), ("Ketches", "Yawls")),
        *(("retired", term, "", (), ()) for term in ("Punts", "Rafts", "Ropes")),
        ("recoded", "Nets", "", (), ()),
        ("added", "Ketches", "BT", (), ("Water craft",)),
        *(("added", term, "BT", (), ()) for term in ("Sheets", "Warps")),
        ("removed", "Arks", "", (), ()),
        ("relabelled", "Oars", "altLabel@de", ("Ruder",), ("Riemen",)),
        ("relabelled", "Yawls", "altLabel@en", ("Ketches",), ()),
        ("annotated", "Yawls", "definition@en", ("Two masts",), ("A small mizzen",)),
        ("related", "Oars", "RT", (), ("Yawls",)),
    ]
    assert found.terms_added == ("Ketches", "Sheets", "Warps")
    assert found.terms_removed == ("Arks", "Punts", "Rafts", "Ropes")
    assert not [row for row in found.relations_added if row[0] in ("Gear", "Boote")]
    offers = {offer.profile.partition("/")[0]: offer for offer in found.rewrites}
    assert offers.keys() == {"groups", "logic", "ovid"}
    assert '["Sheets", "Warps", "Water craft"]' in offers["groups"].text
    assert 'veto = ["Gear", "Water craft"]' in offers["groups"].text
    assert 'about(D, "Water craft"), not word(D, title, _, "Boats")' in offers["logic"].text
    assert "(Sheets/ or Warps/) not boats.ti." in offers["ovid"].text
    assert [offers[name].lost for name in sorted(offers)] == [("1", "3"), ("3",), ()]
    assert any("negated/negated must be rewritten by hand" in each for each in found.warnings)
    assert not any("dropped" in each for each in found.warnings)
    replaced = library.load(write("new", PREFIXES + NEW), replace=True)
    assert "2 of them not in this file" in replaced.warnings[0]  # no blank node


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("ID,Term,BT\n1,Boats,\n2,Yawls,Boats\n", "ID,Term,BT\n1,Craft,\n2,Yawls,Craft\n"),
        ("Boats\nYawls\n  BT Boats\n", "Boats\n  USE Craft\nCraft\nYawls\n  BT Craft\n"),
    ],
)
def test_a_renaming_by_code_or_by_synonym_is_one_change(library, load, write, old, new):
    load(old)
    found = library.diff_thesaurus(write("another", new))
    assert [str(c) for c in found.changes if c.kind != "relabelled"] == ["Boats -> Craft"]
    assert found.terms_added == found.terms_removed == ()
    assert found.relations_added == found.relations_removed == ()


@pytest.mark.slow
def test_profiles_on_cards_are_rewritten_as_cards(library, load, write):
    aid = f"21  12345011  {'A Reader':<26}  A1      1\n22  12345011  1  0000100     1 Punts\n"
    cards = thesaurus_card(100, 1, 100, "Punts") + thesaurus_card(200, 1, 200, "Boats")
    load(cards, index_card("1", "Punts"), aid, f"{'09900Lab':<36}{'Punts':<35}9I\n")
    found = library.diff_thesaurus(write("new", cards + thesaurus_card(100, 6, 200, "Boats")))
    assert [(offer.replaced, offer.lost) for offer in found.rewrites] == [
        ({"Punts": ("Boats",)}, ())
    ] * 2
    assert "1  0000200     1 Boats" in found.rewrites[1].text


@pytest.mark.slow
def test_a_tables_codes_outlast_its_labels(library, load, write):
    header = "Key UID,Key Descriptor,Relationship Type,Related UID,Related Descriptor\n"
    report = library.load(write("t.csv", f"{header}1.0,Craft,NT,2,Yawls\n2,Yawls,BT,1,Boats\n"))
    assert report.warnings[0].endswith('"Boats" is read as "Craft", whose code 1 it has')
    assert library.print_thesaurus("1", style="iso").text == "Craft\n  ID 1\n  NT Yawls\n"
    assert "<http://termrole.invalid/thesaurus/t%3A1>" in library.derive_thesaurus("skos").text
    numbered = load("ID,Term,BT\n1,Oars,Gear\n2,Oars,Wood\n")
    assert numbered.warnings[0].endswith("columns not loaded: id")


@pytest.mark.slow
def test_strategies_codes_and_uris_are_rewritten_or_warned_of(library, load, write):
    load(
        PREFIXES + OLD,
        sidar_keywords(1, ("ROPES", 1)) + sidar_profile("AB", ["ROPES"]),
        profile(
            "pubmed", "syntax = 'pubmed'\nquery = 'Boats[majr:noexp] NOT (Ropes[mh] OR boats[ti])'"
        )
        + profile("uri", """query = 'about(D, "http://example.org/t/net")'""")
        + profile("lapsed", "groups = [['Rafts', 'Arks', 'Oars']]"),
    )
    found = library.diff_thesaurus(write("new", PREFIXES + NEW))
    offers = {offer.profile.partition("/")[0]: offer.text for offer in found.rewrites}
    strategy = '"Water craft"[majr:noexp] NOT (("Sheets"[mh] OR "Warps"[mh]) OR boats[ti])'
    assert strategy in offers.pop("pubmed")
    assert 'about(D, "Nets")' in offers.pop("uri")
    assert [text.upper() for text in offers.values()] == [
        sidar_profile("AB", ["SHEETS", "WARPS"]).rstrip() + "\n"
    ]
    assert [each for each in found.warnings if "lapsed/" in each] == [
        f'profile lapsed/lapsed names "{label}", which is retired or removed with no successor'
        for label in ("Arks", "Rafts")
    ]


@pytest.mark.slow
def test_other_statements_and_stated_ancestors_are_compared_in_any_language(library, load, write):
    both = PREFIXES + ':boat skos:prefLabel "Boats"@en . :oar skos:prefLabel "Oars"@en .\n'
    both += ':oar dct:source [ dct:title "A sailor" ] . :yawl skos:prefLabel "Yawls"@en .\n'
    load(both + ':boat dct:modified "2020" .')
    new = """:boat dct:modified "2021" ; skos:prefLabel "Boote"@de ; a skos:Concept .
    :oar skos:broaderTransitive :gear . :yawl skos:broader :boat ; skos:broaderTransitive :boat ."""
    found = library.diff_thesaurus(write("new", both + new), language="de")
    assert [tuple(vars(change).values()) for change in found.changes] == [
        ("moved", "Yawls", "BT", (), ("Boote",)),
        ("relabelled", "Boote", "prefLabel@de", (), ("Boote",)),
        ("related", "Oars", "GHOST", (), ("Gear",)),
        ("restated", "Boote", "http://purl.org/dc/terms/modified", ("2020",), ("2021",)),
    ]
