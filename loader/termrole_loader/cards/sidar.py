"""SIDAR's cards. A deck replaces each keyword set, abstract, profile and question in it."""

import re
from collections.abc import Iterator

from termrole_loader.cards.families import Card, family, without_clashes
from termrole_loader.citation import Citation, role_of
from termrole_loader.profiles import parts
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy
from termrole_loader.values import NONE, Constant

NEGATED_KEYWORD = "/STUVWXYZ"  # roles 1 to 9, under a zero punch
NEGATED_ROLE = "JKLMNOPQR"  # and under an 11 punch
VOLUME_AND_ISSUE = re.compile(r"( *\d+)(?<=^...)([ \d]\d)")


def read(source: Source) -> Iterator[Record]:
    """The records of a SIDAR deck: its documents, journals, profiles and questions."""
    return without_clashes(source, _records(source))


def _records(source: Source) -> Iterator[Record]:
    gathered: dict[str, Record] = {}
    questions: dict[str, tuple[int, str]] = {}
    abstracts: dict[str, dict[int, tuple[int, Card]]] = {}  # by serial and sequence number
    for line, text, card in family("sidar").read(source):
        if "title" in card:
            yield _bibliography(card, line)
        elif "sequence" in card:
            own = abstracts.setdefault(card["serial"].strip(), {})
            first, earlier = own.setdefault(int(card["sequence"]), (line, card))
            if earlier["text"] != card["text"]:
                source.fault(f"line {first} has the same numbers, with other text", line, 8, text)
        elif "serial" in card:
            pairs = zip(card.each("code"), card.each("role"), strict=True)
            if lone := [role for code, role in pairs if role.strip() and not code.strip()]:
                source.fault("this role has no keyword before it", line, lone[0].column or 1, text)
            else:
                _keywords(card, line, gathered)
        elif "user" in card:
            _profile(card, line, gathered)
        elif "items" in card:
            number = card["question_number"].strip().upper()
            first, items = questions.get(number, (line, ""))
            questions[number] = first, f"{items}{card['items'].rstrip()}\n"
        else:
            yield _journal(card, line)
    yield from gathered.values()
    yield from (_abstract([own[n] for n in sorted(own)]) for own in abstracts.values())
    for number, (line, items) in questions.items():
        record = parts.head(number, "", "question", line)
        record.state("saved_question", number, "sidar", items)
        yield record


def _document(key: str, card: Card, line: int) -> Citation:
    citation = Citation(card["serial"].strip(), line)
    citation.record.key = f"{key} {citation.document}"
    citation.record.state("sidar_document", citation.document)
    return citation


def _bibliography(card: Card, line: int) -> Record:
    citation = _document("sidar bibliography", card, line)
    citation.record.wording = "".join(card.values())
    citation.text("title", tidy(card["title"]), line)
    citation.author(tidy(card["author"]), line)
    citation.name("source", tidy(card["journal"]).upper(), line)
    citation.name("publication_type", "Book" if "book" in card else "", line)
    citation.detail("pages", tidy(card["place"]), line)
    citation.detail("abstract_reference", tidy(card["reference"]), line)
    fields = "".join(card[name] for name in ("serial", "journal", "place", "reference", "author"))
    punched = f"{card.get('book', '1')}{fields}   {card['title']}".rstrip()
    citation.record.state("bibliography_card", citation.document, punched)
    if issue := VOLUME_AND_ISSUE.match(card["place"]):
        citation.record.state("in_issue", citation.document, int(issue[1]), int(issue[2]))
    return citation.record


def _abstract(cards: list[tuple[int, Card]]) -> Record:
    """The cards are in sequence, each with its line. A word does not run on to the next card."""
    line, first = cards[0]
    citation = _document("sidar abstract", first, line)
    citation.text("abstract", tidy(" ".join(card["text"] for _, card in cards)), line)
    return citation.record


def _keywords(card: Card, line: int, gathered: dict[str, Record]) -> None:
    citation = _document("sidar keywords", card, line)
    record, document = gathered.setdefault(citation.record.key, citation.record), citation.document
    for field, mark in zip(card.each("code"), card.each("role"), strict=True):
        code, role = tidy(field).upper(), mark.upper()
        if role in NEGATED_KEYWORD:
            record.state("negated_code", document, code, NEGATED_KEYWORD.index(role) + 1, line=line)
        elif code:
            hint = Constant("code")
            record.state("assigned", document, NONE, code, hint, role_of(role.strip()), line=line)


def _profile(card: Card, line: int, gathered: dict[str, Record]) -> None:
    user, supervisor = card["user"].strip().upper(), card["supervisor"].strip().upper()
    head = parts.head(user, user, "sidar", line)
    record = gathered.setdefault(head.key, head)
    if supervisor:
        record.state("supervisor", user, supervisor, line=line)
    for code in filter(None, map(tidy, card.each("code"))):
        record.state("interest_code", user, code.upper(), line=line)


def _journal(card: Card, line: int) -> Record:
    code = tidy(card["journal"]).upper()
    record = Record(f"journal master {code}", line)
    numbers = (int(card[field].replace(" ", "")) for field in ("volume", "issue", "issues"))
    record.state("journal_master", code, tidy(card["name"]), *numbers)
    for reader in filter(None, map(str.strip, card.each("reader"))):
        record.state("standing_order", code, reader.upper())
    return record
