"""MeSH as NLM's XML: descriptors become terms, and qualifiers become roles."""

import re
from collections.abc import Iterator

from termrole_loader.records import Record
from termrole_loader.source import Source
from termrole_loader.values import Constant
from termrole_loader.xml_stream import Element, elements, line_of, root_tag, text_of

TERMS = "ConceptList/Concept/TermList/Term"
RELATED = "SeeRelatedList/SeeRelatedDescriptor/DescriptorReferredTo/DescriptorUI"
EDITION = re.compile(r"<!DOCTYPE[^>]*?(20\d\d)\d*\.dtd")


def recognises(head: str) -> bool:
    return root_tag(head) in ("DescriptorRecordSet", "QualifierRecordSet")


def read(source: Source) -> Iterator[Record]:
    edition = EDITION.search(source.head)
    for element in elements(source, "DescriptorRecord", "QualifierRecord"):
        kind = element.tag.removesuffix("Record")
        identifier, name = text_of(element.find(f"{kind}UI")), element.find(f"{kind}Name/String")
        if name is None or not identifier or not (label := text_of(name)):
            source.fault(f"this record lacks its {kind}UI or {kind}Name", line_of(element))
            continue
        version = edition[1] if edition else _latest_year(element)
        record = Record(f"mesh {identifier}", line_of(name), version)
        if kind == "Descriptor":
            record.name("heading", identifier, label, "MeSH")
            _synonyms(record, element, "entry_term", identifier, label)
            _positions(record, element, "tree_position", identifier)
            for other in element.iterfind(RELATED):
                record.state(
                    "stated", identifier, Constant("rt"), text_of(other), line=line_of(other)
                )
        else:
            record.state("role_heading", label)
            _synonyms(record, element, "role_synonym", label, label)
            _positions(record, element, "role_position", label)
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
        position = text_of(number)
        record.state(predicate, owner, position, line=line_of(number))
        while "." in position:  # every step up, as the file may lack the records in between
            parent = position.rpartition(".")[0]
            record.state("tree_step", position, parent)
            position = parent
