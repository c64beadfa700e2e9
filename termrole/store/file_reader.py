"""Read a file into a stage: on every core if it is large, and of a format that can be cut up."""

import os
from contextlib import closing
from itertools import repeat
from typing import IO

from termrole.store.batches import batched
from termrole.store.stage import Stage
from termrole.store.workers import Workers
from termrole_loader.formats import FORMATS
from termrole_loader.text.pieces import NotInPieces
from termrole_loader.text.source import Source

SMALL_FILE_BYTES = 1_500_000  # starting the workers would take longer than reading it
MOST_WORKERS = 8  # one process cuts the pieces, and cannot feed more


def new_workers() -> closing[Workers]:
    """A context with the processes that read the large files of one load."""
    return closing(Workers(min(cores(), MOST_WORKERS)))


def stage(source: Source, format: str, spool: IO[bytes], workers: Workers) -> Stage:
    """Read a file into a stage. If it cannot be read in pieces, it is read from end to end."""
    pieces = FORMATS[format].pieces
    if pieces and workers.count > 1 and source.path.stat().st_size > SMALL_FILE_BYTES:
        try:
            with closing(workers.read(pieces(source), format)) as parts:
                return Stage(parts, spool)
        except NotInPieces:
            source.faults.clear()
    return Stage(zip(batched(FORMATS[format].read(source)), repeat(0)), spool)


def cores() -> int:
    """The number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
