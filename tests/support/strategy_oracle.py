"""What the parts of a strategy mean, by brute force over the raw records and without termrole."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product

from strategy_collection import (
    Record,
    first_day,
    last_day,
)


@dataclass(frozen=True)
class Piece:
    text: str
    holds: Callable[[Record], bool]
    compound: bool = False


@dataclass(frozen=True)
class Pattern:
    """Words to look for. `stretches` gives the first and last position of each match."""

    text: str
    stretches: Callable[[list[str]], set[tuple[int, int]]]
    compound: bool = False


def grouped(part):
    return f"({part.text})" if part.compound else part.text


def indexed(names, roles=None, major=False):
    def fits(heading):
        stars = [star for role, star in heading.subheadings.items() if not roles or role in roles]
        return (roles is None or stars) and (not major or heading.starred or any(stars))

    return lambda record: any(each.name in names and fits(each) for each in record.headings)


def lists(field, names):
    return lambda record: bool(names & set(record.texts[field]))


def mentions(stretches, fields):
    return lambda record: any(map(stretches, record.passages(fields)))


def published(start, end):
    def holds(record):
        days = [first_day(record.printed)]
        if record.electronic and record.electronic <= days[0]:
            days.append(record.electronic)
        return any(first_day(start) <= day <= last_day(end) for day in days)

    return holds


def in_a_row(expressions):
    size = len(expressions)
    return lambda words: {
        (start, start + size - 1)
        for start in range(len(words) - size + 1)
        if all(map(re.fullmatch, expressions, words[start:]))
    }


def near(one, other, between, either_order=True):
    def stretches(words):
        pairs = [(a, b) for a in one(words) for b in other(words)]
        pairs += [(b, a) for a, b in pairs] if either_order else []
        return {(a[0], b[1]) for a, b in pairs if 0 <= b[0] - a[1] - 1 <= between}

    return stretches


def any_of(patterns):
    return lambda words: set().union(*(pattern.stretches(words) for pattern in patterns))


def joined(operator, one, other):
    return {
        "and": lambda record: one(record) and other(record),
        "or": lambda record: one(record) or other(record),
        "not": lambda record: one(record) and not other(record),
    }[operator]


def in_any_order(words, between):
    """A place of its own for each word, with at most so many words from each to the next."""

    def stretches(text):
        places = [[at for at, own in enumerate(text) if own == word] for word in words]
        rows = map(sorted, product(*places))
        close = (row for row in rows if all(0 < b - a <= between + 1 for a, b in pairwise(row)))
        return {(row[0], row[-1]) for row in close}

    return stretches
