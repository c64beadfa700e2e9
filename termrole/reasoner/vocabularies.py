"""Find the words and labels that fit regular expressions, by their starts where they are sorted."""

import re
import sys
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, partial

from termrole.engines.bitmap.keyed import bytes_for
from termrole.engines.bitmap.placed import settled
from termrole.engines.sql.text import Table
from termrole.engines.sql.values import Expression
from termrole.logic.rulebook import rulebook
from termrole.logic.strata import reachable
from termrole.logic.syntax import Predicate
from termrole.reasoner.interface import LABEL_SEARCHED, SCOPE_FIELD, WORD
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.runs import exchange_for
from termrole_loader.text.strings import words
from termrole_loader.values import Kind, Value

#: What a regex may start with that has few spellings: a letter, [letters] or (?:one|other).
PLAIN = re.compile(r"(?:([^\W_]| )|\\(\W)|\[([a-z]+)\]|\(\?:([a-z|]+)\))(\?)?(?![*+?{])")
MOST_STARTS = 16
MOST_WILDCARDS = 3  # with more, Python could try ways of matching for ever; DuckDB never does
MOST_KEYS, MOST_CHARACTERS = 1_000_000, 20_000_000  # of a sort and of a zone, to become resident
ZONE_BYTES = 20  # for each character of its labels

Starting = Callable[[str], Iterable[str]]


def words_fitting(knowledge: Knowledge, regexes: Collection[str], exact: bool = False) -> set[str]:
    """The records' words that match whole. Unless `exact`, also some of records that are gone."""
    if not regexes or WORD not in knowledge.held:
        return set()
    if not (bitmaps := knowledge.bitmaps) or WORD not in bitmaps.positional:
        table = knowledge.stored[WORD].table
        vocabulary = Table(f"(SELECT DISTINCT c3 AS c0 FROM {table.name})", table.kinds[3:])
        return set(knowledge.sql.fitting(vocabulary, "|".join(regexes)))
    from termrole.engines.bitmap.word_index import WordIndex  # NumPy is slow to import

    index = WordIndex(bitmaps.positional[WORD], exchange_for(knowledge, bitmaps))
    with knowledge.sql.limited():
        found = _matching(knowledge, regexes, index.starting)
        if exact and bitmaps.dead:
            return set(map(str, settled(index.frame(found).only([3]), bitmaps.dead).columns[3]))
    return found


def keys_fitting(knowledge: Knowledge, goal: Predicate, regexes: Collection[str]) -> set[str]:
    """The first arguments of a relation that match whole."""

    def read(free: int) -> tuple[Sequence[str], int] | None:
        if knowledge.stored[goal].size > MOST_KEYS:
            return None
        keys = tuple(sorted(set(keys_of_length(knowledge, goal, range(1 << 30)))))
        return keys, bytes_for(len(keys), 0)

    if not regexes:
        return set()
    table = getattr(knowledge.held.get(goal), "table", None)
    if table in knowledge.catalog.tables and all(all(_starts(regex)) for regex in regexes):
        keys = knowledge.catalog.resident.earned(("keys", table), read, knowledge.deadline)
        if keys is not None:
            return _matching(knowledge, regexes, partial(_starting, keys))
    with knowledge.table(goal) as table:
        return set(knowledge.sql.fitting(table, "|".join(regexes)))


def keys_of_length(knowledge: Knowledge, goal: Predicate, lengths: range) -> list[str]:
    """The first arguments of a relation that have so many characters."""
    with knowledge.table(goal) as table:
        return knowledge.sql.fitting(table, lengths)


class Zone:
    """The labels that are searched under one name, such as `heading`, by their words."""

    def __init__(self, labels: Iterable[str]) -> None:
        self.words = {label: tuple(map(sys.intern, words(label))) for label in labels}
        having: defaultdict[str, list[str]] = defaultdict(list)
        for label, own in self.words.items():
            for word in set(own):
                having[word].append(label)
        self.labels = {word: tuple(own) for word, own in having.items()}
        self.starting = partial(_starting, tuple(sorted(having)))


