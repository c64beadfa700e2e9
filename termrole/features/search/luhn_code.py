"""Luhn's code for a document: six characters of the author, two of the year, three of the title."""

import re

from termrole.features.search.documents import Document
from termrole_loader.text.names import surname_first
from termrole_loader.text.strings import words

IGNORED = frozenset("a an and as at by for from if in of on or the to with".split())  # noqa: SIM905
CHECK_CHARACTERS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*"


def code_of(document: Document, check: bool = False, extended: bool = False) -> str:
    """A document's code. An `extended` one has a fourth part for the source."""
    source = document.source if extended else ""
    return luhn_code(filing_name(document), document.year, document.title, check, source)


def filing_name(document: Document) -> str:
    """The first author, surname first, or else the source."""
    return surname_first(document.authors[0]) if document.authors else document.source


def luhn_code(
    author: str, year: int | None, title: str, check: bool = False, source: str = ""
) -> str:
    """A source is shortened as an author is. With `check`, a check character comes last."""
    digits = "--" if year is None else f"{year % 100:02}"
    parts = [
        name_part(author or "Anon"),
        digits,
        _title_part(title).upper()[:3].ljust(3),
        *([name_part(source)] if source else []),
    ]
    return "-".join([*parts, check_character("".join(parts))] if check else parts)


def name_part(name: str) -> str:
    """The six characters that stand for an author or a source."""
    return _shortened(name).upper()[:6].ljust(6)


def _shortened(name: str) -> str:
    """One of the sixteen words is an initial, and stays, if a stop or the end follows it."""
    tokens = re.findall(r"[^\s.,]+\.?", name)
    kept = [
        letters
        for index, token in enumerate(tokens, 1)
        if (letters := "".join(words(token)))
        and (
            letters not in IGNORED
            or token.endswith(".")
            or index == len(tokens)
            or (index > 1 and len(letters) == 1)
        )
    ]
    start = ""
    while kept and len(start) < 4:
        start += kept.pop(0)
    if not kept:
        return start[:6]
    return start[:4] + (kept[0][:2] if len(kept) == 1 else kept[0][0] + kept[1][0])


def _title_part(title: str) -> str:
    """A compound is split only if one of its parts is ignored: KEYWORD-IN-CONTEXT."""
    initials = []
    for token in title.split():
        parts = list(filter(None, ("".join(words(part)) for part in token.split("-"))))
        if IGNORED.isdisjoint(parts):
            parts = parts[:1]
        initials += [part[0] for part in parts if part not in IGNORED]
    return "".join(initials[:3])


def check_character(code: str) -> str:
    """ISO 7064 MOD 37-2, which shows up any one wrong character or swap of neighbours."""
    total = 0
    for character in code:
        value = CHECK_CHARACTERS.find(character)
        if value < 0:
            value = 36 if character.isascii() else ord(character)
        total = 2 * (total + value) % 37
    return CHECK_CHARACTERS[(38 - total) % 37]
