"""clingo's own verdict on the statements that the compiler could not take."""

import re
from collections.abc import Sequence

import clingo
from clingo.ast import ProgramBuilder

from termrole.errors import Fault, InputError
from termrole.logic.clingo_trees import descendants, place_of
from termrole.logic.statement_view import Statement
from termrole.logic.statements import Place

UNSAFE = re.compile(r"<string>:(\d+):(\d+)[-:\d]*: note: '(.*)' is unsafe")


def require_safe(statements: Sequence[Statement]) -> None:
    """Raise an InputError if clingo refuses a statement, as for an unsafe variable."""
    if not _complaints(statements):
        return
    faults: list[Fault] = []
    for statement in statements:  # one at a time, as clingo's messages do not name our files
        complaints = _complaints([statement])
        unsafe = UNSAFE.findall(complaints)
        for line, column, name in unsafe:
            if not name.startswith("#") or name.startswith("#Anon"):
                message = (
                    f"the variable {'_' if name[0] == '#' else name} is unsafe: nothing gives "
                    "it a value. Use it in a condition that is not negated, such as document(D)"
                )
                faults.append(_place(statement, int(line), int(column), name).fault(message))
        if complaints and not unsafe:
            faults.append(statement.place.fault(_gist(complaints)))
    raise InputError(*faults or [statements[0].place.fault(_gist(_complaints(statements)))])


def _place(statement: Statement, line: int, column: int, name: str) -> Place:
    """clingo points at a variable's first use, which may be in a head that the user left out."""
    text = statement.place.text
    if text.preamble and line == 1:
        uses = (place_of(text, node) for node in descendants(statement.tree) if str(node) == name)
        return next((place for place in uses if place.line > 1), statement.place)
    return Place(text, line, column)


def _gist(complaints: str) -> str:
    return complaints.partition("error: ")[2].partition("\n")[0].rstrip(":") or complaints


def _complaints(statements: Sequence[Statement]) -> str:
    messages: list[str] = []
    control = clingo.Control(logger=lambda code, message: messages.append(message))
    try:
        with ProgramBuilder(control) as builder:
            for statement in statements:
                builder.add(statement.tree)
        control.ground([])  # checks the statements, and grounds none
    except RuntimeError as error:
        return "\n".join(message for message in messages if "error: " in message) or str(error)
    return ""
