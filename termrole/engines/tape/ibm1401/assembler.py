"""Assemble a 1401 program, and give it as a listing and as a deck that loads itself."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import NamedTuple

from termrole.errors import InputError

#: The 64 characters by their codes, as SimH writes them. The zone is the code's top two bits.
CHARACTERS = ' 1234567890#@:>{^/STUVWXYZ|,%~\\"-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<}'
GROUP_MARK = "}"
#: Each mnemonic's operation code, and the modifier that it implies.
OPERATIONS = {
    **{"R": "1", "P": "4", "MCW": "M", "MZ": "Y", "C": "C", "CS": "/", "H": "."},
    **{"SAR": "Q", "SBR": "H", "A": "A", "S": "S", "ZA": "?", "M": "@", "D": "%"},
    **{"B": "B", "BCE": "B", "BE": "BS", "BU": "B/", "BL": "BT", "BH": "BU", "BW": "V1"},
    **{"BM": "VK", "BER": "BL", "RT": "MR", "WT": "MW", "RWD": "UR", "WTM": "UM"},
}
INDEX_REGISTERS = {"X1": 89, "X2": 94, "X3": 99}
#: The first card sets the word marks that the others' instructions need, and clears its own.
BOOTSTRAP = ",008015,022029,036040,047054,061068,072)008015)022029)036036N0000001040"
ON_A_CARD, ITEMS_ON_A_CARD = 39, 7


class Unsupported(InputError):
    """A rule needs something that cannot yet be assembled."""


class At(NamedTuple):
    """An address: a label or else 0, an offset, and the number of an index register or else 0."""

    label: str
    offset: int = 0
    register: int = 0

    def plus(self, more: int) -> "At":
        return self._replace(offset=self.offset + more)

    def __str__(self) -> str:
        offset = f"{self.offset:+}" if self.offset else ""
        text = self.label + offset if self.label else str(self.offset)
        return text + (f"+X{self.register}" if self.register else "")


X1, X2, X3 = map(At, INDEX_REGISTERS)
Operand = At | str  # a string is a tape unit, such as %U1


@dataclass
class Item:
    """An instruction, a constant, or a space. The first two start with a word mark."""

    operation: str  # or DCW for a constant, DSA for an address, or DS for a space
    size: int
    operands: tuple[Operand, ...] = ()
    text: str = ""  # an instruction's modifier, or a constant
    labels: list[str] = field(default_factory=list)
    remark: str = ""
    part: str = "program"  # of the core map
    heading: str = ""


class Program:
    """A label is on an instruction's first character, and on the last of anything else."""

    def __init__(self, title: str, origin: int) -> None:
        self.title, self._origin = title, origin
        self._code: list[Item] = []
        self._data: list[Item] = []
        self._labels: list[str] = []
        self._heading = ""
        self._constants: dict[str, At] = {}
        self._numbers = count(1)

    def label(self, stem: str = "L") -> At:
        """A new label, to be placed later."""
        return At(f"{stem}{next(self._numbers)}")

    def place(self, label: At) -> At:
        """Put a label on the next instruction."""
        self._labels.append(label.label)
        return label

    def heading(self, text: str) -> None:
        """A line of comment before the next instruction."""
        self._heading += f"{text}\n"

    def do(self, mnemonic: str, *operands: Operand, modifier: str = "", remark: str = "") -> None:
        """Add an instruction."""
        modifier = modifier or OPERATIONS[mnemonic][1:]
        size = 1 + 3 * len(operands) + len(modifier)
        item = Item(mnemonic, size, operands, modifier, self._labels, remark, heading=self._heading)
        self._code.append(item)
        self._labels, self._heading = [], ""

    def cell(self, stem: str, text: str, remark: str = "", part: str = "program") -> At:
        """A field that starts with this text."""
        label = self.label(stem)
        self._data.append(Item("DCW", len(text), (), text, [label.label], remark, part))
        return label

    def constant(self, text: str, remark: str = "") -> At:
        """A field that is never changed, and so is shared."""
        if text not in self._constants:
            self._constants[text] = self.cell("K", text, remark)
        return self._constants[text]

    def address(self, of: At) -> At:
        """A field that holds an address."""
        label = self.label("K")
        self._data.append(Item("DSA", 3, (of,), labels=[label.label]))
        return label

    def space(self, stem: str, size: int, remark: str, part: str) -> At:
        """Blank core, with a word mark on its first character only."""
        label = self.label(stem)
        self._data.append(Item("DS", size, labels=[label.label], remark=remark, part=part))
        return label

    def core_map(self) -> dict[str, int]:
        """What lies below the program is the card reader's, the punch's and the index registers."""
        sizes = Counter({"program": 0, "buffers": self._origin, "tables": 0, "work": 0})
        for item in (*self._code, *self._data):
            sizes[item.part] += item.size
        return dict(sizes)

    def _placed(self) -> Iterator[tuple[int, Item]]:
        address = self._origin
        for item in (*self._code, *self._data):
            yield address, item
            address += item.size

    @cached_property
    def addresses(self) -> dict[str, int]:
        """Of the labels, once the program is complete."""
        found = {"": 0, **INDEX_REGISTERS}
        for address, item in self._placed():
            end = 0 if item.operation in OPERATIONS else item.size - 1
            found |= dict.fromkeys(item.labels, address + end)
        return found

    def _machine_text(self, item: Item) -> str:
        operands = (
            own
            if isinstance(own, str)
            else address(self.addresses[own.label] + own.offset, own.register)
            for own in item.operands
        )
        return OPERATIONS.get(item.operation, "")[:1] + "".join(operands) + item.text or " "

    def listing(self) -> str:
        """The program in the manner of Autocoder, with each item's address and machine form."""
        lines = [f"* {self.title}", f"{'ADDR':>5}  {'MACHINE':<9} {'LABEL':<9} {'OP':<4} OPERANDS"]
        for at, item in self._placed():
            lines += (f"\n* {line}" for line in item.heading.splitlines())
            lines += (f"{'':<17}{label:<9} EQU  *" for label in item.labels[1:])
            operands = [*map(str, item.operands), *[f"@{item.text}@"] * (item.operation == "BCE")]
            written = {"DCW": f"@{item.text}@", "DS": str(item.size)}.get(item.operation)
            machine = "" if written else self._machine_text(item)
            source = (
                f"{(item.labels or [''])[0]:<9} {item.operation:<4} {written or ','.join(operands)}"
            )
            lines.append(f"{at:>5}  {machine:<9} {source:<40} {item.remark}".rstrip())
        return "\n".join(lines) + "\n"

    def deck(self) -> str:
        """The cards clear core, move a few items each into place, and start the program."""
        cards: list[list[tuple[int, str]]] = []
        for at, item in self._placed():
            text = self._machine_text(item)
            text = text if text.strip() else " "  # core has been cleared
            if len(text) > ON_A_CARD:
                raise Unsupported(f"a constant of {len(text)} characters")
            last = cards[-1] if cards else [(0, "")]
            follows = last[-1][0] + len(last[-1][1]) == at and len(last) < ITEMS_ON_A_CARD
            if follows and at + len(text) - last[0][0] <= ON_A_CARD:
                last.append((at, text))
            else:
                cards.append([(at, text)])
        start = f"{'':<{ON_A_CARD}}/{address(self._origin)}080"
        return (
            "\n".join(
                [BOOTSTRAP, *_clearing(sum(self.core_map().values())), *map(_card, cards), start]
            )
            + "\n"
        )


