"""How alike the names of two journals are, abbreviated or not."""

import re
from functools import lru_cache

from termrole_loader.text.strings import words

SMALL_WORDS = frozenset(
    """the of and for in on de der des du d l la le les et und fur fuer di e y del amp
    proceedings proc annual th st nd rd""".split()  # noqa: SIM905
)
#: Where a subtitle, a place or a name in another language starts.
AFTER_THE_NAME = re.compile(r" ?[:=(\[/]| - |(?<=[a-z]{5})\.(?=[A-Z])|-(?=The |An? )")
REGISTRATION = re.compile(r"\d{6,}")  # of a trial, whose source is its page in a register
GRADES = ("same", "similar", "different")


@lru_cache(maxsize=65536)
def grade(ours: tuple[str, ...], theirs: tuple[str, ...]) -> str:
    """The best grade of any two names. `similar` names are one another's with words added."""
    numbers = [set(REGISTRATION.findall(" ".join(names))) for names in (ours, theirs)]
    if all(numbers) and numbers[0].isdisjoint(numbers[1]):
        return "different"
    grades = (
        _grade(*sorted((one, other), key=len))
        for name in ours
        for other_name in theirs
        for one in _forms(name)
        for other in _forms(other_name)
    )
    return min(grades, key=GRADES.index, default="different")


@lru_cache(maxsize=65536)
def _forms(name: str) -> set[tuple[str, ...]]:
    """With and without a subtitle, and with hyphenated words apart and joined."""
    texts = {name, AFTER_THE_NAME.split(name)[0]}
    texts |= {text.replace("-", "") for text in texts}
    spelt = (words(re.sub(r"\d+|['\u2019]s\b", " ", text)) for text in texts)
    return {tuple(word for word in each if word not in SMALL_WORDS) for each in spelt} - {()}


def _grade(shorter: tuple[str, ...], longer: tuple[str, ...]) -> str:
    if "".join(shorter) == "".join(longer):
        return "same"
    if len(shorter) == 1 and len(longer) > 2 and shorter[0] == "".join(w[0] for w in longer):
        return "same"  # JAMA
    rest = iter(longer)
    if not all(any(_stands_for(word, other) for other in rest) for word in shorter):
        return "different"
    return "same" if len(shorter) == len(longer) else "similar"


def _stands_for(one: str, other: str) -> bool:
    """J for journal, or natl for national."""
    short, long = sorted((one, other), key=len)
    letters = iter(long)
    contracted = short[0] == long[0] and all(letter in letters for letter in short)
    return long.startswith(short) or (contracted and (len(short) < 5 or short[-1] == long[-1]))
