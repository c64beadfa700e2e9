"""Ovid's syntax for MEDLINE, read into a strategy."""

import re
from dataclasses import replace
from functools import reduce
from operator import or_

from lark import Token

from termrole.languages.doubts import is_unsupported, unsupported
from termrole.languages.ovid.fields import in_fields
from termrole.languages.ovid.limits import limit
from termrole.languages.ovid.marks import other_database, plain
from termrole.languages.tree import Combination, Errs, Heading, Near, Node, Strategy, Words, either
from termrole.languages.vendors import operands
from termrole.languages.vendors.lines import read_lines
from termrole.languages.vendors.names import GLUE
from termrole.languages.vendors.operands import Parsed, extent, left_to_right
from termrole.logic.statements import Text

MOST_NEARS = 5_000  # in a line, once its ands and nots are multiplied out
TEXTS = ("title", "abstract", "original_title", "keyword")
QUALIFIED = re.compile(r'[^"/]+/[A-Za-z]')  # Asthma/drug therapy


def parse(source: Text) -> Strategy:
    """Read an Ovid strategy into a tree."""
    return read_lines(source, "ovid", _line)


def _line(strategy: Strategy, text: str, start: int) -> Node:
    end, elsewhere = start + len(text), other_database(text)
    search = _search(strategy, plain(strategy, text, start), start)
    if elsewhere is None:
        return search
    message = "this line is for another database, but is run on the loaded records"
    return either(
        [search, unsupported(strategy, message, start + elsewhere, end)], start, end, "and"
    )


def _search(strategy: Strategy, text: str, start: int) -> Node:
    if found := re.fullmatch(r"(?i)from #?(\d+) +(keep .*)", text):
        end, message = start + len(text), "keep is not supported, and is not applied"
        line = strategy.reference(found[1], start, start + found.end(1))
        kept = unsupported(strategy, message, start + found.start(2), end)
        return either([line, kept], start, end, "and")
    if found := re.fullmatch(r"(?i)remove duplicates from #?(\d+)", text):
        return strategy.reference(found[1], start, start + len(text))  # a load has merged them
    if re.match(r"(?i)limit +#?\d", text):
        return limit(strategy, text, start)
    text = re.sub(r"(?i)^(or|and) (?= *\d+ *-)", r"\1/", text)
    (chain,) = operands.parsed(strategy, text, start).children
    return _Reader(strategy).node(chain, None)


