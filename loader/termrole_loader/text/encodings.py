"""Bytes to text, for files as people save them."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
STRAY_BYTE = re.compile("[\udc80-\udcff]")


def encoding_of(start: bytes) -> str:
    """The encoding that a file's first bytes mark or declare; UTF-8 if they do neither."""
    for mark, encoding in MARKS:
        if start.startswith(mark):
            return encoding
    sample = start[:400]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if declared := DECLARED.match(start):
        name = declared[1].decode()
        try:
            if b"<?xml".decode(name) == "<?xml":
                return name
        except (LookupError, UnicodeError):
            pass
    return "utf-8"


def decode(chunks: Iterable[bytes], guessed: Callable[[str], None]) -> Iterator[str]:
    """Decode a stream. Stray bytes are read as Windows-1252, and `guessed` gets a sample."""
    rest = iter(chunks)
    first = next(rest, b"")
    encoding = encoding_of(first)
    wide = encoding.startswith(("utf-16", "utf-32"))
    decoder = codecs.getincrementaldecoder(encoding)("strict" if wide else "surrogateescape")
    for chunk in chain([first], rest, [b""]):
        text = decoder.decode(chunk, final=not chunk)
        if not _is_sound(text) and (stray := STRAY_BYTE.search(text)):
            text = STRAY_BYTE.sub(_as_windows_1252, text)
            guessed(" ".join(text[max(0, stray.start() - 15) : stray.end() + 15].split()))
        yield text


def _is_sound(text: str) -> bool:
    """Much quicker than a search for stray bytes."""
    try:
        return text.isascii() or bool(text.encode())
    except UnicodeEncodeError:
        return False


def _as_windows_1252(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace")
