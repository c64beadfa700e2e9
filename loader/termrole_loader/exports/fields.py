"""A document's fields, by termrole's own names for them, as a record. Every export comes here."""

import hashlib
import html
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from termrole_loader.cards import hercules
from termrole_loader.citation import SHORTEST_TELLING_TITLE, Citation, Rank
from termrole_loader.exports.keywords import plain_keywords, vendors_keywords
from termrole_loader.exports.standard_numbers import isbns_in, issns_in
from termrole_loader.records import Record
from termrole_loader.text.dates import date_number
from termrole_loader.text.identifiers import doi_in, pmid_in
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy, words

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
#: Details that are loaded, and that termrole's own exports leave out.
EXTRAS = ("issn", "isbn", "affiliation", "editor", "publisher", "book", "chapter")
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
ABSENT = re.compile(r"\[No (?:abstract|author name|title) available\]")
CITED = ("title", "authors", "year", "source", "volume", "issue", "pages", "doi", "control_numbers")
#: What stands in for a field that a vendor's record lacks.
STAND_INS = {"group_authors": "authors", "editors": "authors", "early_year": "year"}
#: Stand-ins that play no part in a made id.
UNCITED_STAND_INS = {"number": "issue", "article_number": "pages", "book": "source"}
UNCITED_STAND_INS |= {"abbreviation": "source"}
PLACEHOLDER = re.compile(
    r"unknown|n[./]? ?a\.?|nan|null|none|not available|#n/a|no pagination( specified)?|[-?.]+", re.I
)
#: Of the ways in which vendors describe a record, these are kept as publication types.
KIND = re.compile(
    r"conference|proceedings|meeting|congress|letter\b|errat|correction|corrigend|editorial"
    r"|\breview\b|retract|comment|\bnote\b|concern|survey|preprint",
    re.IGNORECASE,
)
YEAR = re.compile(r"(?<!\d)([12])[,. ]?(\d\d\d)(?!\d)")


class Fields(defaultdict[str, list[tuple[int, str]]]):
    """Each field's values, with their lines."""

    def __init__(self, line: int) -> None:
        super().__init__(list)
        self.line = line
        self.uses_mesh = False

    def add(self, name: str, line: int, *values: str) -> None:
        """Add values to a field, tidied, leaving out any that are blank."""
        self[name] += [(line, text) for value in values if (text := tidy(value))]

    def first(self, name: str) -> str:
        """A field's first value, or "" if it has none."""
        return self[name][0][1] if self[name] else ""


def split_list(text: str) -> list[str]:
    """At semicolons, except one with a backslash before it."""
    return [part.replace("\\;", ";") for part in re.split(r"(?<!\\);", text)]


def check_identifiers(source: Source, fields: Fields, quietly: bool = False) -> None:
    """Keep the first real PMID and DOI. A placeholder such as NA would join unrelated papers."""
    for name, found_in in (("pmid", pmid_in), ("doi", doi_in)):
        written = fields[name]
        fields[name] = [(line, value) for line, text in written if (value := found_in(text))][:1]
        if written and not fields[name] and not quietly:
            line, text = written[0]
            message = f'"{text}" is not a {name.upper()}; it is left out, as are any more such'
            source.warn_once(name, message, line)


def own_record(source: Source, fields: Fields) -> Iterator[Record]:
    """From a file in termrole's own fields, where an id is the user's choice."""
    faults = len(source.faults)
    check_identifiers(source, fields)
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
        plain = ((line, _without_markup(text)) for line, text in values)
        fields[name] = [pair for pair in plain if pair[1] and not ABSENT.fullmatch(pair[1])]
    for stand_in, name in STAND_INS.items():
        fields[name] = fields[name] or fields[stand_in]
    for name in ("title", "abstract", "source"):  # the same again under a second tag
        fields[name] = fields[name][:1]
    check_identifiers(source, fields, quietly=True)  # some were only guesses, from other fields
    if not fields["pages"]:
        ends = filter(None, (fields.first("first_page"), fields.first("last_page")))
        fields.add("pages", fields.line, "-".join(dict.fromkeys(ends)))
    if not any(fields[name] for name in ("title", "doi", "pmid", "authors", "abstract")):
        source.fault("this record has no title, author or identifier", fields.line)
        return
    citation = Citation(fields.first("pmid") or _made_id(fields), fields.line, _key(source, fields))
    for keyword in vendors_keywords(fields["keywords"], fields.uses_mesh):
        keyword.state(citation)
    _state(citation, fields, Rank.EXPORTED)
    yield citation.record


def _without_markup(text: str) -> str:
    unescaped = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
    return tidy(MARKUP.sub("", BREAK.sub(" ", unescaped)))


def _digest(fields: Fields, names: Iterable[str]) -> str:
    parts = (" ".join(w for _, text in fields[name] for w in words(text)) for name in names)
    return hashlib.sha256("|".join(parts).encode()).hexdigest()[:12]


def _made_id(fields: Fields) -> str:
    """It depends only on the citation, so it is the same at every load."""
    telling = len(words(fields.first("title"))) > 3
    return "x" + _digest(fields, CITED if telling else (*CITED, "abstract", "keywords"))


def key_prefix(source: Source) -> str:
    """The start of a record key that ties the record to this file."""
    return f"{source.path.name} {source.mark} "


def _key(source: Source, fields: Fields) -> str:
    """It outlasts an edit, so that the record replaces its earlier version from the same file."""
    telling = len("".join(words(fields.first("title")))) >= SHORTEST_TELLING_TITLE
    paper = fields.first("pmid") or _digest(
        fields, ("doi", "title") if telling and fields["doi"] else CITED
    )
    return f"{key_prefix(source)}{paper} {source.occurrence(paper)}"


def _complete(fields: Fields) -> None:
    """Drop placeholders, fill gaps from other fields, and spell standard numbers one way."""
    for name in ("volume", "issue", "pages", "source", *UNCITED_STAND_INS, *EXTRAS):
        fields[name] = [pair for pair in fields[name] if not PLACEHOLDER.fullmatch(pair[1])]
    fields["pages"] = [(line, re.sub(" ?-- ?", "-", text)) for line, text in fields["pages"]]
    fields["authors"] = [(line, name.removeprefix("and ")) for line, name in fields["authors"]]
    for stand_in, name in UNCITED_STAND_INS.items():
        fields[name] = fields[name] or fields[stand_in][:1]
    fields["publication_types"] += [pair for pair in fields["kind"] if KIND.search(pair[1])]
    numbers = fields["issn"] + fields["isbn"]
    for name, found_in in (("issn", issns_in), ("isbn", isbns_in)):
        fields[name] = [(line, number) for line, text in numbers for number in found_in(text)]


def _state(citation: Citation, fields: Fields, rank: Rank) -> None:
    _complete(fields)
    for name, field in TEXTS.items():
        for line, text in fields[name]:
            citation.text(field, text, line)
    for name, predicate in NAMES.items():
        for line, text in fields[name]:
            citation.name(predicate, text, line)
    for name in (*DETAILS, *EXTRAS):
        values = {text: line for line, text in fields[name][: 1 if name in DETAILS else None]}
        for text, line in values.items():
            citation.detail(name, text, line)
    for line, author in fields["authors"]:
        citation.author(author, line)
    years = [(line, text, year) for line, text in fields["year"] if (year := YEAR.search(text))]
    if years and not any(text.startswith("published") for _, text in fields["dates"]):
        line, text, year = years[0]
        citation.date("published", text if date_number(text) else year[1] + year[2], line)
    citation.finish(rank)
