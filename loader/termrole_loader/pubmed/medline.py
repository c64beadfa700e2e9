"""MEDLINE text: what PubMed saves as "PubMed format" or .nbib."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole_loader.citation import Citation, Rank, pubmed_version
from termrole_loader.records import Record
from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.text.strings import tidy

TAGGED = re.compile(r"(?=[A-Za-z ]{4}-)([A-Za-z]{2,4}) *-(?: (.*))?$")
TYPESET = str.maketrans("\xa0\u2010\u2013\u2014", " ---")  # what a word processor leaves in a tag
TEXTS = {"TI": "title", "TT": "original_title", "AB": "abstract", "OAB": "abstract"}
TEXTS |= {"OT": "keyword"}
NAMES = {"TA": "source", "PT": "publication_type", "LA": "language"}
DETAILS = {"JT": "journal", "VI": "volume", "IP": "issue", "PG": "pages"}
DATES = {"DP": "published", "DEP": "electronic", "DCOM": "completed", "EDAT": "entered"}
DATES |= {"MHDA": "indexed"}


@dataclass
class Field:
    """One tagged field of a MEDLINE record, with the lines that continue it."""

    tag: str
    line: int
    parts: list[str]


def recognises(head: str) -> bool:
    """Whether the start of a file has the PMID line of a MEDLINE record."""
    return re.search(r"(?:^|\r)PMID- *\d", head, re.MULTILINE | re.IGNORECASE) is not None


def read(source: Source) -> Iterator[Record]:
    """PubMed ends each record with SO, so a last record that alone lacks it has been cut off."""
    held: list[Field] = []
    earlier = closed = 0
    for fields in _records(source):
        if held:
            earlier, closed = earlier + 1, closed + _has(held, "SO")
            yield from _citation(source, held)
        held = fields
    if held and not _has(held, "SO") and (source.cut_off or closed == earlier > 0):
        source.fault("the last record has no SO line, so the file looks cut off", held[0].line)
    elif held:
        yield from _citation(source, held)


def _has(fields: list[Field], tag: str) -> bool:
    return any(field.tag == tag for field in fields)


def _records(source: Source) -> Iterator[list[Field]]:
    """A record starts at its PMID, or at the PMC line that PubMed Central puts before it."""
    fields: list[Field] = []
    after_blank, size = False, 0
    for number, line in source.lines():
        if not line.strip():
            after_blank = True
            continue
        if tagged := TAGGED.match(line[:6].translate(TYPESET) + line[6:]):
            tag = tagged[1].upper()
            opens = tag == "PMID" or (after_blank and tag == "PMC")
            ended = after_blank and bool(fields) and fields[-1].tag == "SO"
            if (opens and _has(fields, "PMID")) or ended:
                yield fields
                fields, size = [], 0
            fields.append(Field(tag, number, [tagged[2] or ""]))
        elif fields and (line[0].isspace() or not after_blank):
            fields[-1].parts.append(line)
            if not line[0].isspace():
                source.warn(
                    f"this line has no tag, so it was read as more of {fields[-1].tag}", number
                )
        else:
            source.warn(f'passed over text outside any record: "{line[:60]}"', number)
            continue
        after_blank, size = False, size + len(line)
        if size > MAX_RECORD_CHARACTERS:
            limit = f"{MAX_RECORD_CHARACTERS:,}"
            raise source.refusal(f"a record may hold {limit} characters at most", fields[0].line)
    if fields:
        yield fields


def _citation(source: Source, fields: list[Field]) -> Iterator[Record]:
    first = next((field for field in fields if field.tag == "PMID"), fields[0])
    pmid = tidy(" ".join(first.parts))
    if first.tag != "PMID" or not pmid.isdecimal():
        found = f', found "{pmid[:40]}"' if first.tag == "PMID" else ""
        source.fault(f"a record needs a PMID line that holds a number{found}", first.line)
        return
    citation = Citation(pmid, first.line)
    citation.record.version = pubmed_version(1, "")
    citation.detail("pmid", pmid, first.line)
    chapter = _has(fields, "TI")
    for field in fields:
        tag = ("TA" if chapter else "TI") if field.tag == "BTI" else field.tag
        _take(citation, tag, tidy(" ".join(field.parts)), field.line)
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
        term, *roles = (part.strip(" *") for part in value.split("/"))
        citation.heading(term, [role for role in roles if role], "*" in value, line)
    elif tag == "RN" and (named := re.fullmatch(r"[^(]*\((.*)\)", value)):
        citation.name("substance", named[1], line)
    elif tag in ("AID", "LID") and value.endswith("[doi]"):
        citation.detail("doi", value.removesuffix("[doi]").strip(), line)
