"""What the methods of `Library` return."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter

from termrole.features.search.documents import in_id_order
from termrole.languages.logic.shorthand import HIT
from termrole.reasoner.dispatch import Answer, answer
from termrole.reasoner.engine_choice import Engine
from termrole.reasoner.inquiry import Inquiry


@dataclass(frozen=True)
class LineCount:
    label: str
    text: str
    hits: int
    wanted: tuple[str, ...]  # those of the wanted documents that the line finds


@dataclass(frozen=True)
class Hits:
    """The ids of the documents that match, in order."""

    ids: tuple[str, ...]
    engine: str
    warnings: tuple[str, ...]
    lines: tuple[LineCount, ...] = ()  # of a strategy, if they were asked for

    def __iter__(self) -> Iterator[str]:
        return iter(self.ids)

    def __len__(self) -> int:
        return len(self.ids)


def hits_of(inquiry: Inquiry, engine: Engine, warnings: list[str]) -> Hits:
    return hits_in(answer(inquiry, engine), warnings)


def hits_in(found: Answer, warnings: list[str], lines: tuple[LineCount, ...] = ()) -> Hits:
    ids = in_id_order(map(itemgetter(0), found.relations[HIT]))
    return Hits(ids, found.engine, (*warnings, *found.warnings), lines)
