"""A pasted strategy cut into its lines, without their numbers and hit counts."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from termrole.errors import Fault, InputError
from termrole.logic.reading import Text
from termrole.syntaxes.strategy.parsing import PLAIN
from termrole.syntaxes.strategy.tree import Line, Node, Strategy

MAX_CHARACTERS = 200_000
NUMBER = re.compile(
    r" *(?:Search )?#?(\d{1,4})(?:[.):](?!\d) *| +)(?!(?:and|or|not|adj\d*)\b(?!/))(?=\S)", re.I
)
COUNT = re.compile(r"(?:(?<=[^\s(]) +\(\d[\d,]*\)|(?<=[./\])]) +\d[\d,]*|(?<=\w) {2,}\d[\d,]*) *$")
BARE_COUNT = re.compile(r"(?<=[\w*$\"]) \d[\d,]* *$")
NEEDS_MORE = re.compile(r"\b(?:and|or|not|limit|from|to|adj\d*) *$|[=,-] *$", re.I)
CONTINUES = re.compile(r" *(?:(?:and|or|not)\b(?! ?/| +\d+ *-)|\))", re.I)
UNFINISHED = re.compile(r"(?:\b(?:and|or|not)|\() *$", re.I)
HEADER = re.compile(
    r" *(?:(?:database|search strategy|search name|date run|search date) *:.*|[-=_*]{3,}"
    r"|#? *(?:searches|search|query)(?: +(?:query|results|items found))+) *",
    re.I,
)


@dataclass
class Piece:
    label: str
    start: int
    text: str


def pieces(strategy: Strategy) -> list[Piece]:
    """A line that starts with an operator, or follows one, is part of the line before."""
    found: list[Piece] = []
    content = strategy.source.content.translate(PLAIN)
    for line in re.finditer(r"^.*\S.*$", content, re.MULTILINE):
        if HEADER.fullmatch(line[0]):
            strategy.note(line.start(), "this is taken for a heading, and not searched")
        elif found and (CONTINUES.match(line[0]) or UNFINISHED.search(found[-1].text)):
            found[-1].text = content[found[-1].start : line.end()].replace("\n", " ")
        else:
            found.append(Piece("", line.start(), line[0]))
    return found


def numbered(strategy: Strategy, found: list[Piece]) -> Iterator[Piece]:
    """Lines have numbers if most do; otherwise the position is the number."""
    numbers = [NUMBER.match(piece.text) for piece in found]
    first = numbers[0] if len(found) == 1 else None
    has_numbers = 2 * sum(map(bool, numbers)) > len(found)
    if first and first[1] != "1" and "#" not in first[0]:
        has_numbers = False  # 5 fluorouracil
    elif first and strategy.source.content[found[0].start :][: first.end()].lstrip() == "1 ":
        strategy.note(found[0].start, "1 is taken for the line's number; quote it to search it")
    kept: list[Piece] = []
    for position, (piece, number) in enumerate(zip(found, numbers, strict=True), 1):
        if has_numbers and number:
            start = piece.start + number.end()
            kept.append(Piece(number[1], start, piece.text[number.end() :]))
        elif has_numbers and kept and kept[-1].text.count("(") > kept[-1].text.count(")"):
            kept[-1].text = kept[-1].text.ljust(piece.start - kept[-1].start) + piece.text
        else:
            after = int(kept[-1].label) + 1 if kept else 1
            kept.append(Piece(str(after if has_numbers else position), piece.start, piece.text))
    all_counted = (
        has_numbers and len(kept) > 1 and all(re.search(r" \d[\d,]* *$", p.text) for p in kept)
    )
    for piece in kept:
        count = COUNT.search(piece.text) or (all_counted and BARE_COUNT.search(piece.text))
        if count and not NEEDS_MORE.search(piece.text[: count.start()]):
            piece.text = piece.text[: count.start()]
        yield piece


def read_lines(
    source: Text,
    syntax: str,
    read: Callable[[Strategy, str, int], Node],
    cut: Callable[[Strategy, list[Piece]], Iterator[Piece]] = numbered,
) -> Strategy:
    if len(source.content) > MAX_CHARACTERS:
        raise InputError(
            Fault(f"a strategy has {MAX_CHARACTERS:,} characters at most", source.name)
        )
    strategy = Strategy(source, syntax)
    if odd := re.search("[\0\ud800-\udfff]", source.content):
        raise strategy.error(odd.start(), "this is not a character that a strategy can hold")
    if not (found := pieces(strategy)):
        raise InputError(Fault("the strategy is empty", source.name))
    for piece in cut(strategy, found):
        start = piece.start + len(piece.text) - len(piece.text.lstrip())
        text = piece.text.strip()
        if strategy.find(piece.label):
            strategy.note(start, f"there is a line {piece.label} already; this one takes its place")
        strategy.lines.append(
            Line(piece.label, start, start + len(text), read(strategy, text, start))
        )
    for line in strategy.lines[:-1]:
        if not line.used:
            strategy.note(
                line.start, f"line {line.label} is never used; the last line is the result"
            )
    return strategy
