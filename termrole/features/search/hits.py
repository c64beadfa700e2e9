"""Run a question, and count the lines of a strategy."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from termrole.errors import InputError
from termrole.features.search.documents import in_id_order, present_ids, renamings, require_document
from termrole.features.search.warnings import caveats
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.languages.tree import Combination, Line, Node, Strategy
from termrole.reasoner.dispatch import answer
from termrole.reasoner.engine_choice import AUTO, Engine
from termrole.reasoner.reasoner import Reasoner

#: Stands before a count that may be wrong, to show where the true one lies.
BOUNDS = {"": "", "too many": "≤", "too few": "≥", "too many or too few": "~"}


@dataclass(frozen=True)
class PubMedCount:
    """What PubMed itself finds. It `errs` if the search had to be translated, and not exactly."""

    hits: int
    wanted: tuple[str, ...]  # those of the wanted documents that it finds
    errs: str = ""

    def __str__(self) -> str:
        return f"{BOUNDS[self.errs]}{self.hits:,}"


@dataclass(frozen=True)
class LineCount:
    """One line of a strategy, and how many documents it finds."""

    label: str
    text: str
    hits: int
    wanted: tuple[str, ...]  # those of the wanted documents that the line finds
    errs: str = ""  # as for `Hits`
    pubmed: PubMedCount | None = None  # if PubMed was asked


@dataclass(frozen=True)
class Hits:
    """The ids of the documents that match, in order.

    If a strategy cannot be run exactly, `errs` says what it may find: "too many", "too few", or
    "too many or too few". The warnings say why.
    """

    ids: tuple[str, ...]
    engine: str
    warnings: tuple[str, ...]
    lines: tuple[LineCount, ...] = ()  # of a strategy, if they were asked for
    errs: str = ""

    def __iter__(self) -> Iterator[str]:
        return iter(self.ids)

    def __len__(self) -> int:
        return len(self.ids)


def search(
    reasoner: Reasoner,
    question: Question,
    engine: Engine = AUTO,
    strict: bool = False,
    want: Collection[str] | None = None,
) -> Hits:
    """With `want`, though it be empty, each line of a strategy is counted too."""
    inquiry = reasoner.ask(question)
    said, rows = caveats(question, inquiry, strict), {}
    present = present_ids(inquiry, want or ())
    wanted_ids, warnings = dict.fromkeys(present.values()), [*said.warnings, *renamings(present)]
    if question.has_lines and want is not None:
        rows = {row: question.translation.atom(row[1], "") for row in counted_parts(question.tree)}
        for document in wanted_ids:
            try:
                require_document(inquiry, document)
            except InputError as error:
                warnings.append(str(error))
    counted = dict.fromkeys(atom.predicate for atom in rows.values())
    found, lines = answer(inquiry, engine, [], counted, list(wanted_ids), HIT), []
    for (label, node), atom in rows.items():
        (size, among), text = found.count(atom), question.tree.written(node)
        lines.append(LineCount(label, text, size, tuple(map(str, among)), said.parts[node]))
    ids = in_id_order(found.members, distinct=True)
    return Hits(ids, found.engine, (*warnings, *found.warnings), tuple(lines), said.errs)


def counted_parts(strategy: Strategy) -> Iterator[tuple[str, Node | Line]]:
    """A strategy of one line is counted by the blocks that it joins with AND and NOT."""
    lines = strategy.lines
    if len(lines) == 1 and (blocks := list(_blocks(lines[0].node)))[1:]:
        yield from ((f"{lines[0].label}.{number}", block) for number, block in enumerate(blocks, 1))
    yield from ((line.label, line) for line in lines)


def _blocks(node: Node) -> Iterator[Node]:
    if (
        isinstance(node, Combination)
        and node.operator != "or"
        and not (node.sealed or node.is_filter)
    ):
        yield from _blocks(node.parts[0])
        for part in node.parts[1:]:
            yield from _blocks(part) if node.operator == "and" else [part]
    else:
        yield node
