"""Untrusted text to clingo's syntax trees, each with its place and the comments above it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from clingo import ast
from clingo.ast import AST, ASTType

from termrole.errors import Fault, InputError
from termrole_loader.text.source import Source

MAX_CHARACTERS = 10_000_000
MAX_NESTING = 100
MAX_ALTERNATIVES = 10_000

STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|%\*.*?\*%|%[^\n]*', re.DOTALL)
REFUSED = re.compile(r"#(include|script)")
MESSAGE = re.compile(r"<string>:(\d+):(\d+)[-:\d]*: error: (.*)")
UNSEEN = re.compile(r"[^\t\n -~]")
NESTING = re.compile(r"[()\[\]{}]|\.\.|:-|[-+*/\\&?^~|]|[,;.]")


@dataclass(frozen=True)
class Note:
    """What a translator has to say. One about something `unknown` is an error under --strict."""

    fault: Fault
    unknown: bool = False


@dataclass(frozen=True)
class Text:
    """A file of rules, or a question. `preamble` is one line that termrole puts before it.

    Rules translated from another syntax have an `original`, and for each line a place in it.
    """

    name: str
    content: str = field(repr=False)
    preamble: str = ""
    builtin: bool = False
    original: "Text | None" = field(default=None, repr=False)
    origins: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    notes: tuple[Note, ...] = field(default=(), repr=False, compare=False)

    @cached_property
    def lines(self) -> list[str]:
        return self.content.split("\n")

    def fault(self, message: str, line: int, column: int) -> Fault:
        """A fault at a line and character of the text as parsed, preamble included."""
        if self.original:
            return self.original.fault(message, *self.origins[min(line, len(self.origins)) - 1])
        line -= bool(self.preamble)
        last = len(self.content.rstrip().split("\n"))
        if line > last:
            line, column = last, len(self.lines[last - 1].rstrip()) + 1
        elif line < 1:
            line, column = 1, 1
        return Fault(message, self.name, line, column, self.lines[line - 1])


@dataclass(frozen=True, slots=True)
class Place:
    """A line and column in a text of rules."""

    text: Text
    line: int
    byte: int  # clingo counts columns in bytes

    @classmethod
    def of(cls, text: Text, node: AST) -> "Place":
        """The place where a node of clingo's syntax tree begins."""
        begin = node.location.begin
        return cls(text, begin.line, begin.column)

    def fault(self, message: str) -> Fault:
        """A fault at this place, with its column counted in characters."""
        line = self.text.fault("", self.line, 1).text.encode()
        column = len(line[: self.byte - 1].decode(errors="ignore")) + 1
        return self.text.fault(message, self.line, column)

    def __str__(self) -> str:
        if self.text.original:
            return f"{self.text.name}:{self.fault('').line}"
        return f"{self.text.name}:{max(1, self.line - bool(self.text.preamble))}"


@dataclass(frozen=True)
class Statement:
    """One statement as clingo parsed it, with its place and the comments above it."""

    tree: AST
    place: Place
    comments: tuple[str, ...] = ()

    @cached_property
    def nodes(self) -> dict[ASTType, list[AST]]:
        """The tree's nodes by type. Each step of a walk is a slow call into clingo."""
        found: dict[ASTType, list[AST]] = {}
        for node in descendants(self.tree):
            found.setdefault(node.ast_type, []).append(node)
        return found

    def comment(self, marker: str) -> str:
        """The lines above the statement that start with a marker such as `%!`, as one."""
        return " ".join(c[len(marker) :].strip() for c in self.comments if c.startswith(marker))


def code_only(content: str) -> str:
    """The text with comments blanked and strings filled with quotes, all else in its place."""

    def blanked(found: re.Match[str]) -> str:
        return re.sub(r".", '"' if found[0][0] == '"' else " ", found[0])

    return STRING_OR_COMMENT.sub(blanked, content)


def trees_of(text: Text) -> list[AST]:
    """A text's statements and comments as they are written, alternatives and all."""
    _screen(text)
    trees: list[AST] = []
    ast.parse_string(_whole(text), trees.append, logger=lambda code, message: None)
    return trees[1:]  # the first is the implied "#program base."


def read(text: Text) -> list[Statement]:
    """Parse a text, writing out alternatives such as `p(1;2)` as separate statements."""
    statements: list[Statement] = []
    comments: list[str] = []
    for tree in trees_of(text):
        place = Place.of(text, tree)
        if tree.ast_type == ASTType.Comment:
            if not statements or place.line > statements[-1].tree.location.end.line:
                comments.append(tree.value)
            continue
        statements += (Statement(part, place, tuple(comments)) for part in unpool(tree, place))
        comments = []
    return statements


def descendants(tree: AST) -> Iterator[AST]:
    """A syntax tree's root, and then every node beneath it."""
    yield tree
    for key in tree.child_keys:
        child = getattr(tree, key)
        for node in [child] if isinstance(child, AST) else child or ():
            yield from descendants(node)


