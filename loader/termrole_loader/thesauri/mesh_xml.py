"""MeSH as NLM's XML: descriptors and supplementary concepts are terms, and qualifiers roles."""

import re
from collections.abc import Iterator

from termrole_loader.records import Record, concept_record
from termrole_loader.text.source import Source
from termrole_loader.text.xml_stream import Element, elements, line_of, root_tag, text_of
from termrole_loader.thesauri.skos import SKOS
from termrole_loader.values import Constant

TERMS = "ConceptList/Concept/TermList/Term"
RELATED = {"rt": "SeeRelatedList/SeeRelatedDescriptor", "po": "HeadingMappedToList/HeadingMappedTo"}
GROUPS = {"Descriptor": "MeSH", "Qualifier": "MeSH qualifiers", "Supplemental": "MeSH supplement"}
NAME = "DescriptorReferredTo/DescriptorName/String"
NOTE = "ConceptList/Concept[@PreferredConceptYN='Y']/ScopeNote"
ACTIONS = "PharmacologicalActionSet"
EDITION = re.compile(r"<!DOCTYPE[^>]*?(20\d\d)\d*\.dtd")


def recognises(head: str) -> bool:
    """Whether a file's root element is one of MeSH's record sets."""
    return root_tag(head) in (ACTIONS, *(f"{kind}RecordSet" for kind in GROUPS))


def read(source: Source) -> Iterator[Record]:
    """One record for each descriptor, qualifier or supplementary concept in the file."""
    if root_tag(source.head) == ACTIONS:
        yield from _actions(source)
        return
    edition = EDITION.search(source.head)
    for element in elements(source, *(f"{kind}Record" for kind in GROUPS)):
        kind = element.tag.removesuffix("Record")
        stem = element.tag if kind == "Supplemental" else kind
        identifier, name = text_of(element.find(f"{stem}UI")), element.find(f"{stem}Name/String")
        if name is None or not identifier or not (label := text_of(name)):
            source.fault(f"this record lacks its {stem}UI or {stem}Name", line_of(element))
            continue
        record = concept_record(GROUPS[kind], identifier, line_of(name))
        record.version = edition[1] if edition else _latest_year(element)
        if kind == "Qualifier":
            record.state("role_heading", label)
            _synonyms(record, element, "role_synonym", label, label)
            _positions(record, element, "role_position", label)
        else:
            record.name("heading", identifier, label, "MeSH")
            _synonyms(record, element, "entry_term", identifier, label)
            _positions(record, element, "tree_position", identifier)
            for relation, path in RELATED.items():
                for other in element.iterfind(f"{path}/DescriptorReferredTo/DescriptorUI"):
                    target = text_of(other).lstrip("*")
                    record.state(
                        "stated", identifier, Constant(relation), target, line=line_of(other)
                    )
            for note in element.iterfind(NOTE):
                said = (identifier, SKOS + "scopeNote", "", text_of(note))
                record.state("annotation", *said, line=line_of(note))
            for action in element.iterfind(f"PharmacologicalActionList/*/{NAME}"):
                record.state("drug_action", label, text_of(action), line=line_of(action))
        yield record


def _actions(source: Source) -> Iterator[Record]:
    """NLM's list of the drugs that have each pharmacological action."""
    for element in elements(source, "PharmacologicalAction"):
        if not (action := text_of(element.find(NAME))):
            source.fault("this action lacks its DescriptorName", line_of(element))
            continue
        record = concept_record("MeSH actions", action, line_of(element))
        for drug in element.iterfind("*/Substance/RecordName/String"):
            record.state("drug_action", text_of(drug), action, line=line_of(drug))
        yield record


def _latest_year(element: Element) -> str:
    years = [*element.iterfind("ActiveMeSHYearList/Year"), *element.iterfind("DateRevised/Year")]
    return max(map(text_of, years), default="")


def _synonyms(record: Record, element: Element, predicate: str, owner: str, label: str) -> None:
    tags = ("String", "Abbreviation") if predicate == "role_synonym" else ("String",)
    for term in element.iterfind(TERMS):
        for name in term.iterchildren(*tags):
            if (synonym := text_of(name)) not in (label, ""):
                record.state(predicate, owner, synonym, line=line_of(name))


def _positions(record: Record, element: Element, predicate: str, owner: str) -> None:
    for number in element.iterfind("TreeNumberList/TreeNumber"):
        state_position(record, predicate, owner, text_of(number), line_of(number))


def state_position(record: Record, predicate: str, owner: str, position: str, line: int) -> None:
    """State a tree number, and each step from it up to the top of its tree."""
    record.state(predicate, owner, position, line=line)
    while "." in position:  # every step up, as the file may lack the records in between
        parent = position.rpartition(".")[0]
        record.state("tree_step", position, parent)
        position = parent
