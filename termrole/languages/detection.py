"""The syntax that a question looks to be in."""

import re

GUESSES = {
    "logic": r":-|\b[a-z_]+\( *[A-Z]\w* *[,)]",
    "ovid": r"(?im)\. ?[a-z]{2}(,[a-z]{2})*\.?( |\)|$)|\badj\d*\b|\bexp |\bor/\d|^\W*\d*\W*limit \d"
    r"|/(?!or\b)([a-z]{2})? *($|\)|and\b|or\b|not\b)",
}
TAGGED = re.compile(r"(?i)\[(tiab|tw|ti|mh|mesh|majr|pt|title|all fields)\b")


def likely_syntax(text: str) -> str | None:
    """The name of the syntax that the text looks to be in, or None if nothing shows it."""
    if TAGGED.search(text):
        return "pubmed"
    return next((name for name, signs in GUESSES.items() if re.search(signs, text)), None)
