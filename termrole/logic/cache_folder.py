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


def cache_folder() -> Path | None:
    """Where to keep files that can be deleted at no loss. A user with no home has no such place."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    return home / "termrole" if home.is_absolute() else None


def cached(
    origin: Path,
    sources: Iterable[bytes],
    make: Callable[[], Made],
    save: Callable[[Made, BinaryIO], object],
    load: Callable[[BinaryIO], Made],
) -> Made:
    """What is made from the file or folder `origin`. It is made again if the `sources` change."""
    if not (folder := cache_folder()):
        return make()
    stamp = hashlib.sha256(b"".join(sources)).digest()
    file = folder / f"{origin.stem}-{hashlib.sha256(bytes(origin)).hexdigest()[:16]}.pickle"
    with suppress(Exception), file.open("rb") as saved, without_collection():
        if saved.read(len(stamp)) == stamp:
            return load(saved)
    save(made := make(), content := io.BytesIO())
    with suppress(OSError):
        write_whole(file, stamp + content.getvalue())
    return made
