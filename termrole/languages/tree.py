"""The tree that every language is read into. A node knows the stretch of text that it came from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Flag
from typing import NamedTuple

from termrole.errors import Fault, InputError
from termrole.logic.statements import Note, Text


class Span(NamedTuple):
    """A stretch of a text."""

    start: int
    end: int

    def of(self, text: str) -> str:
        """The characters that the span covers in a text."""
        return text[self.start : self.end]


class Splice(NamedTuple):
    """Put `new` in place of `text[start:end]`."""

    start: int
    end: int
    new: str = ""


Splices = tuple[Splice, ...]


def spliced(text: str, splices: Iterable[Splice]) -> str:
    """The text after some splices that do not overlap."""
    for start, end, new in sorted(splices, reverse=True):
        text = text[:start] + new + text[end:]
    return text


class Errs(Flag):
    """Which way an answer may be wrong: it may have records too many, too few, or both."""

    EXACT = 0
    MORE = 1
    FEWER = 2
    EITHER = 3

    @property
    def negated(self) -> "Errs":
        """Under NOT, a part that finds too many makes the result find too few."""
        return {Errs.MORE: Errs.FEWER, Errs.FEWER: Errs.MORE}.get(self, self)


TOO = {Errs.MORE: "too many", Errs.FEWER: "too few", Errs.EITHER: "too many or too few"}


@dataclass(eq=False, kw_only=True)
class Node:
    """A part of a question, which stands in its text from `start` to `end`."""

    start: int
    end: int
    outer: tuple[int, int] | None = None  # with its parentheses, and any field after them
    shown: str = ""  # how it is written, if its own stretch does not show that
    errs: Errs = Errs.EXACT  # against what the vendor finds for it
    is_filter: bool = False  # it is what a named filter or limit stands for


@dataclass(eq=False, kw_only=True)
class Leaf(Node):
    """Seeks nothing, unless it is one of the kinds below. `ways` are those of `seek_as`."""

    ways: tuple[str, ...] = ()
    times: int = 1  # how often its words must occur in one field
    inherits: bool = False  # it stands in a group that has a field


@dataclass(eq=False, kw_only=True)
class Heading(Leaf):
    """Seeks a heading, in any of some subheadings. With no `term`, only the subheadings."""

    term: str = ""
    roles: tuple[str, ...] = ()


@dataclass(eq=False, kw_only=True)
class Words(Leaf):
    """Seeks a word or phrase in some zones of a record, such as its title and abstract."""

    phrase: str
    zones: tuple[str, ...]
    forms: tuple[str, ...] = ()  # other spellings that will do
    written: tuple[int, int] | None = None  # where the words are, without quotes or tag


@dataclass(eq=False, kw_only=True)
class Near(Leaf):
    """Seeks one of `left` and one of `right`, with at most `between` words between them."""

    left: tuple["Words | Near", ...]
    right: tuple["Words | Near", ...]
    between: int
    zones: tuple[str, ...]
    operator: tuple[int, int]
    ordered: bool = False


@dataclass(eq=False, kw_only=True)
class Dates(Leaf):
    """Seeks records with an event, such as publication, from `first` to `last` (as YYYYMMDD)."""

    event: str
    first: int
    last: int


@dataclass(eq=False, kw_only=True)
class Records(Leaf):
    """Seeks records by their ids, such as PMIDs, or by ranges of those."""

    ids: tuple[str, ...] = ()
    ranges: tuple[tuple[int, int], ...] = ()


@dataclass(eq=False, kw_only=True)
class Keyword(Leaf):
    """One of SIDAR's items. `form` is the public predicate that says what its role column means."""

    code: str
    form: str
    role: int | None


@dataclass(eq=False, kw_only=True)
class Combination(Node):
    """`not` keeps its first part's documents and takes away the others'.

    `cuts` has, for each part, what to delete from the text to be rid of it, if that can be done.
    """

    operator: str
    parts: list[Node]
    cuts: list[Splices | None] = field(default_factory=list)
    sealed: bool = False  # its parts are not written out one by one, so they cannot be edited
    limits: bool = False  # but each is a limit in a list, and one with an `outer` can be taken out


