"""NLM's folders of files: list one, and download a file whole into the cache."""

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from requests import Response

from termrole.features.fetch import cache
from termrole.features.fetch.client import Client, Refusal, Setback, chunks
from termrole_loader.files import write_whole

MOST_FILE_BYTES = 2 << 30
MOST_TEXT_BYTES = 16 << 20
#: A link in a server's list of a folder, and the size that may end its line.
ENTRY = re.compile(
    r'(?i)href="(?:[^"]*/)?([^"/?]+)"(?:(?:(?!href=).)*?[\s>](\d+(?:\.\d+)?)([KMG]?)\s*(?:</td|$))?',
    re.M,
)
#: Tells such a list, even of an empty folder, from the page that a failing server sends.
LISTING = re.compile(
    r'(?i)index of /|directory listing|href="[^"]*\.gz"|href="(?:[^"]*/)?desc\d{4}\.'
)
UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30}
PAGE = re.compile(rb"(?i)\s*<(?:!doctype html|html)")
AS_IT_IS = {"Accept-Encoding": "identity"}
VALIDATORS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


def listing(client: Client, folder: str) -> dict[str, int]:
    """The names in a folder, each with its size if that is shown; none if it cannot be listed."""

    def read(reply: Response) -> dict[str, int]:
        if not LISTING.search(page := _text(reply)):
            raise Setback(f"sent some other page in place of the list of {folder}")
        return {
            name: int(float(size or 0) * UNITS[unit.upper()])
            for name, size, unit in ENTRY.findall(page)
        }

    try:
        return client.ask(folder, read)
    except Refusal:
        return {}


def download(client: Client, name: str, progress: Callable[[float], None]) -> Path:
    """A file, which is not downloaded again while the service says that it is unchanged."""
    path = cache.folder("files") / name.rpartition("/")[2]
    stamp, address = Path(f"{path}.json"), hashlib.sha256((client.base + name).encode()).hexdigest()
    conditions: dict[str, str] = {}
    with suppress(OSError, ValueError, KeyError):
        conditions = json.loads(stamp.read_bytes())[address] if path.exists() else {}

    def read(reply: Response) -> None:
        if reply.status_code != 304:
            stamp.unlink(missing_ok=True)
            _save(reply, path, progress)
            own = {ask: reply.headers[h] for h, ask in VALIDATORS.items() if h in reply.headers}
            write_whole(stamp, json.dumps({address: own}))

    client.ask(name, read, headers=conditions | (AS_IT_IS if path.suffix == ".gz" else {}))
    return path


def download_checked(
    client: Client, name: str, path: Path, progress: Callable[[float], None]
) -> None:
    """A file that has its MD5 sum beside it. One at `path` already will do, if it agrees."""

    def read_sum(reply: Response) -> str:
        if (
            not (found := re.search(r"\b[0-9a-f]{32}\b", (text := _text(reply)).lower()))
            or "<" in text
        ):
            raise Setback(f"sent no checksum for {name}")
        return found[0]

    def is_sound() -> bool:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False))
        return digest.hexdigest() == client.ask(f"{name}.md5", read_sum)

    def read(reply: Response) -> None:
        _save(reply, path, progress)
        if not is_sound():
            path.unlink()
            raise Setback(f"sent a {name} that does not match its checksum")

    if not (path.exists() and is_sound()):
        client.ask(name, read, headers=AS_IT_IS)


def _text(reply: Response) -> str:
    return b"".join(chunks(reply, MOST_TEXT_BYTES)).decode(errors="replace")


def _save(reply: Response, path: Path, progress: Callable[[float], None]) -> None:
    """A gzipped file stays so, even if the server calls that an encoding."""
    length = reply.headers.get("Content-Length", "")
    with cache.draft() as draft, draft.open("wb") as file:
        for chunk in chunks(reply, MOST_FILE_BYTES, unpack=path.suffix != ".gz"):
            if not file.tell() and PAGE.match(chunk):
                raise Setback(f"sent a page in place of {path.name}")
            file.write(chunk)
            progress(min(1, reply.raw.tell() / int(length)) if length.isdecimal() else 0)
        file.close()
        draft.replace(path)
    progress(1)
