"""String work for rules/search/: the words of phrases and labels, and what fits a wildcard."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from termrole.logic.arithmetic import encode
from termrole.logic.syntax import Predicate
from termrole.reasoner.interface import (
    LABEL_LENGTH,
    LABEL_SEARCHED,
    LABEL_WORD,
    OPERAND_TEXT,
    PHRASE_KEY,
    PHRASE_LENGTH,
    PHRASE_PATTERN,
    PHRASE_WORD,
    SEEK_NEAR,
    SHARES_STEM,
    SOUGHT_WORDS,
    VOCABULARY,
    WORD,
)
from termrole.reasoner.knowledge import Knowledge, Relations
from termrole.store.interface import RESPELT
from termrole_loader.text.strings import fold, respellings, words
from termrole_loader.text.wildcards import WILDCARD, as_regex, fitting, patterns, written_patterns
from termrole_loader.values import Row, Value

LabelFinder = Callable[[Collection[str]], dict[str, list[str]]]
SHORTEST_STEM, LONGEST_ENDING = 4, 3
SUBTITLE = re.compile(" [:=] ")  # a journal's title is whole with or without what follows


@contextmanager
def searched_labels(knowledge: Knowledge) -> Iterator[LabelFinder]:
    """Finds the labels in which a word may start as one of some regexes, with their words."""
    with knowledge.tables([LABEL_SEARCHED]) as tables:

        def labels_with(starts: Collection[str]) -> dict[str, list[str]]:
            fits = rf"(?is).*(?:(?:^|[^a-z0-9])(?:{'|'.join(starts)})|[^\x00-\x7f]).*"
            found = knowledge.sql.fitting(tables[LABEL_SEARCHED], fits) if starts else ()
            return {label: words(label) for label in found}

        yield labels_with


def spellings(knowledge: Knowledge, labels_with: LabelFinder) -> Relations:
    """The words that fit each place of each phrase, and where those words stand in labels."""
    found: defaultdict[Predicate, list[Row]] = defaultdict(list)
    phrases = {str(phrase): _places(str(phrase)) for *_, phrase in knowledge.rows(SOUGHT_WORDS)}
    sought = {pattern for places in phrases.values() for _, pattern in places}
    labels = labels_with({re.escape(WILDCARD.split(pattern)[0]) for pattern in sought})
    vocabulary = []
    if wild := {pattern for pattern in sought if WILDCARD.search(pattern)}:
        known = knowledge.fitting(VOCABULARY, "|".join(map(as_regex, wild)))
        vocabulary = sorted({*known, *(word for own in labels.values() for word in own)})
    fits = {p: list(fitting(p, vocabulary)) if p in wild else [p] for p in sought}
    for phrase, places in phrases.items():
        found[PHRASE_KEY].append((phrase, fold(phrase)))
        found[PHRASE_LENGTH].append((phrase, len(patterns(phrase))))
        found[PHRASE_WORD] += ((phrase, n, w) for n, pattern in places for w in fits[pattern])
    found[RESPELT] += (row for _, key in found[PHRASE_KEY] for row in respellings(str(key)))
    used = {word for own in fits.values() for word in own}
    for label, own in labels.items():
        if not used.isdisjoint(own):
            short = words(SUBTITLE.split(label)[0]) if SUBTITLE.search(label) else own
            found[LABEL_LENGTH] += ((label, length) for length in {len(own), len(short)})
            found[LABEL_WORD] += ((label, n, w) for n, w in enumerate(own, 1) if w in used)
    return found


def _places(phrase: str) -> list[tuple[int, str]]:
    """Each place's pattern. Greek letters beside a wildcard may be symbols or part of a word."""
    spelt, written = (enumerate(split(phrase), 1) for split in (patterns, written_patterns))
    return sorted({*spelt, *(place for place in written if WILDCARD.search(place[1]))})


def likenesses(knowledge: Knowledge, documents: Collection[str]) -> Relations:
    """How a strategy's phrases and operands read, and the documents' words that look like them."""
    sought = knowledge.relations(SOUGHT_WORDS, SEEK_NEAR)
    found: defaultdict[Predicate, list[Row]] = defaultdict(list)
    vocabulary = sorted({str(row[3]) for row in knowledge.rows_of(WORD, *documents)})
    for phrase in {str(phrase) for _, _, phrase in sought[SOUGHT_WORDS]}:
        for place, pattern in enumerate(patterns(phrase), 1):
            found[PHRASE_PATTERN].append((phrase, place, pattern))
            start = WILDCARD.split(pattern)[0]
            shortest = SHORTEST_STEM - 1 if len(start) < SHORTEST_STEM else SHORTEST_STEM
            least = max(shortest, len(start) - LONGEST_ENDING)
            alike = fitting(f"{start[:least]}*", vocabulary) if len(start) >= least else ()
            found[SHARES_STEM] += ((phrase, place, w, _shared_start(start, w)) for w in alike)

    def text(part: Value, outer: tuple[Value, ...]) -> str:
        choices = sorted(f'"{phrase}"' for own, _, phrase in sought[SOUGHT_WORDS] if own == part)
        pairs = {
            frozenset(row[2:4]) for row in sought[SEEK_NEAR] if row[0] == part and part not in outer
        }
        sides = (sorted(pair, key=encode, reverse=True) for pair in pairs)
        choices += sorted(
            " near ".join(text(side, (*outer, part)) for side in own) for own in sides
        )
        return f"({' or '.join(choices)})" if choices[1:] and outer else " or ".join(choices)

    operands = {operand for row in sought[SEEK_NEAR] for operand in row[2:4]}
    found[OPERAND_TEXT] += ((operand, text(operand, ())) for operand in operands)
    return found


def _shared_start(one: str, other: str) -> str:
    return next(one[:n] for n in range(len(one), -1, -1) if other.startswith(one[:n]))
