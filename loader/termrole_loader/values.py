"""What a fact's arguments can be: clingo's numbers, strings and bare constants."""

from dataclasses import dataclass
from enum import IntFlag


@dataclass(frozen=True, slots=True)
class Constant:
    """A bare word of a rule, such as `title`, as opposed to the string `"title"`."""

    name: str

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
    if isinstance(value, str):
        return Kind.STRING
    if isinstance(value, int):
        return Kind.NUMBER
    return Kind.EXOTIC if value.name[0] in "#-" else Kind.CONSTANT
