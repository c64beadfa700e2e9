"""Untrusted text to clingo's syntax trees."""

import math
import re
from collections.abc import Iterator

from clingo import ast
from clingo.ast import AST, ASTType

from termrole.errors import Fault, InputError
from termrole.logic.statements import (
    MAX_ALTERNATIVES,
    MAX_CHARACTERS,
    Place,
    Text,
    code_only,
    error_at,
    too_many_alternatives,
)

MAX_NESTING = 100

REFUSED = re.compile(r"#(include|script)")
MESSAGE = re.compile(r"<string>:(\d+):(\d+)[-:\d]*: error: (.*)")
UNSEEN = re.compile(r"[^\t\n -~]")
NESTING = re.compile(r"[()\[\]{}]|\.\.|:-|[-+*/\\&?^~|]|[,;.]")


def trees_of(text: Text) -> list[AST]:
    """A text's statements and comments as they are written, alternatives and all."""
    _screen(text)
    trees: list[AST] = []
    ast.parse_string(text.whole, trees.append, logger=lambda code, message: None)
    return trees[1:]  # the first is the implied "#program base."


def place_of(text: Text, node: AST) -> Place:
    """The place where a node begins."""
    begin = node.location.begin
    return Place(text, begin.line, begin.column)


def descendants(tree: AST) -> Iterator[AST]:
    """A syntax tree's root, and then every node beneath it."""
    yield tree
    for key in tree.child_keys:
        child = getattr(tree, key)
        for node in [child] if isinstance(child, AST) else child or ():
            yield from descendants(node)


def unpool(tree: AST, place: Place) -> list[AST]:
    """One statement for each alternative of a pool such as `p(a;b)`. Refuses @ calls."""
    written = str(tree)
    if not re.search(r"@|;\S", written):  # clingo prints a blank after any other semicolon
        return [tree]
    nodes = list(descendants(tree))
    for node in nodes:
        if node.ast_type == ASTType.Function and node.external:
            message = "@ calls are refused: rules cannot run code"
            raise InputError(place_of(place.text, node).fault(message))
    if math.prod(len(n.arguments) for n in nodes if n.ast_type == ASTType.Pool) > MAX_ALTERNATIVES:
        raise too_many_alternatives(place)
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
    harmless = REFUSED.sub(r"`\1", UNSEEN.sub("`", text.whole.replace("\r", " ")))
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
