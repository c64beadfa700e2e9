"""Cut a large file into pieces that can be read apart, each as if it were a file."""

import re
from collections.abc import Iterator
from typing import NoReturn

from termrole_loader.text.source import CHUNK_BYTES, MAX_RECORD_CHARACTERS, Source

PIECE_CHARACTERS = 3_000_000
XML_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!DOCTYPE[^>\[]*>\s*)?(<(\w+)[^<>\n]*>)\s*<(\w+)"
)


class NotInPieces(Exception):
    """The file must be read whole: only so can all that is odd about it be told."""


class Piece(Source):
    """Its lines count from 1; in the file, `lines_before` come first."""

    def __init__(self, source: Source, text: str, lines_before: int) -> None:
        super().__init__(source.path)
        self.head, self.lines_before, self._text = source.head, lines_before, text

    def chunks(self) -> Iterator[str]:
        starts = range(0, len(self._text), CHUNK_BYTES)
        return (self._text[start : start + CHUNK_BYTES] for start in starts)

    def fault(self, message: str, line: int = 0, column: int = 0, text: str = "") -> NoReturn:
        raise NotInPieces

    def warn(self, message: str, line: int = 0) -> NoReturn:
        raise NotInPieces

    def refusal(self, message: str, line: int = 0) -> NoReturn:
        raise NotInPieces


def xml_pieces(source: Source) -> Iterator[Piece]:
    """After a record of the first one's kind. A cut inside a comment spoils its piece."""
    if not (start := XML_START.match(source.head)):
        raise NotInPieces
    opening, root, record = start.groups()
    for text, before, last in _cut(source, f"</{record}>", len(record) + 3):
        ending = "" if last else f"</{root}>"
        yield Piece(source, f"{opening if before is not None else ''}{text}{ending}", before or 0)


def medline_pieces(source: Source) -> Iterator[Piece]:
    """Cut MEDLINE text into pieces, each ending where a record ends."""
    return (Piece(source, text, before or 0) for text, before, _ in _cut(source, "\n\nPMID-", 2))


def _cut(source: Source, mark: str, past: int) -> Iterator[tuple[str, int | None, bool]]:
    """Each text, the lines before it unless it is the first, and whether it is the last.

    The last is never short, as a reader may compare a file's last record with those before it.
    """
    held, parts, size, before = "", [], 0, None
    for chunk in source.chunks():
        parts.append(chunk)
        size += len(chunk)
        if size > MAX_RECORD_CHARACTERS:
            raise NotInPieces
        if size >= PIECE_CHARACTERS and (at := chunk.rfind(mark)) >= 0:
            if held:
                yield held, before, False
                before = (before or 0) + held.count("\n")
            held = "".join([*parts[:-1], chunk[: at + past]])
            parts, size = [chunk[at + past :]], 0
    if source.faults:
        raise NotInPieces
    yield "".join([held, *parts]), before, True
