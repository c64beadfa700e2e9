"""B F Goodrich's bibliography cards: one data card and any number of text cards a document."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from termrole_loader.cards.families import Card, family, without_clashes
from termrole_loader.citation import Citation
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy

TEXT_WIDTH = 67
FIRST_YEAR = 1950  # two digits stand for the hundred years from this one
# A comma parts two authors, unless only initials or "Jr" follow it.
AUTHOR_COMMA = re.compile(r",(?!\s*(?:(?:[A-Z]\b[. ]*)+|[A-Z]{2}|J[Rr]\.?)\s*(?:,|$))")


def read(source: Source) -> Iterator[Record]:
    """The records of a deck of bibliography cards."""
    return without_clashes(source, _records(source))


def _records(source: Source) -> Iterator[Record]:
    for line, text, card in family("goodrich_bibliography").read(source):
        document = card["accession"].strip()
        citation = Citation(document, line)
        record = citation.record
        record.cancels, record.wording = card["deletion"] == "1", text[2:].rstrip()
        if "sequence" in card:
            sequence = int(card["sequence"])
            record.key = f"text card {document} {sequence}"
            record.state("text_card", document, sequence, card["text"])
        else:
            record.key = f"data card {document}"
            _describe(citation, card, line)
        if record.cancels:
            record.facts.clear()
        yield record


def _describe(citation: Citation, card: Card, line: int) -> None:
    authors = card["authors"]
    for author in authors.split(";") if ";" in authors else AUTHOR_COMMA.split(authors):
        citation.author(tidy(author), line)
    if card["date"].strip():
        year = FIRST_YEAR + (int(card["date"][2:]) - FIRST_YEAR) % 100
        citation.date("published", f"{year} {card['date'][:2]}", line)
    citation.name("project", card["project"].strip(), line)
    citation.name("publication_type", card["type"].strip().upper(), line)


def title_and_abstract(cards: Sequence[str]) -> list[tuple[str, int, str]]:
    """Join a document's text cards, given in sequence, as (field, index of first card, text).

    The title ends with the first card that ends a sentence or has room for the next word.
    """
    ends = (
        index
        for index, (card, following) in enumerate(pairwise(cards), 1)
        if card.rstrip().endswith((".", "?", "!"))
        or len(card.rstrip()) + len(following.strip().partition(" ")[0]) < TEXT_WIDTH
    )
    split = next(ends, len(cards))
    fields = [("title", 0, _joined(cards[:split])), ("abstract", split, _joined(cards[split:]))]
    return [field for field in fields if field[2]]


def _joined(cards: Sequence[str]) -> str:
    """Cards punched to the margin run on, mid-word if need be. Ragged ones break at words."""
    ragged = any(card.endswith("  ") for card in cards[:-1])
    return tidy((" " if ragged else "").join(cards))
