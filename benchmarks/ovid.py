"""Seven-line Ovid strategies drawn from records' own text, and the same searches in tantivy.

    1  ("bone marrow" or "quality of life").tw.       two phrases, one with a common word
    2  (inflamm* adj3 response).tw.                   a proximity
    3  1 or 2
    4  (cytokin* or macroph*).tw.                     wildcards
    5  (immune respons*).ti,ab. or murine.ti.         a phrase with a wildcard, and a word
    6  4 or 5
    7  3 and 6

All of a strategy comes from one record, so it finds that record at least. Each word is drawn as
often as it is written, so some are rare and some are in a third of the records.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, product

from tantivy import Occur, Query

from duel import Peer
from termrole import Hits, Library

SEED = 1965
FIELDS = ("title", "abstract")
COMMONEST = 30  # so many words, such as "the" and "with", stand only inside a phrase
OPERATORS = {"and", "or", "not"}
STEM = 7  # letters at most


@dataclass(frozen=True)
class Strategy:
    """A word that ends in * is truncated."""

    phrases: tuple[tuple[str, ...], ...]
    near: tuple[str, str]
    distance: int
    stems: tuple[str, ...]
    truncated_phrase: tuple[str, ...]
    title_word: str

    def __str__(self) -> str:
        phrases = " or ".join(f'"{" ".join(phrase)}"' for phrase in self.phrases)
        lines = [
            f"({phrases}).tw.",
            f"({self.near[0]} adj{self.distance} {self.near[1]}).tw.",
            "1 or 2",
            f"({' or '.join(self.stems)}).tw.",
            f"({' '.join(self.truncated_phrase)}).ti,ab. or {self.title_word}.ti.",
            "4 or 5",
            "3 and 6",
        ]
        return "\n".join(f"{number}. {line}" for number, line in enumerate(lines, 1))

    def of_termrole(self, library: Library) -> Hits:
        return library.search(str(self), syntax="ovid", want=[], time_limit=None)

    def of_tantivy(self, peer: Peer) -> tuple[list[int], list[int]]:
        def anywhere(*phrases: Sequence[str]) -> list[Query]:
            return [_phrase(peer, field, phrase) for phrase in phrases for field in FIELDS]

        one = anywhere(*self.phrases)
        two = [_near(peer, field, self.near, self.distance) for field in FIELDS]
        four = anywhere(*([stem] for stem in self.stems))
        five = [*anywhere(self.truncated_phrase), _phrase(peer, "title", [self.title_word])]
        lines = list(map(_either, (one, two, one + two, four, five, four + five)))
        counts = list(map(peer.count, lines))
        both = Query.boolean_query([(Occur.Must, lines[2]), (Occur.Must, lines[5])])
        ids = peer.ids(both, min(counts[2], counts[5]))
        return [*counts, len(ids)], ids


def _either(queries: list[Query]) -> Query:
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def _forms(peer: Peer, field: str, word: str) -> list[str]:
    """Listing the words that fit is quicker than tantivy's queries by regular expression.

    Its query for a phrase with a prefix stops at fifty words, and so loses hits.
    """
    if not word.endswith("*"):
        return [word]
    return [form for form, _ in peer.searcher.terms_with_prefix(field, word[:-1])]


def _phrase(peer: Peer, field: str, words: Sequence[str]) -> Query:
    forms = [_forms(peer, field, word) for word in words]
    if len(words) > 1:
        return _either([Query.phrase_query(peer.schema, field, [*own]) for own in product(*forms)])
    if len(forms[0]) == 1:
        return Query.term_query(peer.schema, field, forms[0][0], "basic")
    return Query.term_set_query(peer.schema, field, forms[0])


def _near(peer: Peer, field: str, words: tuple[str, str], distance: int) -> Query:
    """Two different words at one offset, give or take the slop, are just what adjN asks for."""
    pairs = product(*(_forms(peer, field, word) for word in words))
    placed = ([(0, one), (0, other)] for one, other in pairs)
    return _either([Query.phrase_query(peer.schema, field, own, distance) for own in placed])


def drawn(records: Sequence[dict[str, list[str]]], count: int) -> list[Strategy]:
    """`records` have the words of each field."""
    frequencies = Counter(chain.from_iterable(record["abstract"] for record in records))
    common = {word for word, _ in frequencies.most_common(COMMONEST)} | OPERATORS
    chance = random.Random(SEED)
    found = (_from(record, common, chance) for record in chance.sample(records, len(records)))
    strategies = filter(None, found)
    return [next(strategies) for _ in range(count)]


def _from(record: dict[str, list[str]], common: set[str], chance: random.Random) -> Strategy | None:
    def telling(word: str) -> bool:
        return len(word) > 3 and word.isascii() and word.isalpha() and word not in common

    def stretches(length: int) -> Iterator[tuple[str, ...]]:
        """Of the abstract, between two telling words of which neither starts like the other."""
        for start in range(len(text := record["abstract"]) - length + 1):
            first, *_, last = words = tuple(text[start : start + length])
            if telling(first) and telling(last) and first[:4] != last[:4]:
                yield words

    def stem(word: str) -> str:
        return f"{word[: max(4, min(STEM, len(word) - 1))]}*"

    distance = chance.randint(2, 5)
    choices = [
        list(stretches(2)),
        [words for words in stretches(3) if words[1] in common - OPERATORS],
        list(stretches(distance + 1)),
        list(stretches(2)),
        *[[word for word in record["abstract"] if telling(word) and len(word) > 5]] * 2,
        list(filter(telling, record["title"])),
    ]
    if not all(choices):
        return None
    pair, three, near, other_pair, one, other, title_word = map(chance.choice, choices)
    return Strategy(
        phrases=(pair, three),
        near=(stem(near[0]), near[-1]),
        distance=distance,
        stems=(stem(one), stem(other)),
        truncated_phrase=(other_pair[0], stem(other_pair[1])),
        title_word=title_word,
    )
