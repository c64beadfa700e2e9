"""The ways to widen a group of conditions without dropping it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from termrole.features.repair.logic_text import VARIABLE, Condition, Span, pieces
from termrole.features.repair.probes import MOST_CHOICES, VALUE, Holders, Prober, rarest
from termrole.features.repair.problem import Splice, spliced
from termrole.logic.syntax import term_text
from termrole_loader.text.strings import tidy
from termrole_loader.values import Value

NAMES = ("author", "source", "publication_type", "substance", "language", "project", "year")
#: The argument that can take alternatives, and the condition that tells how common one is.
LABELS = {
    **dict.fromkeys([("indexed", 4), ("posted", 4)], (2, f"about(D, {VALUE})")),
    **dict.fromkeys(
        [("about", 2), ("about", 3), ("major", 2), ("in_role", 3), ("in_other_role", 3)],
        (1, f"about(D, {VALUE})"),
    ),
    ("word", 4): (3, f"word(D, _, _, {VALUE})"),
    **{(name, 2): (1, f"{name}(D, {VALUE})") for name in NAMES},
}
EXPLODED = ("posted", "about", "major")
WIDER = {("indexed", 4): ("posted", "explode"), ("major", 2): ("about", "allow minor topics in")}
QUALIFIERS = {
    **dict.fromkeys([("indexed", 4), ("posted", 4)], ((1, "link"), (3, "role"))),
    ("word", 4): ((1, "field"),),
}
LIMIT = re.compile(rf"({VARIABLE.pattern})\s*([<>])=?\s*-?\d+")
MOST_TERMS = 200  # new terms and words, over the whole question


@dataclass(frozen=True)
class Group:
    """Conditions that make one gate, and the missed documents that fail them."""

    text: str
    code: str
    document: str
    conditions: Sequence[Condition]
    gate: int = 0
    lacking: frozenset[str] = frozenset()

    def atoms(self) -> list[Condition]:
        """The conditions that give the document's variable its values."""
        return [
            c
            for c in self.conditions
            if not c.denied and self.document in (a.of(self.code) for a in c.arguments)
        ]

    def body(self, *splices: Splice, without: Condition | None = None) -> str:
        parts = [] if self.atoms() else [f"document({self.document})"]
        for start, end in (c.span for c in self.conditions if c != without):
            inside = [
                Splice(s.start - start, s.end - start, s.new)
                for s in splices
                if start <= s.start < end
            ]
            parts.append(spliced(self.text[start:end], inside).replace("\xa0", " "))
        return ", ".join(parts)

    def shown(self, span: Span) -> str:
        return tidy(span.of(self.text))


@dataclass(frozen=True)
class Change:
    group: Group
    description: str
    splices: tuple[Splice, ...]
    body: str  # what finds the documents that it adds
    new_term: bool = False
    replaces: bool = True  # if so, the body must find all that the group does


def _change(group: Group, description: str, splice: Splice) -> Change:
    return Change(group, description, (splice,), group.body(splice))


def relaxations(group: Group) -> Iterator[Change]:
    """Explode a term, or stop asking for a major topic, a role, a link or a field."""
    seen: set[str] = set()
    for atom in group.atoms():
        key, shown, start = (atom.name, len(atom.arguments)), group.shown(atom.span), atom.span[0]
        if key in WIDER:
            name, verb = WIDER[key]
            yield _change(group, f"{verb} {shown}", Splice(start, start + len(atom.name), name))
        if key == ("about", 3) and not VARIABLE.search(atom.arguments[2].of(group.code)):
            role = Splice(atom.arguments[1].end, atom.arguments[2].end, "")
            yield _change(group, f"allow any role in {shown}", role)
        for index, noun in QUALIFIERS.get(key, ()):
            written = atom.arguments[index].of(group.code)
            # A variable's first use stays, so it keeps its values whatever else is changed.
            if written in seen or (written != "_" and not VARIABLE.search(written)):
                anything = Splice(*atom.arguments[index], "_")
                yield _change(group, f"allow any {noun} in {shown}", anything)
        seen.update(filter(VARIABLE.fullmatch, (a.of(group.code) for a in atom.arguments)))


