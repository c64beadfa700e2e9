"""RIS, as reference managers and vendors really write it."""

import re
from collections.abc import Iterator

from termrole_loader.exports.documents import own_record, vendors_record
from termrole_loader.exports.fields import COLUMNS, EXTRAS, OWN_DATABASE, Fields
from termrole_loader.exports.name_lists import addresses
from termrole_loader.exports.substances import AS_IN_EMBASE, AS_IN_MEDLINE
from termrole_loader.exports.tagged import Tagged, tagged_records
from termrole_loader.records import Record
from termrole_loader.text.identifiers import pmid_in
from termrole_loader.text.source import Source

#: An indented line is a wrapped one, unless it has a tag in its exact form.
TAG = re.compile(
    r"(?:\s+(?=[A-Z][A-Z0-9]  -(?: |$)|TY - |ER -$))?([A-Za-z][A-Za-z0-9])(?:  -| -(?= |$))(.*)"
)
#: In order of preference, where several tags give one field.
FIELDS = {
    "title": ("TI", "T1", "CT", "BT"),
    "abstract": ("AB", "N2"),
    "source": ("JO", "JF", "T2", "JA", "J2"),
    "year": ("PY", "Y1", "DA"),
    "volume": ("VL",),
    "issue": ("IS",),
    "first_page": ("SP",),
    "last_page": ("EP",),
    "doi": ("DO", "DI"),
    "original_title": ("TT",),
    "languages": ("LA",),
    "article_number": ("C7",),
    "publisher": ("PB",),
}
BOOKS = ("BOOK", "EBOOK", "EDBOOK")
CONFERENCES = {"CONF": "Conference Proceedings", "CPAPER": "Conference Paper"}
PARTS = ("JOUR", "CHAP", "ECHAP", "CPAPER")  # whose editors edited something larger
EMBASE_ADDRESS = re.compile(r"\([^()]+\.[^()]*\) \w")  # (Orlo K.) Ward 4, ...
#: CENTRAL's C3, and Web of Science's accession number for a record from MEDLINE.
NAMED_PMID = re.compile(r"\b(?:PUBMED |MEDLINE:)0*([1-9]\d{0,8})\b")
PUBMED_LINK = re.compile(r"(?:pubmed\.ncbi\.nlm\.nih\.gov|ncbi\.nlm\.nih\.gov/pubmed)/(\d+)")


def recognises(head: str) -> bool:
    """Whether the start of a file has RIS tags: TY, or else a title and ER."""

    def has(tag: str) -> bool:
        pattern = rf"(?:^|\r|\ufeff)[ \t]*{tag}[ \xa0]{{1,2}}[-\u2013]"
        return re.search(pattern, head, re.MULTILINE | re.IGNORECASE) is not None

    return has("TY") or (has("T[I1]") and has("ER"))


def read(source: Source) -> Iterator[Record]:
    """The records of a RIS file, whether a vendor or termrole wrote it."""
    for tags in tagged_records(source, TAG, "TY", "ER", "RIS"):
        if any(tag.tag == "DB" and tag.text == OWN_DATABASE for tag in tags):
            yield from own_record(source, _own_fields(tags))
        else:
            yield from vendors_record(source, vendors_fields(tags))


def _common_fields(tags: list[Tagged]) -> Fields:
    fields = Fields(tags[0].line)
    for name, choices in FIELDS.items():
        for choice in choices:
            if same := [t for t in tags if t.tag == choice and t.text]:
                text = " ".join(t.text for t in same) if name == "abstract" else same[0].text
                fields.add(name, same[0].line, text)
                break
    for tag in tags:
        if tag.tag in ("AU", "A1"):
            fields.add("authors", tag.line, *tag.parts)
        elif tag.tag == "KW":
            for offset, part in enumerate(tag.parts):
                fields.add("keywords", tag.line + offset, part)
    return fields


def _own_fields(tags: list[Tagged]) -> Fields:
    fields = _common_fields(tags)
    for tag in tags:
        name, _, text = tag.text.partition(": ")
        if tag.tag == "U1" and name in (*COLUMNS, *EXTRAS):
            fields.add(name, tag.line, text)
        elif tag.tag == "AN":
            fields.add("id", tag.line, tag.text)
    return fields


