"""A document's fields, by termrole's own names for them, as a record. Every export comes here."""

import hashlib
import html
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from termrole_loader import hercules
from termrole_loader.citation import Citation, Rank
from termrole_loader.dates import date_number
from termrole_loader.documents.keywords import plain_keywords, vendors_keywords
from termrole_loader.records import Record
from termrole_loader.source import Source
from termrole_loader.strings import tidy, words

TEXTS = {
    "title": "title",
    "abstract": "abstract",
    "original_title": "original_title",
    "author_keywords": "keyword",
}
DETAILS = ("volume", "issue", "pages", "doi", "pmid", "journal")
NAMES = {"source": "source", "publication_types": "publication_type", "languages": "language"}
NAMES |= {"substances": "substance", "projects": "project"}
FIRST = ("id", "title", "authors", "year", "source", "abstract", "keywords")
COLUMNS = tuple(dict.fromkeys((*FIRST, *DETAILS, *TEXTS, *NAMES, "dates", *hercules.OWN.values())))
LISTS = {
    "authors",
    "keywords",
    "author_keywords",
    "dates",
    *NAMES.keys() - {"source"},
    *hercules.LISTS,
}

MARKUP = re.compile(r"</?(?:i|b|u|em|strong|sub|sup|inf|sc|span|italic|bold)(?: [^<>]*)?>", re.I)
BREAK = re.compile(r"</?(?:p|br|h\d|jats:\w+)(?: [^<>]*)?/?>", re.I)
DOI = re.compile(r"10\.\d{4,9}/\S+")
YEAR = re.compile(r"(?<!\d)([12])[,. ]?(\d\d\d)(?!\d)")


class Fields(defaultdict[str, list[tuple[int, str]]]):
    """Each field's values, with their lines."""

    def __init__(self, line: int) -> None:
        super().__init__(list)
        self.line = line

    def add(self, name: str, line: int, *values: str) -> None:
        self[name] += [(line, text) for value in values if (text := tidy(value))]

    def first(self, name: str) -> str:
        return self[name][0][1] if self[name] else ""


def split_list(text: str) -> list[str]:
    """At semicolons, except one with a backslash before it."""
    return [part.replace("\\;", ";") for part in re.split(r"(?<!\\);", text)]


def own_record(source: Source, fields: Fields) -> Iterator[Record]:
    """From a file in termrole's own fields, where an id is the user's choice."""
    faults = len(source.faults)
    if (year := fields.first("year")) and not YEAR.search(year):
        source.fault(f'a year has four digits, or is left empty; found "{year}"', fields.line)
    document = fields.first("id") or fields.first("pmid") or _made_id(fields)
    citation = Citation(document, fields.line, f"row {document}")
    for keyword in plain_keywords(fields["keywords"]):
        keyword.state(citation)
    for line, text in fields["dates"]:
        event, _, date = text.partition(" ")
        if not re.fullmatch(r"[a-z]+", event) or not citation.date(event, date, line):
            source.fault(f'a date reads "published 19790600"; found "{text}"', line)
    hercules.state_own_fields(source, citation, fields)
    _state(citation, fields, Rank.NAMED if fields.first("id") else Rank.EXPORTED)
    if len(source.faults) == faults:
        yield citation.record


def vendors_record(source: Source, fields: Fields) -> Iterator[Record]:
    """The id is the PMID, or else one made from the citation."""
    for name, values in list(fields.items()):
        plain = (
            (line, tidy(MARKUP.sub("", BREAK.sub(" ", _unescaped(text))))) for line, text in values
        )
        fields[name] = [pair for pair in plain if pair[1]]
    for name in ("title", "abstract", "source"):  # the same again under a second tag
        fields[name] = fields[name][:1]
    fields["doi"] = [
        (n, found[0].rstrip(".,;"))
        for n, text in fields["doi"]
        if (found := DOI.search(unquote(text)))
    ][:1]
    fields["pmid"] = [
        (n, text) for n, text in fields["pmid"] if re.fullmatch(r"[1-9][0-9]{0,8}", text)
    ][:1]
    if not fields["pages"]:
        fields.add(
            "pages",
            fields.line,
            "-".join(dict.fromkeys(filter(None, map(fields.first, ("first_page", "last_page"))))),
        )
    if not any(fields[name] for name in ("title", "doi", "pmid", "authors", "abstract")):
        source.fault("this record has no title, author or identifier", fields.line)
        return
    key = _digest(f"{name} {text}" for name in sorted(fields) for _, text in fields[name])
    citation = Citation(
        fields.first("pmid") or _made_id(fields), fields.line, f"{source.path.name} {key}"
    )
    for keyword in vendors_keywords(fields["keywords"]):
        keyword.state(citation)
    _state(citation, fields, Rank.EXPORTED)
    yield citation.record


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)


def _digest(parts: Iterable[str]) -> str:
    return hashlib.sha256("|".join(parts).encode()).hexdigest()[:12]


def _made_id(fields: Fields) -> str:
    """It depends only on the citation, so it is the same at every load."""
    names = (
        "title",
        "authors",
        "year",
        "source",
        "volume",
        "issue",
        "pages",
        "doi",
        "control_numbers",
    )
    cited = names if len(words(fields.first("title"))) > 3 else (*names, "abstract", "keywords")
    return "x" + _digest(
        " ".join(w for _, text in fields[name] for w in words(text)) for name in cited
    )


def _state(citation: Citation, fields: Fields, rank: Rank) -> None:
    for name, field in TEXTS.items():
        for line, text in fields[name]:
            citation.text(field, text, line)
    for name, predicate in NAMES.items():
        for line, text in fields[name]:
            citation.name(predicate, text, line)
    for name in DETAILS:
        for line, text in fields[name][:1]:
            citation.detail(name, text, line)
    for line, author in fields["authors"]:
        citation.author(author, line)
    years = [(line, text, year) for line, text in fields["year"] if (year := YEAR.search(text))]
    if years and not any(text.startswith("published") for _, text in fields["dates"]):
        line, text, year = years[0]
        citation.date("published", text if date_number(text) else year[1] + year[2], line)
    citation.finish(rank)
