"""The lines of MEDLINE text as records of tagged fields, whatever users have done to them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source

#: The tags that PubMed writes, or once wrote.
TAGS = frozenset(
    """AB AD AID AU AUID BTI CI CIN CN COI COIS CON CP CRDT CRF CRI CTDT CTI DA DCOM DDIN DEP DP
    DRDT DRIN ECF ECI ED EDAT EFR EIN EN FAU FED FIR FPS GN GR GS IP IR IRAD IS ISBN JID JT LA LID
    LR MH MHDA MID NM OAB OABL OCI OID ORI OT OTO OWN PB PG PHST PL PMC PMCR PMID PRIN PROF PS PST
    PT PUBM RF RIN RN ROF RPF RPI RRF RRI SB SFM SI SO SPIN STAT TA TI TT UI UIN UOF VI
    VTI""".split()  # noqa: SIM905
)
TAGGED = re.compile(r"([A-Za-z]{2,4})\s*([-\u2010\u2013\u2014])(?:\s(.*))?$")
HYPHEN_COLUMN = 4  # as PubMed lays a line out
#: The first line of a record, at the end of another line. Some programs put a mark between files.
JOINED = re.compile(r"[\ufeff\x1a]*(PMID ?- \d+|PMC ?- PMC\d+)\s*$")


@dataclass
class Field:
    """One tagged field of a MEDLINE record, with the lines that continue it."""

    tag: str
    line: int
    parts: list[str]


def has(fields: list[Field], tag: str) -> bool:
    """Whether any of a record's fields has the tag."""
    return any(field.tag == tag for field in fields)


def records(source: Source) -> Iterator[list[Field]]:
    """A record starts at its PMID, or at the PMC line that PubMed Central puts before it."""
    fields: list[Field] = []
    after_blank, laid_out, size = False, True, 0
    for number, whole in source.lines():
        for line in _parted(whole, fields) if "PM" in whole else (whole,):
            if not line.strip():
                after_blank = True
                continue
            if (tagged := TAGGED.match(line)) and _is_tag(tagged, laid_out):
                tag = tagged[1].upper()
                if fields and _starts_record(tag, fields, after_blank):
                    yield fields
                    fields, laid_out, size = [], True, 0
                fields.append(Field(tag, number, [tagged[3] or ""]))
                laid_out = laid_out and _is_laid_out(tagged)
            elif fields and (line[0].isspace() or not after_blank):
                fields[-1].parts.append(line)
                if not line[0].isspace():
                    laid_out = False
                    message = f"this line has no tag, so it was read as more of {fields[-1].tag}"
                    source.warn_once("indent", f"{message}; any more such are read alike", number)
            else:
                source.warn(f'passed over text outside any record: "{line[:60]}"', number)
                continue
            after_blank, size = False, size + len(line)
        if size > MAX_RECORD_CHARACTERS:
            limit = f"{MAX_RECORD_CHARACTERS:,}"
            raise source.refusal(f"a record may hold {limit} characters at most", fields[0].line)
    if fields:
        yield fields


def _parted(line: str, fields: list[Field]) -> tuple[str, ...]:
    """Where exports were joined with no newline: the end of one, a blank line, and the next.

    A PMID that follows a blank or a bracket is only being cited, unless the record has ended.
    """
    if not (joined := JOINED.search(line)) or not joined.start():
        return (line,)
    before, tagged = line[: joined.start()], TAGGED.match(line)
    ended = (tagged[1] if tagged else fields[-1].tag if fields else "SO") == "SO"
    cited = line[joined.start(1) - 1] in " \t(["
    return (line,) if cited and not ended else (before, "", joined[1])


def _is_laid_out(tagged: re.Match[str]) -> bool:
    return tagged.start(2) == HYPHEN_COLUMN


def _is_tag(tagged: re.Match[str], laid_out: bool) -> bool:
    """Once a record's layout is lost, `mRNA- and` or `HIV - positive` may start a line of text."""
    return tagged[1] in TAGS or (laid_out and _is_laid_out(tagged))


def _starts_record(tag: str, fields: list[Field], after_blank: bool) -> bool:
    ended = fields[-1].tag == "SO"
    opens = tag == "PMID" or (tag == "PMC" and (after_blank or ended))
    return (opens and has(fields, "PMID")) or (after_blank and ended)