def vendors_fields(tags: list[Tagged]) -> Fields:
    """The fields of a record that termrole did not write."""
    fields, kind = _common_fields(tags), tags[0].text.upper()
    for line, text in fields.pop("keywords", []):
        fields.add("keywords", line, *text.split(";"))
    fields.add("kind", fields.line, CONFERENCES.get(kind, ""))
    _identifiers(tags, fields)
    _container(tags, fields, kind)
    for tag in tags:
        if tag.tag in ("AD", "IN") or (tag.tag == "M1" and EMBASE_ADDRESS.match(tag.text)):
            fields.add("affiliation", tag.line, *addresses(tag.text))
        elif tag.tag == "SN":
            fields.add("issn", tag.line, tag.text)
        elif tag.tag in ("M3", "PT") and not tag.text.endswith("]"):  # not PsycINFO's classes
            fields.add("kind", tag.line, *tag.parts)
        elif tag.tag == "RN":  # which EndNote uses for research notes
            numbered = (AS_IN_MEDLINE.fullmatch, AS_IN_EMBASE.fullmatch)
            parts = (part.strip() for part in tag.parts)
            fields.add("chemicals", tag.line, *(p for p in parts if any(f(p) for f in numbered)))
        elif tag.tag == "N1":
            fields.add("chemicals", tag.line, *re.findall(r"^Chemicals/CAS: ?(.*)", tag.text))
    return fields


def _container(tags: list[Tagged], fields: Fields, kind: str) -> None:
    """The journal or book that the record is in, and who edited it."""
    # EBSCO puts a translated title under T2 when it has the journal under JF.
    names = ("JF", "JO", "JA", "J1", "J2", "" if any(t.tag == "JF" for t in tags) else "T2")
    in_book = kind in ("CHAP", "ECHAP", *CONFERENCES)
    for tag in tags:
        if tag.tag in ("A2", "A3", "ED") and kind not in PARTS:
            fields.add("editors", tag.line, *tag.parts)
        if tag.tag == "ED" or (tag.tag == "A2" and (in_book or kind in BOOKS)):
            fields.add("editor", tag.line, *tag.parts)
        elif tag.tag in ("T2", "BT") and in_book and not fields["book"]:
            fields.add("book", tag.line, tag.text)
        elif tag.tag in names and not in_book and kind not in BOOKS:
            fields.add("abbreviation", tag.line, tag.text)
    if kind in BOOKS:
        fields["book"] = fields["title"][:]


def _identifiers(tags: list[Tagged], fields: Fields) -> None:
    """An accession number is a PMID only if the record says that it is from MEDLINE."""
    origin = " ".join(tag.text for tag in tags if tag.tag in ("DB", "DP")).lower()
    medline = any(name in origin for name in ("medline", "pubmed", "nlm"))
    # Embase also says MEDLINE of some records, but gives them its own terms.
    fields.uses_mesh = bool(re.search(r"\bnlm\b|pubmed|ovid medline", origin))
    is_pmid = {
        "PM": True,
        "AN": medline,
        "ID": medline and "ovid" in origin,
        "C2": "scopus" in origin,
    }
    embase = "embase" in origin or any(
        tag.tag in ("U2", "AN") and re.fullmatch(r"L\d+", tag.text) for tag in tags
    )
    for tag in tags:
        if tag.tag == "C5" and embase:
            fields.add("linked_pmid", tag.line, pmid_in(tag.text))
        elif tag.tag in ("C3", "AN") and len(named := NAMED_PMID.findall(tag.text)) == 1:
            fields.add("linked_pmid", tag.line, *named)
        elif is_pmid.get(tag.tag):
            fields.add("pmid", tag.line, tag.text)
        elif tag.tag in ("UR", "L2", "LK", "L3", "M3"):
            fields.add("pmid", tag.line, *PUBMED_LINK.findall(tag.text))
            fields.add("doi", tag.line, *re.findall(r"(?:doi\.org/|^)(10\.\S+)", tag.text))