def labels_with(
    knowledge: Knowledge, zones: Collection[Value], regexes: Collection[str]
) -> dict[str, Sequence[str]]:
    """At least the labels in some zones that have a word that matches, each with its words."""
    found: dict[str, Sequence[str]] = {}
    others = []
    unchanged = knowledge.changed.isdisjoint(_beneath_labels(rulebook().storage.digest))
    for name in zones if regexes else ():
        read, resident = partial(_read_zone, knowledge, name), knowledge.catalog.resident
        zone = resident.earned(("zone", name), read, knowledge.deadline) if unchanged else None
        if zone is None:
            others.append(name)
        elif zone.words:
            fitting = _matching(knowledge, regexes, zone.starting)
            found |= {label: zone.words[label] for word in fitting for label in zone.labels[word]}
    if others:
        with _searching(knowledge, others).table(LABEL_SEARCHED) as table:
            labels = _candidates(knowledge, table, "|".join(regexes))
        found |= {label: words(label) for label in labels}
    return found


def _candidates(knowledge: Knowledge, labels: Table, regex: str) -> list[str]:
    """DuckDB can tell the words of a label that is ASCII but for its accents. Others all pass."""
    fits = rf"(?i)(?:^|[^a-z0-9])(?:{regex})|[^\x00-\x7f]"
    label = Expression("c0", labels.kinds[0]).held_as(Kind.STRING)
    bare = f"strip_accents({label})" if regex.isascii() else label
    with knowledge.sql.limited():
        sql = f"SELECT {label} FROM {labels.name} WHERE regexp_matches({bare}, $1)"
        return knowledge.catalog.column(sql, fits)


def _searching(knowledge: Knowledge, zones: Iterable[Value]) -> Knowledge:
    return knowledge.assuming({SCOPE_FIELD: [("", zone) for zone in zones]})


@cache
def _beneath_labels(digest: str) -> frozenset[Predicate]:
    """Of the rulebook that has this digest."""
    return frozenset(reachable(rulebook().definitions, [LABEL_SEARCHED])) - {SCOPE_FIELD}


def _read_zone(knowledge: Knowledge, name: Value, free: int) -> tuple[Zone, int] | None:
    with _searching(knowledge, [name]).table(LABEL_SEARCHED) as table:
        sql = f"SELECT coalesce(sum(length(CAST(c0 AS VARCHAR))), 0) FROM {table.name}"
        characters = knowledge.catalog.value(sql)
        if characters > MOST_CHARACTERS or (size := ZONE_BYTES * characters) > free:
            return None
        return Zone(knowledge.sql.fitting(table, range(1 << 30))), size


def _matching(knowledge: Knowledge, regexes: Iterable[str], starting: Starting) -> set[str]:
    found: set[str] = set()
    for regex in regexes:
        knowledge.deadline.remaining()
        candidates = [word for start in _starts(regex) for word in starting(start)]
        if candidates and len(re.findall(r"\.[*?{]", regex)) > MOST_WILDCARDS:
            found.update(knowledge.sql.fitting(knowledge.sql.table_of([candidates]), regex))
        elif candidates:
            found.update(filter(re.compile(regex, re.ASCII).fullmatch, candidates))
    return found


def _starts(regex: str) -> list[str]:
    """Whatever matches starts as one of these. The regex has no `|` outside brackets."""
    starts, at = [""], 0
    while len(starts) <= MOST_STARTS and (part := PLAIN.match(regex, at)):
        letter, mark, letters, choices, optional = part.groups()
        spellings = choices.split("|") if choices else list(letter or mark or letters)
        starts = [start + each for start in starts for each in [*spellings, *[""] * bool(optional)]]
        at = part.end()
    return starts


def _starting(ordered: Sequence[str], start: str) -> Sequence[str]:
    return ordered[bisect_left(ordered, start) : bisect_left(ordered, f"{start}\U0010ffff")]
