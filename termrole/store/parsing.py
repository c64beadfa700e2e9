"""Read a file into a stage: on every core if it is large, and of a format that can be cut up."""

from collections import deque
from collections.abc import Generator
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, closing
from itertools import repeat

from termrole.garbage import without_collection
from termrole.store.batches import Batches, batched
from termrole.store.staging import Stage
from termrole_loader.formats import FORMATS
from termrole_loader.pieces import NotInPieces, Piece
from termrole_loader.source import Source

SMALL_FILE_BYTES = 1_500_000  # starting the workers would take longer than reading it
MOST_WORKERS = 8  # one process cuts the pieces, and cannot feed more
IDLE_SECONDS = 10  # after which the workers of a load that was killed end themselves


def stage(source: Source, format: str, cleanup: ExitStack) -> Stage:
    if FORMATS[format].pieces and source.path.stat().st_size > SMALL_FILE_BYTES:
        try:
            with ExitStack() as own, closing(_in_pieces(source, format)) as parts:
                staged = Stage(parts, own)
                cleanup.push(own.pop_all())
                return staged
        except (NotInPieces, BrokenExecutor):
            source.faults.clear()
    return Stage(zip(batched(FORMATS[format].read(source)), repeat(0)), cleanup)


def _in_pieces(source: Source, format: str) -> Generator[tuple[Batches, int], None, None]:
    import loky  # unlike multiprocessing, it neither forks nor runs the user's script again

    pieces, workers = FORMATS[format].pieces, min(loky.cpu_count(), MOST_WORKERS)
    if not pieces or workers < 2:
        raise NotInPieces
    pool = loky.ProcessPoolExecutor(workers, timeout=IDLE_SECONDS)
    waiting: deque[Future[list[tuple[Batches, int]]]] = deque()
    try:
        for piece in pieces(source):
            waiting.append(pool.submit(_read, piece, format))
            if len(waiting) > 2 * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    finally:
        pool.shutdown(wait=bool(waiting), kill_workers=bool(waiting))


def _read(piece: Piece, format: str) -> list[tuple[Batches, int]]:
    with without_collection():
        return [(batches, piece.lines_before) for batches in batched(FORMATS[format].read(piece))]
