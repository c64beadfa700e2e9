"""Processes that read the pieces of a file.

multiprocessing would fork, or run the user's script again. These are plain children that end when
their input does, so none outlives a load that is killed.
"""

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import SimpleQueue

from termrole.logic.garbage import without_collection
from termrole.store.batches import Batches, batched
from termrole_loader.formats import FORMATS
from termrole_loader.text.pieces import NotInPieces, Piece

Part = tuple[Batches, int]  # and the lines before its piece


def read_apart(pieces: Iterable[Piece], format: str, count: int) -> Generator[Part, None, None]:
    """The parts, in the file's order. Whatever stops a worker raises NotInPieces."""
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def ask(piece: Piece) -> list[Part]:
        worker = idle.get()
        assert worker.stdin and worker.stdout
        try:
            pickle.dump(piece, worker.stdin)
            worker.stdin.flush()
            return [(batches, piece.lines_before) for batches in pickle.load(worker.stdout)]
        except (OSError, EOFError, pickle.UnpicklingError):
            raise NotInPieces from None
        finally:
            idle.put(worker)

    with ExitStack() as cleanup:
        workers = [_start(format, cleanup) for _ in range(count)]
        threads = cleanup.enter_context(ThreadPoolExecutor(count))
        for worker in workers:
            cleanup.callback(worker.kill)  # before the threads are waited for
            idle.put(worker)
        waiting: deque[Future[list[Part]]] = deque()
        for piece in pieces:
            waiting.append(threads.submit(ask, piece))
            if len(waiting) > 2 * count:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()


def _start(format: str, cleanup: ExitStack) -> "subprocess.Popen[bytes]":
    """It imports from where this process does, and not from the current folder."""
    try:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, format],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except OSError:
        raise NotInPieces from None
    cleanup.callback(_close, worker)
    return worker


def _close(worker: "subprocess.Popen[bytes]") -> None:
    with suppress(BrokenPipeError), worker:
        pass


def _serve(format: str) -> None:
    while True:
        try:
            piece = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        with without_collection():
            found = list(batched(FORMATS[format].read(piece)))
        pickle.dump(found, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve(sys.argv[1])
