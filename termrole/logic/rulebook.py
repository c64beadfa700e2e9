"""The rules that come with termrole.

Parsing them takes longer than most searches, so the result is kept in the user's cache folder.
It is used only while the rules, and the code that parsed them, are unchanged.
"""

import pickle
from dataclasses import replace
from functools import cache
from pathlib import Path

from termrole.errors import InputError
from termrole.logic.cache_folder import cached
from termrole.logic.program import Program, assemble, parse, read
from termrole.logic.statements import Text
from termrole.logic.storage import storage_of
from termrole.logic.strata import uses
from termrole_loader.folders import data_folder

STORAGE = "rules/storage.lp"
SOLVER_ENDING = ".solver.lp"  # of the programs that need answer sets, and so stand apart


@cache
def rulebook() -> Program:
    """Every rule file in rules/, but the solver's, as one program."""
    folder = data_folder("rules")
    paths = sorted(path for path in folder.rglob("*.lp") if not path.name.endswith(SOLVER_ENDING))
    texts = [
        Text(f"rules/{path.relative_to(folder).as_posix()}", path.read_text("utf-8"), builtin=True)
        for path in paths
    ]
    code = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    sources = [*code, *(f"{text.name}{text.content}".encode() for text in texts)]
    book: Program = cached(folder, sources, lambda: _parsed(texts), pickle.dump, pickle.load)
    return book


def solver_program(name: str) -> str:
    """The text of a program for clingo, such as `repair/choice`."""
    return (data_folder("rules") / f"{name}{SOLVER_ENDING}").read_text(encoding="utf-8")


def _parsed(texts: list[Text]) -> Program:
    (marks,) = (parse(text) for text in texts if text.name == STORAGE)
    texts = [text for text in texts if text.name != STORAGE]
    program = assemble([statement for text in texts for statement in read(text)], texts)
    if fault := program.first_fault(program.definitions):
        raise InputError(fault)
    for statement, head in program.statements:
        if head:
            program.written.setdefault(head, []).append(str(statement))
    storage, called = storage_of(marks.rules, program.definitions), frozenset(uses(program.rules))
    return replace(program, statements=[], storage=storage, called=called)
