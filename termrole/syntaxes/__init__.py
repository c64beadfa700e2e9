"""The languages that a question can be written in. Each is translated to rules."""

from importlib import import_module

from termrole.errors import InputError
from termrole.logic.reading import Text
from termrole.query.question import as_rules

SYNTAXES = ("logic", "sidar")


def translate(question: Text, syntax: str) -> Text:
    if syntax not in SYNTAXES:
        raise InputError(f'"{syntax}" is not a syntax; the syntaxes are {", ".join(SYNTAXES)}')
    if syntax == "logic":
        return as_rules(question)
    rules: Text = import_module(f"termrole.syntaxes.{syntax}").translate(question)
    return rules
