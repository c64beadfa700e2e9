"""Word of retractions, as entries for the ledger. rules/profiles/retractions.lp says who hears."""

from typing import NamedTuple

from termrole.features.alerts.interface import WORD_DUE, WORD_LAPSED
from termrole.features.search.documents import id_order
from termrole.reasoner.knowledge import Knowledge
from termrole.store.ledger import RETRACTION, Notice

HEADING = "Retractions"  # where a notice has its profile's name


class Retractions(NamedTuple):
    """What a run enters in the ledger, and what it takes out undelivered."""

    due: list[Notice]  # one for each id that the paper was sent under, in case they part again
    lapsed: set[tuple[str, str]]  # recipient and document


def retractions(knowledge: Knowledge) -> Retractions:
    """The word that is due now, and the word that still waits but is no longer true."""
    due, lapsed = (
        [tuple(map(str, row)) for row in rows]
        for rows in knowledge.relations(WORD_DUE, WORD_LAPSED).values()
    )
    due.sort(key=lambda row: (row[0], id_order(row[1])))
    return Retractions([_word(*row) for row in due], {(who, what) for who, what in lapsed})


def _word(recipient: str, document: str, day: str) -> Notice:
    reason = f"it was sent to you on {day}, and has been retracted"
    return Notice(recipient, document, HEADING, None, 0, (), reason, False, "", RETRACTION)
