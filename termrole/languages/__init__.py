"""The languages that a question can be written in. Each is translated to rules."""

import re
from importlib import import_module
from typing import TYPE_CHECKING

from termrole.errors import Fault, InputError
from termrole.languages.detection import likely_syntax
from termrole.languages.logic.shorthand import as_rules
from termrole.logic.statements import Text

if TYPE_CHECKING:
    from termrole.languages.translation import Translation

STRATEGIES = ("pubmed", "ovid")
SYNTAXES = ("logic", "sidar", *STRATEGIES)
CALL = re.compile(r":-|\b(?!(?:and|or|not)\b)[a-z_]\w*\(|\bhit\b|[a-z] +\( *[A-Z]\w* *,")


def translate(question: Text, syntax: str) -> Text:
    if syntax not in SYNTAXES:
        raise InputError(f'"{syntax}" is not a syntax; the syntaxes are {", ".join(SYNTAXES)}')
    if syntax == "logic":
        return _logic(question)
    if syntax in STRATEGIES:
        return read_translation(question, syntax).text()
    rules: Text = import_module(f"termrole.languages.{syntax}").translate(question)
    return rules


def _logic(question: Text) -> Text:
    """A strategy is told from logic only where it cannot be logic: it names no predicate."""
    if (
        not CALL.search(question.content)
        and (other := likely_syntax(question.content)) in STRATEGIES
    ):
        message = f"this looks like a strategy, not logic; try --syntax {other}"
        raise InputError(Fault(message, question.name))
    return as_rules(question)


def read_translation(question: Text, syntax: str) -> "Translation":
    """A PubMed or Ovid strategy, with the names that its parts have in the rules."""
    from termrole.languages.translation import Translation

    return Translation(import_module(f"termrole.languages.{syntax}.reader").parse(question))
