"""Take the plain facts out of a long program, as clingo's syntax trees are slow to walk."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from termrole.logic.statements import MAX_CHARACTERS, Text
from termrole.logic.syntax import Predicate
from termrole_loader.values import Constant, Value

MANY = 500  # lines; fewer are not worth it
NAME = r"(?!not\b)[a-z][A-Za-z0-9_]*"
VALUE = rf'(?:"[^"\\\x00-\x1f\ud800-\udfff]*+"|0|-?[1-9][0-9]{{0,8}}|{NAME})'
ARGUMENTS = rf"\( *+{VALUE}(?: *+, *+{VALUE})*+ *+\)\.(?!\.)"
RUN = rf"(?P<name>{NAME}){ARGUMENTS}(?:\n(?P=name){ARGUMENTS})*+"  # of one name, a fact a line
OTHER = r'(?:"(?:[^"\\\n]|\\.)*"|%[^\n]*|\.\.|[^."%])++\.?'
STATEMENT = re.compile(rf"{RUN}|\s+|%[^\n]*|{OTHER}|.")
BARE = re.compile(rf'("[^"]*")|({NAME})')
#: These can change what a fact means, or where a statement ends.
UNSAFE = ("#const", "#program", "#include", "#script", "#theory", "%*")

Columns = list[Sequence[Value]]


def split_facts(text: Text) -> tuple[Text, dict[Predicate, Columns]]:
    """The rest of the text keeps its lines and columns."""
    content = text.content
    if (
        content.count("\n") < MANY
        or len(content) > MAX_CHARACTERS
        or any(mark in content for mark in UNSAFE)
    ):
        return text, {}
    rest: list[str] = []
    written: defaultdict[str, list[str]] = defaultdict(list)
    for found in STATEMENT.finditer(content):
        if not (name := found["name"]):
            rest.append(found[0])
            continue
        run = found[0]
        written[name].append(run[len(name) + 1 : -2].replace(f").\n{name}(", "],["))
        rest.append("\n" * run.count("\n") + " " * (len(run) - run.rfind("\n") - 1))
    facts: dict[Predicate, Columns] = {}
    for name, rows in written.items():
        for arity, same in groupby(sorted(_rows(rows), key=len), len):
            facts[Predicate(name, arity)] = list(zip(*same, strict=True))
    return replace(text, content="".join(rest)), facts


def _rows(written: Sequence[str]) -> list[list[Value]]:
    """Strings and numbers are spelt as JSON spells them."""
    rows = f"[[{'],['.join(written)}]]"
    outside = "".join(rows.split('"')[::2])
    if outside != outside.upper():
        rows = BARE.sub(lambda found: found[1] or f'{{"name":"{found[2]}"}}', rows)
    values: list[list[Value]] = json.loads(rows, object_hook=lambda bare: Constant(bare["name"]))
    return values
