"""Open the library file. DuckDB allows many readers or one writer, so this may have to wait."""

import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from uuid import uuid4

import duckdb

from termrole.engines.sql.engine import SETTINGS, Connection
from termrole.errors import InputError, TermroleError
from termrole.store.old_spellings import OldSpellings

FORMAT = 3
WAIT_SECONDS = 900
QUIET_SECONDS = 0.5  # a program that merely keeps the file open lets it go sooner than this
SIGN_SECONDS = 2
COPY = "import shutil, sys; shutil.copyfile(*sys.argv[1:])"
BUSY = ("could not set lock", "different configuration", "already open", "used by another process")

SCHEMA = """
CREATE TABLE termrole AS SELECT 1 AS format,
    0 AS last_source, CAST(0 AS BIGINT) AS next_record;
CREATE TABLE source (
    id INTEGER, path VARCHAR, digest VARCHAR, format VARCHAR, records INTEGER, day DATE,
    load INTEGER);
CREATE TABLE run (id INTEGER, stamp VARCHAR, token VARCHAR, last_batch INTEGER);
CREATE TABLE notice (
    run INTEGER, recipient VARCHAR, document VARCHAR, profile VARCHAR, name VARCHAR, link VARCHAR,
    score INTEGER, terms VARCHAR[], reason VARCHAR, delivered BOOLEAN);
CREATE TABLE record (
    id BIGINT, key VARCHAR, version VARCHAR, wording VARCHAR, origin BIGINT, digest BLOB,
    batch INTEGER, load INTEGER);
CREATE TABLE pending_deletion (key VARCHAR, origin BIGINT, met_by INTEGER);
CREATE TABLE load (id INTEGER);
CREATE TABLE shelf_record AS SELECT *, 0 AS displaced_by FROM record;
CREATE TABLE shelf_rule_file (name VARCHAR, content VARCHAR, load INTEGER);
CREATE TABLE rule_file (name VARCHAR, content VARCHAR);
CREATE TABLE relation (name VARCHAR, kinds INTEGER[], size BIGINT, fingerprint VARCHAR);
"""

BITMAPS = """
CREATE TABLE inverted (name VARCHAR, kinds INTEGER[], fingerprint VARCHAR);
CREATE TABLE segment (id INTEGER, size INTEGER, live BLOB);
CREATE TABLE numbered (number UINTEGER, id VARCHAR, first BIGINT, last BIGINT);
"""

#: How a library comes to each format from the one before it.
MIGRATIONS: dict[int, Callable[[Connection], object]] = {
    2: lambda connection: connection.execute(BITMAPS),
    3: lambda connection: OldSpellings(connection).rewrite(),
}

log = logging.getLogger("termrole")
# The file's lock keeps other processes out, but not other threads.
_writers: dict[Path, threading.RLock] = {}


@contextmanager
def reading(path: Path, check: bool = True) -> Iterator[Connection]:
    """Open an existing library read-only. Unless `check`, the caller must `require_format`."""
    if not path.exists():
        advice = "`termrole load FILE` makes one, and so does `termrole demo`"
        raise InputError(f"there is no library at {path}; {advice}")
    with _failures(path), _connect(path, SETTINGS, read_only=True) as connection:
        if check:
            require_format(connection, path)
        yield connection


@contextmanager
def writing(path: Path) -> Iterator[Connection]:
    """One transaction: all of it reaches the file, or none. Makes the library if need be."""
    settings = {key: value for key, value in SETTINGS.items() if "temp_directory" not in key}
    with _failures(path), _writers.setdefault(path.resolve(), threading.RLock()):
        if not path.exists() or (path.is_file() and not path.stat().st_size):
            _create(path)
        with _connect(path, settings | {"memory_limit": "1GiB"}, read_only=False) as connection:
            require_format(connection, path)
            connection.begin()
            yield connection  # closing without a commit rolls back
            connection.commit()


def format_of(connection: Connection) -> int:
    """The version number of the library file's format."""
    return int(connection.execute("SELECT format FROM termrole").fetchall()[0][0])


def migrate(connection: Connection) -> None:
    """An older library is read as it is, and brought up to date when its facts next change."""
    for step in range(format_of(connection) + 1, FORMAT + 1):
        MIGRATIONS[step](connection)
        connection.execute(f"UPDATE termrole SET format = {step}")