def _whole(text: Text) -> str:
    return f"{text.preamble}\n{text.content}" if text.preamble else text.content


def unpool(tree: AST, place: Place) -> list[AST]:
    """One statement for each alternative of a pool such as `p(a;b)`. Refuses @ calls."""
    written = str(tree)
    if not re.search(r"@|;\S", written):  # clingo prints a blank after any other semicolon
        return [tree]
    nodes = list(descendants(tree))
    for node in nodes:
        if node.ast_type == ASTType.Function and node.external:
            message = "@ calls are refused: rules cannot run code"
            raise InputError(Place.of(place.text, node).fault(message))
    if math.prod(len(n.arguments) for n in nodes if n.ast_type == ASTType.Pool) > MAX_ALTERNATIVES:
        message = f"the alternatives here make more than {MAX_ALTERNATIVES:,} rules"
        raise InputError(place.fault(f"{message}; give each list a predicate of its own"))
    return list(tree.unpool())


def _screen(text: Text) -> None:
    """Refuse what must not reach clingo's parser, and report syntax errors.

    The parser opens an included file as soon as it meets the directive, and aborts the process on
    a message that splits a character. So it first gets a copy in which both are lexical errors,
    unless its own lexer finds them inside a string or a comment.
    """
    if len(text.content) > MAX_CHARACTERS:
        raise InputError(Fault(f"rules may take {MAX_CHARACTERS:,} characters at most", text.name))
    if unusable := re.search("[\0\ud800-\udfff]", text.content):
        raise error_at(text, unusable.start(), "this is not a character that rules can hold")
    code = code_only(text.content)
    if quote := re.search(r"(?<![\w'])'", code):  # to clingo, 'Seals' is a variable
        raise error_at(text, quote.start(), _advice("", "'"))
    for number in re.finditer(r"(?<![\w'])[1-9][0-9]{9,}", code):  # clingo would wrap it round
        negative = code[: number.start()].rstrip().endswith("-")
        if len(number[0]) > 10 or int(number[0]) >= 2**31 + negative:
            raise error_at(text, number.start(), f"a number is {2**31 - 1} at most")
    _check_nesting(text, code)
    harmless = REFUSED.sub(r"`\1", UNSEEN.sub("`", _whole(text).replace("\r", " ")))
    messages: list[str] = []
    try:
        ast.parse_string(harmless, lambda tree: None, logger=lambda _, m: messages.append(m))
    except RuntimeError as error:
        found = next(filter(None, map(MESSAGE.match, [*messages, str(error)])), None)
        line, column, message = found.groups() if found else ("1", "1", str(error))
        fault = text.fault("", int(line), int(column))
        advice = _advice(message, fault.text[fault.column - 1 :])
        raise InputError(text.fault(advice, int(line), int(column))) from None


def _check_nesting(text: Text, code: str) -> None:
    """Brackets and chains of operators both deepen a tree, and clingo walks it recursively."""
    depths = [0]
    for token in NESTING.finditer(code):
        if token[0] in "([{":
            depths.append(0)
        elif token[0] in ")]}":
            depths = depths[:-1] or [0]
        elif token[0] == ".":
            depths = [0]
        else:
            depths[-1] = 0 if token[0] in (",", ";", ":-") else depths[-1] + 1
        if len(depths) + sum(depths) > MAX_NESTING:
            raise error_at(text, token.start(), f"terms may nest {MAX_NESTING} deep at most")


def error_at(text: Text, offset: int, message: str) -> InputError:
    """An error at the line and column of a character offset in a text."""
    before = text.content[:offset].split("\n")
    return InputError(text.fault(message, len(before) + bool(text.preamble), len(before[-1]) + 1))


def _advice(message: str, rest: str) -> str:
    if refused := REFUSED.match(rest):
        return f"{refused[0]} is refused: rules cannot run code or read files"
    if rest.startswith(tuple("'\u2018\u2019\u201c\u201d")):
        return 'write a label between straight double quotes, as in "Seat Belts"'
    if rest.startswith('"') and "lexer" in message:
        return 'this string is not closed, or has a \\ that is not part of \\\\, \\" or \\n'
    if re.match(r"(?i)(and|or)\b", rest):
        return 'join conditions with a comma for "and"; for "or", write ("A"; "B") or two rules'
    if "unexpected <NUMBER>" in message:
        return 'unexpected number: write 9, not 09, and put an id such as "0272" in quotes'
    if "lexer" in message and rest:
        return f'unexpected "{rest[0]}"'
    return message.removeprefix("syntax error, ").replace("EOF", "end of text")


def text_of(given: str | Path, name: str) -> Text:
    """A path is read as a file; a string is the text itself."""
    if isinstance(given, Path):
        return Text(str(given), Source(given).whole())
    return Text(name, given.replace("\r\n", "\n"))