class _Reader:
    def __init__(self, strategy: Strategy) -> None:
        self._strategy, self._nears = strategy, 0

    def node(self, tree: Parsed | Token, fields: Token | None, near: bool = False) -> Node:
        """`fields` are those of the group around. Beside adj, a number is a word and not a line."""
        assert not isinstance(tree, Token)
        parts = tree.children
        own = parts[-1] if isinstance(parts[-1], Token) and parts[-1].type == "FIELDS" else None
        match tree.data:
            case "chain":
                operators = ["", *(str(operator).lower() for operator in parts[1::2])]
                sides = [(self.node(part, fields, near), extent(part)) for part in parts[::2]]
                pairs = zip(operators, sides, strict=True)
                return left_to_right(self._strategy, [(op, *rest) for op, rest in pairs])
            case "near" if isinstance(parts[-1], Token):
                return self._counted(self._proximity(parts[:-1], fields, near), parts[-1])
            case "near":
                return self._proximity(parts, fields, near)
            case "group":
                return self.node(parts[1], own or fields, near)
            case "range":
                return self._range(str(parts[0]), *extent(tree))
            case "heading":
                roles = tuple(re.findall(r"\w\w", str(parts[-1]).lower()))
                return self._heading(_joined(parts[:-1]), roles, *extent(tree))
        written = parts[: -1 if own else None]
        if not (own or fields or near) and (
            line := re.fullmatch(r"#?(\d+)", " ".join(map(str, written)))
        ):
            return self._strategy.reference(line[1], *extent(tree))
        if not (own or fields or near) and any(map(QUALIFIED.match, map(str, written))):
            term, _, names = _joined(written).partition("/")
            message = f'"{names}" is taken for a subheading; to search words, add a field'
            self._strategy.note(extent(tree)[0], message)
            roles = tuple(filter(None, map(str.strip, re.split("[,/]", names))))
            return self._heading(term, roles, *extent(tree))
        return self._term(written, own, fields, near, *extent(tree))

    def _range(self, text: str, start: int, end: int) -> Node:
        references = []
        for first, last in re.findall(r"(\d+)(?: *- *#?(\d+))?", text):
            if int(first) > int(last or first):
                raise self._strategy.error(start, f"the range {first}-{last} runs backwards")
            numbers = range(int(first), int(last or first) + 1)
            references += [self._strategy.reference(str(number), start, end) for number in numbers]
        return either(references, start, end, "or" if text[0] in "oO" else "and")

    def _heading(self, text: str, roles: tuple[str, ...], start: int, end: int) -> Node:
        found = re.fullmatch(r"(?is)(exp\b *)?(\* *)?(.*)", text)
        assert found
        if not (term := re.sub(r"(?i) *\[publication type\]", "", found[3]).strip()):
            raise self._strategy.error(start, "a heading should come before the /")
        ways: tuple[str, ...] = ("exploded",) if found[1] else ()
        if found[2]:
            ways += ("major",)
        if term != found[3].strip():
            zones = ("publication_type",)
            return Words(start=start, end=end, phrase=term, zones=zones, ways=("whole", *ways[:1]))
        if not roles and not found[2]:
            ways += ("typed",)
        return Heading(start=start, end=end, term=term, roles=roles, ways=ways)

    def _term(
        self,
        parts: list[Parsed | Token],
        own: Token | None,
        outer: Token | None,
        near: bool,
        start: int,
        end: int,
    ) -> Node:
        strategy, text = self._strategy, _joined(parts)
        phrase = re.sub(r"\$|(?<=\w):(?!\w)", "*", text)
        if not (own or outer) and re.match(r"(?i)exp ", text):
            strategy.note(start, f'"{text}" is searched as words; a heading ends with a /')
        codes = re.findall(r"\w\w", str(own or outer or "mp").lower())
        shown = "" if own or not outer else strategy.source.content[start:end] + outer
        words = Words(start=start, end=end, phrase=phrase, zones=(), shown=shown)
        words.inherits, words.written = bool(shown), (start, extent(parts[-1])[1])
        return in_fields(strategy, words, codes, near)

    def _counted(self, node: Node, frequency: Token) -> Node:
        """`blood.ab. /freq=2`. The alternatives of a group are counted together."""
        times, (start, end) = int(frequency.partition("=")[2]), extent(frequency)
        choices, strategy = _choices(node), self._strategy
        phrases = [choice.phrase for choice in choices if isinstance(choice, Words)]
        zones = {choice.zones for choice in choices}
        if times < 2:
            return node
        countable = len(choices) == 1 or len(phrases) == len(choices)
        if not (countable and len(zones) == 1 and set(*zones) <= set(TEXTS)):
            message = f"{frequency} is not supported on this, and is not applied"
            return either(
                [node, unsupported(strategy, message, start, end)], node.start, end, "and"
            )
        shown = f"{strategy.brief(node)} {frequency}"
        counted = replace(choices[0], start=node.start, end=end, times=times, shown=shown)
        if isinstance(counted, Words):
            counted.forms, counted.written = tuple(phrases[1:]), None
        if len(choices) > 1:
            strategy.approximate(
                counted, Errs.MORE, f"{frequency} counts the alternatives together"
            )
        return counted

    def _proximity(self, parts: list[Parsed | Token], fields: Token | None, near: bool) -> Node:
        if len(parts) == 1:
            return self.node(parts[0], fields, near)
        if len(parts) > 2 * operands.LONGEST_CHAIN:
            raise self._strategy.error(extent(parts[0])[0], "this chain of adj is too long")
        last = parts[-1].children[-1] if not isinstance(parts[-1], Token) else None
        own = last if isinstance(last, Token) and last.type == "FIELDS" else None  # a adj b.ti.
        result = self.node(parts[0], own or fields, True)
        for operator, operand in zip(parts[1::2], parts[2::2], strict=True):
            digits = str(operator)[3:].strip()
            start, end = extent(parts[0])[0], extent(operand)[1]
            suffix = "" if own else str(fields or "")
            model = Near(
                start=start,
                end=end,
                left=(),
                right=(),
                between=max(int(digits or 1), 1) - 1,
                zones=(),
                operator=extent(operator),
                ordered=not digits,
                shown=suffix and f"({self._strategy.source.content[start:end]}){suffix}",
                inherits=bool(suffix),
            )
            result = self._near(model, result, self.node(operand, own or fields, True))
        return result

    def _near(self, model: Near, left: Node, right: Node) -> Node:
        """With `and` or `not` in an operand, each of its parts must be near the other operand."""
        if (count := self._nears + 1) > MOST_NEARS:
            raise self._strategy.error(model.start, "too many ands and nots stand inside adj")
        sides, self._nears = (_choices(left), _choices(right)), count
        if sides[0] and sides[1]:
            errs = reduce(or_, (choice.errs for side in sides for choice in side))
            return replace(model, left=sides[0], right=sides[1], zones=sides[0][0].zones, errs=errs)
        awkward = right if sides[0] else left
        if is_unsupported(awkward):
            return replace(awkward, start=model.start, end=model.end)
        if not isinstance(awkward, Combination):
            raise self._strategy.error(
                awkward.start, "adj joins words, not headings or other fields"
            )
        if awkward.operator != "or":
            message = f"{awkward.operator} inside adj: each side is tried beside the other words"
            self._strategy.note(awkward.start, message)
        pairs = ((left, part) if sides[0] else (part, right) for part in awkward.parts)
        return either(
            [self._near(model, *pair) for pair in pairs], model.start, model.end, awkward.operator
        )


def _choices(node: Node) -> tuple[Words | Near, ...]:
    if isinstance(node, Near | Words) and not node.ways and node.times == 1:
        return (node,)
    if isinstance(node, Combination) and node.operator == "or":
        found = [_choices(part) for part in node.parts]
        return tuple(choice for own in found for choice in own) if all(found) else ()
    return ()


def _joined(parts: list[Parsed | Token]) -> str:
    """Tokens as one text without quotes; those that touch stay together."""
    text, end = "", None
    for part in parts:
        gap = "" if end in (None, extent(part)[0]) else " "
        text += gap + str(part).strip('"')
        end = extent(part)[1]
    return text.replace(GLUE, " ")
