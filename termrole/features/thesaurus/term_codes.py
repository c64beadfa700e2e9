"""Give each term that lacks one a seven-digit code that files it in alphabetical order."""

from bisect import bisect_left
from collections import defaultdict
from itertools import accumulate

from termrole.features.thesaurus.entries import UNFILED_SECTION, Term, alphabetical

POST_Z = 9_900_000  # new codes stay below the misspellings: see rules/thesaurus/listings.lp


def number(terms: list[Term]) -> bool:
    """Use the gaps between codes. If one is used up, renumber the section and return True."""
    new = sorted((term for term in terms if term.code is None), key=alphabetical)
    old = [t for t in terms if t.code is not None and t.section == UNFILED_SECTION]
    old = sorted((term for term in old if not term.misspelling), key=lambda term: term.code or 0)
    reached = list(accumulate(map(alphabetical, old), max))
    gaps: defaultdict[int, list[Term]] = defaultdict(list)
    for term in new:
        gaps[bisect_left(reached, alphabetical(term))].append(term)
    codes = [0, *(term.code or 0 for term in old), POST_Z]
    if all(_spread(group, codes[gap], min(codes[gap + 1], POST_Z)) for gap, group in gaps.items()):
        return False
    _spread(
        [t for gap in range(len(old) + 1) for t in (*gaps[gap], *old[gap : gap + 1])], 0, POST_Z
    )
    return True


def _spread(terms: list[Term], low: int, high: int) -> bool:
    step = (high - low) // (len(terms) + 1)
    for index, term in enumerate(terms, 1):
        term.code = low + index * step
    return step > 0
