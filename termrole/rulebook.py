"""The rules that come with termrole."""

from functools import cache

from termrole.errors import InputError
from termrole.logic.program import Program, assemble
from termrole.logic.reading import Text, read
from termrole_loader.folders import data_folder

EXTRA = "\n% Not needed by questions.\n"


@cache
def rulebook(whole: bool = True) -> Program:
    """Unless it is wanted `whole`, only the files that a question needs, to start sooner."""
    texts = [
        Text(f"rules/{path.name}", content, builtin=True)
        for path in sorted(data_folder("rules").glob("*.lp"))
        if (EXTRA in (content := path.read_text(encoding="utf-8"))) == whole
    ]
    program = assemble([statement for text in texts for statement in read(text)], texts)
    if whole:
        program = rulebook(False) + program
    if program.obstacle:
        raise InputError(program.obstacle)
    return program
