"""PubMed's syntax, read into a strategy."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lark import Token

from termrole.languages.pubmed.filters import filtered
from termrole.languages.pubmed.history import as_lines
from termrole.languages.pubmed.tags import ALL_FIELDS, TAGS, tagged
from termrole.languages.tree import Leaf, LineText, Node, Strategy, Words
from termrole.languages.vendors import operands
from termrole.languages.vendors.counts import YEAR
from termrole.languages.vendors.lines import numbered, read_lines
from termrole.languages.vendors.names import GLUE, check_proximity, whole_names
from termrole.languages.vendors.operands import Parsed, either, extent, left_to_right
from termrole.logic.statements import Text
from termrole_loader.text.wildcards import patterns

STOP_WORDS = ("a", "an", "as", "at", "by", "for", "from", "in", "of", "on", "the", "to", "with")
TITLE = re.compile(
    r" *(?:(\d+[a-z]?)\.?(?: +(?!(?:and|or|not)\b)[^\[\]\"*#]*)?"
    r"|Search(?:es)? \(?combinations?\)?) *",
    re.I,
)
LABEL = re.compile(r" *([A-Z])\. +| *Final search: *")
SORT = re.compile(r"(?i) Sort by:.*?(?= Filters|$)")
FILTERS = re.compile(r"(?i) +Filters(?: applied)?: *(.*)")
NAME_TAGS = "|".join(
    form for form, tag in TAGS.items() if tag in ("mh", "majr", "sh", "pa", "nm", "ta")
)
PMIDS = re.compile(r"(?i)(?:PMID:? *)?(\d{5,9}(?:[ ,;]+\d{5,9})*)")
Operand = tuple[Node, tuple[int, int]]


def parse(source: Text) -> Strategy:
    """Read a PubMed search, a numbered strategy or a history file into a tree."""
    return read_lines(as_lines(source), "pubmed", _line, _blocks)


def _blocks(strategy: Strategy, found: list[LineText]) -> Iterator[LineText]:
    """Reviews often print a numbered title on one line, and its search on the next."""
    titles = [TITLE.fullmatch(piece.text) for piece in found]
    plain = [p for p, title in zip(found, titles, strict=True) if not title]
    if not (titles[0] and plain and not titles[-1]) or any(
        re.match(r" *#?\d+\.? +[^aAoOnN]", p.text) for p in plain
    ):
        yield from numbered(strategy, found)
        return
    label = ""
    for piece, title in zip(found, titles, strict=True):
        if title:
            label = title[1] or ""
            if piece.text.strip(" .") != label:
                strategy.note(piece.start, "this is taken for a title, and not searched")
            continue
        own = LABEL.match(piece.text)
        skip = own.end() if own else 0
        yield LineText((own and own[1]) or label or "last", piece.start + skip, piece.text[skip:])
        label = ""


def _line(strategy: Strategy, text: str, start: int) -> Node:
    text = re.sub(r"^Search:? +(?!\[|(?:AND|OR|NOT)\b)", lambda found: " " * len(found[0]), text)
    text = SORT.sub(lambda found: " " * len(found[0]), text).rstrip()
    if filters := FILTERS.search(text):
        text = text[: filters.start()]
    if ovid := re.search(r"\.(?:ti,ab|tw|mp)\.|\badj\d|^exp .*/$|^or/\d", text):
        raise strategy.error(start + ovid.start(), "this is Ovid's syntax; use --syntax ovid")
    check_proximity(strategy, text, start, 'for proximity write "one other"[tiab:~2]')
    text = whole_names(strategy, text, start, rf"(?i: *\[(?:{NAME_TAGS}) *[:\]])")
    (chain,) = operands.parsed(strategy, text, start).children
    search = _chain(strategy, chain)
    return filtered(strategy, search, filters, start) if filters else search


def _chain(strategy: Strategy, tree: Parsed | Token, tag: Token | None = None) -> Node:
    assert not isinstance(tree, Token)
    joined: list[tuple[str, Node, tuple[int, int]]] = []
    operator, run = "", []
    for part in [*tree.children, Token("OPERATOR", "")]:
        if not (isinstance(part, Token) and part.type == "OPERATOR"):
            run.append(part)
            continue
        if not (neighbours := list(_neighbours(strategy, run, tag))):
            raise strategy.error(extent(run[0])[0], "this has no letters or digits to search for")
        for node, span in neighbours:
            joined.append((operator, node, span))
            operator = "and"
        operator, run = part.lower().replace("|", "or"), []
    return left_to_right(strategy, joined)


def _neighbours(
    strategy: Strategy, run: list[Parsed | Token], outer: Token | None
) -> Iterator[Operand]:
    """The operands between two operators. A tag takes the quoted phrase or the words before it."""
    kinds = "".join(part.type[0] if isinstance(part, Token) else "G" for part in run)
    for found in re.finditer(r"[QW]T?C[QW]T|[QG]T?|W+T?|.", kinds):
        parts = run[found.start() : found.end()]
        start, end = extent(parts[0])[0], extent(parts[-1])[1]
        own = parts[-1] if found[0].endswith("T") else None
        assert own is None or isinstance(own, Token)
        written = [part for part in parts if not (isinstance(part, Token) and part.type == "TAG")]
        if not written or found[0] == "C":
            raise strategy.error(start, f"{parts[0]} needs a term before it")
        text = " ".join(str(part).strip('"') for part in written).replace(GLUE, " ")
        if not isinstance(group := parts[0], Token):
            if own:
                strategy.note(start, f"PubMed ignores a tag after a ); here each term gets {own}")
            yield _chain(strategy, group.children[1], own or outer), (start, end)
        elif found[0] == "L":
            yield strategy.reference(text.strip("# "), start, end), (start, end)
        elif tag := own or outer:
            words = Words(start=start, end=end, phrase=text, zones=())
            words.written = start, extent(written[-1])[1]
            words.shown, words.inherits = ("", False) if own else (f"{text}{tag}", True)
            yield tagged(strategy, words, tag, found[0][0] == "Q"), (start, end)
        elif found[0] == "W" and strategy.find(text):
            if text.isdigit() and "#" in strategy.source.content:
                strategy.note(start, f"{text} is taken for #{text}; PubMed would search the number")
            yield strategy.reference(text, start, end), (start, end)
        elif len(run) > 1 and not patterns(text.replace("*", "")):
            strategy.note(start, f'the stray "{text}" is ignored')
        else:
            yield _untagged(strategy, text, found[0] == "Q", start, end), (start, end)


def _untagged(strategy: Strategy, text: str, quoted: bool, start: int, end: int) -> Node:
    """As a heading, or else word by word, each in all fields or as a heading."""
    if text.lower() == "hasabstract":
        return Leaf(start=start, end=end, ways=("abstracted",))
    if not quoted and (ids := PMIDS.fullmatch(text)):
        strategy.note(start, f"{text} has no tag: searched as a PMID")
        return operands.records(ids[1], start, end)
    operands.check_phrase(strategy, text, start, 4)
    whole = Words(start=start, end=end, phrase=text, zones=ALL_FIELDS, written=(start, end))
    if quoted or "*" in text:
        return whole
    if YEAR.fullmatch(text):
        strategy.note(start, f"{text} has no tag: searched as a word and as a year of publication")
        return either([whole, operands.dates(strategy, "published", text, start, end)], start, end)
    whole.ways, whole.forms = ("mapped",), _other_number(text)
    pieces = [
        piece for piece in text.split() if piece.lower() not in STOP_WORDS and patterns(piece)
    ]
    if len(text.split()) == 1 or not pieces:
        return whole
    each = [replace(whole, phrase=piece.strip(","), shown=piece, written=None) for piece in pieces]
    for word in each:
        word.forms = _other_number(word.phrase)
    return either([whole, either(each, start, end, "and")], start, end)


def _other_number(phrase: str) -> tuple[str, ...]:
    """The regular English plural of a singular, or singular of a plural."""
    if not re.search(r"[a-z]{3}$", phrase):
        return ()
    changes = [("ies", "y"), ("(?<=ss|sh|ch)es|(?<=x)es|(?<![isu])s", ""), ("(?<![aeiou])y", "ies")]
    changes += [("(?<=ss|sh|ch)|(?<=x)", "es"), ("(?<!s)", "s")]
    forms = (re.subn(f"(?:{old})$", new, phrase, count=1) for old, new in changes)
    return next(((form,) for form, changed in forms if changed), ())
