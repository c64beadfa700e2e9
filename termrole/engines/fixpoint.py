"""The semi-naive loop, by which an engine carries out recursion."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from termrole.logic.plan import Branch, Stratum
from termrole.logic.syntax import Predicate

Rows = TypeVar("Rows")


def repeat_until_stable(
    stratum: Stratum,
    start: Mapping[Predicate, Rows],
    derive: Callable[[Predicate, list[Branch], Mapping[Predicate, Rows]], Rows | None],
    absorb: Callable[[Mapping[Predicate, Rows]], None],
) -> None:
    """Each round applies the recursive rules only to the rows that the round before it added.

    `start` has each relation that is not empty. `derive` gives the rows that some branches make
    and that their relation lacks, or None if there are none. `absorb` adds a round's rows.
    """
    delta = start
    while delta:
        live = [
            branch
            for branch in stratum.again
            if all(scan.predicate in delta for scan in branch.scans if scan.delta)
        ]
        if delta is start:  # all rows are new, so one branch of a rule gives what any would
            live = list({id(branch.rule): branch for branch in reversed(live)}.values())
        heads = dict.fromkeys(branch.predicate for branch in live)
        found = {p: derive(p, [b for b in live if b.predicate == p], delta) for p in heads}
        delta = {predicate: rows for predicate, rows in found.items() if rows is not None}
        absorb(delta)
