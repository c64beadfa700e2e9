"""Have clingo look for documents on which Kodak's logic and arithmetic disagree."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from termrole.engines.clingo.engine import solve
from termrole.logic.limits import Deadline
from termrole.logic.rulebook import rulebook
from termrole.logic.strata import reachable
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.folders import data_folder
from termrole_loader.values import Constant, Row, Value

CARDS, MATCH = Predicate("descriptor_card", 4), Predicate("kodak_match", 5)
WAYS = (Predicate("by_logic", 2), Predicate("by_arithmetic", 2))


@dataclass(frozen=True)
class Disagreement:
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
    book = rulebook()
    needed = set(reachable(book.definitions, WAYS, stop=[MATCH])) - {MATCH}
    search = (data_folder("rules") / "profiles/kodak_difference.solver.lp").read_text(
        encoding="utf-8"
    )
    program = [search, *(str(s.tree) for s, head in book.statements if head in needed)]
    cards: defaultdict[Value, list[Row]] = defaultdict(list)
    for card in knowledge.rows(*CARDS):
        cards[card[0]].append(card)
    for profile in sorted(cards, key=str):
        if found := solve(program, {CARDS: cards[profile]}, Deadline()).relations:
            chosen = found[Predicate("has", 2)]
            names = sorted(f"{d}" if sub == Constant("any") else f"{d}/{sub}" for d, sub in chosen)
            ((_, _, total),), ((way,),) = (
                found[Predicate("control_sum", 3)],
                found[Predicate("selected_by", 1)],
            )
            yield Disagreement(str(profile), tuple(names), int(str(total)), str(way))
