"""Read a file once for each part of a table that is too large for core, and so spare a sort."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from termrole.engines.tape.drafts import Draft, Seed
from termrole.engines.tape.shop import Shop
from termrole.logic.strata import by_head, reachable, uses
from termrole.logic.syntax import Atom, Rule, atoms

LARGE = 1 / 2  # share of core


def is_large_table(shop: Shop, atom: Atom) -> bool:
    """Whether it is large, and has no field by which to file it with the job's subject."""
    is_table = shop.fields.subject not in shop.fields.of(atom.predicate)
    return is_table and shop.characters(atom) > LARGE * shop.machine.core


def drafts_in_loads(
    shop: Shop, rule: Rule, strata: Sequence[Sequence[Rule]], start: Callable[[Seed], Draft]
) -> Iterator[Draft]:
    """Each applies the rule, and those of the waiting `strata` that lead up to it.

    The table must be read by just one plain condition. Only then do the loads add up to the whole.
    """
    waiting = by_head(chain(*strata))
    filed = [atom for atom in rule.plain_atoms if atom.predicate not in waiting]
    filed = [atom for atom in filed if atom.predicate in shop.parts]
    if not (tables := [atom for atom in filed if is_large_table(shop, atom)]):
        return
    table, needed = max(tables, key=shop.characters), set(reachable(waiting, uses([rule])))
    earlier = [own for own in strata if own[0].head.predicate in needed]
    reads = [atom.predicate for own in (rule, *chain(*earlier)) for atom, _ in atoms(own.body)]
    if reads.count(table.predicate) > 1:
        return
    for atom in filed:
        for position, domain in enumerate(shop.fields.of(atom.predicate)):
            if domain is shop.fields.subject:
                draft = replace(start(Seed(atom.predicate, (position,))), in_loads=table)
                for own in earlier:
                    draft = draft.with_rules(own, hold=True) or draft
                if (whole := draft.with_rules([rule], hold=False)) and whole.window:
                    yield whole
