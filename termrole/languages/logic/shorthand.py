"""The short forms that a question in logic may take, written out as whole rules."""

import re

from termrole.errors import Fault, InputError
from termrole.languages.detection import likely_syntax
from termrole.logic.statements import Text, code_only, error_at
from termrole.logic.syntax import Predicate

HIT = Predicate("hit", 1)
WHOLE_RULES = re.compile(r":[-~]|\bhit\s*\(|(?:^|\.)\s*#(?!count|sum|min\b|max\b|true|false)")
CALL = re.compile(r":-|\b(?!(?:and|or|not)\b)[a-z_]\w*\(|\bhit\b|[a-z] +\( *[A-Z]\w* *,")
VARIABLE = re.compile(r"(?<![\w'])([A-Z][\w']*)")
FIRST_VARIABLE = re.compile(r"\(\s*([A-Z]\w*'*)")


def as_rules(question: Text, table: bool = False) -> Text:
    """A bare body is short for `hit(D) :- body.`, and the last full stop may be left off.

    For a `table`, it is short for a rule whose head `answer` has all of the body's variables.
    """
    other = None if CALL.search(question.content) else likely_syntax(question.content)
    if other not in (None, "logic"):  # it names no predicate, so it cannot be logic
        message = f"this looks like a strategy, not logic; try --syntax {other}"
        raise InputError(Fault(message, question.name))
    content = question.content.replace("\xa0", " ").rstrip()
    code = code_only(content).rstrip()
    if not code:
        raise InputError(Fault('the question is empty; try about(D, "a term")', question.name))
    if not code.endswith((".", "]")):
        content = f"{content[: len(code)]}.{content[len(code) :]}"
    if WHOLE_RULES.search(code) or (table and re.search(r"(?<!\.)\.\s*[a-z]", code)):
        return Text(question.name, content)
    if not (first := FIRST_VARIABLE.search(code)) and not table:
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
    if table:
        without_totals = re.sub(r"\{[^{}]*\}", "", code)  # a total's variables are its own
        names = dict.fromkeys(VARIABLE.findall(without_totals))
        return Text(question.name, content, preamble=f"answer({', '.join(names)}) :-")
    document = "D" if re.search(r"\bD\b(?!')", code) or not first else first[1]
    return Text(question.name, content, preamble=f"hit({document}) :-")
