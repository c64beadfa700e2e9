"""The ways to widen a group of conditions without dropping it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from termrole.features.repair.probes import MOST_CHOICES, VALUE, Holders, Prober, rarest
from termrole.languages.logic.reader import Condition, Conditions
from termrole.languages.tree import Span, Splice
from termrole.logic.syntax import term_text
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
Failing = Mapping[Conditions, frozenset[str]]  # each group, and the missed documents that fail it
MOST_TERMS = 200  # new terms and words, over the whole question


@dataclass(frozen=True)
class Widening:
    """An edit of a group. Unless it adds a `new_term`, its body must find all the group does."""

    group: Conditions
    description: str
    splices: tuple[Splice, ...]
    body: str  # what finds the documents that it adds
    new_term: bool = False


def _change(group: Conditions, description: str, splice: Splice) -> Widening:
    return Widening(group, description, (splice,), group.body(splice))


def relaxations(group: Conditions) -> Iterator[Widening]:
    """Explode a term, or stop asking for a major topic, a role, a link or a field."""
    seen: set[str] = set()
    for atom in group.atoms():
        key, shown, start = (atom.name, len(atom.arguments)), group.quoted(atom.span), atom.span[0]
        if key in WIDER:
            name, verb = WIDER[key]
            yield _change(group, f"{verb} {shown}", Splice(start, start + len(atom.name), name))
        if key == ("about", 3) and not atom.arguments[2].variables:
            role = Splice(atom.arguments[1].span.end, atom.arguments[2].span.end)
            yield _change(group, f"allow any role in {shown}", role)
        for index, noun in QUALIFIERS.get(key, ()):
            argument = atom.arguments[index]
            written = argument.span.of(group.text)
            # A variable's first use stays, so it keeps its values whatever else is changed.
            if written in seen or (written != "_" and not argument.variables):
                yield _change(group, f"allow any {noun} in {shown}", Splice(*argument.span, "_"))
        seen.update(a.span.of(group.text) for a in atom.arguments if a.variables)


def moved_bounds(failing: Failing, prober: Prober) -> Iterator[Widening]:
    """Move a bound such as `Year >= 1966` just far enough for a missed document."""
    found = [
        (group, condition, *condition.bound)
        for group in failing
        for condition in group.conditions
        if condition.bound and condition.bound[0] != group.document
        if any(
            condition.bound[0] == a.span.of(group.text) for c in group.atoms() for a in c.arguments
        )
    ]
    probes = [(g.document, f"{g.body(without=c)}, {VALUE} = {name}") for g, c, name, _ in found]
    for (group, condition, name, side), holders in zip(found, prober.holders(probes), strict=True):
        values = [v for v in holders if isinstance(v, int) and holders[v] & failing[group]]
        for value in sorted(values, reverse=side == "<")[:MOST_CHOICES]:
            new = f"{name} {side}= {value}"
            description = f"change {group.quoted(condition.span)} to {new}"
            yield _change(group, description, Splice(*condition.span, new))


@dataclass(frozen=True)
class _Slot:
    """An argument that holds a label or a list of them. For a broader term, one of the list."""

    group: Conditions
    atom: Condition
    argument: Span
    measure: str
    narrower: Span | None = None

    def probe(self) -> tuple[str, str]:
        body = self.group.body(Splice(*self.argument, VALUE))
        if self.narrower:
            body += f", posts_on({self.narrower.of(self.group.text)}, {VALUE})"
        return self.group.document, body

    def change(self, value: Value) -> Widening:
        group, new, (start, end) = self.group, term_text(value), self.argument
        if self.narrower:
            description = f"broaden {group.quoted(self.narrower)} to {new}"
            return _change(group, description, Splice(*self.narrower, new))
        splices: tuple[Splice, ...] = (Splice(end - 1, end - 1, f"; {new}"),)
        if group.text[start] != "(":
            splices = (Splice(start, start, "("), Splice(end, end, f"; {new})"))
        description = f"add {new} as an alternative in {group.quoted(self.atom.span)}"
        body = group.body(Splice(start, end, new))
        return Widening(group, description, splices, body, new_term=True)


def _slots(group: Conditions) -> Iterator[_Slot]:
    for atom in group.atoms():
        index, measure = LABELS.get((atom.name, len(atom.arguments)), (0, ""))
        if measure and (argument := atom.arguments[index]).labels:
            yield _Slot(group, atom, argument.span, measure)
            for label in argument.labels if atom.name in EXPLODED else ():
                yield _Slot(group, atom, argument.span, measure, label)


def new_labels(failing: Failing, prober: Prober) -> Iterator[Widening]:
    """Broader terms, and alternatives, that the missed documents have."""
    slots = [slot for group in failing for slot in _slots(group)]
    found: list[Holders] = []
    values: defaultdict[str, set[Value]] = defaultdict(set)
    for slot, holders in zip(slots, prober.holders(s.probe() for s in slots), strict=True):
        if slot.atom.name == "word":
            holders = {w: h for w, h in holders.items() if str(w)[2:] and not str(w).isdigit()}
        found.append({v: h for v, h in holders.items() if h & failing[slot.group]})
        values[slot.measure].update(found[-1])
    sizes = {measure: prober.sizes(measure, wanted) for measure, wanted in values.items()}
    most = min(MOST_CHOICES, MOST_TERMS // max(1, sum(map(bool, found))))
    for slot, holders in zip(slots, found, strict=True):
        yield from map(slot.change, rarest(holders, failing[slot.group], sizes[slot.measure], most))
