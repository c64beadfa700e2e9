"""MEDLINE text: what PubMed saves as "PubMed format" or .nbib."""

import re
from collections.abc import Iterator

from termrole_loader.citation import Citation, Rank, pubmed_version, stars_of
from termrole_loader.pubmed.medline_lines import Field, has, records
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy

TYPESET = str.maketrans("\xa0\u2010\u2013\u2014", " ---")  # what a word processor leaves in a tag
TEXTS = {"TI": "title", "TT": "original_title", "AB": "abstract", "OAB": "abstract"}
TEXTS |= {"OT": "keyword"}
NAMES = {"TA": "source", "PT": "publication_type", "LA": "language"}
DETAILS = {"JT": "journal", "VI": "volume", "IP": "issue", "PG": "pages"}
DETAILS |= {"AD": "affiliation", "STAT": "status", "SB": "subset", "PMC": "pmc", "ED": "editor"}
DETAILS |= {"ISBN": "isbn", "PB": "publisher", "GR": "grant", "SI": "databank"}
DATES = {"DP": "published", "DEP": "electronic", "DCOM": "completed", "EDAT": "entered"}
DATES |= {"MHDA": "indexed", "CRDT": "created", "CTDT": "updated", "DRDT": "updated"}
#: Links to comments, errata, retractions and the like, in the words that PubMed's XML has for them.
NOTICES = {
    **{"CIN": "comment in", "CON": "comment on", "EIN": "erratum in", "EFR": "erratum for"},
    **{"RIN": "retraction in", "ROF": "retraction of", "UIN": "update in", "UOF": "update of"},
    **{"ECI": "expression of concern in", "ECF": "expression of concern for"},
    **{"PRIN": "partial retraction in", "PROF": "partial retraction of"},
    **{"RPI": "republished in", "RPF": "republished from"},
    **{"CRI": "corrected and republished in", "CRF": "corrected and republished from"},
    **{"RRI": "retracted and republished in", "RRF": "retracted and republished from"},
    **{"DRIN": "associated publication", "DDIN": "associated dataset"},
    **{"ORI": "original report in", "SPIN": "summary for patients in"},
}
LINKED_PMID = re.compile(r" ?\bPMID: ?(\d+)")
#: A substance, with its registry number or 0 before it: `R16CO5Y76E (Aspirin)`.
NUMBERED = re.compile(r"(EC [\d.n-]+|[\d-]+|[A-Z\d]{10}) \((.*)\)")


def recognises(head: str) -> bool:
    """Whether the start of a file has the PMID line of a MEDLINE record.

    RIS may have one too, but it is not laid out as PubMed's is.
    """
    gap = "" if re.search(r"(?m)(?:^|\r)TY +- ", head) else r"[ \t]*"
    return re.search(rf"(?im)(?:^|\r)PMID{gap}-[ \t]*\d", head.translate(TYPESET)) is not None


def read(source: Source) -> Iterator[Record]:
    """PubMed ends each article with SO, so a last one that alone lacks it has been cut off."""
    held: list[Field] = []
    earlier = closed = 0
    for fields in records(source):
        if held:
            earlier, closed = earlier + 1, closed + has(held, "SO")
            yield from _citation(source, held)
        held = fields
    suspect = source.cut_off or (closed == earlier > 0 and not has(held, "BTI"))
    if held and suspect and not has(held, "SO"):
        source.fault("the last record has no SO line, so the file looks cut off", held[0].line)
    elif held:
        yield from _citation(source, held)


def _citation(source: Source, fields: list[Field]) -> Iterator[Record]:
    first = next((field for field in fields if field.tag == "PMID"), fields[0])
    pmid = tidy(" ".join(first.parts))
    if first.tag != "PMID" or not pmid.isdecimal():
        found = f', found "{pmid[:40]}"' if first.tag == "PMID" else ""
        source.fault(f"a record needs a PMID line that holds a number{found}", first.line)
        return
    if again := [field for field in fields if field.tag == "TI"][1:]:
        source.warn("this record has a second title: has a PMID line been lost?", again[0].line)
    citation = Citation(pmid, first.line)
    citation.record.version = pubmed_version(1, "")
    citation.detail("pmid", pmid, first.line)
    chapter = has(fields, "TI")
    for field in fields:
        tag, value = field.tag, tidy(" ".join(field.parts))
        if tag == "BTI":
            citation.detail("book", value, field.line)
            citation.detail("book_part", "chapter" if chapter else "whole", field.line)
            tag = "TA" if chapter else "TI"
        _take(citation, tag, value, field.line)
    yield citation.finish(Rank.PUBMED)


def _take(citation: Citation, tag: str, value: str, line: int) -> None:
    if tag in TEXTS:
        citation.text(TEXTS[tag], value.lstrip("*") if tag == "OT" else value, line)
    elif tag in NAMES:
        citation.name(NAMES[tag], value, line)
    elif tag in DETAILS:
        citation.detail(DETAILS[tag], value, line)
    elif tag in DATES:
        citation.date(DATES[tag], value, line)
    elif tag == "LR":
        citation.record.version = pubmed_version(
            1, str(citation.date("revised", value, line) or "")
        )
    elif tag in ("AU", "CN"):
        citation.author(value, line)
    elif tag == "MH" and value:
        term, *parts = value.split("/")
        roles = {role: part for part in parts if (role := part.strip(" *"))}
        citation.heading(term.strip(" *"), list(roles), stars_of(term, roles.items()), line)
    elif tag == "FAU" and re.search(r", .*[^\W\d]{2}", value):  # more than the initials
        citation.detail("full_name", value, line)
    elif tag in ("RN", "NM"):
        number, name = found.groups() if (found := NUMBERED.fullmatch(value)) else ("0", value)
        citation.name("substance", name, line)
        citation.detail("registry_number", "" if number == "0" else number, line)
    elif tag == "IS":
        citation.detail("issn", value.partition(" ")[0], line)
    elif tag in NOTICES:
        pmid = LINKED_PMID.search(value)
        citation.notice(NOTICES[tag], pmid[1] if pmid else "", LINKED_PMID.sub("", value), line)
    elif tag in ("AID", "LID") and value.endswith("[doi]"):
        citation.detail("doi", value.removesuffix("[doi]").strip(), line)
