"""What follows from a library once a question has been put to it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self

from termrole.errors import InputError
from termrole.languages.logic.shorthand import HIT
from termrole.languages.translation import SATISFIES
from termrole.logic.program import Program
from termrole.logic.statements import Note
from termrole.logic.strata import reachable, uses
from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.interface import ASKED_DOCUMENT, ONLY_ASKED, SEEK_WORDS
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.labels import Labels
from termrole.reasoner.phrases import likenesses
from termrole.reasoner.resolution import Remark


@dataclass(frozen=True, kw_only=True)
class Inquiry(Knowledge):
    """`own` is the part of the program that users wrote, with its labels resolved."""

    own: Program
    labels: Labels
    remarks: tuple[Remark, ...]
    notes: tuple[Note, ...] = ()  # from the reader of the question's language

    def warnings(
        self, strict: bool = False, routine: bool = False, goals: Iterable[Predicate] = (HIT,)
    ) -> list[str]:
        """What there is to say of the labels in the rules that the goals need.

        With `strict`, an unknown one is an error. With `routine`, synonyms are named too.
        """
        if not self.notes and not self.remarks:
            return []
        needed = set(reachable(self.program.definitions, goals))
        places = {s.place for s, head in self.own.statements if head is None or head in needed}
        remarks = dict.fromkeys(remark for remark in self.remarks if remark.about in places)
        routine |= SATISFIES in needed  # a strategy's heading may have been retired
        notes = [
            *self.notes,
            *(Note(r.fault, r.unknown) for r in remarks if routine or not r.routine),
        ]
        if strict and (unknown := [note.fault for note in notes if note.unknown]):
            raise InputError(*unknown)
        faults = [note.fault for note in notes]
        if self.notes or SATISFIES in needed:
            faults.sort(key=lambda fault: (fault.line, fault.column))
        return list(dict.fromkeys(str(replace(fault, text="")) for fault in faults))

    def explaining(self, documents: Collection[str]) -> Self:
        """With what the rules need to say how near some documents come to a strategy's parts.

        A strategy as it was translated asks nothing of one document about another. So, unless
        users' rules take part in it, the other documents' phrases need not be found at all.
        """
        facts = [ASKED_DOCUMENT(document) for document in documents]
        asking = (r for r in self.own.rules if SATISFIES in (r.head.predicate, *uses([r])))
        if all(rule.place and rule.place.text.original for rule in asking):
            facts.append(ONLY_ASKED())
        near = likenesses(self, documents) if SEEK_WORDS in self.own.defined else {}
        return self.given(facts).assuming(near)

    def labels_sought(self, file: str) -> Iterator[tuple[str, str]]:
        """The terms and words that one text of rules asks for, each after its sort."""
        for rule in (r for r in self.own.rules if r.place and r.place.text.name == file):
            for atom in (
                rule.head,
                *(literal for literal in rule.body if isinstance(literal, Atom)),
            ):
                declared = self.program.declarations.get(atom.predicate)
                if declared and (declared.seeks or atom is not rule.head):
                    for sort, label in zip(declared.sorts, atom.arguments, strict=True):
                        if sort in ("Term", "Word") and isinstance(label, str):
                            yield sort, label