def _clearing(size: int) -> Iterator[str]:
    """Each of a card's four instructions clears a hundred positions, and goes to the next."""
    ends = range(199, size + 99, 100)
    for first in range(0, len(ends), 4):
        own = (ends[min(first + slot, len(ends) - 1)] for slot in range(4))
        clears = "".join(f"/{47 + 7 * slot:03}{address(end)}" for slot, end in enumerate(own))
        yield f"{'':<{ON_A_CARD}}{clears}1040"


def _card(items: list[tuple[int, str]]) -> str:
    text = "".join(own for _, own in items)
    marks = [address(at) for at, _ in items[1:]]
    pairs = (marks[first : first + 2] for first in range(0, ITEMS_ON_A_CARD - 1, 2))
    setting = "".join(f",{pair[0]}{pair[-1]}" if pair else "N000000" for pair in pairs)
    return f"{text:<{ON_A_CARD}}L{len(text):03}{address(items[0][0] + len(text) - 1)}{setting}1040"


def address(number: int, register: int = 0) -> str:
    """Three digits. Zones over them give the thousands, the index register and the 4,000s."""
    thousands, rest = divmod(number, 1000)
    zones = (thousands % 4, register, thousands // 4)
    digits = zip(zones, f"{rest:03}", strict=True)
    return "".join(CHARACTERS[16 * zone + (int(digit) or 10)] for zone, digit in digits)
