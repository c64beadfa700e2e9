"""PMIDs and DOIs, however they are written."""

import csv
import re
from collections.abc import Collection
from urllib.parse import unquote

PMID = re.compile(r"(?:pmid:? ?|\S*pubmed[\w.]*[/:])?0*([1-9][0-9]{0,8})(?:\.0|/)?", re.IGNORECASE)
PUBMED_ID = re.compile(
    r"(?i)(?:PMID:? *|(?:https?://)?(?:pubmed\.ncbi\.nlm\.nih\.gov|pubmed\.gov"
    r"|(?:www\.)?ncbi\.nlm\.nih\.gov/pubmed)/(?:\?term=)?)(\d+)/?(?:[?#].*)?"
)
DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S+")
ID_HEADINGS = ("pmid", "pmids", "id", "ids")
PLACEHOLDERS = {"", "0", "na", "nan", "nil", "none", "null", "unknown", "notavailable", "tbd"}


def pmid_in(text: str) -> str:
    """A spreadsheet may have made it a decimal."""
    return found[1] if (found := PMID.fullmatch(text)) else ""


def document_id(written: str) -> str:
    """`PMID:400780` and a record's address at PubMed are its number."""
    return found[1] if (found := PUBMED_ID.fullmatch(written.strip())) else written


def document_ids(text: str) -> list[str]:
    """The ids in a list with any separator and perhaps a heading, or in a table's id column."""
    text = _tidied(text)
    if rows := table_rows(text, ID_HEADINGS):
        text = " ".join(next(row[n] for n in ID_HEADINGS if n in row) for row in rows)
    ids = (each.strip("\"'") for each in re.findall(r"[^\s,;|]+", text))
    ids = (re.sub(r"^(\d{5,})\.0$", r"\1", each) for each in ids)  # as a spreadsheet may have it
    return [
        document_id(each) for each in ids if each and each.lower().rstrip(":") not in ID_HEADINGS
    ]


def table_rows(text: str, headings: Collection[str]) -> list[dict[str, str]]:
    """Each row's cells by heading, in lower case, if the text is a table with one of these."""
    first, *lines = _tidied(text).splitlines() or [""]
    names = [name.strip('" ').lower() for name in re.split("[,;\t]", first)]
    if len(names) < 2 or set(names).isdisjoint(headings):
        return []
    delimiter = next(mark for mark in first if mark in ",;\t")
    try:
        rows = list(csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, strict=True))
    except csv.Error:  # a stray quote must not swallow the rows after it
        rows = [line.split(delimiter) for line in lines]
    places = {name: names.index(name) for name in names}
    return [{n: row[at] if at < len(row) else "" for n, at in places.items()} for row in rows]


def _tidied(text: str) -> str:
    return re.sub(r"(?i)pubmed[ _]?id", "pmid", text.replace("\ufeff", "").strip())


def doi_in(text: str) -> str:
    """Bare, or after `doi:`, or in a URL."""
    return found[0].rstrip(".,;") if (found := text and DOI.search(unquote(text))) else ""
