"""How alike two lists of authors are, however each vendor writes a name."""

import re
from typing import NamedTuple

from rapidfuzz import fuzz

from termrole_loader.text.identifiers import PLACEHOLDERS
from termrole_loader.text.strings import words

PARTICLES = {"al", "da", "de", "del", "der", "di", "dos", "el", "et", "la", "the", "van", "von"}
NOBODY = {*PLACEHOLDERS, "anon", "anonymous", "etal", "others", "noauthorshipindicated"}
INITIALS = re.compile(r"\b[A-Z]{1,3}\b(?!['\u2019])")
GROUP = re.compile(
    r"(?i)\b(?:group|study|trial|investigators|collaborat\w+|consortium|committee|society|network"
    r"|association|team|party|force|organi[sz]ation|institute|council)\b"
)
LEAST_ALIKE = 80  # per cent of a surname's letters, as vendors drop or garble accented ones
MOST = 12  # authors compared


class Name(NamedTuple):
    """The words that may be the surname, and all the words, since some vendors swap the two."""

    surname: frozenset[str]
    whole: frozenset[str]
    initials: frozenset[str]


def names(authors: list[str]) -> list[Name]:
    """The first authors of a byline, without placeholders such as "Anonymous"."""
    found = []
    for author in authors[:MOST]:
        surname, comma, given = author.partition(",")
        initials = re.findall(r"\b\w|[A-Z]", given) if comma else "".join(INITIALS.findall(author))
        if whole := _spelt(author):
            letters = frozenset(words(" ".join(initials)))
            found.append(Name(_spelt(surname) or whole, whole, letters))
    return found


def has_group(authors: list[str]) -> bool:
    """Whether the byline starts with a body, which another vendor may replace by its members."""
    return bool(authors and GROUP.search(authors[0]))


def _spelt(name: str) -> frozenset[str]:
    """Without initials, both word by word and run together. Mueller is spelt as Müller is."""
    parts = words(name if name.isupper() else INITIALS.sub(" ", name))
    if (joined := "".join(parts)) in NOBODY:
        return frozenset()
    kept = (word for word in (*parts, joined) if len(word) > 1 and word not in PARTICLES)
    return frozenset(re.sub(r"(?<=[aou])e", "", word) for word in kept)


def grade(ours: list[Name], theirs: list[Name]) -> str:
    """`same` allows for a list that is cut short or in another order. `partly` needs one name."""
    if ours == theirs:
        return "same"
    shorter, longer = sorted((ours, theirs), key=len)
    shared = sum(any(_is_one(name, other) for other in longer) for name in shorter)
    if _is_one(ours[0], theirs[0]):
        return "same" if 2 * shared > len(shorter) else "partly"
    if shared > 1 and 4 * shared >= 3 * len(longer):
        return "same"
    return "partly" if shared else "different"


def _is_one(one: Name, other: Name) -> bool:
    if one.surname == other.surname:  # Wang J is not Wang L
        return not (one.initials and other.initials) or bool(one.initials & other.initials)
    if one.surname & other.whole or other.surname & one.whole:
        return True
    return any(fuzz.ratio(a, b) >= LEAST_ALIKE for a in one.surname for b in other.surname)
