"""The rules that come with termrole."""

from functools import cache

from termrole.errors import InputError
from termrole.logic.program import Program, assemble
from termrole.logic.reading import Text, read
from termrole_loader.folders import data_folder


@cache
def rulebook() -> Program:
    texts = [
        Text(f"rules/{path.name}", path.read_text(encoding="utf-8"), builtin=True)
        for path in sorted(data_folder("rules").glob("*.lp"))
    ]
    program = assemble([statement for text in texts for statement in read(text)], texts)
    if program.obstacle:
        raise InputError(program.obstacle)
    return program
