"""The counts on a file's trailer label, gathered as it is written."""

from collections.abc import Iterable, Sequence
from itertools import islice
from zlib import crc32

from termrole.engines.tape.passes import Column, File, Record
from termrole.logic.arithmetic import decode

SAMPLE = 4096  # distinct values are counted exactly up to here, and then from a sample of hashes


def field_width(field: str) -> int:
    """The characters that an encoded value would take on tape."""
    return max(1, len(field) - 1 if field[:1] in ("2", "4", "") else len(str(decode(field))))


class Label:
    """A file's count of records, and each field's width and a sample of its values."""

    def __init__(self, arity: int) -> None:
        self.rows = 0
        self.widths = [1] * arity
        self._seen: list[set[str]] = [set() for _ in range(arity)]
        self._one_in = [1] * arity

    def read(self, records: Iterable[Record]) -> None:
        """Count all these records, a block at a time."""
        rest = iter(records)
        while block := list(islice(rest, 1000)):
            self.add(block)

    def add(self, block: Sequence[Record]) -> None:
        """Count one block of records."""
        self.rows += len(block)
        for index, column in enumerate(zip(*block, strict=True)):
            seen, values = self._seen[index], set(column) - self._seen[index]
            self.widths[index] = max([self.widths[index], *map(field_width, values)])
            seen.update(value for value in values if self._sampled(value, index))
            while len(seen) > SAMPLE:
                self._one_in[index] *= 2
                self._seen[index] = seen = {value for value in seen if self._sampled(value, index)}

    def _sampled(self, value: str, index: int) -> bool:
        return self._one_in[index] == 1 or crc32(value.encode()) % self._one_in[index] == 0

    def describe(self, file: File) -> File:
        """Set a file's row count and column figures from this label, and return the file."""
        counts = (len(seen) * one_in for seen, one_in in zip(self._seen, self._one_in, strict=True))
        file.fields = tuple(
            Column(w, min(n, self.rows)) for w, n in zip(self.widths, counts, strict=True)
        )
        file.rows = self.rows
        return file
