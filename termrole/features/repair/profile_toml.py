"""The three kinds of TOML profile as circuits."""

import json
import re
from dataclasses import replace
from typing import NamedTuple

from termrole.errors import InputError
from termrole.features.repair.probes import MOST_CHOICES, VALUE, rarest
from termrole.features.repair.problem import Gate, Problem, Splice
from termrole.features.repair.profile_draft import Draft
from termrole.logic.syntax import term_text
from termrole_loader.profiles.toml_profiles import MAX_WEIGHT
from termrole_loader.text.strings import fold
from termrole_loader.values import NONE, Constant, Value

ABOUT = f"about(D, {VALUE})"
VETO, WEIGHTED = Constant("veto"), Constant("weighted")
QUOTES = "'''"


class _Entry(NamedTuple):
    term: str
    role: Value = NONE
    weight: int = 0

    def __str__(self) -> str:
        """As a TOML string. A slash at the end keeps one in the term from starting a role."""
        role = f"/{self.role}" if self.role != NONE else "/" * ("/" in self.term)
        return _quoted(self.term + role)

    def condition(self, term: str = "") -> str:
        role = "" if self.role == NONE else f", {term_text(self.role)}"
        return f"about(D, {term or term_text(self.term)}{role})"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _start(draft: Draft) -> dict[Value, list[_Entry]]:
    """Write the table's head, and return the terms of each of its lists."""
    recipient, name = _quoted(draft.profile.recipient), _quoted(draft.profile.name)
    draft.write(f"[[profile]]\nrecipient = {recipient}\nname = {name}\n")
    parts: dict[Value, list[_Entry]] = {}
    for part, term, role, weight in draft.facts("listed_term", 5):
        assert isinstance(weight, int)
        parts.setdefault(part, []).append(_Entry(str(term), role, weight))
    return parts


def _documents(draft: Draft, entries: list[_Entry]) -> dict[_Entry, frozenset[str]]:
    found = draft.prober.documents(("D", entry.condition()) for entry in entries)
    return dict(zip(entries, found, strict=True))


def _finish(draft: Draft, gates: list[int], vetoes: list[_Entry]) -> Problem:
    for index, (entry, documents) in enumerate(_documents(draft, vetoes).items()):
        draft.write("" if index else "veto = [")
        last = index == len(vetoes) - 1
        span = draft.write(str(entry) + ("" if last else ", "))
        draft.write("]\n" * last)
        gates.append(draft.problem.add(Gate("none", (draft.leaf(documents),))))
        if documents & draft.missed:
            draft.offer(f"drop the veto on {entry}", gates[-1], None, Splice(*span, ""))
    draft.problem.add(Gate("all", tuple(gates)))
    return draft.problem


def groups(draft: Draft) -> Problem:
    parts = _start(draft)
    vetoes = parts.pop(VETO, [])
    entries = [entry for group in parts.values() for entry in group]
    found = _documents(draft, entries)
    held = {n: frozenset[str]().union(*(found[e] for e in group)) for n, group in parts.items()}
    lacking = {number: draft.missed - documents for number, documents in held.items()}
    holders, sizes = draft.candidates(ABOUT)
    new = {number: rarest(holders, lacking[number], sizes) for number in parts}
    probes = (
        ("D", f"{entry.condition(VALUE)}, posts_on({term_text(entry.term)}, {VALUE})")
        for entry in entries
    )
    above = dict(zip(entries, draft.prober.holders(probes), strict=True))
    wider = {
        (number, entry): [
            *([_Entry(entry.term)] if lacking[number] and entry.role != NONE else []),
            *(_Entry(str(t), entry.role) for t in rarest(above[entry], lacking[number], sizes, 4)),
        ]
        for number, group in parts.items()
        for entry in group
    }
    added = [_Entry(str(term)) for terms in new.values() for term in terms]
    found |= _documents(draft, added + [entry for others in wider.values() for entry in others])
    kept = min(parts, key=lambda number: len(lacking[number]))  # a profile needs a group
    gates = []
    draft.write("groups = [\n")
    for number in sorted(parts, key=lambda number: int(str(number))):
        gates.append(gate := draft.leaf(held[number]))
        start = draft.write("  [").start
        for index, entry in enumerate(parts[number]):
            draft.write(", " if index else "")
            span = draft.write(str(entry))
            for other in (o for o in wider[number, entry] if found[entry] <= found[o]):
                description = f"broaden {entry} to {other}"
                if other.term == entry.term:
                    description = f"allow any role in {entry}"
                adds = found[other] - held[number]
                draft.offer(description, gate, adds, Splice(*span, str(other)))
        close, end = draft.write("],\n")
        for entry in (_Entry(str(term)) for term in new[number]):
            splice = Splice(close, close, f", {entry}")
            draft.offer(f"add {entry} to group {number}", gate, found[entry], splice, True)
        if lacking[number] and number != kept:
            description = f"drop group {number}, {', '.join(map(str, parts[number]))}"
            draft.offer(description, gate, None, Splice(start, end, ""))
    draft.write("]\n")
    return _finish(draft, gates, vetoes)


