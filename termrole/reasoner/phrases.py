"""String work for rules/search/strategy.lp: the words of phrases and labels, and what fits a wildcard."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import fold, words

SEEK_WORDS = Predicate("seek_words", 3)
LABELS, VOCABULARY = Predicate("label_searched", 1), Predicate("vocabulary", 1)
WILDCARD = re.compile(r"(\*\d?(?![^\W_])|[*?#])")


def patterns(phrase: str) -> list[str]:
    """Words with their wildcards: `*` any letters, `*2` two at most, `?` one at most, `#` one."""
    plain = (
        part if index % 2 else " ".join(words(f"x{part}x"))[1:-1]
        for index, part in enumerate(WILDCARD.split(phrase))
    )
    return "".join(plain).split()


def spellings(knowledge: Knowledge) -> Iterator[Atom]:
    rows = knowledge.relations(SEEK_WORDS, LABELS)
    phrases = {str(phrase): patterns(str(phrase)) for _, _, phrase in rows[SEEK_WORDS]}
    labels = {label: words(label) for (label,) in rows[LABELS] if isinstance(label, str)}
    sought = {pattern for own in phrases.values() for pattern in own}
    wild = {pattern for pattern in sought if WILDCARD.search(pattern)}
    known = {word for own in labels.values() for word in own} if wild else set()
    if wild:
        with knowledge.tables([VOCABULARY]) as tables:
            known.update(knowledge.engine.fitting(tables[VOCABULARY], "|".join(map(_regex, wild))))
    vocabulary = sorted(known)
    fits = {p: list(_fitting(p, vocabulary)) if p in wild else [p] for p in sought}
    for phrase, own in phrases.items():
        yield Atom("phrase_key", (phrase, fold(phrase)))
        yield Atom("phrase_length", (phrase, len(own)))
        for place, pattern in enumerate(own, 1):
            yield from (Atom("phrase_word", (phrase, place, word)) for word in fits[pattern])
    used = {word for own in fits.values() for word in own}
    for label, own in labels.items():
        if not used.isdisjoint(own):
            yield Atom("label_length", (label, len(own)))
            yield from (
                Atom("label_word", (label, n, w)) for n, w in enumerate(own, 1) if w in used
            )


def _regex(pattern: str) -> str:
    marks = {"*": ".*", "?": ".?", "#": "."}
    return "".join(
        marks.get(part, f".{{0,{part[1:]}}}") if index % 2 else part
        for index, part in enumerate(WILDCARD.split(pattern))
    )


def _fitting(pattern: str, vocabulary: Sequence[str]) -> Iterator[str]:
    stem, fits = WILDCARD.split(pattern)[0], re.compile(_regex(pattern)).fullmatch
    start, end = (bisect_left(vocabulary, bound) for bound in (stem, f"{stem}\U0010ffff"))
    return filter(fits, vocabulary[start:end])
