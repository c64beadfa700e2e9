"""The cards of Goodrich's Automatic Information Distribution."""

from collections.abc import Iterator

from termrole_loader.cards.families import Card, family
from termrole_loader.citation import role_of
from termrole_loader.profiles import parts
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy

DELETE, ADD = "1", "2"
CHANGES = {"1": "level", "2": "name", "3": "address"}


def read(source: Source) -> Iterator[Record]:
    """The records of an AID deck: profiles, look-up cards and circulation cards."""
    for line, text, card in family("aid").read(source):
        if problem := _problem(card):
            source.fault(problem[0], line, problem[1], text)
        elif "accession" in card:
            yield from _circulation(card, line)
        elif "short_code" in card:
            record = Record(f"look-up {card['short_code']}", line)
            record.state(
                "look_up_card", int(card["short_code"]), _concept(card), tidy(card["term"])
            )
            yield record
        else:
            cards = _short if "slot" in card else _header if "level" in card else _term
            yield from cards(f"{card['participant']}-{card['number'].upper()}", card, line)


def _problem(card: Card) -> tuple[str, int] | None:
    """What the grammar allows in a column, but not beside the rest of this card."""
    action = card.get("action")
    if "level" in card:
        if action == "3" and card["change"] not in CHANGES:
            return "say what to change in column 14: 1 the hit level, 2 the name, 3 the address", 14
        if (action == ADD or (action, card["change"]) == ("3", "1")) and not card["level"].strip():
            return "the hit level is missing", 50
    elif action == "3":
        return "a term card adds (2) or deletes (1); to change a weight, add the card again", 1
    elif action == ADD and not card["weight"].strip():
        return "a weight runs from -9 to +9, found blanks", 29
    for slot, weight in zip(card.each("slot"), card.each("weight"), strict=False):
        if bool(slot.strip()) != bool(weight.strip()):
            return "a short number and its weight go together", slot.column or 1
    return None


def _concept(card: Card) -> str:
    return f"{card['section']}:{card['code']}"


def _header(profile: str, card: Card, line: int) -> Iterator[Record]:
    if card["action"] == DELETE:
        yield parts.removal(profile, line)
        return
    if card["action"] == ADD:
        yield parts.head(profile, card["participant"], "aid", line)
    for field in CHANGES.values() if card["action"] == ADD else [CHANGES[card["change"]]]:
        if field == "level":
            record = parts.part(profile, field, line)
            record.state("level_card", profile, int(card["level"]))
            yield record
        else:
            yield parts.owner(profile, field, tidy(card[field]), line)


def _term(profile: str, card: Card, line: int) -> Iterator[Record]:
    """A deletion takes the place of the card, and also bars the term from short cards."""
    concept, role = _concept(card), role_of(card["role"].strip())
    record = parts.part(profile, f"term {concept} {role}", line)
    if card["action"] == ADD:
        record.state("term_card", profile, concept, tidy(card["term"]), role, int(card["weight"]))
    elif not card["role"].strip():
        record.state("dropped_term", profile, concept)
    yield record


def _short(profile: str, card: Card, line: int) -> Iterator[Record]:
    for slot, weight in zip(card.each("slot"), card.each("weight"), strict=True):
        if slot.strip():
            record = parts.part(profile, f"short {slot}", line)
            record.state("short_card", profile, int(slot), int(weight))
            yield record


def _circulation(card: Card, line: int) -> Iterator[Record]:
    document = card["accession"].strip()
    for reader in filter(None, map(str.strip, card.each("reader"))):
        record = Record(f"circulation {document} {reader}", line)
        record.state("circulated", document, reader)
        yield record
