"""MeSH's older files: ASCII records, and the list of tree numbers."""

import re
from collections.abc import Iterator

from termrole_loader.records import Record, concept_record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import fold, tidy
from termrole_loader.thesauri.mesh_xml import GROUPS, state_position
from termrole_loader.thesauri.skos import SKOS

TREE_LINE = re.compile(r"(.+);\s*([A-Z]\d\d(?:\.\d{3})*)\s*", re.IGNORECASE)
NAMES = {"MH": "Descriptor", "SH": "Qualifier", "NM": "Supplemental"}
SYNONYMS = ("ENTRY", "PRINT ENTRY", "SY", "QX", "QA")


def recognises_trees(head: str) -> bool:
    """Whether most of a file's first lines pair a heading with a tree number."""
    lines = [line for line in head.splitlines() if line.strip()][:20]
    return sum(TREE_LINE.fullmatch(line) is not None for line in lines) > len(lines) * 0.7


def read_trees(source: Source) -> Iterator[Record]:
    """The file has no identifiers, so a heading is known by its label."""
    records: dict[str, Record] = {}
    for number, line in source.lines():
        if found := TREE_LINE.fullmatch(line):
            if (concept := f"MeSH:{fold(found[1])}") not in records:
                records[concept] = concept_record(GROUPS["Descriptor"], concept, number)
                records[concept].name("heading", concept, tidy(found[1]), "MeSH")
            state_position(records[concept], "tree_position", concept, found[2].upper(), number)
        elif line.strip():
            source.fault("expected a heading, a semicolon and a tree number", number, text=line)
    yield from records.values()


def recognises_ascii(head: str) -> bool:
    """Whether a file starts with the *NEWRECORD line of MeSH's ASCII format."""
    return head.lstrip().upper().startswith("*NEWRECORD")


def read_ascii(source: Source) -> Iterator[Record]:
    """The records of a MeSH ASCII file, in which *NEWRECORD starts each entry."""
    fields: list[tuple[int, str, str]] = []
    for number, line in source.lines():
        if line.strip().upper() == "*NEWRECORD" and fields:
            yield from _record(source, fields)
            fields = []
        elif " = " in line:
            tag, _, value = line.partition(" = ")
            fields.append((number, tag.strip().upper(), tidy(value.partition("|")[0])))
    yield from _record(source, fields) if fields else ()


def _record(source: Source, fields: list[tuple[int, str, str]]) -> Iterator[Record]:
    identifier = next((value for _, tag, value in fields if tag == "UI"), "")
    line, tag, label = next(
        (field for field in fields if field[1] in NAMES), (fields[0][0], "", "")
    )
    if not identifier or not label:
        source.fault("this record lacks its UI or its name, so the file may be cut off", line)
        return
    record, is_role = concept_record(GROUPS[NAMES[tag]], identifier, line), tag == "SH"
    if is_role:
        record.state("role_heading", label)
    else:
        record.name("heading", identifier, label, "MeSH")
    owner = label if is_role else identifier
    for number, name, value in (field for field in fields if field[2]):
        if name in SYNONYMS:
            record.state("role_synonym" if is_role else "entry_term", owner, value, line=number)
        elif name == "MN":
            state_position(
                record, "role_position" if is_role else "tree_position", owner, value, number
            )
        elif name == "MS" and not is_role:
            record.state("annotation", identifier, SKOS + "scopeNote", "", value, line=number)
        elif name == "PA":
            record.state("drug_action", label, value, line=number)
        elif name in ("FX", "HM"):
            relation = "related_label" if name == "FX" else "mapped_label"
            record.state(relation, identifier, value.partition("/")[0].strip("*"), line=number)
    yield record
