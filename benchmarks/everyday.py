"""Short searches such as a reader types, each made of one paper's headings and title."""

import random
import re
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from termrole import Library

SEED = 1965
PLAIN_HEADING = re.compile(r"(?!.*\b(and|or|not)\b)[A-Z][A-Za-z ]+")
TWO_WORDS = re.compile(r"\b([a-z]{5,}) ([a-z]{5,})\b")
SYNTAXES = ("logic", "pubmed", "ovid")


class Subject(NamedTuple):
    paper: str
    heading: str
    other_heading: str
    words: tuple[str, str]  # next to one another in the title

    def search(self, syntax: str) -> str:
        heading, other, (first, second) = self.heading, self.other_heading, self.words
        return {
            "logic": f'about(D, "{heading}"), about(D, "{other}")',
            "pubmed": f'"{heading}"[mh] AND ("{first} {second}"[tiab] OR {second[:5]}*[tiab])',
            "ovid": f"1. exp {heading}/\n2. ({first[:5]}* adj3 {second}).tw.\n3. 1 or 2",
        }[syntax]


def subjects(path: Path, count: int) -> list[Subject]:
    """Of papers drawn from a library with MeSH. No two have the same first heading."""
    chance, found = random.Random(SEED), {}
    with Library(path) as library:
        ids = library.search('about(D, "Humans")').ids
        for paper in library.documents(chance.sample(ids, min(len(ids), 4 * count + 20))):
            headings = [t for t in paper.terms if PLAIN_HEADING.fullmatch(t) and t not in found]
            if len(headings) > 1 and (pairs := TWO_WORDS.findall(paper.title)):
                heading, other = chance.sample(headings, 2)
                found[heading] = Subject(paper.id, heading, other, chance.choice(pairs))
    if len(found) < count:
        raise SystemExit(f"{path} has too few papers with headings for {count} searches")
    return list(found.values())[:count]


def searches(about: Sequence[Subject]) -> list[tuple[str, str]]:
    """A text and its syntax for each subject. The syntaxes take turns."""
    return [(subject.search(syntax), syntax) for subject, syntax in zip(about, cycle(SYNTAXES))]
