"""Sequential files, and the passes that make one from others.

The machine has one kind of pass besides the sort. It puts small relations in core as tables. Then
it reads files that are in order of a key, such as the document, and applies rules to one key's
records at a time. Whatever later passes need goes to one output file.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from termrole.errors import InputError
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Predicate,
    Rule,
    Simple,
    Term,
    Variable,
    term_variables,
)

Positions = tuple[int, ...]
MOST_KINDS = 36  # of record in one file, as one character tells them apart


class DoesNotFit(InputError):
    """A job needs more core or drives than the machine has."""


@dataclass(eq=False)
class File:
    """Records of one or more relations. A record starts with its relation's place in `orders`."""

    name: str
    orders: dict[Predicate, Positions]  # the fields that each relation is in order of
    rows: dict[Predicate, float]  # as estimated
    width: int  # of a record, in characters
    by_kind: int = 0  # if not 0, records are in order of so many fields, and then of their kind
    loose: bool = False  # one record a card, for the sorter or the collator

    def kind(self, relation: Predicate) -> int:
        """The number that marks a relation's records."""
        return list(self.orders).index(relation)

    @property
    def records(self) -> float:
        return sum(self.rows.values())


class Part(NamedTuple):
    """Some of a relation's rows, under the name that they have in a file."""

    file: File
    name: Predicate


@dataclass(frozen=True)
class Area:
    """Room in core for the distinct rows of a relation. A group's area leaves out the key."""

    capacity: int
    width: int
    per_group: bool  # emptied for each key; otherwise it is a table
    certain: bool  # the data cannot overflow it
    most: float  # rows that it could ever need
    likely: float  # and that it is estimated to
    total: str = ""  # such as "sum", if it has only the running total of what is put in it

    @property
    def size(self) -> int:
        """A full area has one row more, to mark its end. A relation with no fields is a flag."""
        return (self.capacity + 1) * self.width + 1


@dataclass(frozen=True)
class Step:
    """A rule over areas, with its conditions in the order in which they are tried."""

    rule: Rule
    key: tuple[Variable, ...] = ()  # these stand for the current key
    writes: bool = False  # its head goes to the output, and not to an area
    source: Rule | None = None  # the job's rule that it carries out, if it is no mere copy

    @cached_property
    def lonely(self) -> set[Variable]:
        """The variables whose values do not matter."""
        return lonely_in(self.rule) - set(self.key)


@dataclass(frozen=True)
class Stage:
    """With a file, each step's first condition is a record of it, and is tried on each record."""

    steps: tuple[Step, ...]
    file: File | None = None
    repeats: bool = False  # until nothing is added


@dataclass(eq=False)
class Run:
    """One program for the machine."""

    set_up: tuple[Stage, ...]
    groups: tuple[Stage, ...]  # carried out for each key
    key: tuple[Variable, ...]  # of the fields' sorts and names
    areas: dict[Predicate, Area]
    output: File
    window: Predicate | None = None  # the area that may take several loads
    loads: int = 1  # as estimated
    probes: float = 0  # rows of tables that are looked at
    core: dict[str, int] = field(default_factory=dict)
    unassembled: str = ""  # what keeps its core map from being that of a real program
    contingency: Callable[[], list["Pass"]] | None = None  # in its place, if an area overflows

    @property
    def merged(self) -> list[File]:
        """The files that are read side by side."""
        return list(dict.fromkeys(stage.file for stage in self.groups if stage.file))

    @property
    def inputs(self) -> list[File]:
        """In the order in which they are mounted."""
        return [*(stage.file for stage in self.set_up if stage.file), *self.merged]

    @property
    def steps(self) -> list[Step]:
        return [step for stage in (*self.set_up, *self.groups) for step in stage.steps]

    def keys_in(self, file: File) -> dict[Predicate, Positions]:
        """The relations that are read from one of the `merged`, and where they have the key."""
        steps = (step for stage in self.groups if stage.file is file for step in stage.steps)
        names = (record_of(step).predicate for step in steps)
        return {name: file.orders[name][: len(self.key)] for name in names}


@dataclass(eq=False)
class Sorting:
    """Put records in order of a key, then of their kind, then of their fields, without repeats."""

    takes: Mapping[Predicate, tuple[Part, ...]]  # for each relation of the output
    keys: Mapping[Predicate, Positions]
    output: File
    collates: bool = False  # two decks that are in order already
    core: dict[str, int] = field(default_factory=dict)
    unassembled: str = ""  # what keeps its core map from being that of a real program

    @property
    def inputs(self) -> list[File]:
        return list(dict.fromkeys(part.file for parts in self.takes.values() for part in parts))


@dataclass(eq=False)
class Rounds:
    """A recursion. Each file of `states` has all the rows so far, and then the new ones."""

    passes: list["Pass"]
    states: dict[File, File]  # a round reads each, and writes the one that takes its place


Pass = Run | Sorting | Rounds


def record_of(step: Step) -> Atom:
    """The condition that a step of a stage with a file tries on each record."""
    first = step.rule.body[0]
    assert isinstance(first, Atom)
    return first


def tuples_of(aggregate: Aggregate) -> Predicate:
    """The area in which an aggregate's tuples are gathered, so that each counts once."""
    return Predicate(f"tuples#{aggregate.result.name}", 0)


def slot(result: Variable, position: int) -> Variable:
    """The variable that stands for one place in the tuples of an aggregate."""
    return Variable(f"#{position} of {result.name}")


def shape(atom: Atom) -> tuple[Simple, ...]:
    """What is alike in atoms that select the same rows of a relation."""
    terms = atom.arguments
    return tuple(Variable(str(terms.index(t))) if isinstance(t, Variable) else t for t in terms)


def each_pass(passes: Iterable[Pass]) -> Iterator[Run | Sorting]:
    """The passes, with one round of each recursion."""
    for work in passes:
        yield from each_pass(work.passes) if isinstance(work, Rounds) else [work]


def plain_name(predicate: Predicate) -> str:
    """A relation's name without what the compiler has added."""
    return predicate.name.partition("#")[0].removesuffix("'own") or "keys"


def occurrences(terms: Iterable[Term], body: Iterable[Literal]) -> Counter[Variable]:
    """How often each variable stands in some terms and conditions."""
    found = Counter(term_variables(terms))
    for literal in body:
        match literal:
            case Atom(_, arguments) | Negation(Atom(_, arguments)):
                found.update(term_variables(arguments))
            case Comparison(left, _, right):
                found.update(term_variables((left, right)))
            case Aggregate():
                found.update((literal.result, *literal.keys))
                for element in literal.elements:
                    found.update(occurrences(element.terms, element.conditions))
    return found


def lonely_in(rule: Rule) -> set[Variable]:
    """The variables that stand only once in a rule."""
    return {v for v, count in occurrences(rule.head.arguments, rule.body).items() if count == 1}
