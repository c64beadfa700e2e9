"""String work for rules/search/term_mapping.lp: a run's phrases, and the labels that they spell."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice, product
from typing import TypeVar

from termrole.logic.syntax import Predicate
from termrole.reasoner.interface import (
    AKIN,
    ALIKE,
    CHOSEN,
    CONCEPT,
    EXCERPT,
    FORM_OF,
    HAS_SHORT_PIECE,
    INITIALLED,
    KEYS,
    MAPPING,
    PIECE_OF,
    SCOPE_FIELD,
    SLASHED_AS,
    TWO_LETTERS,
    UNINVERTED,
    UNTAGGED,
    WORDED,
)
from termrole.reasoner.knowledge import Knowledge, Relations
from termrole.reasoner.vocabularies import keys_fitting, labels_with, words_fitting
from termrole_loader.text.strings import fold, words
from termrole_loader.text.word_forms import american, any_form, any_spelling, stems
from termrole_loader.values import Row

SUBJECTS = ("Term", "Role", "Type", "Substance")  # the sorts of label that a phrase may be
LONGEST_PHRASE = 12  # pieces
MOST_SPELLINGS = 64  # of one phrase
MOST_INITIALS = 3
GAP = r"[ -/:-@]+(?:and )?"  # between two words of a label
K = TypeVar("K", bound=Knowledge)


def with_mapping(knowledge: K) -> K:
    """In two steps, as the words of a heading can be split only once the rules have chosen it.

    What the rules make of each step is kept, so that it is not worked out for every later use.
    """
    if not (runs := {str(run) for *_, run in knowledge.rows(UNTAGGED)}):
        return knowledge
    knowledge = knowledge.assuming(_phrases(knowledge, runs))
    knowledge = knowledge.assuming(chosen := knowledge.relations(*CHOSEN))
    knowledge = knowledge.assuming(_wordings(knowledge, chosen))
    return knowledge.assuming(knowledge.relations(*WORDED))


def _pieces(text: str) -> list[str]:
    """What stands between blanks, without the punctuation around it."""
    bare = (re.sub(r"^[\W_]+|[\W_]+$", "", piece) for piece in fold(text).split())
    return [piece for piece in bare if words(piece)]


def _phrases(knowledge: Knowledge, runs: Collection[str]) -> Relations:
    found: defaultdict[Predicate, list[Row]] = defaultdict(list)
    texts = set()
    for run in runs:
        pieces = _pieces(run)
        for first in range(len(pieces)):
            for last in range(first, min(first + LONGEST_PHRASE, len(pieces))):
                texts.add(text := " ".join(pieces[first : last + 1]))
                found[EXCERPT].append((run, first + 1, last + 1, text))
    for text in [text for text in texts if "/" in text]:
        before, _, role = text.rpartition("/")
        found[SLASHED_AS].append((text, before, role.replace(" and ", " & ")))
        found[SLASHED_AS].append((text, before, role))
        texts.add(before)
    for text, key in {*((text, text) for text in texts), *_related(knowledge, texts)}:
        found[ALIKE if _plain(text) == _plain(key) else AKIN].append((text, key))
    found[TWO_LETTERS] += {(key,) for _, key in found[ALIKE] if len(str(key)) <= 2}
    found[INITIALLED] += _authors(knowledge, texts)
    return found


def _plain(label: str) -> str:
    """Labels with the same plain form differ only in punctuation, spelling or a plural's s."""
    return " ".join(american(word) for word in words(label) if word != "and").removesuffix("s")


def _likenesses(label: str) -> Collection[str]:
    """Labels that share one of these are alike or akin."""
    return stems(own[0]) if len(own := words(label)) == 1 else [_plain(label)]


def _related(knowledge: Knowledge, texts: Collection[str]) -> Iterator[tuple[str, str]]:
    sought: defaultdict[str, list[str]] = defaultdict(list)
    shapes = set()
    for text in texts:
        for likeness in _likenesses(text):
            sought[likeness].append(text)
        if len(own := words(text)) == 1:
            shapes.add(f"{any_form(own[0])}[a-z]*")
        elif own:  # the rest of a phrase is compared afterwards
            shapes.add(f"{any_spelling(own[0])}{GAP}{any_spelling(own[1][:2].rstrip('aos'))}.*")
    fitting = (key for sort in SUBJECTS for key in keys_fitting(knowledge, KEYS[sort], shapes))
    for key in fitting:
        for likeness in _likenesses(key):
            yield from ((text, key) for text in sought.get(likeness, ()) if _joins(text, key))


def _joins(text: str, key: str) -> bool:
    """A label's "and" may be written as &, which is no word, but it may not be left out."""
    return "&" in key or words(text).count("and") == words(key).count("and")


def _authors(knowledge: Knowledge, texts: Collection[str]) -> Iterator[Row]:
    names = {text: words(text) for text in texts if re.search(r"\w [a-z]{1,2}$", text)}
    surnames = {rf"{re.escape(own[0])}\W.*" for own in names.values()}
    for key in keys_fitting(knowledge, KEYS["Author"], surnames):
        own = words(key)
        for text, (*surname, initials) in names.items():
            rest = own[len(surname) :] if own[: len(surname)] == surname else []
            # Either Smith JA, or Smith, John A. A group's name is neither.
            given = "".join(name[0] for name in rest) if "," in key else "".join(rest[:1])
            if given.startswith(initials) and len(given) <= MOST_INITIALS:
                yield text, initials, key


def _wordings(knowledge: Knowledge, rows: Relations) -> Relations:
    found: defaultdict[Predicate, list[Row]] = defaultdict(list)
    concepts = {str(text) for _, text in rows[CONCEPT]}
    names = {str(name) for *_, name in rows[MAPPING]}
    natural = {name: " ".join(_pieces(" ".join(reversed(name.split(", "))))) for name in names}
    found[UNINVERTED] += natural.items()
    found[FORM_OF] += _forms(knowledge, concepts)
    for text in {*concepts, *natural.values(), *(str(form) for _, form in found[FORM_OF])}:
        if len(pieces := text.split()) > 1:
            found[PIECE_OF] += ((text, piece) for piece in set(pieces))
            if any(piece.isdigit() or len(piece) == 1 for piece in pieces):
                found[HAS_SHORT_PIECE].append((text,))
    return found


def _forms(knowledge: Knowledge, concepts: Collection[str]) -> Iterator[Row]:
    """Only those that some record has."""
    split = {text: words(text) for text in concepts}
    shapes = {
        rf"{any_form(word)}[a-z]*" if len(own) == 1 else any_spelling(word)
        for own in split.values()
        for word in own
    }
    fits = re.compile("|".join(shapes)).fullmatch
    zones = {zone for _, zone in knowledge.rows(SCOPE_FIELD)}
    in_labels = {word for own in labels_with(knowledge, zones, shapes).values() for word in own}
    known = {*words_fitting(knowledge, shapes, exact=True), *filter(fits, in_labels)}
    for text, own in split.items():
        if len(own) == 1:
            yield from ((text, w) for w in known if w != own[0] and stems(w) & stems(own[0]))
            continue
        spelt = ({word, *(w for w in known if american(w) == american(word))} for word in own)
        others = (" ".join(each) for each in product(*map(sorted, spelt)) if list(each) != own)
        yield from ((text, other) for other in islice(others, MOST_SPELLINGS))
