"""B F Goodrich's thesaurus cards."""

from collections.abc import Iterator

from termrole_loader.cards.families import family, without_clashes
from termrole_loader.records import THESAURUS, Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import fold, tidy
from termrole_loader.values import Constant

TRADE_NAME, MAIN_TERM = 0, 1
USE_CODES = {2: "sf", 3: "po", 4: "gt", 5: "rt", 6: "see", 7: "see_also", 8: "ghost"}
INDEX_CARD_WIDTH = 54


def read(source: Source) -> Iterator[Record]:
    """The records of a deck of thesaurus cards."""
    return without_clashes(source, _records(source))


def _records(source: Source) -> Iterator[Record]:
    for line, text, card in family("goodrich_thesaurus").read(source):
        section, use, label = int(card["section"]), int(card["use"]), tidy(card["term"])
        cluster, concept = f"{section}:{card['cluster']}", f"{section}:{card['code']}"
        record = Record(
            f"{THESAURUS}on cards\t{cluster} {max(use, MAIN_TERM)} {concept}",
            line,
            cancels=card["deletion"] == "1",
            wording=f"{use} {fold(label)}",
        )
        if record.cancels:
            yield record
        elif not label:
            source.fault("a card that adds a term must spell it in columns 25-80", line, 25, text)
        elif use <= MAIN_TERM and cluster != concept:
            message = f"a main term's code is its cluster code, {card['cluster']}"
            source.fault(f'{message}, found "{card["code"]}"', line, 11, text)
        else:
            record.name("heading" if use <= MAIN_TERM else "mention", concept, label, section)
            record.state("term_code", concept, int(card["code"]))
            record.state("card_key", label, fold(card["term"][:INDEX_CARD_WIDTH]))
            if use == TRADE_NAME:
                record.state("trade_name", concept)
            elif use != MAIN_TERM:
                record.state("stated", cluster, Constant(USE_CODES[use]), concept)
            yield record