@dataclass(eq=False)
class Line:
    """One line of a strategy. It is `used` once a later line has referred to it."""

    label: str
    start: int
    end: int
    node: Node
    used: bool = False


@dataclass(eq=False, kw_only=True)
class Reference(Node):
    """Stands for the hits of an earlier line, as `#3` does."""

    line: Line


@dataclass
class LineText:
    """A line's text, before it is parsed."""

    label: str
    start: int
    text: str


@dataclass
class Strategy:
    """A parsed question: its text, lines and notes. The last line is the result."""

    source: Text
    syntax: str
    lines: list[Line] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    counts: list[tuple[int, int]] = field(default_factory=list)  # where hit counts were pasted

    def place(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset in the text, both counted from 1."""
        content = self.source.content
        return content.count("\n", 0, offset) + 1, offset - content.rfind("\n", 0, offset)

    def fault(self, offset: int, message: str) -> Fault:
        """A message that points to an offset in the text."""
        return self.source.fault(message, *self.place(offset))

    def error(self, offset: int, message: str) -> InputError:
        """The error to raise for a fault at an offset in the text."""
        return InputError(self.fault(offset, message))

    def unwritable(self, node: Node, language: str) -> InputError:
        """The error for a part that a language has no way to say."""
        return self.error(
            node.start, f"{self.brief(node)} has no exact form in {language}'s syntax"
        )

    def note(self, offset: int, message: str, unknown: bool = False) -> None:
        """Add a warning, once for each line. An `unknown` one is an error under --strict."""
        note = Note(self.fault(offset, message), unknown)
        if not any(
            (n.fault.line, n.fault.message) == (note.fault.line, message) for n in self.notes
        ):
            self.notes.append(note)

    def approximate(self, node: Node, errs: Errs, message: str) -> None:
        """Say that a part is not searched quite as the vendor would, and which way it errs."""
        node.errs |= errs
        self.note(node.start, f"{message}, so this part may find {TOO[errs]}")

    def written(self, node: Node | Line) -> str:
        """A node's text as the user wrote it, on one line."""
        shown = node.shown if isinstance(node, Node) else ""
        return " ".join((shown or self.source.content[node.start : node.end]).split())

    def brief(self, node: Node | Line, most: int = 80) -> str:
        """A node's text, cut down to `most` characters."""
        text = self.written(node)
        if isinstance(node, Combination) and node.outer and not node.shown:
            text = " ".join(self.source.content[slice(*node.outer)].split())
        return text if len(text) <= most else f"{text[: most - 4].rstrip()} ..."

    def find(self, label: str) -> Line | None:
        """The latest line that has this label, if any has."""
        return next((line for line in reversed(self.lines) if line.label == label), None)

    def reference(self, label: str, start: int, end: int) -> Reference:
        """A reference to an earlier line, which is marked as used. The line must exist."""
        if not (line := self.find(label)):
            hint = f"; the line before is {self.lines[-1].label}" if self.lines else ""
            raise self.error(start, f"there is no line {label} above this one{hint}")
        line.used = True
        return Reference(start=start, end=end, line=line)


def either(parts: Sequence[Node], start: int, end: int, operator: str = "or") -> Node:
    """Parts that one piece of text stands for."""
    if len(parts) == 1:
        return parts[0]
    return Combination(start=start, end=end, operator=operator, parts=list(parts), sealed=True)


def is_mapped(node: Node) -> bool:
    """Whether a part is words without a tag."""
    return isinstance(node, Leaf) and "mapped" in node.ways


def nodes(root: Node) -> Iterator[Node]:
    """The nodes of one line, each after its parts."""
    found, waiting = [], [root]
    while waiting:
        found.append(node := waiting.pop())
        waiting += node.parts if isinstance(node, Combination) else ()
    return reversed(found)


def lines_needed(strategy: Strategy) -> list[Line]:
    """Its lines in order, and any second versions of them that are used (see `doubts.py`)."""
    found, waiting = set(strategy.lines), list(strategy.lines)
    while waiting:
        used = {node.line for node in nodes(waiting.pop().node) if isinstance(node, Reference)}
        waiting += used - found
        found |= used
    others = {line.start: line for line in found.difference(strategy.lines)}
    pairs = ((line, others.get(line.start)) for line in strategy.lines)
    return [version for pair in pairs for version in pair if version]
