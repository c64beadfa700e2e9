"""What both syntaxes do with a line: parse it, join its operands, and read dates and stems."""

import re
import sys
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedInput

from termrole.languages.tree import (
    Combination,
    Dates,
    Node,
    Records,
    Splice,
    Strategy,
    Words,
    either,
)
from termrole.languages.vendors.mesh import LANGUAGE_CODES, squeezed
from termrole.logic.cache_folder import cached
from termrole_loader.folders import data_folder
from termrole_loader.text.wildcards import WILDCARD, patterns

Parsed = Tree[Token]
MAX_DEPTH = 1_000
LONGEST_CHAIN = 60  # of words that are near one another
FRAMES = 8  # at most, for each level of nesting, in whatever walks a tree
#: One character for one, so that every place in the text stays where it was.
PLAIN = str.maketrans(
    dict.fromkeys("\u201c\u201d\u201e\u201f\u00ab\u00bb\u2033", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\t\r\f\v\xa0\u2002\u2003\u2009\u202f\u3000", " ")
    | {"\u2217": "*", "\uff0a": "*"}
)
#: Where PubMed's [all] and Ovid's .af. look.
ALL_FIELDS = (
    *("title", "abstract", "keyword", "original_title", "heading", "subheading", "substance"),
    *("publication_type", "author", "full_name", "source", "affiliation", "book", "issn"),
    *("registry_number", "grant", "databank"),
)
ISSN = re.compile(r"(?i)\d{4}-\d{3}[\dx]")
DATE = re.compile(r"(\d{4})(?:[/-]?(\d\d?)(?:[/-]?(\d\d?))?)?")


@cache
def _parser(syntax: str) -> Lark:
    path = data_folder("grammar") / "queries" / f"{syntax}.lark"
    grammar = path.read_text(encoding="utf-8")
    sources = (grammar.encode(), lark.__version__.encode(), Path(__file__).read_bytes())
    make = partial(Lark, grammar, parser="lalr", lexer="basic")
    return cached(path, sources, make, Lark.save, Lark.load)


def parsed(strategy: Strategy, text: str, start: int) -> Parsed:
    """The tree of a line that stands at `start`. Its positions are those of the whole strategy."""
    _check_pairs(strategy, text, start)
    try:
        return _parser(strategy.syntax).parse(" " * start + text)
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if token is not None and token.type == "$END":
            at, found = start + len(text.rstrip()), ""
        else:
            at = error.pos_in_stream or start
            found = str(token or text[at - start]).replace("\ue000", " ")
        expected = getattr(error, "expected", None) or ()
        if found == "/":
            advice = "a heading's / is followed by two-letter subheadings, and then and, or or not"
        elif "OPERATOR" in expected:
            advice = "join terms with and, or or not; put a term with odd marks in double quotes"
        else:
            advice = "a term, a line number or a ( should come here"
        subject = f'unexpected "{found}"' if found else "the line ends too soon"
        raise strategy.error(at, f"{subject}: {advice}") from None


def _check_pairs(strategy: Strategy, text: str, start: int) -> None:
    if text.count('"') % 2:
        spans = list(re.finditer(r'"[^"]*"?', text))
        odd = next((s for s in spans if re.search(r"\[\w+\]|\b(?:OR|AND)\b", s[0])), spans[-1])
        raise strategy.error(start + odd.start(), "this quote has no partner; add or remove one")
    opened = []
    for mark in re.finditer(r'"[^"]*"|\[[^\[\]]*\]|[()]', text):
        if mark[0] == "(":
            opened.append(mark.start())
        elif mark[0] == ")" and not opened:
            raise strategy.error(
                start + mark.start(), "this ) closes nothing; add a ( or remove it"
            )
        elif mark[0] == ")":
            opened.pop()
        check_depth(strategy, len(opened), start + mark.start())
    if opened:
        raise strategy.error(start + opened[-1], "this ( is never closed; add a ) or remove it")


def check_depth(strategy: Strategy, depth: int, at: int) -> None:
    """Refuse nesting beyond the limit, and give Python's stack room for all within it."""
    if depth > MAX_DEPTH:
        raise strategy.error(at, f"a line may nest {MAX_DEPTH:,} deep at most; use several lines")
    if depth > LONGEST_CHAIN:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), FRAMES * MAX_DEPTH))


def extent(part: Parsed | Token) -> tuple[int, int]:
    """Where a parsed part starts and ends in the strategy's text."""
    first = last = part
    while not isinstance(first, Token):
        first = first.children[0]
    while not isinstance(last, Token):
        last = last.children[-1]
    return first.start_pos or 0, last.end_pos or 0


