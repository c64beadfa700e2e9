"""The languages that a question can be written in. Each is translated to rules."""

import re
from importlib import import_module
from typing import TYPE_CHECKING

from termrole.errors import Fault, InputError
from termrole.logic.reading import Text
from termrole.query.question import as_rules
from termrole.syntaxes.guessing import likely_syntax

if TYPE_CHECKING:
    from termrole.syntaxes.strategy.rules import Translation

STRATEGIES = ("pubmed", "ovid")
SYNTAXES = ("logic", "sidar", *STRATEGIES)
CALL = re.compile(r":-|\b(?!(?:and|or|not)\b)[a-z_]\w*\(|\bhit\b|[a-z] +\( *[A-Z]\w* *,")


def translate(question: Text, syntax: str) -> Text:
    if syntax not in SYNTAXES:
        raise InputError(f'"{syntax}" is not a syntax; the syntaxes are {", ".join(SYNTAXES)}')
    if syntax == "logic":
        return _logic(question)
    if syntax in STRATEGIES:
        return translation(question, syntax).text()
    rules: Text = import_module(f"termrole.syntaxes.{syntax}").translate(question)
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


def translation(question: Text, syntax: str) -> "Translation":
    """A PubMed or Ovid strategy, with the names that its parts have in the rules."""
    from termrole.syntaxes.strategy.rules import Translation

    return Translation(import_module(f"termrole.syntaxes.{syntax}").parse(question))
