"""String work: which of many labels are most like what a searcher wrote, by their rare words."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from heapq import nsmallest
from math import log

from rapidfuzz import fuzz

from termrole_loader.text.strings import nearest, words
from termrole_loader.text.word_forms import stems

MOST_WORDS = 12  # of what was written; each takes a pass over the labels
CANDIDATES = 60  # that are taken by their words, and half as many by their spelling
START = 5  # letters of a word by which its forms are sought
LEAST_WORD_LIKENESS = 0.75
LEAST_SCORE = 0.4
#: The shares of a score: the written words that a label has, the label's words that were written,
#: the likeness of their letters, and the written words that any label of the same term has.
FOUND, USED, SPELT, IN_TERM = 0.3, 0.2, 0.25, 0.25


class Resemblance:
    """Compares one text with the keys of some labels."""

    def __init__(self, text: str, keys: Sequence[str]) -> None:
        self._text, self._keys = text, keys
        self._words = list(dict.fromkeys(words(text)))[:MOST_WORDS]
        self._having = {word: self._with(word) for word in self._words}
        self._weights = {w: log(2 + len(keys) / (1 + len(own))) for w, own in self._having.items()}

    def _with(self, word: str) -> list[str]:
        """The keys in which a word starts as this one does. A short word must be whole."""
        start = word.removesuffix("s")[:START] if len(word) > 3 else word
        whole = re.compile(rf"(?<![^\W_]){re.escape(start)}" + (r"s?\b" if len(word) < 4 else ""))
        return list(filter(whole.search, [key for key in self._keys if start in key]))

    def candidates(self) -> list[str]:
        """The keys that have the rarest of the words, and those that are spelt much the same."""
        totals: dict[str, float] = {}
        for word, own in self._having.items():
            weight = self._weights[word]
            totals.update({key: totals.get(key, 0) + weight for key in own})
        worded = nsmallest(CANDIDATES, totals, key=lambda key: (-totals[key], len(key), key))
        return list(dict.fromkeys([*worded, *nearest(self._text, self._keys, CANDIDATES // 2)]))

    def best(self, keys: Collection[str]) -> tuple[float, str]:
        """The score, from 0 to 1, of a term that has these keys, and the best of them."""
        in_term = self._found({word for key in keys for word in words(key)})
        score, key = min((-self._score(key), key) for key in keys)
        return IN_TERM * in_term - score, key

    def _score(self, key: str) -> float:
        own = words(key)
        used = sum(len(word) * _likeness(word, self._words) for word in own)
        in_order = " ".join(sorted(self._words)), " ".join(sorted(own))
        spelt = max(fuzz.ratio(self._text, key), fuzz.ratio(*in_order)) / 100
        return FOUND * self._found(own) + USED * used / (sum(map(len, own)) or 1) + SPELT * spelt

    def _found(self, own: Collection[str]) -> float:
        found = sum(weight * _likeness(word, own) for word, weight in self._weights.items())
        return found / (sum(self._weights.values()) or 1)


def _likeness(word: str, others: Collection[str]) -> float:
    return 1 if word in others else max((_alike(word, other) for other in others), default=0)


@lru_cache(maxsize=65_536)
def _alike(word: str, other: str) -> float:
    """Another form of a word counts nearly as the word, and a misspelling for less."""
    likeness = fuzz.ratio(word, other) / 100
    if likeness > 0.5 and (
        word.removesuffix("s") == other.removesuffix("s") or stems(word) & stems(other)
    ):
        return 0.95
    return 0.9 * likeness if likeness >= LEAST_WORD_LIKENESS else 0
