"""PubMed's syntax, read into a strategy."""

import re
from collections.abc import Iterator

from lark import Token

from termrole.languages.pubmed.filters import filtered
from termrole.languages.pubmed.phrases import is_ignored, untagged
from termrole.languages.pubmed.tags import TAGS, own_words, tag_of, tagged
from termrole.languages.tree import LineText, Node, Strategy, Words
from termrole.languages.vendors import operands
from termrole.languages.vendors.lines import numbered, read_lines
from termrole.languages.vendors.names import GLUE, check_proximity, grouping_brackets, whole_names
from termrole.languages.vendors.operands import Parsed, extent, left_to_right
from termrole.logic.statements import Text
from termrole_loader.text.identifiers import DOI
from termrole_loader.text.wildcards import patterns

TITLE = re.compile(
    r" *(?:(\d+[a-z]?)\.?(?: +(?!(?:and|or|not)\b)[^\[\]\"*#]*)?"
    r"|Search(?:es)? \(?combinations?\)?) *",
    re.I,
)
LABEL = re.compile(r" *([A-Z])\. +| *Final search: *")
SORT = re.compile(r"(?i) Sort by:.*?(?= Filters|$)")
FILTERS = re.compile(r"(?i)(?<! ) +Filters(?: applied)?: *(.*)")
NAME_TAGS = "|".join(
    form for form, tag in TAGS.items() if tag in ("mh", "majr", "sh", "pa", "nm", "ta")
)
#: Over the initials of the tokens (Quoted, Word, Tag, Colon, Line, and G for a group): a range of
#: dates, a phrase or group with any tag, words with any tag, or one token by itself.
OPERAND = re.compile(r"[QW]T?C[QW]T|[QG]T?|W+T?|.")
SYMBOLS = {"|": "or", "&": "and"}
Operand = tuple[Node, tuple[int, int]]


def parse(source: Text) -> Strategy:
    """Read a PubMed search, a numbered strategy or a history file into a tree."""
    return read_lines(source, "pubmed", _line, _blocks)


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
    # A DOI's own parentheses do not group, and its punctuation does not count.
    text = DOI.sub(lambda found: re.sub(r"\((\w+)\)", r"-\1-", found[0]), grouping_brackets(text))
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
        # PubMed ignores an operand of stop words, unless the search cannot do without it.
        dispensable = bool(joined) or part.lower() not in ("", "not")
        neighbours = list(_neighbours(strategy, run, tag, dispensable))
        if not neighbours and not any(patterns(str(each).replace("*", "")) for each in run):
            raise strategy.error(extent(run[0])[0], "this has no letters or digits to search for")
        for node, span in neighbours:
            joined.append((operator, node, span))
            operator = "and"
        if part == "not" and isinstance(run[-1], Token) and run[-1].type == "WORD":
            advice = "put a phrase that has it in double quotes"
            strategy.note(extent(part)[0], f'"not" is taken for an operator; {advice}')
        operator, run = SYMBOLS.get(part[:1], part.lower()), []
    return left_to_right(strategy, joined)


def _neighbours(
    strategy: Strategy, run: list[Parsed | Token], outer: Token | None, dispensable: bool
) -> Iterator[Operand]:
    """The operands between two operators. `outer` is the tag of the group that they stand in."""
    for parts in _stretches(strategy, run):
        start, end = extent(parts[0])[0], extent(parts[-1])[1]
        own = parts[-1] if isinstance(parts[-1], Token) and parts[-1].type == "TAG" else None
        if not isinstance(first := parts[0], Token):
            if own:
                strategy.note(start, f"PubMed ignores a tag after a ); here each term gets {own}")
            yield _chain(strategy, first.children[1], own or outer), (start, end)
            continue
        if first.type in ("TAG", "COLON"):
            raise strategy.error(start, f"{first} needs a term before it")
        tags = [part for part in parts if isinstance(part, Token) and part.type == "TAG"]
        if len(tags) > 1 and len({tag_of(strategy, tag)[0] for tag in tags}) > 1:
            message = f"a range has one kind of date, but this has {tags[0]} and {tags[1]}"
            raise strategy.error(start, f"{message}; give both ends the same tag")
        written = [part for part in parts if isinstance(part, Token) and part.type != "TAG"]
        text = " ".join(part.strip('"') for part in written).replace(GLUE, " ")
        words = Words(start=start, end=end, phrase=text, zones=())
        words.written = start, extent(written[-1])[1]
        if outer and not own:
            words.shown, words.inherits = f"{text}{outer}", True
        if first.type == "LINE":
            yield strategy.reference(text.strip("# "), start, end), (start, end)
        elif node := _term(
            strategy,
            words,
            own or outer,
            first.type == "QUOTED",
            dispensable or len(run) > len(parts),
        ):
            yield node, (start, end)


def _stretches(strategy: Strategy, run: list[Parsed | Token]) -> Iterator[list[Parsed | Token]]:
    """A run cut into its operands, each with its tag."""
    initials = "".join(part.type[0] if isinstance(part, Token) else "G" for part in run)
    for found in OPERAND.finditer(initials):
        parts = run[found.start() : found.end()]
        if found[0].endswith("WWT") and isinstance(tag := parts[-1], Token):
            taken = own_words(strategy, tag, list(map(str, parts[:-1]))) + 1
            if taken < len(parts):
                yield parts[:-taken]
            parts = parts[-taken:]
        yield parts


def _term(
    strategy: Strategy, words: Words, tag: Token | None, quoted: bool, dispensable: bool
) -> Node | None:
    """None for what PubMed ignores."""
    start, text = words.start, words.phrase
    name, _, proximity = tag_of(strategy, tag) if tag else ("all", False, None)
    if tag and (name != "all" or proximity or quoted):
        return tagged(strategy, words, tag, quoted)
    if not tag and not quoted and strategy.find(text):
        if text.isdigit() and "#" in strategy.source.content:
            strategy.note(start, f"{text} is taken for #{text}; PubMed would search the number")
        return strategy.reference(text, start, words.end)
    if dispensable and not patterns(text.replace("*", "")):
        strategy.note(start, f'the stray "{text}" is ignored')
    elif dispensable and not quoted and is_ignored(text):
        strategy.note(start, f'"{text}" is ignored, as PubMed ignores its stop words')
    else:
        return untagged(strategy, words, quoted)
    return None
