"""Values as codes, and files as SimH's card decks and tape images."""

import string
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from termrole.engines.tape.fields import Domain, Fields
from termrole.engines.tape.ibm1401.assembler import CHARACTERS
from termrole.engines.tape.machine import Machine
from termrole.engines.tape.passes import File
from termrole.engines.tape.reels import Record
from termrole.logic.arithmetic import HALF, decode, encode
from termrole_loader.values import INFIMUM, Value

SYMBOLS = string.ascii_uppercase + string.digits  # in the order in which the machine sorts them
TRAILER = "."  # the card or block that ends a file
TAPE_BLANK = 16
TO_TAPE = bytes.maketrans(CHARACTERS.encode(), bytes([TAPE_BLANK, *range(1, 64)]))
FROM_TAPE = bytes.maketrans(bytes(range(64)), CHARACTERS.replace("^", " ").encode())


def excess(domain: Domain) -> int:
    """What is added to a number to make its code, so that codes have no sign and sort rightly."""
    return int(5 * 10 ** (domain.width - 1))


def largest(domain: Domain) -> int:
    """The largest result that has a code, and that clingo would not wrap round."""
    return min(excess(domain) // 5 * 4, HALF) - 1


class Codes:
    """In a numeric field, codes that start with 1 to 8 are numbers. No code is all nines."""

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self._codes, self._values = cache(self._list), cache(self._inverse)

    @staticmethod
    def _list(domain: Domain) -> dict[str, str]:
        found = {}
        for place, value in enumerate(domain.values):
            if not domain.numeric:
                places = (place // len(SYMBOLS) ** n for n in reversed(range(domain.width)))
                found[encode(value)] = "".join(SYMBOLS[own % len(SYMBOLS)] for own in places)
            elif not isinstance(value, int):
                number = 0 if value == INFIMUM else 9 * 10 ** (domain.width - 1) + place
                found[encode(value)] = f"{number:0{domain.width}}"
        return found

    def _inverse(self, domain: Domain) -> dict[str, str]:
        return {code: value for value, code in self._codes(domain).items()}

    def code(self, domain: Domain, value: Value) -> str:
        """The code of a value."""
        if domain.numeric and isinstance(value, int):
            return str(value + excess(domain))
        return self._codes(domain)[encode(value)]

    def punched(self, file: File, records: Iterable[Record]) -> Iterator[str]:
        """Each record as the machine reads it: a letter for its kind, and then its codes."""
        layouts = [self.fields.of(relation) for relation in file.orders]
        for kind, *values in records:
            pairs = zip(layouts[kind], values, strict=True)
            codes = (self._codes(d).get(text) or self.code(d, decode(text)) for d, text in pairs)
            yield (SYMBOLS[kind] + "".join(codes)).ljust(file.width)

    def unpunched(self, file: File, block: str) -> Iterator[Record]:
        """The records on a card, or in a block of tape."""
        relations = list(file.orders)
        for start in range(0, len(block.rstrip()), file.width):
            kind, at, values = SYMBOLS.index(block[start]), start + 1, []
            for domain in self.fields.of(relations[kind]):
                code, at = block[at : at + domain.width], at + domain.width
                values.append(self._values(domain).get(code) or encode(int(code) - excess(domain)))
            yield (kind, *values)

    def medium(self, machine: Machine, file: File, records: Iterable[Record]) -> bytes:
        """A deck has a card a line. A tape's blocks each lie between two copies of their length."""
        texts, count = self.punched(file, records), machine.to_a_block(file.width, file.loose)
        blocks = [*iter(lambda: "".join(islice(texts, count)), ""), TRAILER]
        if machine.on_cards:
            return "".join(f"{card.rstrip()}\n" for card in blocks).encode()
        length, pad = machine.block.to_bytes(4, "little"), bytes(machine.block % 2)
        coded = (block.ljust(machine.block).encode().translate(TO_TAPE) for block in blocks)
        return b"".join(length + block + pad + length for block in coded) + bytes(4)

    def records(self, machine: Machine, file: File, medium: bytes) -> Iterator[Record]:
        """Those on a deck or a tape that the machine has written."""
        if machine.on_cards:
            blocks = medium.decode().splitlines()
        else:
            blocks, at = [], 0
            while length := int.from_bytes(medium[at : at + 4], "little"):
                blocks.append(medium[at + 4 : at + 4 + length].translate(FROM_TAPE).decode())
                at += 8 + length + length % 2
        full = (block for block in blocks if not block.startswith(TRAILER))
        return (record for block in full for record in self.unpunched(file, block))
