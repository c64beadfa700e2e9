"""Where downloads are kept. All of it can be deleted at no loss."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from termrole.errors import TermroleError
from termrole.logic.cache_folder import cache_folder

DAY_SECONDS = 86_400
#: Each folder, and for how many days its files are kept. The records are there for `why --quote`.
KEPT_DAYS = {"records": 90, "batches": 2, "drafts": 2, "files": 400, "turns": 400}


def folder(name: str) -> Path:
    """One of the cache's folders, made if need be."""
    if root := cache_folder():
        with suppress(OSError):
            (found := root / "fetch" / name).mkdir(parents=True, exist_ok=True)
            return found
    raise TermroleError("there is nowhere to keep downloads; set XDG_CACHE_HOME to a folder")


def prune() -> None:
    """Delete the files that have been kept long enough."""
    for name, days in KEPT_DAYS.items():
        for path in folder(name).iterdir():
            with suppress(OSError):
                if path.stat().st_mtime < time.time() - days * DAY_SECONDS:
                    path.unlink()


@contextmanager
def draft() -> Iterator[Path]:
    """A name to write under, so that a file's real name never stands for half of it."""
    try:
        yield (path := folder("drafts") / uuid4().hex)
    finally:
        path.unlink(missing_ok=True)
