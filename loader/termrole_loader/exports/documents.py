"""A document's fields as a record, with an id and a key that are the same at every load."""

import hashlib
import html
import re
from collections.abc import Iterable, Iterator

from termrole_loader.cards import hercules
from termrole_loader.citation import SHORTEST_TELLING_TITLE, Citation, Rank
from termrole_loader.exports.fields import DETAILS, EXTRAS, NAMES, TEXTS, YEAR, Fields, key_prefix
from termrole_loader.exports.keywords import plain_keywords, vendors_keywords
from termrole_loader.exports.repairs import repair
from termrole_loader.records import Record
from termrole_loader.text.dates import date_number
from termrole_loader.text.identifiers import doi_in, pmid_in
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy, written_words

MARKUP = re.compile(r"</?(?:i|b|u|em|strong|sub|sup|inf|sc|span|italic|bold)(?: [^<>]*)?>", re.I)
BREAK = re.compile(r"</?(?:p|br|h\d|jats:\w+)(?: [^<>]*)?/?>", re.I)
ABSENT = re.compile(r"\[No (?:abstract|author name|title) available\]")
CITED = ("title", "authors", "year", "source", "volume", "issue", "pages", "doi", "control_numbers")
#: What stands in for a field that a vendor's record lacks.
STAND_INS = {"group_authors": "authors", "editors": "authors", "early_year": "year"}
#: These are in a made id only where they tell apart two records of one file.
UNCITED = ("number", "article_number", "book")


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
    fill_gaps(fields)
    document = fields.first("id") or fields.first("pmid") or _made_id(source, fields)
    repair(source, fields)
    if (year := fields.first("year")) and not YEAR.search(year):
        source.fault(f'a year has four digits, or is left empty; found "{year}"', fields.line)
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
    fill_gaps(fields)
    for name in ("title", "abstract", "source"):  # the same again under a second tag
        fields[name] = fields[name][:1]
    check_identifiers(source, fields, quietly=True)  # some were only guesses, from other fields
    if not any(fields[name] for name in ("title", "doi", "pmid", "authors", "abstract")):
        source.fault("this record has no title, author or identifier", fields.line)
        return
    document = fields.first("pmid") or fields.first("linked_pmid") or _made_id(source, fields)
    citation = Citation(document, fields.line, _key(source, fields))
    repair(source, fields)
    for keyword in vendors_keywords(fields["keywords"], fields.uses_mesh):
        keyword.state(citation)
    _state(citation, fields, Rank.EXPORTED)
    yield citation.record


def fill_gaps(fields: Fields) -> None:
    """Take missing authors, year and pages from the fields that stand in for them."""
    for stand_in, name in STAND_INS.items():
        fields[name] = fields[name] or fields[stand_in]
    if not fields["pages"]:
        ends = filter(None, (fields.first("first_page"), fields.first("last_page")))
        fields.add("pages", fields.line, "-".join(dict.fromkeys(ends)))


def _without_markup(text: str) -> str:
    unescaped = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
    return tidy(MARKUP.sub("", BREAK.sub(" ", unescaped)))


def _digest(fields: Fields, names: Iterable[str]) -> str:
    parts = (" ".join(w for _, text in fields[name] for w in written_words(text)) for name in names)
    return hashlib.sha256("|".join(parts).encode()).hexdigest()[:12]


def _made_id(source: Source, fields: Fields) -> str:
    """It depends only on the citation, so it is the same at every load."""
    telling = len(written_words(fields.first("title"))) > 3
    cited = CITED if telling else (*CITED, "abstract", "keywords")
    digest = _digest(fields, cited)
    said = {f"{digest} {name}": _digest(fields, [name]) for name in UNCITED if fields[name]}
    differs = [source.earliest(topic, value) != value for topic, value in said.items()]
    return "x" + (_digest(fields, (*cited, *UNCITED)) if any(differs) else digest)


def _key(source: Source, fields: Fields) -> str:
    """It outlasts an edit, so that the record replaces its earlier version from the same file."""
    telling = len("".join(written_words(fields.first("title")))) >= SHORTEST_TELLING_TITLE
    paper = fields.first("pmid") or _digest(
        fields, ("doi", "title") if telling and fields["doi"] else CITED
    )
    return f"{key_prefix(source)}{paper} {source.occurrence(paper)}"


def _distinct(values: list[tuple[int, str]]) -> dict[str, int]:
    """Each text, with the first line that has it."""
    lines: dict[str, int] = {}
    for line, text in values:
        lines.setdefault(text, line)
    return lines


def _state(citation: Citation, fields: Fields, rank: Rank) -> None:
    for name, field in TEXTS.items():
        for line, text in fields[name]:
            citation.text(field, text, line)
    for name, predicate in NAMES.items():
        for text, line in _distinct(fields[name]).items():
            citation.name(predicate, text, line)
    for name in (*DETAILS, *EXTRAS):
        for text, line in _distinct(fields[name][: 1 if name in DETAILS else None]).items():
            citation.detail(name, text, line)
    for line, author in fields["authors"]:
        citation.author(author, line)
    years = [(line, text, year) for line, text in fields["year"] if (year := YEAR.search(text))]
    if years and not any(text.startswith("published") for _, text in fields["dates"]):
        line, text, year = years[0]
        citation.date("published", text if date_number(text) else year[1] + year[2], line)
    citation.finish(rank)
