"""One input file: its text as a stream, and the faults found in it."""

import gzip
import hashlib
import io
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from termrole_loader.faults import Fault, InputError
from termrole_loader.text.encodings import decode

CHUNK_BYTES = 1 << 16
MAX_FILE_BYTES = 16 << 30
MAX_COMPRESSION_RATIO = 200  # once a file is past RATIO_FREE_BYTES; PubMed's ratio is about 10
RATIO_FREE_BYTES = 64 << 20
MAX_LINE_CHARACTERS = 4_000_000
MAX_RECORD_CHARACTERS = 32_000_000
MAX_WHOLE_CHARACTERS = 200_000_000
MAX_FAULTS = 10_000
CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Source:
    """An input file, unpacked and decoded as it is read, with its faults and warnings."""

    def __init__(self, path: Path, progress: Callable[[float], None] | None = None) -> None:
        self.path = path
        self.name = str(path)
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self.cut_off = False
        self._met: Counter[str] = Counter()
        self._earliest: dict[str, str] = {}
        self._progress = progress
        self._guessed = False
        if not path.is_file():
            problem = "is not an ordinary file" if path.exists() else "there is no such file"
            raise self.refusal(problem)

    def fault(self, message: str, line: int = 0, column: int = 0, text: str = "") -> None:
        """Note a bad part that the rest of the file can be read without."""
        self.faults.append(Fault(message, self.name, line, column, text))
        if len(self.faults) > MAX_FAULTS:
            stop = f"stopped after {MAX_FAULTS:,} faults; is this the right format?"
            raise InputError(*self.faults[:20], Fault(stop, self.name))

    def warn(self, message: str, line: int = 0) -> None:
        self.warnings.append(Fault(message, self.name, line))

    def warn_once(self, topic: str, message: str, line: int) -> None:
        """Warn only the first time that the topic comes up in this file."""
        if self.occurrence(topic) == 1:
            self.warn(message, line)

    def occurrence(self, thing: str) -> int:
        """1 the first time that a thing is met in this file, then 2, and so on."""
        self._met[thing] += 1
        return self._met[thing]

    def earliest(self, topic: str, value: str) -> str:
        """The first value that this file gave for a topic, which may be this one."""
        return self._earliest.setdefault(topic, value)

    @cached_property
    def mark(self) -> str:
        """The same for every version of this file, and different for its namesakes elsewhere."""
        return hashlib.sha256(bytes(self.path.resolve())).hexdigest()[:8]

    def refusal(self, message: str, line: int = 0) -> InputError:
        """The error for a file of which nothing can be used."""
        return InputError(Fault(message, self.name, line))

    def digest(self) -> str:
        """The SHA-256 of the file's bytes, in hexadecimal."""
        with self._open() as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    @cached_property
    def head(self) -> str:
        """The start of the text, by which the format is told."""
        start = ""
        with suppress(EOFError, OSError, zlib.error, UnicodeError):
            for text in decode(self._bytes(), lambda sample: None):
                start += text
                if len(start) >= CHUNK_BYTES:
                    break
        return start

    @cached_property
    def is_container(self) -> bool:
        """Whether the file is a zip archive or an old Office file, as every workbook is."""
        with suppress(EOFError, OSError, zlib.error):
            return next(self._bytes(), b"").startswith(CONTAINERS)
        return False

    def whole_bytes(self, most: int) -> bytes:
        """All the bytes of a file that is not text."""
        data = bytearray()
        try:
            for chunk in self._bytes():
                data += chunk
                if len(data) > most:
                    raise self.refusal(f"such a file may hold {most >> 20} MB at most")
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise self.refusal(f"the compressed file is damaged ({error})") from error
        return bytes(data)

    def chunks(self) -> Iterator[str]:
        """The text in pieces, with every kind of line end as a newline."""
        if self.is_container:
            raise self.refusal("this is a workbook or a zip archive, and not text")
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        try:
            for text in decode(self._bytes(), self._note_guess):
                yield newlines.decode(text)
            yield newlines.decode("", final=True)
        except EOFError:
            self.cut_off = True
            self.fault("the compressed file is cut off; copy or download it again")
        except (zlib.error, gzip.BadGzipFile) as error:
            raise self.refusal(f"the compressed file is damaged ({error})") from error
        except UnicodeError as error:
            raise self.refusal("the UTF-16 or UTF-32 text is damaged or cut off") from error

    def whole(self) -> str:
        """All the text, for the files that cannot be read a piece at a time."""
        parts, size = [], 0
        for chunk in self.chunks():
            parts.append(chunk)
            if (size := size + len(chunk)) > MAX_WHOLE_CHARACTERS:
                raise self.refusal(
                    f"such a file may hold {MAX_WHOLE_CHARACTERS:,} characters at most"
                )
        if self.faults:
            raise InputError(*self.faults)
        return "".join(parts)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, counting from 1."""
        number, rest = 0, ""
        for chunk in self.chunks():
            *whole, rest = (rest + chunk).split("\n")
            for line in whole:
                number += 1
                yield number, self._clean(line, number)
            if len(rest) > MAX_LINE_CHARACTERS:
                limit = f"{MAX_LINE_CHARACTERS:,}"
                raise self.refusal(f"a line may hold {limit} characters at most", number + 1)
        if rest and not self.cut_off:
            yield number + 1, self._clean(rest, number + 1)

    def _clean(self, line: str, number: int) -> str:
        if "\0" in line:
            raise self.refusal("found a NUL byte: the file is binary or damaged", number)
        return line.strip("\ufeff\x1a")  # marks left by joining files, and DOS's end of file

    def _note_guess(self, sample: str) -> None:
        if not self._guessed:
            self._guessed = True
            self.warn(
                f'not UTF-8, so read as Windows-1252: "{sample}". '
                "If that looks wrong, save the file as UTF-8 and load it again"
            )

    def _open(self) -> io.BufferedReader:
        try:
            return self.path.open("rb")
        except OSError as error:
            raise self.refusal(f"cannot be read: {error.strerror}") from error

    def _bytes(self) -> Iterator[bytes]:
        size, total = self.path.stat().st_size, 0
        with self._open() as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            while chunk := stream.read1(CHUNK_BYTES):
                total += len(chunk)
                if max(size, total) > MAX_FILE_BYTES:
                    raise self.refusal(f"a file may hold {MAX_FILE_BYTES >> 30} GB at most")
                if total > max(RATIO_FREE_BYTES, MAX_COMPRESSION_RATIO * file.tell()):
                    raise self.refusal(
                        f"expands more than {MAX_COMPRESSION_RATIO} times; "
                        "if it is sound, unpack it first"
                    )
                if self._progress:
                    self._progress(file.tell() / size)
                yield chunk
