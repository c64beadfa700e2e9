"""The checks that qSKOS names, on made-up thesauri, and the real ones against a brute force."""

import gzip
from collections import defaultdict

import pytest
from pyoxigraph import RdfFormat, parse

from helpers import SHARED

SKOS = "http://www.w3.org/2004/02/skos/core#"
PREFIXES = f"""@prefix skos: <{SKOS}> . @prefix : <http://example.org/t/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix o: <http://example.org/other/> .
"""
SOUND = """:s a skos:ConceptScheme ; skos:prefLabel "Trade"@en ; skos:hasTopConcept :topic .
:topic a :Category ; skos:prefLabel "T Brand"@en, "T Marke"@de ; rdfs:label "Brand"@en .
:brand a :Descriptor ; skos:prefLabel "Brand"@en, "Marke"@de ; skos:broader :topic .
:logo a :Descriptor ; skos:prefLabel "Logo"@en, "Logo"@de ; skos:broader :brand, :topic .
:fire a :Descriptor ; skos:prefLabel "Fire"@en, "Brand"@de ; skos:altLabel "Logo"@fr ; skos:broader :topic .
:fire skos:related :brand . :brand skos:related :fire .
""" + "".join(  # noqa: E501
    f':{name} skos:scopeNote "A note"@en ; skos:closeMatch o:{name} ; skos:notation "{name}" .\n'
    for name in ("topic", "brand", "logo", "fire")
)
FAULTY = """:s a skos:ConceptScheme .
:top skos:prefLabel "Top"@en ; skos:notation "1", "2" ; skos:narrowerTransitive :b, <urn:lone> .
:a skos:prefLabel "A"@en ; skos:broader :top ; skos:related :b ; skos:notation "3" ; skos:altLabel "Both"@en, "Same"@en ;
    skos:hiddenLabel "Both"@en ; skos:exactMatch o:x ; skos:broadMatch o:x ; skos:definition "Untagged" .
:b skos:prefLabel "B"@en ; skos:broader :top ; skos:related :a ; skos:notation "3" ; skos:altLabel "Same"@en, "Zero\\u200bwidth"@en ;
    skos:closeMatch :a ; skos:scopenote "Misspelt"@en .
<urn:lone> skos:prefLabel "KÃ¤hne"@german .
:c skos:prefLabel "C"@en ; skos:broader :a, :top . :d skos:prefLabel "D"@en ; skos:broader :b, :top .
"""  # noqa: E501


@pytest.mark.slow
def test_languages_and_categories_raise_no_false_alarm(library, load):
    load(PREFIXES + SOUND)
    assert library.check_thesaurus().counts == {}


def test_each_kind_is_found_proved_and_grouped(library, load):
    load(PREFIXES + FAULTY)
    found, lone, scheme = library.check_thesaurus(), "KÃ¤hne", "http://example.org/t/s"
    terms = defaultdict(list)
    for flaw in found.flaws:
        terms[flaw.kind] += [flaw.term, *flaw.alike]
    assert terms == {
        "invalid_tag": [lone],
        "mapping_clash": ["A"],
        "ambiguous_notation": ["A", "Top"],
        "garbled_label": [lone],
        "mapping_within_scheme": ["B"],
        "missing_language": ["A", "B", "C", "D", "Top", lone],
        "no_common_language": ["t"],
        "no_top_concept": [scheme],
        "orphan": [lone],
        "overlapping_label": ["A"],
        "redundant": ["C", "D"],
        "stale_ghost": [lone],
        "undefined_skos": ["B"],
        "unprintable_label": ["B"],
        "untitled_scheme": [scheme],
        "missing_tag": ["A"],
        "not_http": [lone],
        "related_siblings": ["A"],
        "shared_synonym": ["A"],
        "undocumented": ["B", "C", "D", lone, "Top"],
        "unlinked": ["C", "D", lone, "Top"],
    }
    assert [flaw.alike for flaw in found.flaws if flaw.kind == "redundant"] == [("D",)]
    assert [flaw.kind for flaw in found.flaws if not (flaw.source and flaw.fix)] == []
    assert found.summary == "2 errors, 20 warnings, 13 points of advice"


@pytest.mark.slow
@pytest.mark.skipif(not SHARED.exists(), reason="needs the real thesauri")
@pytest.mark.parametrize(("name", "syntax"), [("stw-9.06.ttl", "TURTLE"), ("UAT.rdf", "RDF_XML")])
def test_a_real_hierarchy_against_a_brute_force(library, name, syntax):
    library.load(path := SHARED / "data" / "thesauri" / f"{name}.gz")
    said = defaultdict(lambda: defaultdict(set))
    for quad in parse(gzip.decompress(path.read_bytes()), getattr(RdfFormat, syntax)):
        said[quad.predicate.value.removeprefix(SKOS)][quad.subject.value].add(quad.object.value)
    up, related = said["broader"], said["related"]

    def above(concept):
        return {each for parent in up[concept] for each in (parent, *above(parent))}

    def filed(concept, parent):
        return "/descriptor/" in concept and "/thsys/" in parent

    redundant = {
        (concept, parent)
        for concept in list(up)
        for parent in up[concept]
        for other in up[concept]
        if parent in above(other) and (filed(concept, other) or not filed(concept, parent))
    }
    pairs = [(one, other) for one in related for other in related[one]]
    siblings = [(a, b) for a, b in pairs if a < b and any(not filed(a, p) for p in up[a] & up[b])]
    counts = library.check_thesaurus(0).counts
    assert (counts["redundant"], counts["related_siblings"]) == (len(redundant), len(siblings))
    assert counts.get("related_ancestor", 0) == sum(other in above(one) for one, other in pairs)
    assert not {"duplicate_label", "overlapping_label"} & counts.keys()
