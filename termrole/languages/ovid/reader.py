"""Ovid's syntax for MEDLINE, read into a strategy."""

import re
from dataclasses import replace

from lark import Token

from termrole.languages.ovid.limits import limit
from termrole.languages.ovid.marks import plain
from termrole.languages.tree import Combination, Heading, Leaf, Near, Node, Strategy, Words
from termrole.languages.vendors import operands
from termrole.languages.vendors.lines import read_lines
from termrole.languages.vendors.names import GLUE
from termrole.languages.vendors.operands import Parsed, either, extent, left_to_right
from termrole.logic.statements import Text

MP = ("title", "abstract", "original_title", "keyword", "heading", "substance")
ZONES = {
    "ti": ("title",),
    "ab": ("abstract",),
    "tw": ("title", "abstract"),
    "ot": ("original_title",),
    "kf": ("keyword",),
    "kw": ("keyword",),
    "hw": ("heading",),
    "nm": ("substance",),
    "rn": ("substance",),
    "jw": ("source",),
    "mp": MP,
    "af": (*MP, "subheading", "publication_type", "author", "source"),
}
NAMES = {
    "pt": ("publication_type", "whole"),
    "jn": ("source", "whole"),
    "au": ("author", "leading"),
}
EVENTS = {"ed": "completed", "dt": "entered", "ez": "entered", "da": "indexed", "rd": "revised"}
EVENTS |= {"yr": "published", "py": "published", "dp": "published", "ep": "electronic"}
APPROXIMATE = {
    "rn": ".rn. is searched as substances' names; registry numbers are not loaded",
    "af": ".af. is searched in the fields that are loaded; affiliations and grants are not",
}
QUALIFIED = re.compile(r'[^"/]+/[A-Za-z]')  # Asthma/drug therapy


def parse(source: Text) -> Strategy:
    """Read an Ovid strategy into a tree."""
    return read_lines(source, "ovid", _line)


def _line(strategy: Strategy, text: str, start: int) -> Node:
    text = plain(strategy, text, start)
    if found := re.fullmatch(r"(?i)remove duplicates from #?(\d+)", text):
        return strategy.reference(found[1], start, start + len(text))  # a load has merged them
    if re.match(r"(?i)limit +#?\d", text):
        return limit(strategy, text, start, EVENTS)
    text = re.sub(r"(?i)^(or|and) (?= *\d+ *-)", r"\1/", text)
    (chain,) = operands.parsed(strategy, text, start).children
    return _Reader(strategy).node(chain, None)


class _Reader:
    def __init__(self, strategy: Strategy) -> None:
        self._strategy = strategy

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
        return self._term(written, own, fields, *extent(tree))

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
        start: int,
        end: int,
    ) -> Node:
        strategy, text = self._strategy, _joined(parts)
        phrase = re.sub(r"\$|(?<=\w):(?!\w)", "*", text)
        if not (own or outer) and re.match(r"(?i)exp ", text):
            strategy.note(start, f'"{text}" is searched as words; a heading ends with a /')
        codes = re.findall(r"\w\w", str(own or outer or "mp").lower())
        zones = tuple(dict.fromkeys(zone for code in codes for zone in ZONES.get(code, ())))
        shown = "" if own or not outer else strategy.source.content[start:end] + outer
        base = Words(start=start, end=end, phrase=phrase, zones=zones, shown=shown)
        base.inherits, base.written = bool(shown), (start, extent(parts[-1])[1])
        found: list[Node] = [base] if zones else []
        if zones:
            operands.check_phrase(strategy, phrase, start, 3)
        for code in codes:
            if code in APPROXIMATE:
                strategy.note(start, APPROXIMATE[code])
            if code not in ZONES:
                found.append(self._named(code, base))
        return either(found, start, end)

    def _named(self, code: str, words: Words) -> Node:
        start, end, text = words.start, words.end, words.phrase
        if code in NAMES:
            zone, way = NAMES[code]
            return replace(words, zones=(zone,), ways=(operands.name_way(text, way),), written=None)
        if code in ("sh", "fs", "xs") and re.search("[*?#]", text[1:]):
            zone = "heading" if code == "sh" else "subheading"
            return replace(words, zones=(zone,), ways=(operands.name_way(text),), written=None)
        if code in ("sh", "fs", "xs"):
            leaf = Heading(start=start, end=end, shown=words.shown, inherits=words.inherits)
            if code == "sh":
                return replace(leaf, term=text, ways=("typed",))
            return replace(leaf, roles=(text,), ways=("roles_exploded",) if code == "xs" else ())
        if code in EVENTS:
            return operands.dates(self._strategy, EVENTS[code], text.rstrip("*"), start, end)
        if code == "lg":
            return operands.language(text, start, end)
        if code == "dz" and text.lower() == "docz":  # Ovid's idiom for every record
            return Leaf(start=start, end=end, ways=("everything",))
        if code == "ui":
            return operands.records(text, start, end)
        return operands.unsupported(self._strategy, f"the field .{code}.", start, end)

    def _proximity(self, parts: list[Parsed | Token], fields: Token | None, near: bool) -> Node:
        if len(parts) == 1:
            return self.node(parts[0], fields, near)
        if len(parts) > 2 * operands.MAX_DEPTH:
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
        sides = _choices(left), _choices(right)
        if sides[0] and sides[1]:
            return replace(model, left=sides[0], right=sides[1], zones=sides[0][0].zones)
        awkward = right if sides[0] else left
        if not isinstance(awkward, Combination):
            raise self._strategy.error(
                awkward.start, "adj joins words, not headings or other fields"
            )
        if awkward.operator != "or":
            message = (
                f"{awkward.operator} inside adj: each side of it is tried beside the other words"
            )
            self._strategy.note(awkward.start, message)
        pairs = ((left, part) if sides[0] else (part, right) for part in awkward.parts)
        return either(
            [self._near(model, *pair) for pair in pairs], model.start, model.end, awkward.operator
        )


def _choices(node: Node) -> tuple[Words | Near, ...]:
    if isinstance(node, Near) or (isinstance(node, Words) and not node.ways):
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
