"""The thesaurus as an indented hierarchy, with counts."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from termrole.features.thesaurus.entries import Term, alphabetical
from termrole.features.thesaurus.interface import (
    CIRCLING_PLACE,
    DOCUMENT_COUNT,
    FIRST_PLACE,
    NARROWER_COUNT,
    PLACE,
    PLACE_UNDER,
    RETIRED,
)
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import counted
from termrole_loader.values import Value


def hierarchy(knowledge: Knowledge, labels: Mapping[str, str]) -> tuple[str, set[str]]:
    """The text, and the names in it. What is under a place is listed only the first time."""
    places, steps, first, circling, retired, narrower = knowledge.relations(
        PLACE, PLACE_UNDER, FIRST_PLACE, CIRCLING_PLACE, RETIRED, NARROWER_COUNT
    ).values()
    marked = {name for (name,) in retired}
    terms = {
        place: Term(str(name), labels.get(str(name), str(name)), retired=name in marked)
        for place, name in places
    }
    counts = defaultdict(list)
    for name, count in narrower:
        counts[name].append(f"{count:,} narrower")
    for name, count in knowledge.counted(DOCUMENT_COUNT):
        counts[name].append(counted(int(str(count)), "document"))
    below = defaultdict(list)
    for place, above in steps:
        below[above].append(place)

    def stacked(own: Iterable[Value], depth: int) -> list[tuple[Value, int]]:
        ordered = sorted(own, key=lambda place: (alphabetical(terms[place]), place), reverse=True)
        return [(place, depth) for place in ordered]

    lines, listed = [], set()
    waiting = stacked((p for (p,) in circling), 0) + stacked((p for (p,) in first), 0)
    topless = set(circling) - set(first)
    while waiting:
        place, depth = waiting.pop()
        if not depth and place in listed and (place,) in topless:
            continue
        remarks = counts[terms[place].name]
        if place not in listed:
            waiting += stacked(below[place], depth + 1)
        elif below[place]:
            remarks = [*remarks, "listed above"]
        listed.add(place)
        beside = f"  [{', '.join(remarks)}]" if remarks else ""
        lines.append(f"{'. ' * depth}{terms[place].marked}{beside}\n")
    return "".join(lines), {terms[place].name for place in listed}