def limits(groups: Sequence[Group], prober: Prober) -> Iterator[Change]:
    """Move a limit such as `Year >= 1966` just far enough for a missed document."""
    found = [
        (group, condition, limit)
        for group in groups
        for condition in group.conditions
        if (limit := LIMIT.fullmatch(condition.span.of(group.code))) and limit[1] != group.document
        if any(limit[1] == a.of(group.code) for atom in group.atoms() for a in atom.arguments)
    ]
    probes = [(g.document, f"{g.body(without=c)}, {VALUE} = {limit[1]}") for g, c, limit in found]
    for (group, condition, limit), holders in zip(found, prober.holders(probes), strict=True):
        values = [v for v in holders if isinstance(v, int) and holders[v] & group.lacking]
        for value in sorted(values, reverse=limit[2] == "<")[:MOST_CHOICES]:
            new = f"{limit[1]} {limit[2]}= {value}"
            description = f"change {group.shown(condition.span)} to {new}"
            yield _change(group, description, Splice(*condition.span, new))


@dataclass(frozen=True)
class _Slot:
    """An argument that holds a label or a list of them. For a broader term, one of the list."""

    group: Group
    atom: Condition
    argument: Span
    measure: str
    narrower: Span | None = None

    def probe(self) -> tuple[str, str]:
        body = self.group.body(Splice(*self.argument, VALUE))
        if self.narrower:
            body += f", posts_on({self.narrower.of(self.group.text)}, {VALUE})"
        return self.group.document, body

    def change(self, value: Value) -> Change:
        group, new, (start, end) = self.group, term_text(value), self.argument
        if self.narrower:
            description = f"broaden {group.shown(self.narrower)} to {new}"
            return _change(group, description, Splice(*self.narrower, new))
        splices: tuple[Splice, ...] = (Splice(end - 1, end - 1, f"; {new}"),)
        if group.code[start] != "(":
            splices = (Splice(start, start, "("), Splice(end, end, f"; {new})"))
        description = f"add {new} as an alternative in {group.shown(self.atom.span)}"
        body = group.body(Splice(start, end, new))
        return Change(group, description, splices, body, new_term=True, replaces=False)


def _slots(group: Group) -> Iterator[_Slot]:
    for atom in group.atoms():
        if (key := (atom.name, len(atom.arguments))) not in LABELS:
            continue
        index, measure = LABELS[key]
        argument = atom.arguments[index]
        listed = group.code[argument.start] == "("
        labels = pieces(group.code, Span(argument.start + listed, argument.end - listed), ";")
        if re.fullmatch(r'"+|\d+|\([\s"\d;()]+\)', argument.of(group.code)):
            yield _Slot(group, atom, argument, measure)
            for label in labels if atom.name in EXPLODED else ():
                yield _Slot(group, atom, argument, measure, label)


def new_labels(groups: Sequence[Group], prober: Prober) -> Iterator[Change]:
    """Broader terms, and alternatives, that the missed documents have."""
    slots = [slot for group in groups for slot in _slots(group)]
    found: list[Holders] = []
    values: defaultdict[str, set[Value]] = defaultdict(set)
    for slot, holders in zip(slots, prober.holders(s.probe() for s in slots), strict=True):
        if slot.atom.name == "word":
            holders = {w: h for w, h in holders.items() if str(w)[2:] and not str(w).isdigit()}
        found.append({v: h for v, h in holders.items() if h & slot.group.lacking})
        values[slot.measure].update(found[-1])
    sizes = {measure: prober.sizes(measure, wanted) for measure, wanted in values.items()}
    most = min(MOST_CHOICES, MOST_TERMS // max(1, sum(map(bool, found))))
    for slot, holders in zip(slots, found, strict=True):
        yield from map(slot.change, rarest(holders, slot.group.lacking, sizes[slot.measure], most))