def weights(draft: Draft) -> Problem:
    """A new weight or hit level is an addend of the sum that holds for nothing until it is made."""
    parts = _start(draft)
    found = _documents(draft, parts[WEIGHTED])
    ((level,),) = draft.facts("level_card", 2)
    assert isinstance(level, int)
    short = {d: level - sum(e.weight for e in found if d in found[e]) for d in draft.missed}
    matches = [draft.leaf(documents) for documents in found.values()]
    addends = {gate: entry.weight for gate, entry in zip(matches, found, strict=True)}

    def addend(weight: int) -> int:
        addends[gate := draft.leaf()] = weight
        return gate

    def gaps(documents: frozenset[str]) -> list[int]:
        """By how much those documents fall short: the least amounts, and the greatest."""
        amounts = sorted({short[d] for d in documents & draft.missed if short[d] > 0})
        return amounts[:2] + amounts[2:][-1:]

    draft.write("weights = { ")
    for index, (entry, documents) in enumerate(found.items()):
        draft.write(f"{', ' if index else ''}{entry} = ")
        span = draft.write(str(entry.weight))
        for gap in (gap for gap in gaps(documents) if entry.weight + gap <= MAX_WEIGHT):
            description = f"raise the weight of {entry} from {entry.weight} to {entry.weight + gap}"
            draft.offer(description, addend(gap), documents, Splice(*span, str(entry.weight + gap)))
    close = draft.write(" }\nhit_level = ").start
    holders, sizes = draft.candidates(ABOUT)
    listed = {fold(entry.term) for entry in found if entry.role == NONE}
    holders = {term: held for term, held in holders.items() if fold(str(term)) not in listed}
    lacking = frozenset(
        d for d in draft.missed if short[d] > 0 or not any(d in has for has in found.values())
    )
    for term, documents in draft.having(ABOUT, rarest(holders, lacking, sizes)).items():
        weight = min(max(gaps(documents), default=1), MAX_WEIGHT)
        matches.append(gate := addend(weight))
        splice = Splice(close, close, f", {_Entry(str(term))} = {weight}")
        description = f"add {_Entry(str(term))} with a weight of {weight}"
        draft.offer(description, gate, documents, splice, True)
    span = draft.write(str(level))
    draft.write("\n")
    for gap in sorted({gap for gap in short.values() if gap > 0})[:MOST_CHOICES]:
        description = f"lower the hit level from {level} to {level - gap}"
        draft.offer(description, addend(gap), None, Splice(*span, str(level - gap)))
    total = Gate("sum", tuple(addends), weights=tuple(addends.values()), least=level)
    gates = [draft.problem.add(gate) for gate in (Gate("any", tuple(matches)), total)]
    return _finish(draft, gates, parts.get(VETO, []))


def saved(draft: Draft, question: Problem, syntax: str) -> Problem:
    """The question's own circuit and edits, with its text inside the profile's."""
    if QUOTES in question.text or re.search(r"[\0-\x08\x0b-\x1f\x7f]", question.text):
        message = f"the question of {draft.profile.id} has {QUOTES} or a control character"
        raise InputError(f"{message}; repair it as a question of its own")
    vetoes = _start(draft).get(VETO, [])
    start = draft.write(f"query = {QUOTES}\n").end
    draft.write(question.text)
    closing = "\n" * (not question.text.endswith("\n")) + f"{QUOTES}\nsyntax = {_quoted(syntax)}\n"
    draft.write(closing)
    draft.problem.gates += question.gates
    for edit in question.edits:
        moved = (Splice(s.start + start, s.end + start, s.new) for s in edit.splices)
        draft.problem.edits.append(replace(edit, splices=tuple(moved)))
    draft.problem.run = lambda text: draft.hits(
        text, question.run(text[start : text.rindex(closing)])
    )
    return _finish(draft, [len(question.gates) - 1], vetoes)
