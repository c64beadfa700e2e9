"""What a fact's arguments can be: clingo's numbers, strings and bare constants."""

from dataclasses import dataclass
from enum import IntFlag

_CONSTANTS: dict[str, "Constant"] = {}


@dataclass(frozen=True, init=False, eq=False)
class Constant:
    """A bare word of a rule, such as `title`, as opposed to the string `"title"`.

    There is one of each name, so that hashing and comparing them needs no Python.
    """

    name: str

    def __new__(cls, name: str) -> "Constant":
        if name not in _CONSTANTS:
            object.__setattr__(made := super().__new__(cls), "name", name)
            _CONSTANTS.setdefault(name, made)
        return _CONSTANTS[name]

    def __reduce__(self) -> tuple[type["Constant"], tuple[str]]:
        return Constant, (self.name,)

    def __str__(self) -> str:
        return self.name


Value = int | str | Constant
Row = tuple[Value, ...]

NONE = Constant("none")
INFIMUM = Constant("#inf")
SUPREMUM = Constant("#sup")


class Kind(IntFlag):
    """The sorts of value that a column may hold."""

    EMPTY = 0
    NUMBER = 1
    CONSTANT = 2
    STRING = 4
    EXOTIC = 8  # #inf, #sup and constants with a minus sign
    ANY = NUMBER | CONSTANT | STRING | EXOTIC


def kind_of(value: Value) -> Kind:
    """Whether a value is a string, a number, a constant, or exotic like `#sup` and `-a`."""
    if isinstance(value, str):
        return Kind.STRING
    if isinstance(value, int):
        return Kind.NUMBER
    return Kind.EXOTIC if value.name[0] in "#-" else Kind.CONSTANT
