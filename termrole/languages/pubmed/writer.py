"""A tree in PubMed's syntax."""

import re
from collections.abc import Mapping

from termrole.languages.pubmed.tags import EVENTS, NAMES, TIAB, ZONES
from termrole.languages.tree import Dates, Heading, Leaf, Near, RecordId, Strategy, Words
from termrole.languages.vendors.operands import name_way
from termrole.languages.vendors.writer import Writer, covering

NAME_TAGS = {zone: tag for tag, (zone, _) in NAMES.items()} | {"language": "la"}
DATE_TAGS = {event: tag for tag, event in reversed(EVENTS.items()) if tag != "dp"}


def write(strategy: Strategy) -> str:
    """The whole strategy, as a numbered history."""
    return PubMedWriter(strategy).whole()


class PubMedWriter(Writer):
    """Writes PubMed's tags."""

    language, number_mark, shortest_stem = "PubMed", "#", 4
    operators: Mapping[str, str] = {"and": " AND ", "or": " OR ", "not": " NOT "}
    explosion = ("exploded", "roles_exploded")
    text_zones = wide_zones = TIAB

    def leaf(self, leaf: Leaf) -> str:
        match leaf:
            case Heading():
                return self._heading(leaf)
            case Words() if re.search(r"[?#]|\*\d", leaf.phrase):
                return ""
            case Words(ways=()):
                phrase = (
                    leaf.phrase
                    if re.fullmatch(r"(?i)(?!(and|or|not)$)\w+\*?", leaf.phrase)
                    else f'"{leaf.phrase}"'
                )
                return self.either([f"{phrase}[{tag}]" for tag in covering(leaf.zones, ZONES)])
            case Words(ways=("mapped",)):
                return f"({leaf.phrase})"
            case Words(ways=(way, *more), zones=(zone,)) if zone in NAME_TAGS:
                usual = name_way(leaf.phrase, "leading" if zone == "author" else "whole")
                exact = ":noexp" if zone == "publication_type" and not more else ""
                return f'"{leaf.phrase}"[{NAME_TAGS[zone]}{exact}]' if way == usual else ""
            case Words(zones=("heading",) | ("subheading",)) if "*" in leaf.phrase:
                return f'"{leaf.phrase}"[{"mh" if leaf.zones == ("heading",) else "sh"}]'
            case Near() if phrase := _near_words(leaf, leaf.between):
                return self.either(
                    [f'"{phrase}"[{tag}:~{leaf.between}]' for tag in covering(leaf.zones, ZONES)]
                )
            case Dates():
                return f"{':'.join(_bounds(leaf))}[{'dp' if leaf.ways else DATE_TAGS[leaf.event]}]"
            case RecordId():
                return f"{leaf.id}[pmid]"
            case Leaf(ways=("abstracted",)):
                return "hasabstract"
        return ""

    def _heading(self, leaf: Heading) -> str:
        """PubMed explodes a heading and its subheading together, or neither."""
        parts = {"exploded": leaf.term, "roles_exploded": leaf.roles}
        exploded = {way in leaf.ways for way, part in parts.items() if part}
        tag = "sh" if not leaf.term else "majr" if "major" in leaf.ways else "mh"
        labels = ["/".join(filter(None, (leaf.term, role))) for role in leaf.roles or [""]]
        texts = [f'"{label}"[{tag}{"" if True in exploded else ":noexp"}]' for label in labels]
        return self.either(texts) if len(exploded) == 1 else ""

    def field(self, zones: tuple[str, ...]) -> str:
        return f"[{tags[0]}]" if len(tags := covering(zones, ZONES)) == 1 else ""

    def proximity(self, between: int) -> str:
        return f"~{between}"

    def dates_like(self, old: str, dates: Dates, years: range) -> tuple[Dates, str]:
        if old.endswith("]"):
            return dates, self.leaf(dates)
        first, last = _bounds(dates)
        return dates, f"from {first} - {last}" if old.lower().startswith(("from", "in the")) else ""


def _near_words(leaf: Words | Near, between: int) -> str:
    """PubMed's proximity is of plain words, in any order and all at one distance."""
    if isinstance(leaf, Words):
        return leaf.phrase if leaf.phrase.isalnum() else ""
    if leaf.ordered or leaf.between != between or len(leaf.left + leaf.right) > 2:
        return ""
    parts = [_near_words(side, between) for side in (*leaf.left, *leaf.right)]
    return " ".join(parts) if all(parts) and isinstance(leaf.right[0], Words) else ""


def _bounds(dates: Dates) -> list[str]:
    return [
        re.sub(whole, "", f"{date // 10000}/{date // 100 % 100:02}/{date % 100:02}")
        for date, whole in ((dates.first, "(/00)+$"), (dates.last, "(/12)?/31$"))
    ]
