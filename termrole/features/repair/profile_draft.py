"""A profile written out as a file, a piece at a time, beside its circuit."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from termrole.errors import InputError
from termrole.features.alerts.notices import run_options
from termrole.features.repair.logic_text import Span
from termrole.features.repair.probes import VALUE, Holders, Prober
from termrole.features.repair.problem import Edit, Gate, Problem, Splice
from termrole.features.search.profiles import Profile
from termrole.logic.strata import reachable
from termrole.logic.syntax import Atom, Variable
from termrole.reasoner.inquiry import Inquiry
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.values import Row, Value

TRIAL = "\trepaired"  # an id that no loaded profile can have
OPTIONS = tuple(run_options("logic", everything=True))

Reader = Callable[[Source], Iterator[Record]]


class Draft:
    def __init__(self, inquiry: Inquiry, profile: Profile, missed: Iterable[str], read: Reader):
        self.inquiry, self.profile, self._read = inquiry, profile, read
        knowledge = inquiry.knowledge
        self.missed = frozenset(missed)
        self.prober = Prober(knowledge.catalog, knowledge.deadline, self.missed)
        self.book_prober = replace(self.prober, builtin=True, facts=OPTIONS)
        self.problem = Problem("", self.hits)
        # Only a load can add a `folded` fact, so a new spelling runs as one that the library has.
        self.spellings: dict[Value, Value] = {}

    def facts(self, name: str, arity: int) -> list[Row]:
        """The profile's rows of a predicate, without its id."""
        rest = [Variable(f"#{index}") for index in range(1, arity)]
        (rows,) = self.inquiry.knowledge.matching([Atom(name, (self.profile.id, *rest))]).values()
        return sorted((row[1:] for row in rows), key=lambda row: [str(value) for value in row])

    def write(self, piece: str) -> Span:
        self.problem.text += piece
        return Span(len(self.problem.text) - len(piece), len(self.problem.text))

    def leaf(self, documents: frozenset[str] = frozenset()) -> int:
        return self.problem.add(Gate("leaf", documents=documents))

    def offer(
        self,
        description: str,
        gate: int,
        adds: frozenset[str] | None,
        splice: Splice,
        new_term: bool = False,
    ) -> None:
        """Note an edit, if it bears on a missed document."""
        if adds is None or adds & self.missed:
            self.problem.edits.append(Edit(description, gate, adds, (splice,), new_term))

    def candidates(self, condition: str) -> tuple[Holders, dict[Value, int]]:
        """The values of `VALUE` in the missed documents, and how many documents have each."""
        (holders,) = self.book_prober.holders([("D", condition)])
        return holders, self.book_prober.sizes(condition, holders)

    def having(self, condition: str, values: Iterable[Value]) -> dict[Value, frozenset[str]]:
        """The documents that meet a condition, for each of some values of `VALUE`."""
        found: dict[Value, set[str]] = {value: set() for value in values}
        facts = (*OPTIONS, *(Atom("repair_value", (value,)) for value in found))
        probe = ([VALUE, "D"], f"repair_value({VALUE}), {condition}")
        (rows,) = replace(self.book_prober, facts=facts).rows([probe], "#defined repair_value/1.")
        for value, document in rows:
            found[value].add(str(document))
        return {value: frozenset(documents) for value, documents in found.items()}

    def hits(self, text: str, answered: Iterable[str] = ()) -> set[str]:
        """What the profile would select if this file were loaded."""
        with TemporaryDirectory() as folder:
            (path := Path(folder, "profile")).write_text(text, encoding="utf-8")
            records = list(self._read(source := Source(path)))
        if source.faults:
            raise InputError(*source.faults)
        facts = [
            Atom(name, (TRIAL, *(self.spellings.get(value, value) for value in row[1:])))
            for record in records
            for name, _, row in record.facts
            if row[0] == self.profile.id
        ]
        facts += (Atom("answered", (TRIAL, document)) for document in answered)
        scored = Atom("scored", (TRIAL, *map(Variable, ("#1", "#2", "#3"))))
        knowledge = self.inquiry.given([*facts, *OPTIONS]).knowledge
        stated, definitions = {fact.predicate for fact in facts}, knowledge.program.definitions
        knowledge.stored = {  # the library's tables would hide the file's facts
            predicate: relation
            for predicate, relation in knowledge.stored.items()
            if stated.isdisjoint(reachable(definitions, [predicate]))
        }
        (rows,) = knowledge.matching([scored]).values()
        return {str(row[1]) for row in rows}
