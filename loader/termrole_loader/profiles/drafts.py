"""A profile of any kind in one form, which can be edited and then written as a file or as facts."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from termrole_loader.profiles.kodak import ANY, punched
from termrole_loader.values import NONE, Constant, Row, Value

VETO = Constant("veto")
CODES_A_CARD = 12


class Entry(NamedTuple):
    """One term of a profile. The part is its group or list, its AID code or its control value."""

    part: Value
    label: str
    role: Value = NONE
    weight: int = 0

    def __str__(self) -> str:
        """As a TOML string. A slash at the end keeps one in the term from starting a role."""
        if self.role not in (NONE, ANY):
            return _quoted(f"{self.label}/{self.role}")
        return _quoted(f"{self.label}/" if "/" in self.label else self.label)


@dataclass(frozen=True)
class Draft:
    """AID's short cards are written out as term cards."""

    id: str
    kind: str
    recipient: str
    name: str
    owner: str
    address: str
    entries: tuple[Entry, ...]
    level: int | None
    supervisors: tuple[str, ...]
    query: str
    syntax: str
    title: str = ""

    def facts(self, profile: str) -> Iterator[tuple[str, Row]]:
        """What its file would state of its matching, under another id."""
        yield "profile", (profile, self.recipient, self.name, Constant(self.kind))
        if self.level is not None:
            yield "level_card", (profile, self.level)
        for part, label, role, weight in self.entries:
            if self.kind == "aid":
                yield "term_card", (profile, part, label, role, weight)
            elif self.kind == "kodak":
                yield "descriptor_card", (profile, label, role, part)
            elif self.kind == "sidar":
                yield "interest_code", (profile, label)
            else:
                yield "listed_term", (profile, part, label, role, weight)
                if isinstance(part, int):
                    yield "term_group", (profile, part, "")

    def text(self) -> str:
        """A file that would replace the loaded profile with this one."""
        if not self.recipient:
            return self.query
        decks = {"aid": self._aid, "kodak": self._kodak, "sidar": self._sidar}
        lines = decks.get(self.kind, self._toml)
        return "".join(f"{line}\n" for line in lines())

    def _aid(self) -> Iterator[str]:
        number = self.id.replace("-", "")
        yield f"21  {number}  {self.owner:<26}  {self.address:<2}     {self.level:>2}"
        for concept, term, role, weight in self.entries:
            section, _, code = str(concept).partition(":")
            column = "  " if role == NONE else f"{role:02}"
            yield f"22  {number}  {section}  {code} {column} {weight:>2} {term[:49]}"

    def _kodak(self) -> Iterator[str]:
        start = f"{self.id}{self.owner:<21} {self.address:<8}"
        if self.title:
            yield f"{self.id:<35}T{self.title}"
        for value, descriptor, sub, _ in self.entries:
            mark, role = (" ", "") if sub == ANY else ("-", "" if sub == NONE else sub)
            yield f"{start}{mark}{descriptor:<23}{role!s:<12}{punched(int(str(value)))}"

    def _sidar(self) -> Iterator[str]:
        first, *others = (f"3{self.id:<3}{name:<3} " for name in self.supervisors or [""])
        codes = [f"{entry.label:<6}" for entry in self.entries]
        for start in range(0, len(codes) or 1, CODES_A_CARD):
            yield (first + "".join(codes[start : start + CODES_A_CARD])).rstrip()
        yield from map(str.rstrip, others)

    def _toml(self) -> Iterator[str]:
        yield f"[[profile]]\nrecipient = {_quoted(self.recipient)}\nname = {_quoted(self.name)}"
        terms = [entry for entry in self.entries if entry.part != VETO]
        if self.kind == "groups":
            groups = groupby(sorted(terms, key=lambda e: int(str(e.part))), lambda e: e.part)
            yield "groups = ["
            yield from (f"  [{', '.join(map(str, own))}]," for _, own in groups)
            yield "]"
        elif self.kind == "weights":
            yield f"weights = {{ {', '.join(f'{entry} = {entry.weight}' for entry in terms)} }}"
            yield f"hit_level = {self.level}"
        else:
            awkward = re.search(r"'''|[\0-\x08\x0b-\x1f\x7f]", self.query)
            block = "'''\n" + self.query.removesuffix("\n") + "\n'''"
            yield f"query = {_quoted(self.query) if awkward else block}"
            yield f"syntax = {_quoted(self.syntax)}"
        if vetoes := [str(entry) for entry in self.entries if entry.part == VETO]:
            yield f"veto = [{', '.join(vetoes)}]"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