@contextmanager
def copied(path: Path) -> Iterator[Path]:
    """A copy to try things on. Another process makes it, so that this one keeps its locks."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy.termrole"
        with reading(path):
            for ending in (".wal", ""):
                if (part := Path(f"{path.resolve()}{ending}")).exists():
                    command = [sys.executable, "-I", "-c", COPY, str(part), f"{copy}{ending}"]
                    if subprocess.run(command, capture_output=True, check=False).returncode:
                        raise TermroleError(f"cannot copy {path} to {folder}; is the disk full?")
        yield copy


def _create(path: Path) -> None:
    """Build an empty library aside, so that its name never stands for half a file."""
    if not path.parent.is_dir():
        raise InputError(f"cannot make {path}: there is no folder {path.parent}")
    draft = path.resolve().with_name(f".{uuid4().hex}.termrole")
    try:
        with duckdb.connect(
            draft, config={"storage_compatibility_version": "v2.0.0"}
        ) as connection:
            connection.execute(SCHEMA)
        try:
            os.link(draft, path)  # unlike a rename, cannot replace a rival's new library
        except OSError:
            if not path.exists() or not path.stat().st_size:
                draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _connect(path: Path, settings: dict[str, Any], read_only: bool) -> Connection:
    began, told, waited = time.monotonic(), False, False
    _require_database(path)
    while True:
        try:
            connection = duckdb.connect(path.resolve(), read_only=read_only, config=settings)
            break
        except duckdb.Error as error:
            if not any(sign in str(error).lower() for sign in BUSY):
                raise
        if time.monotonic() > began + WAIT_SECONDS:
            raise TermroleError(f"{path} is still in use after {WAIT_SECONDS // 60} minutes")
        if not told and (told := time.monotonic() > began + QUIET_SECONDS):
            log.warning("waiting for %s, which another program is using", path)
        waited = True
        if not read_only:
            with suppress(OSError):
                _queue_sign(path).touch()
        time.sleep(0.1)
    if waited and not read_only:
        with suppress(OSError):
            _queue_sign(path).unlink()
    return connection


def _queue_sign(path: Path) -> Path:
    """A writer that has to wait keeps touching this file. Left behind, it soon means nothing."""
    return path.resolve().with_name(f".{path.resolve().name}.waiting")


def wait_for_writers(path: Path, seconds: float) -> bool:
    """Let writers go first, as a server's readers overlap and would keep them out for ever."""
    give_up = time.monotonic() + seconds
    while _is_wanted(path):
        if time.monotonic() > give_up:
            return False
        time.sleep(0.05)
    return True


def writer_is_waiting(path: Path) -> bool:
    """Whether some program is waiting for the readers to let the file go."""
    with suppress(OSError):
        return abs(time.time() - _queue_sign(path).stat().st_mtime) < SIGN_SECONDS
    return False


def _is_wanted(path: Path) -> bool:
    if writer_is_waiting(path):
        return True
    try:
        _require_database(path)
        duckdb.connect(path.resolve(), read_only=True, config=SETTINGS).close()
    except (duckdb.Error, InputError, OSError) as error:
        return any(sign in str(error).lower() for sign in BUSY)
    return False


_checked: set[tuple[int, int]] = set()


def _require_database(path: Path) -> None:
    """Given a CSV or another kind of file, DuckDB would open it as data.

    Each file is read only once, because closing it drops this process's locks on it.
    """
    status = path.stat()
    if (status.st_dev, status.st_ino) in _checked:
        return
    if path.is_file():
        with path.open("rb") as file:
            if file.read(12)[8:] == b"DUCK":
                _checked.add((status.st_dev, status.st_ino))
                return
    raise InputError(f"{path} is not a termrole library")


def require_format(connection: Connection, path: Path) -> int:
    """The file's format, if it is a library that this termrole can read."""
    try:
        found = format_of(connection)
    except (duckdb.CatalogException, duckdb.BinderException, IndexError):
        raise InputError(f"{path} is not a termrole library") from None
    if found > FORMAT:
        raise InputError(
            f"{path} was written by a newer termrole (format {found}); upgrade to open it"
        )
    return found


@contextmanager
def _failures(path: Path) -> Iterator[None]:
    try:
        yield
    except (
        duckdb.IOException,
        duckdb.TransactionException,
        duckdb.FatalException,
        duckdb.OutOfMemoryException,
        duckdb.SerializationException,
        PermissionError,
    ) as error:
        raise TermroleError(f"cannot use {path}: {str(error).splitlines()[0]}") from error
