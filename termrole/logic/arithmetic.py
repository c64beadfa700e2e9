"""Values ordered and computed as clingo does it: 32-bit integers that wrap round."""

import operator
from collections.abc import Callable, Collection, Iterable, Mapping

from termrole.logic.syntax import Comparison, Operation, Term, Variable
from termrole_loader.values import INFIMUM, SUPREMUM, Constant, Row, Value

HALF, WHOLE = 1 << 31, 1 << 32


def encode(value: Value) -> str:
    """Text for a value of any kind, which sorts as clingo sorts the values."""
    if isinstance(value, str):
        return "4" + value
    if isinstance(value, int):
        return f"1{value + HALF:010}"
    if value.name[0] == "#":
        return "0" if value == INFIMUM else "5"
    return "3" + value.name[1:] if value.name[0] == "-" else "2" + value.name


def decode(text: str) -> Value:
    """The value that `encode` turned into this text."""
    tag, rest = text[0], text[1:]
    if tag == "4":
        return rest
    if tag == "1":
        return int(rest) - HALF
    return Constant({"0": INFIMUM.name, "2": rest, "3": "-" + rest, "5": SUPREMUM.name}[tag])


def row_order(row: Iterable[Value]) -> list[str]:
    """A sort key that puts rows in clingo's order of values."""
    return [encode(value) for value in row]


def in_order(rows: Collection[Row]) -> list[Row]:
    """Python sorts numbers and strings as clingo does, until it has to compare two kinds."""
    try:
        return sorted(rows)
    except TypeError:
        return sorted(rows, key=row_order)


def wrap(number: int) -> int:
    """A number wrapped round to a signed 32-bit integer."""
    return (number + HALF) % WHOLE - HALF


def _divide(left: int, right: int) -> int | None:
    return (abs(left) // abs(right)) * (1 if (left < 0) == (right < 0) else -1) if right else None


def _remainder(left: int, right: int) -> int | None:
    return (abs(left) % abs(right)) * (-1 if left < 0 else 1) if right else None


def _power(base: int, exponent: int) -> int | None:
    if exponent < 0:
        return 0 if base else None
    return pow(base, exponent, WHOLE)


OPERATIONS: dict[tuple[str, int], Callable[..., int | None]] = {
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): operator.mul,
    ("/", 2): _divide,
    ("\\", 2): _remainder,
    ("**", 2): _power,
    ("&", 2): operator.and_,
    ("?", 2): operator.or_,
    ("^", 2): operator.xor,
    ("-", 1): operator.neg,
    ("~", 1): operator.invert,
    ("|", 1): abs,
}
TESTS: dict[str, Callable[[str, str], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def evaluate(term: Term, binding: Mapping[Variable, Value]) -> Value | None:
    """A term's value, or None where it is undefined, as in `1/0` or `"a"+1`."""
    if isinstance(term, Variable):
        return binding[term]
    if not isinstance(term, Operation):
        return term
    operands = [evaluate(operand, binding) for operand in term.operands]
    match term.operator, operands:
        case "-", [Constant(name)] if name[0] != "#":
            return Constant(name[1:] if name[0] == "-" else "-" + name)
    if not all(isinstance(operand, int) for operand in operands):
        return None
    result = OPERATIONS[term.operator, len(operands)](*operands)
    return None if result is None else wrap(result)


def holds(comparison: Comparison, binding: Mapping[Variable, Value]) -> bool:
    """Whether a comparison is true for these values. It is false if a side is undefined."""
    left, right = evaluate(comparison.left, binding), evaluate(comparison.right, binding)
    if left is None or right is None:
        return False
    return TESTS[comparison.operator](encode(left), encode(right))


def total(function: str, tuples: Iterable[Row]) -> Value:
    """An aggregate's value over a set of tuples."""
    distinct = set(tuples)
    if function == "count":
        return len(distinct)
    weights = [row[0] for row in distinct if row]
    if function == "min":
        return min(weights, key=encode, default=SUPREMUM)
    if function == "max":
        return max(weights, key=encode, default=INFIMUM)
    return wrap(sum(w for w in weights if isinstance(w, int) and (function == "sum" or w > 0)))
