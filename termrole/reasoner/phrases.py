"""String work for rules/search/: the words of phrases and labels, and what fits a wildcard."""

import re
from collections import defaultdict
from collections.abc import Collection

from termrole.logic.arithmetic import encode
from termrole.logic.syntax import Predicate
from termrole.reasoner.interface import (
    LABEL_LENGTH,
    LABEL_WORD,
    OPERAND_TEXT,
    PHRASE_KEY,
    PHRASE_LENGTH,
    PHRASE_PATTERN,
    PHRASE_WORD,
    SCOPE_FIELD,
    SEEK_NEAR,
    SHARES_STEM,
    SOUGHT_WORDS,
    WORD,
)
from termrole.reasoner.knowledge import Knowledge, Relations
from termrole.reasoner.vocabularies import labels_with, words_fitting
from termrole.store.interface import RESPELT
from termrole_loader.text.strings import fold, respellings, words
from termrole_loader.text.wildcards import WILDCARD, as_regex, fitting, patterns, written_patterns
from termrole_loader.values import Row, Value

SHORTEST_STEM, LONGEST_ENDING = 4, 3
SUBTITLE = re.compile(" [:=] ")  # a journal's title is whole with or without what follows


def spellings(knowledge: Knowledge) -> Relations:
    """The words that fit each place of each phrase, and where those words stand in labels."""
    found: defaultdict[Predicate, list[Row]] = defaultdict(list)
    asked = knowledge.relations(SOUGHT_WORDS, SCOPE_FIELD)
    phrases = {str(phrase): _places(str(phrase)) for *_, phrase in asked[SOUGHT_WORDS]}
    sought = {pattern for places in phrases.values() for _, pattern in places}
    zones = {zone for _, zone in asked[SCOPE_FIELD]}
    labels = labels_with(knowledge, zones, list(map(as_regex, sought)))
    wild = {pattern for pattern in sought if WILDCARD.search(pattern)}
    known = words_fitting(knowledge, list(map(as_regex, wild)))
    vocabulary = sorted(known.union(*labels.values())) if wild else []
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
