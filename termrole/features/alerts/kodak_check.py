"""Have clingo look for documents on which Kodak's logic and arithmetic disagree."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from termrole.features.alerts.interface import (
    BY_ARITHMETIC,
    BY_LOGIC,
    CONTROL_SUM,
    DESCRIPTOR_CARD,
    HAS,
    KODAK_MATCH,
    SELECTED_BY,
)
from termrole.reasoner.answer_sets import best_answer
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.values import Constant, Row, Value


@dataclass(frozen=True)
class Disagreement:
    """A document, given by its descriptors, on which Kodak's logic and arithmetic differ."""

    profile: str
    descriptors: tuple[str, ...]
    total: int
    selected_by: str

    def __str__(self) -> str:
        return (
            f"profile {self.profile}: only the {self.selected_by} selects a document with "
            f"{'; '.join(self.descriptors)} (the sum is {self.total})"
        )


def differences(knowledge: Knowledge) -> Iterator[Disagreement]:
    """The smallest such document for each subprofile that has one."""
    cards: defaultdict[Value, list[Row]] = defaultdict(list)
    for card in knowledge.rows(DESCRIPTOR_CARD):
        cards[card[0]].append(card)
    for profile in sorted(cards, key=str):
        facts, ways = {DESCRIPTOR_CARD: cards[profile]}, (BY_LOGIC, BY_ARITHMETIC)
        if found := best_answer("profiles/kodak_difference", ways, [KODAK_MATCH], facts):
            chosen = found[HAS]
            names = sorted(f"{d}" if sub == Constant("any") else f"{d}/{sub}" for d, sub in chosen)
            ((_, _, total),), ((way,),) = (
                found[CONTROL_SUM],
                found[SELECTED_BY],
            )
            yield Disagreement(str(profile), tuple(names), int(str(total)), str(way))
