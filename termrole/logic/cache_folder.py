"""Keep what is slow to make from termrole's own data in the user's cache folder."""

import hashlib
import io
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from termrole.logic.garbage import without_collection
from termrole_loader.files import write_whole

Made = TypeVar("Made")


def cached(
    origin: Path,
    sources: Iterable[bytes],
    make: Callable[[], Made],
    save: Callable[[Made, BinaryIO], object],
    load: Callable[[BinaryIO], Made],
) -> Made:
    """What is made from the file or folder `origin`. It is made again if the `sources` change."""
    stamp = hashlib.sha256(b"".join(sources)).digest()
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    name = f"{origin.stem}-{hashlib.sha256(bytes(origin)).hexdigest()[:16]}.pickle"
    file = home / "termrole" / name
    with suppress(Exception), file.open("rb") as saved, without_collection():
        if saved.read(len(stamp)) == stamp:
            return load(saved)
    made = make()
    if home.is_absolute():
        save(made, content := io.BytesIO())
        with suppress(OSError):
            write_whole(file, stamp + content.getvalue())
    return made