def left_to_right(
    strategy: Strategy, operands: Sequence[tuple[str, Node, tuple[int, int]]]
) -> Node:
    """Each operand comes with the operator before it and its extent, parentheses included."""
    for _, node, span in operands:
        node.outer = span
    _, result, (start, end) = operands[0]
    own, changes = None, 0
    for operator, node, (begin, stop) in operands[1:]:
        if own is None or own.operator != operator:
            if own and (own.operator, operator) != ("and", "not"):
                order = f"{own.operator.upper()} and {operator.upper()} are mixed"
                strategy.note(end, f"{order} without parentheses, and are applied left to right")
            check_depth(strategy, changes := changes + 1, begin)
            first = (Splice(start, begin),) if operator == "and" else None
            own = Combination(
                start=start, end=stop, operator=operator, parts=[result], cuts=[first]
            )
            if operator == "or" and _is_plain_or(result):  # ((a OR b) OR c) OR d, as PubMed writes
                assert isinstance(result, Combination)
                own.parts, own.cuts = result.parts, result.cuts
        own.parts.append(node)
        own.cuts.append((Splice(end, stop),))
        result, own.end, end = own, stop, stop
    return result


def _is_plain_or(node: Node) -> bool:
    if (
        not (isinstance(node, Combination) and node.operator == "or")
        or node.sealed
        or node.is_filter
    ):
        return False
    return not node.errs and node.outer == (node.start - 1, node.end + 1)


def check_phrase(strategy: Strategy, phrase: str, start: int, least: int) -> None:
    """Refuse a lone wildcard. Warn of an empty phrase, or a lone stem of under `least` letters."""
    if not (found := patterns(phrase)):
        strategy.note(start, f'"{phrase}" has no letters or digits, and finds nothing', True)
    for word in found:
        stem = WILDCARD.sub("", word)
        if not stem:
            raise strategy.error(start, f'a wildcard needs letters beside it: "{phrase}"')
        if "*" in word and len(found) == 1 and len(stem) < least:
            strategy.note(start, f'"{word}" is a very short stem, and finds unrelated words')


def dates(strategy: Strategy, event: str, text: str, start: int, end: int) -> Dates:
    """`text` is a year, month or day, or two of them with a colon between."""
    bounds = [bound.strip(' "') for bound in text.split(":")]
    found = [DATE.fullmatch(bound) for bound in (bounds[0], bounds[-1])]
    days = [[int(part or 0) for part in date.groups()] for date in found if date]
    if len(bounds) > 2 or len(days) < 2 or any(m > 12 or d > 31 for _, m, d in days):
        raise strategy.error(start, f'"{text}" is no date; write a year, or year, month and day')
    (year, month, day), (to_year, to_month, to_day) = days
    if day <= 1:  # so that a record dated only by month or year counts as of its first day
        day = 0
        month = month if month > 1 else 0
    first = year * 10000 + month * 100 + day
    last = to_year * 10000 + (to_month or 12) * 100 + (to_day or 31)
    if first > last:
        strategy.note(start, "this range of dates runs backwards, and finds nothing", True)
    return Dates(start=start, end=end, event=event, first=first, last=last)


def name_way(phrase: str, way: str = "whole") -> str:
    """A name that ends in a wildcard may go on with more words."""
    return "leading" if phrase.rstrip().endswith("*") else way


def journal_forms(title: str) -> tuple[str, ...]:
    """A journal's title may be written with or without its "The", and with & for its "and"."""
    bare = re.sub(r"(?i)^the ", "", title)
    forms = (
        start + own for own in (bare, re.sub(r"(?i) and ", " ", bare)) for start in ("", "the ")
    )
    return tuple(form for form in dict.fromkeys(forms) if form != title)


def language(name: str, start: int, end: int) -> Node:
    """PubMed's records give a language as three letters, and other exports by its name."""
    name, codes = name.lower(), LANGUAGE_CODES.items()
    names = dict.fromkeys([name, LANGUAGE_CODES.get(squeezed(name).removesuffix("modern"), name)])
    names |= dict.fromkeys(full for full, code in codes if code == name)
    spelt = [
        Words(start=start, end=end, phrase=each, zones=("language",), ways=("whole",))
        for each in names
    ]
    return either(spelt, start, end)


def records(ids: str, start: int, end: int) -> Node:
    """The search for any of some ids, which spaces, commas or semicolons separate, or `5:9`."""
    found = re.findall(r"[^\s,;]+", re.sub(r" *: *", ":", ids)) or [""]
    spans = {each: re.fullmatch(r"(\d{1,9}):(\d{1,9})", each) for each in found}
    return Records(
        start=start,
        end=end,
        ids=tuple(each for each, span in spans.items() if not span),
        ranges=tuple((int(span[1]), int(span[2])) for span in spans.values() if span),
    )
