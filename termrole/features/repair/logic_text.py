"""Where the rules, conditions and arguments of a safe question stand in its text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from termrole.logic.statements import code_only

VARIABLE = re.compile(r"(?<![\w'])_*[A-Z][\w']*")
CALL = re.compile(r"(not\s+)?(_*[a-z][\w']*)\s*\(")
HEAD = re.compile(rf"(_*[a-z][\w']*)\s*\(\s*({VARIABLE.pattern})\s*\)")


class Span(NamedTuple):
    start: int
    end: int

    def of(self, text: str) -> str:
        return text[self.start : self.end]


@dataclass(frozen=True)
class Condition:
    """Only an atom, denied or not, has a name and arguments."""

    span: Span
    variables: frozenset[str]
    name: str = ""
    arguments: tuple[Span, ...] = ()
    denied: bool = False


@dataclass(frozen=True)
class Clause:
    """`document` is empty unless the head is a predicate of one variable."""

    head: Span
    name: str
    document: str
    body: tuple[Condition, ...]

    def groups(self) -> list[list[Condition]]:
        """The conditions that are joined by variables other than the document's."""
        groups: list[list[Condition]] = []
        for condition in self.body:
            own = condition.variables - {self.document}
            joined = [group for group in groups if any(own & c.variables for c in group)]
            merged = [c for c in self.body if c == condition or any(c in g for g in joined)]
            groups = [*(group for group in groups if group not in joined), merged]
        return sorted(groups, key=lambda group: group[0].span)


def code_of(text: str) -> str:
    return code_only(text.replace("\xa0", " "))


def pieces(code: str, within: Span, separator: str) -> list[Span]:
    """What stands between the separators that are outside all brackets, less its blanks."""
    spans, depth, start = [], 0, within.start
    for mark in re.compile(rf"[(){{}}]|{separator}").finditer(code, *within):
        depth += (mark[0] in "({") - (mark[0] in ")}")
        if not depth and mark[0] not in ")}":
            spans.append(Span(start, mark.start()))
            start = mark.end()
    spans.append(Span(start, within.end))
    return [
        Span(span.end - len(part.lstrip()), span.start + len(part.rstrip()))
        for span in spans
        if (part := span.of(code)).strip()
    ]


def clauses(code: str, preamble: str) -> Iterator[Clause]:
    """With a preamble, the first statement is a bare body."""
    for index, statement in enumerate(pieces(code, Span(0, len(code)), r"(?<!\.)\.(?!\.)")):
        if preamble and not index:
            head, bodies, written = Span(0, 0), [statement], preamble.removesuffix(" :-")
        else:
            head, *bodies = pieces(code, statement, ":-")
            written = head.of(code)
        body = tuple(_condition(code, s) for part in bodies for s in pieces(code, part, "[,;]"))
        plain, call = HEAD.fullmatch(written), CALL.match(written)
        yield Clause(head, call[2] if call else "", plain[2] if plain else "", body)


def _condition(code: str, span: Span) -> Condition:
    variables = frozenset(VARIABLE.findall(span.of(code)))
    call = CALL.match(code, *span)
    if not call or code[span.end - 1] != ")" or len(pieces(code, span, "[=<>]")) > 1:
        return Condition(span, variables)
    inside = Span(call.end(), span.end - 1)
    if len(pieces(code, inside, ";")) > 1:
        return Condition(span, variables)
    return Condition(span, variables, call[2], tuple(pieces(code, inside, ",")), bool(call[1]))
