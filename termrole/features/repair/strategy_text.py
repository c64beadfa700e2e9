"""What a strategy's text says that its edits make untrue."""

import re
from collections.abc import Iterator, Sequence

from termrole.features.repair.problem import Splice
from termrole.languages.tree import Heading, Strategy, nodes

#: As Ovid spells out the subheadings of a line: [Drug Therapy, Prevention & Control]
SUBHEADINGS = re.compile(r"\s*\[[A-Z][a-z]+(?:[\s,&]+(?:and|[A-Z][a-z]+))*\]")


def stale(strategy: Strategy, edits: Sequence[Splice]) -> Iterator[Splice]:
    """Every pasted hit count goes, and so does the note of an edited line's subheadings."""
    text = strategy.source.content
    spans = [(start, start + len(text[start:end].rstrip())) for start, end in strategy.counts]
    for line in strategy.lines if strategy.syntax == "ovid" else ():
        if any(line.start <= edit.start <= line.end for edit in edits) and any(
            isinstance(node, Heading) and node.roles for node in nodes(line.node)
        ):
            spans += (note.span() for note in SUBHEADINGS.finditer(text, line.start, line.end))
    for start, end in spans:
        if not any(edit.start < end and start < edit.end for edit in edits):
            yield Splice(start, end, "")
