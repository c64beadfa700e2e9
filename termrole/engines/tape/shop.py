"""What the planner knows at one point of a plan: where each relation is, and in what order."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from termrole.engines.tape.estimates import Estimates
from termrole.engines.tape.fields import Fields
from termrole.engines.tape.ibm1401.media import Codes
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.passes import File, Part, Positions
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Atom, Predicate


@dataclass
class Shop:
    """The machine, and the files that the passes so far have made."""

    machine: Machine
    codes: Codes
    estimates: Estimates
    largest_table: float  # in characters
    deadline: Deadline
    parts: dict[Predicate, tuple[Part, ...]] = field(default_factory=dict)
    copies: dict[tuple[Predicate, Positions], Part] = field(default_factory=dict)  # sorted ones
    settled: frozenset[File] = frozenset()  # decks whose layout can no longer be changed
    totals: set[Predicate] = field(default_factory=set)  # made to total a file of members
    names: Counter[str] = field(default_factory=Counter)

    @property
    def fields(self) -> Fields:
        return self.codes.fields

    def branch(self) -> Self:
        """A copy, for passes that may be carried out any number of times, or not at all."""
        return replace(self, parts=dict(self.parts), copies=dict(self.copies))

    def file(self, orders: Mapping[Predicate, Positions], name: str = "") -> File:
        """A new file. Unless named, it is named after its largest relation."""
        rows = {relation: self.estimates.sizes[relation].rows for relation in orders}
        width = 1 + max(map(self.fields.width, orders))
        name = name or self.fields.names.relation(max(rows, key=rows.__getitem__))
        return File(name, dict(orders), rows, width)

    def characters(self, atom: Atom) -> float:
        """The core that the rows that fit an atom would take."""
        return self.estimates.of_atom(atom).rows * self.fields.width(atom.predicate)

    def shelve(self, file: File) -> None:
        """Note that a file has rows of its relations."""
        for relation in file.orders:
            self.parts[relation] = (*self.parts.get(relation, ()), Part(file, relation))

    def number(self, file: File) -> None:
        """Give a file that a pass writes a name of its own."""
        self.names[file.name] += 1
        file.name += f".{self.names[file.name]}"

    def in_order(self, relation: Predicate, key: Positions) -> tuple[Part, ...] | None:
        """A relation's parts, or a sorted copy of them, if they are in order of the key."""
        parts = self.parts[relation]
        if all(file.orders[name][: len(key)] == key for file, name in parts):
            return parts
        return (self.copies[relation, key],) if (relation, key) in self.copies else None

    def alias(self, relation: Predicate, purpose: str = "") -> Predicate:
        """A new name for a copy of a relation, or with a `purpose` for some of its rows."""
        name = self.fields.new(relation, self.fields.variables(relation), purpose).predicate
        self.estimates.sizes[name] = self.estimates.sizes[relation]
        return name
