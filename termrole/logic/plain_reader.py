"""Read a text without clingo, if all its statements are plain and safe, as most questions' are.

    statement  atom [":-" condition {"," condition}] "."
    condition  ["not"] atom | term operator argument
    atom       name ["(" arguments {";" arguments} ")"]
    argument   term | "(" term {";" term} ")"
    term       string | name | ["-"] number | number ".." number | variable [("+" | "-") number]

This reader refuses nothing. What it cannot read goes to clingo, which words every fault.
"""

import re
from collections.abc import Iterator
from itertools import repeat

from termrole.logic.plain_statements import Call, PlainStatement, crossed, unpooled
from termrole.logic.statement_view import Argument, Position, Statement
from termrole.logic.statements import MAX_ALTERNATIVES, MAX_CHARACTERS, MAX_INTERVAL, Place, Text
from termrole.logic.syntax import MIRRORED, Operation, Term, Variable, term_variables
from termrole_loader.values import Constant

UNUSUAL = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff]")
TOKEN = re.compile(r'\w+|"(?:[^"\\]++|\\["\\n])*+"|%.*|:-|\.\.|[!<>]=|[^ \t]', re.ASCII)
ESCAPE = re.compile(r"\\(.)")
ANONYMOUS = Variable("_")
END = " "  # follows the last token


class _NotPlain(Exception):
    """The text needs clingo."""


def read_plain(text: Text) -> list[Statement] | None:
    """Just what `read_with_clingo` gives, or None."""
    if len(text.content) > MAX_CHARACTERS or UNUSUAL.search(text.content):
        return None
    try:
        return _Reader(text).statements()
    except _NotPlain:
        return None


class _Reader:
    """Looks one token ahead, at `_token`."""

    def __init__(self, text: Text) -> None:
        self._text, self._alternatives = text, 1
        self._comments: list[tuple[str, int]] = []  # since the last statement, each with its line
        self._tokens = self._scanned()
        self._token, self._position = next(self._tokens)

    def _scanned(self) -> Iterator[tuple[str, Position]]:
        whole = self._text.whole.encode().decode("latin-1")  # a character for each byte
        for number, line in enumerate(whole.split("\n"), 1):
            for found in TOKEN.finditer(line):
                if (token := found[0])[0] != "%" or token.startswith("%*"):
                    yield token, (number, found.start() + 1)
                else:
                    self._comments.append((_decoded(token), number))
        yield from repeat((END, (0, 0)))

    def statements(self) -> list[Statement]:
        statements: list[Statement] = []
        last_line = 0
        while self._token != END:
            place, self._alternatives = Place(self._text, *self._position), 1
            calls = [self._atom(False)]
            if self._takes(":-"):
                calls.append(self._condition())
                while self._takes(","):
                    calls.append(self._condition())
            comments = tuple([comment for comment, line in self._comments if line > last_line])
            self._comments, last_line = [], self._position[0]
            self._require(".")
            written = unpooled(calls, place, comments)
            if not all(map(_is_safe, written)):
                raise _NotPlain
            statements += written
        return statements

    def _next(self) -> str:
        token = self._token
        self._token, self._position = next(self._tokens)
        return token

    def _takes(self, token: str) -> bool:
        if found := self._token == token:
            self._token, self._position = next(self._tokens)
        return found

    def _require(self, token: str) -> None:
        if self._next() != token:
            raise _NotPlain

    def _condition(self) -> list[Call]:
        if "a" <= self._token[0] <= "z":
            return self._atom(self._takes("not"))
        left, operator = self._term(), self._next()
        if operator not in MIRRORED:
            raise _NotPlain
        return [Call(operator, (left, right), False, left.position) for right in self._argument()]

    def _atom(self, negated: bool) -> list[Call]:
        position, name = self._position, self._next()
        if not "a" <= name[0] <= "z" or name == "not":
            raise _NotPlain
        if not self._takes("("):
            return [Call(name, (), negated, position)]
        lists = [self._arguments()]
        while self._takes(";"):
            lists.append(self._arguments())
        self._close_pool(len(lists))
        return [Call(name, way, negated, position) for each in lists for way in crossed(each)]

    def _arguments(self) -> list[list[Argument]]:
        choices = [self._argument()]
        while self._takes(","):
            choices.append(self._argument())
        return choices

    def _argument(self) -> list[Argument]:
        if not self._takes("("):
            return [self._term()]
        terms = [self._term()]
        while self._takes(";"):
            terms.append(self._term())
        self._close_pool(len(terms))
        return terms

    def _close_pool(self, size: int) -> None:
        self._require(")")
        self._alternatives *= size
        if self._alternatives > MAX_ALTERNATIVES:
            raise _NotPlain

    def _term(self) -> Argument:
        position, token = self._position, self._next()
        first = token[0]
        term: Term
        if first == '"' and len(token) > 1:
            term = _decoded(token[1:-1])
            if "\\" in term:
                term = ESCAPE.sub(lambda found: found[1].replace("n", "\n"), term)
        elif "A" <= first <= "Z" or token == "_":
            term = Variable(token)
            if self._token in ("+", "-"):
                term = Operation(self._next(), (term, _number(self._next())))
        elif "a" <= first <= "z" and token != "not":
            term = Constant(token)
        elif token == "-":
            term = Operation("-", (_number(self._next()),))
        else:
            term = low = _number(token)
            if self._takes(".."):
                term = Operation("..", (low, high := _number(self._next())))
                if high - low > MAX_INTERVAL:
                    raise _NotPlain
        return Argument(term, position)


def _decoded(token: str) -> str:
    return token if token.isascii() else token.encode("latin-1").decode()


def _number(token: str) -> int:
    if len(token) > 9 or not token.isdecimal() or (token[0] == "0" and token != "0"):
        raise _NotPlain
    return int(token)


def _is_safe(statement: PlainStatement) -> bool:
    """Whether each variable stands by itself in an atom of the body that is not negated."""
    bound: set[Term] = set()
    needed: set[Variable] = set()
    for index, (name, arguments, negated, _) in enumerate(statement.calls):
        looks_up = index and name not in MIRRORED
        for term, _ in arguments:
            if isinstance(term, Operation):
                needed.update(term_variables(term.operands))
            elif isinstance(term, Variable) and not (looks_up and term == ANONYMOUS):
                (bound if looks_up and not negated else needed).add(term)
    return needed <= bound
