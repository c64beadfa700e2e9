"""The text of a question or a rule file."""

import re
from pathlib import Path

from termrole.errors import Fault, InputError
from termrole.logic.statements import Text, code_only, error_at
from termrole.logic.syntax import Predicate
from termrole_loader.text.source import Source

HIT = Predicate("hit", 1)
WHOLE_RULES = re.compile(r":[-~]|\bhit\s*\(|(?:^|\.)\s*#(?!count|sum|min\b|max\b|true|false)")
FIRST_VARIABLE = re.compile(r"\(\s*([A-Z]\w*'*)")


def text_of(given: str | Path, name: str) -> Text:
    """A path is read as a file; a string is the text itself."""
    if isinstance(given, Path):
        return Text(str(given), Source(given).whole())
    return Text(name, given.replace("\r\n", "\n"))


def as_rules(question: Text) -> Text:
    """A bare body is short for `hit(D) :- body.`, and the last full stop may be left off."""
    content = question.content.replace("\xa0", " ").rstrip()
    code = code_only(content).rstrip()
    if not code:
        raise InputError(Fault('the question is empty; try about(D, "a term")', question.name))
    if not code.endswith((".", "]")):
        content = f"{content[: len(code)]}.{content[len(code) :]}"
    if WHOLE_RULES.search(code):
        return Text(question.name, content)
    if not (first := FIRST_VARIABLE.search(code)):
        example = content.removesuffix(".").strip('"') if "(" not in code else "a term"
        message = f'a question needs a variable for the document, as in about(D, "{example[:60]}")'
        raise InputError(Fault(message, question.name, 1, 1, question.lines[0]))
    depth = 0
    for mark in re.finditer(r"[(){};]", code):
        depth += (mark[0] in "({") - (mark[0] in ")}")
        if mark[0] == ";" and not depth and ":" not in code:
            advice = (
                'between conditions, ";" would mean "and": write a comma, or for "or", two rules'
            )
            raise error_at(question, mark.start(), advice)
    document = "D" if re.search(r"\bD\b(?!')", code) else first[1]
    return Text(question.name, content, preamble=f"hit({document}) :-")
