"""Find which constants of a user's rules are terms, roles, words and so on.

A declared argument has a sort. Variables carry it to the user's own predicates, so in
`topic("tumors"). hit(D) :- topic(T), about(D, T).` the string is a term.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from termrole.logic.declarations import Declaration
from termrole.logic.statement_view import Argument, Statement
from termrole.logic.strata import closure
from termrole.logic.syntax import Predicate, Variable
from termrole.reasoner.interface import LOOKUPS
from termrole.reasoner.labels import NUMBERS

SORTS = dict.fromkeys((*LOOKUPS, *NUMBERS, "Word", "Field", "Link", "Document"))


class Occurrence(NamedTuple):
    """A constant or a variable, in the statement with this index."""

    statement: int
    argument: Argument
    sorts: tuple[str, ...]
    introduces: bool  # it stands in the head of a rule that adds to a declared predicate


# An argument, the owner that it takes its sort from (a sort, a predicate's argument or a variable),
# whether it introduces a label, and whether it is a bound, as 1980 is in `Y < 1980`.
_Slot = tuple[Argument, Hashable, bool, bool]


def occurrences(
    statements: Sequence[Statement], declared: Mapping[Predicate, Declaration]
) -> list[Occurrence]:
    """The constants and variables of some statements that have a sort, such as Term or Role."""
    slots = [(i, slot) for i, s in enumerate(statements) for slot in _slots(i, s, declared)]
    neighbours: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
    for index, ((term, _), owner, _, is_bound) in slots:
        if isinstance(term, Variable) and term.name != "_" and not is_bound:
            neighbours[owner].append((index, term))
            if owner not in SORTS:  # one sort does not spread through another
                neighbours[index, term].append(owner)
    sorts_of: dict[Hashable, tuple[str, ...]] = {sort: (sort,) for sort in SORTS}
    for sort in filter(neighbours.__contains__, SORTS):
        for owner in closure(neighbours[sort], neighbours.__getitem__):
            sorts_of[owner] = (*sorts_of.get(owner, ()), sort)
    found = []
    for index, (argument, owner, introduces, is_bound) in slots:
        sorts = sorts_of.get(owner, ())
        if sorts := tuple(sort for sort in sorts if sort in NUMBERS) if is_bound else sorts:
            found.append(Occurrence(index, argument, sorts, introduces))
    return found


def _slots(
    index: int, statement: Statement, declared: Mapping[Predicate, Declaration]
) -> Iterator[_Slot]:
    for predicate, arguments, defines, _ in statement.mentions:
        declaration = declared.get(predicate)
        for number, argument in enumerate(arguments):
            if declaration and (sort := declaration.sorts[number]) in SORTS:
                yield argument, sort, defines and declaration.open and not declaration.seeks, False
            else:
                yield argument, (predicate, number), False, False
    for left, operator, right in statement.tests:
        for (term, _), other in ((left, right), (right, left)):
            if isinstance(term, Variable):
                yield other, (index, term), False, operator not in ("=", "!=")
