"""EndNote's XML, which Zotero and Mendeley also write. Each element stands for a tag of RIS."""

import re
from collections.abc import Iterator

from termrole_loader.exports import ris
from termrole_loader.exports.documents import vendors_record
from termrole_loader.exports.tagged import Tagged
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.xml_stream import Element, elements, line_of, root_tag

TAGS = {
    "titles/title": "TI",
    "titles/secondary-title": "T2",
    "titles/alt-title": "J2",
    "titles/translated-title": "TT",
    "periodical/full-title": "JA",
    "periodical/abbr-1": "J2",
    "alt-periodical/full-title": "J2",
    "contributors/authors/author": "AU",
    "contributors/secondary-authors/author": "A2",
    "contributors/tertiary-authors/author": "A3",
    "auth-address": "AD",
    "dates/year": "PY",
    "dates/pub-dates/date": "DA",
    "volume": "VL",
    "issue": "IS",
    "number": "IS",
    "pages": "SP",
    "abstract": "AB",
    "keywords/keyword": "KW",
    "language": "LA",
    "isbn": "SN",
    "publisher": "PB",
    "work-type": "M3",
    "electronic-resource-num": "DO",
    "accession-num": "AN",
    "remote-database-name": "DB",
    "remote-database-provider": "DP",
    "urls/*/url": "UR",
} | {f"custom{number}": f"C{number}" for number in range(1, 9)}
#: By name, as Mendeley numbers the types differently. The numbers are EndNote's.
TYPES = {
    "JOUR": ("journal article", "electronic article", "magazine article", "17", "43", "19"),
    "BOOK": ("book", "edited book", "electronic book", "6", "28", "44"),
    "CHAP": ("book section", "electronic book section", "5", "60"),
    "CONF": ("conference proceedings", "10"),
    "CPAPER": ("conference paper", "47"),
}
LABELLED_PMID = re.compile(r"(?:PMID|PubMed(?: ID)?):? *(\d+)", re.IGNORECASE)


def recognises(head: str) -> bool:
    """Whether a file is XML whose records are laid out as EndNote's are."""
    records = re.search(r"<records\s*/?>", head) is not None
    root = root_tag(head)
    return records and (root == "xml" or (root == "records" and "<ref-type" in head))


def read(source: Source) -> Iterator[Record]:
    """One record for each reference in the file."""
    for record in elements(source, "record"):
        tags = [Tagged("TY", line_of(record), [_type(record)])]
        for path, tag in TAGS.items():
            tags += [Tagged(tag, line_of(found), _lines(found)) for found in record.iterfind(path)]
        fields = ris.vendors_fields(tags)
        fields["pmid"] += fields["linked_pmid"]
        fields.add("pmid", fields.line, *_other_pmids(tags))
        yield from vendors_record(source, fields)


def _type(record: Element) -> str:
    kind = record.find("ref-type")
    name = "" if kind is None else (kind.get("name") or kind.text or "").strip().lower()
    return next((tag for tag, names in TYPES.items() if name in names), "GEN")


def _lines(element: Element) -> list[str]:
    """EndNote parts a field's values with carriage returns. Other line ends are only layout."""
    runs = (str(run) for run in element.itertext())
    return "".join(run for run in runs if run.strip() or "\n" not in run).split("\r")


def _other_pmids(tags: list[Tagged]) -> Iterator[str]:
    """A number labelled as a PMID; or the accession number beside a PMCID, from no other source."""
    texts = {tag.tag: tag.text for tag in tags if tag.text}
    for tag, text in texts.items():
        if (tag == "AN" or tag.startswith("C")) and (found := LABELLED_PMID.fullmatch(text)):
            yield found[1]
    if re.match(r"PMC\d", texts.get("C2", "")) and not texts.keys() & {"DB", "DP"}:
        yield texts.get("AN", "")
