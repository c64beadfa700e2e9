"""A made-up collection: a hierarchy of terms, documents indexed with them, and profiles.

Everything follows from a seed, and a smaller collection is the start of a larger one.
"""

import json
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from pathlib import Path

SEED = 1965
TERMS, TOP_TERMS, TERMS_A_DOCUMENT, WORDS, WORDS_A_TITLE = 30_000, 100, 12, 50_000, 8
KINDS = {"common terms": True, "rare terms": False}  # whether profiles favour the popular
FIRST_ID = 10_000_001

_random = random.Random(SEED)
NAMES = [f"Term {number}" for number in range(TERMS)]
PARENTS = {NAMES[n]: NAMES[_random.randrange(n)] for n in range(TOP_TERMS, TERMS)}
BY_POPULARITY = _random.sample(NAMES, TERMS)
_WORDS = [f"word{number}" for number in range(WORDS)]
_ZIPF = list(accumulate(1 / rank for rank in range(1, WORDS + 1)))
_TERM_ZIPF = _ZIPF[:TERMS]


@dataclass(frozen=True)
class Profile:
    groups: list[list[str]]
    veto: list[str]

    def as_rules(self) -> str:
        lists = ("; ".join(map(json.dumps, group)) for group in self.groups)
        rules = [f"group{n}(D) :- about(D, ({terms}))." for n, terms in enumerate(lists)]
        body = [f"group{n}(D)" for n in range(len(self.groups))]
        body += (f'not about(D, "{term}")' for term in self.veto)
        return "\n".join([*rules, f"hit(D) :- {', '.join(body)}."])


@cache
def posted_on(term: str) -> tuple[str, ...]:
    return (term, *posted_on(PARENTS[term])) if term in PARENTS else (term,)


def _popular(chance: random.Random, count: int) -> list[str]:
    found: dict[str, None] = {}
    while len(found) < count:
        drawn = chance.choices(BY_POPULARITY, cum_weights=_TERM_ZIPF, k=count - len(found))
        found |= dict.fromkeys(drawn)
    return list(found)


def documents(count: int, start: int = 0) -> Iterator[tuple[int, list[str], str]]:
    """Each one's id, terms and title. Terms and words follow Zipf's law."""
    for number in range(start, start + count):
        chance = random.Random(SEED + number)
        terms = _popular(chance, TERMS_A_DOCUMENT)
        title = " ".join(chance.choices(_WORDS, cum_weights=_ZIPF, k=WORDS_A_TITLE))
        yield FIRST_ID + number, terms, title


def profiles(count: int, popular: bool = False, among: Sequence[str] = NAMES) -> list[Profile]:
    """Two or three groups of four terms, and a veto in a third.

    Each term is drawn evenly from `among`; or, if `popular`, as often as it is in documents.
    """
    chance, found = random.Random(SEED), []
    for number in range(count):
        terms = _popular(chance, 13) if popular else chance.sample(among, 13)
        groups = [terms[start : start + 4] for start in range(0, chance.choice((8, 12)), 4)]
        found.append(Profile(groups, terms[12:] * (number % 3 == 0)))
    return found


def write_thesaurus(path: Path) -> Path:
    rows = (f"{term},BT,{parent}\n" for term, parent in PARENTS.items())
    lone = sorted(set(NAMES) - {*PARENTS, *PARENTS.values()})
    path.write_text("".join(["term,relation,other\n", *rows, *(f"{t},RT,Term 0\n" for t in lone)]))
    return path


def write_documents(path: Path, count: int, start: int = 0) -> Path:
    """As MEDLINE text."""
    with path.open("w") as file:
        for document, terms, title in documents(count, start):
            headings = "".join(f"MH  - {term}\n" for term in terms)
            file.write(
                f"PMID- {document}\nDP  - {1950 + document % 70}\nTI  - {title}\n{headings}\n"
            )
    return path


def write_profiles(
    path: Path, count: int, popular: bool = False, among: Sequence[str] = NAMES
) -> Path:
    path.write_text(
        "".join(
            f'[[profile]]\nrecipient = "reader-{number}"\nname = "interests"\n'
            f"groups = {json.dumps(profile.groups)}\nveto = {json.dumps(profile.veto)}\n"
            for number, profile in enumerate(profiles(count, popular, among))
        )
    )
    return path
