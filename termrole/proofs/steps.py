"""An explanation: a tree of sentences."""

from collections.abc import Iterator
from dataclasses import dataclass

SOURCE_COLUMN = 72  # sources line up, unless a sentence runs past this column


@dataclass(frozen=True)
class Step:
    """One sentence of an explanation, with the steps that support it."""

    sentence: str
    holds: bool | None = True  # None for a remark, or a condition that was never reached
    source: str = ""  # file:line of the card or record
    atom: str = ""  # the condition in logic, with its values
    rule: str = ""  # file:line of the rule that was applied
    children: tuple["Step", ...] = ()
    quote: str = ""  # the line that `source` cites, if that was asked for

    def __str__(self) -> str:
        lines = [(self.sentence, self.source), *_lines(self, "")]
        widths = [len(text) for text, source in lines if source and len(text) <= SOURCE_COLUMN]
        width = max(widths, default=0)
        return "\n".join(f"{text:<{width}}   {source}".rstrip() for text, source in lines)


@dataclass(frozen=True)
class Explanation:
    """Why a document matches a question, or why it does not."""

    document: str
    matched: bool
    tree: Step
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        return str(self.tree)


def _lines(parent: Step, indent: str) -> Iterator[tuple[str, str]]:
    """The conditions of a step that fails are marked, to show at a glance which are to blame."""
    marks = {True: "✓ ", False: "✗ ", None: ""}
    marked = any(step.holds is False for step in (parent, *parent.children))
    if parent.quote:
        yield f"{indent}{'│' if parent.children else ' '} > {parent.quote}", ""
    for index, step in enumerate(parent.children, 1):
        last = index == len(parent.children)
        mark = marks[step.holds] if marked else ""
        yield f"{indent}{'└─' if last else '├─'} {mark}{step.sentence}", step.source
        yield from _lines(step, indent + ("   " if last else "│  "))
