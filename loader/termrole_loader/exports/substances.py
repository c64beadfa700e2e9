"""Substances and their registry numbers, as vendors list them."""

import re
from collections.abc import Iterator

NUMBER = r"(?:EC [\d.n-]+|\d{2,7}-\d\d-\d|(?=[A-Z]*\d)[A-Z\d]{10}|0)"
NUMBERS = rf"{NUMBER}(?:, ?{NUMBER})*"
AS_IN_MEDLINE = re.compile(rf"(?P<numbers>{NUMBER}) \((?P<name>.+)\)\.?")  # 50-78-2 (Aspirin)
AS_IN_EMBASE = re.compile(rf"(?P<name>.+) \((?P<numbers>{NUMBERS})\)")  # aspirin (50-78-2)
AS_IN_SCOPUS = re.compile(rf"(?P<name>.+?), (?P<numbers>{NUMBERS})")  # aspirin, 50-78-2
#: A semicolon, or else the comma or full stop between two substances that have numbers.
BETWEEN = re.compile(rf";|(?<=-\d\)) ?, |(?<=\))[.,]? (?={NUMBER} \()")
LONGEST = 2000  # characters in one substance's entry


def substances_in(text: str) -> Iterator[tuple[str, list[str]]]:
    """Each substance's name, and its registry numbers if it has any."""
    for entry in filter(None, map(str.strip, BETWEEN.split(text))):
        forms = (AS_IN_MEDLINE, AS_IN_EMBASE, AS_IN_SCOPUS) if len(entry) <= LONGEST else ()
        if found := next(filter(None, (form.fullmatch(entry) for form in forms)), None):
            yield found["name"], [n for n in re.split(", ?", found["numbers"]) if n != "0"]
        elif not re.fullmatch(NUMBERS, entry):
            yield entry, []
