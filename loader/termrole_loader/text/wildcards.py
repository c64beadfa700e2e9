"""Words with wildcards: splitting a phrase into them, and finding the words that fit one."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from termrole_loader.text.greek import spelt_out
from termrole_loader.text.strings import written_words

WILDCARD = re.compile(r"(\*\d?(?![^\W_])|[*?#])")


def patterns(phrase: str) -> list[str]:
    """Words with their wildcards: `*` any letters, `*2` two at most, `?` one at most, `#` one."""
    return list(map(spelt_out, written_patterns(phrase)))


def written_patterns(phrase: str) -> list[str]:
    """The same with Greek letters as they are, since the start of a Greek word may be a symbol."""
    plain = (
        part if index % 2 else " ".join(written_words(f"x{part}x"))[1:-1]
        for index, part in enumerate(WILDCARD.split(phrase))
    )
    return "".join(plain).split()


def as_regex(pattern: str) -> str:
    """A regular expression that matches the same words."""
    marks = {"*": ".*", "?": ".?", "#": "."}
    return "".join(
        marks.get(part, f".{{0,{part[1:]}}}") if index % 2 else part
        for index, part in enumerate(WILDCARD.split(pattern))
    )


def fitting(pattern: str, vocabulary: Sequence[str]) -> Iterator[str]:
    """The words of a sorted vocabulary that fit the pattern."""
    stem, fits = WILDCARD.split(pattern)[0], re.compile(as_regex(pattern)).fullmatch
    start, end = (bisect_left(vocabulary, bound) for bound in (stem, f"{stem}\U0010ffff"))
    return filter(fits, vocabulary[start:end])
