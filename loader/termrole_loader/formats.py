"""The formats that can be loaded, and how to tell them apart by content."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from termrole_loader.cards import (
    goodrich_bibliography,
    goodrich_index,
    goodrich_thesaurus,
    hercules,
    sidar,
)
from termrole_loader.cards.families import family
from termrole_loader.exports import (
    bibtex,
    embase_text,
    endnote_xml,
    own_json,
    ris,
    spreadsheet,
    workbook,
    wos,
)
from termrole_loader.exports.joins import refuse_ris_in_medline
from termrole_loader.faults import Fault, InputError
from termrole_loader.profiles import aid, kodak, parts, ratings, toml_profiles
from termrole_loader.pubmed import medline, pubmed_xml
from termrole_loader.records import Record
from termrole_loader.text.pieces import Piece, medline_pieces, xml_pieces
from termrole_loader.text.source import Source
from termrole_loader.thesauri import indented, mesh_text, mesh_xml, relations, skos

RULES = "rules"  # a rule file is kept as text, so it has no reader
RULE_LINE = re.compile(r"^[a-z_]\w*(\(.*\))?\s*(:-|\.\s*$)", re.MULTILINE)


@dataclass(frozen=True)
class Format:
    """How to recognise one file format, read it and, if possible, cut it into pieces."""

    read: Callable[[Source], Iterator[Record]]
    likeness: Callable[[str], float]  # of a file's start to this format, from 0 to 1
    pieces: Callable[[Source], Iterator[Piece]] | None = None
    revision: str = ""  # changes when the reader takes more from a file, so that it is read again


def _deck(grammar: str, head: str) -> float:
    return family(grammar).likeness(head)


def _read_medline(source: Source) -> Iterator[Record]:
    yield from medline.read(source)
    if not source.cut_off:
        refuse_ris_in_medline(source)


#: Of two that fit equally, the first wins, so the stricter layouts come first.
FORMATS = {
    "pubmed-xml": Format(pubmed_xml.read, pubmed_xml.recognises, xml_pieces, "+3"),
    "mesh-xml": Format(mesh_xml.read, mesh_xml.recognises, xml_pieces, "+3"),
    "endnote-xml": Format(endnote_xml.read, endnote_xml.recognises),
    "json": Format(own_json.read, own_json.recognises, revision="+3"),
    "medline": Format(_read_medline, medline.recognises, medline_pieces, "+3"),
    "toml-profiles": Format(toml_profiles.read, toml_profiles.recognises),
    "ratings": Format(ratings.read, ratings.recognises),
    "ris": Format(ris.read, ris.recognises, revision="+3"),
    "wos": Format(wos.read, wos.recognises, revision="+3"),
    "bibtex": Format(bibtex.read, bibtex.recognises, revision="+3"),
    "embase-text": Format(embase_text.read, embase_text.recognises),
    "skos": Format(skos.read, skos.recognises, revision="+3"),
    "mesh-ascii": Format(mesh_text.read_ascii, mesh_text.recognises_ascii, revision="+3"),
    "mesh-trees": Format(mesh_text.read_trees, mesh_text.recognises_trees),
    "thesaurus-table": Format(relations.read_table, relations.recognises_table, revision="+3"),
    "csv": Format(spreadsheet.read, spreadsheet.likeness, revision="+3"),
    "workbook": Format(workbook.read, lambda head: 0),  # told by its bytes
    "kodak-profiles": Format(kodak.read, partial(_deck, "kodak")),
    "goodrich-thesaurus": Format(goodrich_thesaurus.read, partial(_deck, "goodrich_thesaurus")),
    "goodrich-index": Format(goodrich_index.read, partial(_deck, "goodrich_index")),
    "goodrich-bibliography": Format(
        goodrich_bibliography.read, partial(_deck, "goodrich_bibliography")
    ),
    "aid-profiles": Format(aid.read, partial(_deck, "aid")),
    "aid-circulation": Format(aid.read, lambda head: 0),  # one reader takes all of AID's cards
    "sidar": Format(sidar.read, partial(_deck, "sidar"), revision="+2"),
    "hercules": Format(hercules.read, partial(_deck, "hercules"), revision="+2"),
    "thesaurus-text": Format(indented.read, indented.recognises),
}
NAMES = (*FORMATS, RULES)
#: A record in one of these may quote another, so the one that starts first is the file's own.
QUOTING = (
    "medline",
    "toml-profiles",
    "ratings",
    "ris",
    "wos",
    "bibtex",
    "embase-text",
    "skos",
    "thesaurus-table",
    "csv",
)


def format_of(source: Source, given: str | None = None) -> str:
    """The format that the user gave, or else the one that the file is most like."""
    if given is not None:
        if given not in NAMES:
            raise InputError(f'"{given}" is not a format; the formats are {", ".join(NAMES)}')
        return given
    if source.path.suffix.lower() == ".lp":
        return RULES
    if source.is_container:
        return "workbook"
    likeness = {}
    for name, candidate in FORMATS.items():
        likeness[name] = candidate.likeness(source.head)
        if likeness[name] == 1:
            return _first_to_start(source.head, name) if name in QUOTING else name
    named_as_table = not {".csv", ".tsv"}.isdisjoint(map(str.lower, source.path.suffixes))
    if (doubtful := likeness.pop("csv")) and named_as_table:
        return "csv"
    best = max(likeness, key=lambda name: likeness[name])
    if likeness[best]:
        return best
    if RULE_LINE.search(source.head):
        return RULES
    if doubtful:
        raise source.refusal("cannot tell the format; if this is a table, name it with --as csv")
    raise source.refusal(_why_unknown(source))


def _first_to_start(head: str, first: str) -> str:
    """Of the formats that a text is like, the one that the fewest of its lines show."""
    rivals = [name for name in QUOTING[QUOTING.index(first) :] if FORMATS[name].likeness(head) == 1]
    ends = [found.end() for found in re.finditer(r"[\r\n]+", head)]

    def lines_needed(name: str) -> int:
        return bisect_left(ends, True, key=lambda end: FORMATS[name].likeness(head[:end]) > 0)

    return min(rivals, key=lines_needed) if len(rivals) > 1 else first


def _why_unknown(source: Source) -> str:
    if not source.head.strip():
        next(source.chunks(), "")  # a damaged file says so here
        return "the file is empty or cut off"
    tabs = " (if these are cards, their tabs must be blanks)" if "\t" in source.head else ""
    return f"cannot tell the format{tabs}; name it with --as, one of {', '.join(NAMES)}"


def profile_records(text: str) -> tuple[list[Record], list[Fault]]:
    """The records that a file of profiles with this text would leave, and its reader's warnings.

    There are none if it is some other file. The text is called "question" in faults.
    """
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "profile").write_text(text, encoding="utf-8")
        try:
            form = format_of(source := Source(file))
            records = list(FORMATS[form].read(source)) if form in parts.FORMATS else []
            faults, warnings = source.faults, source.warnings
        except InputError as error:
            records, faults, warnings = [], [fault for fault in error.faults if fault.line], []
    if faults:
        raise InputError(*(replace(fault, file="question") for fault in faults))
    return parts.standing(records), [replace(warning, file="question") for warning in warnings]
