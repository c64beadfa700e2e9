"""A tree in Ovid's syntax."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from termrole.languages.ovid.reader import EVENTS, NAMES, ZONES
from termrole.languages.tree import Dates, Heading, Leaf, Near, RecordId, Strategy, Words
from termrole.languages.vendors.operands import name_way
from termrole.languages.vendors.writer import Writer, covering

NAME_FIELDS = {zone: code for code, (zone, _) in NAMES.items()}
NAME_FIELDS |= {"language": "lg", "heading": "sh", "subheading": "fs"}
DATE_FIELDS = {event: code for code, event in reversed(EVENTS.items())}


def write(strategy: Strategy) -> str:
    """The whole strategy. What Ovid can say only as a limit gets a line of its own."""
    return OvidWriter(strategy).whole()


class OvidWriter(Writer):
    """Writes Ovid's fields, headings and limits."""

    language, number_mark, shortest_stem = "Ovid", "", 1
    operators: Mapping[str, str] = {"and": " and ", "or": " or ", "not": " not "}
    explosion = ("exploded",)
    text_zones, wide_zones = ZONES["tw"], (*ZONES["tw"], "keyword")

    def leaf(self, leaf: Leaf) -> str:
        match leaf:
            case Heading(term=""):
                code = "xs" if "roles_exploded" in leaf.ways else "fs"
                return self.either([f"{_quoted(role)}.{code}." for role in leaf.roles])
            case Heading() if "roles_exploded" not in leaf.ways:
                marks = "exp " if "exploded" in leaf.ways else ""
                marks += "*" if "major" in leaf.ways else ""
                return f"{marks}{_quoted(leaf.term)}/{', '.join(leaf.roles)}"
            case Words(ways=()) | Near() if field := self.field(leaf.zones):
                return self._words(leaf) + field
            case Words(ways=("whole", "exploded"), zones=("publication_type",)):
                return f'exp "{leaf.phrase} [publication type]"/'
            case Words(ways=(way,), zones=(zone,)) if zone in NAME_FIELDS:
                usual = name_way(leaf.phrase, "leading" if zone == "author" else "whole")
                return f"{_quoted(leaf.phrase)}.{NAME_FIELDS[zone]}." if way == usual else ""
            case Dates(ways=()):
                whole_years = (leaf.first % 10000, leaf.last % 10000) == (0, 1231)
                code = (
                    "dp"
                    if leaf.event == "published" and not whole_years
                    else DATE_FIELDS[leaf.event]
                )
                return self.add_line(f"limit {self._everything} to {_range(code, leaf)}")
            case RecordId():
                return f'"{leaf.id}".ui.'
            case Leaf(ways=("abstracted",)):
                return self.add_line(f"limit {self._everything} to abstracts")
            case Leaf(ways=("everything",)):
                return "docz.dz."
        return ""

    @cached_property
    def _everything(self) -> str:
        return self.add_line("docz.dz.")

    def _words(self, leaf: Words | Near) -> str:
        if isinstance(leaf, Words):
            return _quoted(leaf.phrase)
        left, right = (
            self.either(list(map(self._words, side))) for side in (leaf.left, leaf.right)
        )
        return f"({left} {'adj' if leaf.ordered else self.proximity(leaf.between)} {right})"

    def field(self, zones: tuple[str, ...]) -> str:
        return f".{','.join(codes)}." if (codes := covering(zones, ZONES)) else ""

    def proximity(self, between: int) -> str:
        return f"adj{between + 1}"

    def dates_like(self, old: str, dates: Dates, years: range) -> tuple[Dates, str]:
        if "=" in old:
            return dates, _range(old[:2], dates)
        if not (field := re.search(r"\.\w\w", old)):
            return dates, ""
        star = "" if field[0].lower() in (".yr", ".py") else "*"  # a field takes no range
        listed = replace(dates, first=years[0] * 10000, last=years[-1] * 10000 + 1231)
        return listed, self.either([old, *(f"{year}{star}{field[0]}." for year in years)])


def _quoted(text: str) -> str:
    plain = re.fullmatch(r"(?i)(?!exp\b|.*\b(?:and|or|not|adj\d*|near|next)\b)[\w ,'*?#-]+", text)
    return text if plain else f'"{text}"'


def _range(code: str, dates: Dates) -> str:
    first, last = dates.first, dates.last
    if code.lower() in ("yr", "py"):
        return f'{code}="{first // 10000}-{"Current" if last > 99990000 else last // 10000}"'
    return f"{code}={first // 10000}{first // 100 % 100 or 1:02}{first % 100 or 1:02}-{last}"
