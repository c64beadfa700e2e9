"""The languages that a question can be written in. Each is translated to rules."""

from importlib import import_module
from typing import TYPE_CHECKING

from termrole.errors import InputError
from termrole.logic.reading import Text
from termrole.query.question import as_rules

if TYPE_CHECKING:
    from termrole.syntaxes.strategy.rules import Translation

STRATEGIES = ("pubmed", "ovid")
SYNTAXES = ("logic", "sidar", *STRATEGIES)


def translate(question: Text, syntax: str) -> Text:
    if syntax not in SYNTAXES:
        raise InputError(f'"{syntax}" is not a syntax; the syntaxes are {", ".join(SYNTAXES)}')
    if syntax == "logic":
        return as_rules(question)
    if syntax in STRATEGIES:
        return translation(question, syntax).text()
    rules: Text = import_module(f"termrole.syntaxes.{syntax}").translate(question)
    return rules


def translation(question: Text, syntax: str) -> "Translation":
    """A PubMed or Ovid strategy, with the names that its parts have in the rules."""
    from termrole.syntaxes.strategy.rules import Translation

    return Translation(import_module(f"termrole.syntaxes.{syntax}").parse(question))
