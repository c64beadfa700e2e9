"""The rules that come with termrole."""

from functools import cache

from termrole.errors import InputError
from termrole.logic.program import Program, assemble
from termrole.logic.statements import Text, read
from termrole_loader.folders import data_folder

EXTRA = "\n% Not needed by questions.\n"


@cache
def rulebook(whole: bool = True) -> Program:
    """Unless it is wanted `whole`, only the files that a question needs, to start sooner."""
    program = rulebook(False) + _parsed(extra=True) if whole else _parsed(extra=False)
    if program.outside_fragment:
        raise InputError(program.outside_fragment)
    return program


def _parsed(extra: bool) -> Program:
    """The files that have the line `EXTRA`, or those that have not."""
    paths = sorted(data_folder("rules").rglob("*.lp"))
    paths = [path for path in paths if ".solver" not in path.suffixes]
    every = (
        Text(f"rules/{p.parent.name}/{p.name}", p.read_text(encoding="utf-8"), builtin=True)
        for p in paths
    )
    texts = [text for text in every if (EXTRA in text.content) == extra]
    return assemble([statement for text in texts for statement in read(text)], texts)
