"""Arithmetic on positions that depends only on the distances between them."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from termrole.logic import arithmetic
from termrole.logic.syntax import MIRRORED, Comparison, Operation, Term, Variable, variables
from termrole_loader.values import Value

SMALL = 1 << 30  # no position added to a number below this makes it wrap round


def slope(term: Term, moving: Collection[Variable]) -> int | None:
    """How far a term moves when some variables all move by one. None if that depends on where."""
    if not isinstance(term, Operation):
        return int(term in moving)
    slopes = [slope(operand, moving) for operand in term.operands]
    match term.operator, slopes:
        case "+", [int(left), int(right)]:
            return left + right
        case "-", [int(left), int(right)]:
            return left - right
        case "-", [int(only)]:
            return -only
    return 0 if all(each == 0 for each in slopes) else None


def is_relative(test: Comparison, positions: Collection[Variable]) -> bool:
    """Whether a test comes out the same wherever the positions start, short of wrapping round."""
    return slope(test.left, positions) == slope(test.right, positions) in (0, 1)


def reach(
    tests: Iterable[Comparison],
    row: Mapping[Variable, Value],
    positions: Collection[Variable],
    moving: Collection[Variable],
) -> tuple[int, int] | None:
    """The least and the most that some of a row's positions can move if the tests are to hold."""
    least, most = [], []
    usable = (t for t in tests if row.keys() >= set(variables(t)) and is_relative(t, positions))
    for test in (plain for each in usable for plain in _without_bars(each)):
        left, right = arithmetic.evaluate(test.left, row), arithmetic.evaluate(test.right, row)
        rises, falls = slope(test.left, moving), slope(test.right, moving)
        if not (isinstance(left, int) and isinstance(right, int)) or abs(left) + abs(right) > SMALL:
            continue
        if rises is None or falls is None or abs(rises - falls) != 1:
            continue
        operator = test.operator if rises > falls else MIRRORED[test.operator]
        bound = (right - left) * (rises - falls)
        least += [bound + (operator == ">")] if operator in ("=", ">", ">=") else []
        most += [bound - (operator == "<")] if operator in ("=", "<", "<=") else []
    return (max(least), min(most)) if least and most else None


def _without_bars(test: Comparison) -> Iterator[Comparison]:
    """Tests that follow from this one. If `|X| < N`, then `X < N` and `-X < N`."""
    yield test
    mirrored = Comparison(test.right, MIRRORED[test.operator], test.left)
    for side in (test, mirrored):
        if isinstance(side.left, Operation) and side.left.operator == "|":
            operator = {"<": "<", "<=": "<=", "=": "<="}.get(side.operator)
            terms = (*side.left.operands, Operation("-", side.left.operands)) if operator else ()
            yield from (Comparison(term, operator or "", side.right) for term in terms)
