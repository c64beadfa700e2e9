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


class Workers:
    """They start when first needed, and go on from one file to the next."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._running: list[subprocess.Popen[bytes]] = []

    def read(self, pieces: Iterable[Piece], format: str) -> Generator[Part, None, None]:
        """The parts, in the file's order. Whatever stops a worker raises NotInPieces."""
        idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

        def ask(piece: Piece) -> list[Part]:
            worker = idle.get()
            assert worker.stdin and worker.stdout
            try:
                pickle.dump((format, piece), worker.stdin)
                worker.stdin.flush()
                return [(batches, piece.lines_before) for batches in pickle.load(worker.stdout)]
            except (OSError, EOFError, pickle.UnpicklingError):
                raise NotInPieces from None
            finally:
                idle.put(worker)

        with ExitStack() as unfinished:  # a worker that was cut short cannot be used again
            unfinished.callback(self.close)
            while len(self._running) < self.count:
                self._running.append(_start())
            threads = unfinished.enter_context(ThreadPoolExecutor(self.count))
            for worker in self._running:
                unfinished.callback(worker.kill)  # before the threads are waited for
                idle.put(worker)
            waiting: deque[Future[list[Part]]] = deque()
            for piece in pieces:
                waiting.append(threads.submit(ask, piece))
                if len(waiting) > 2 * self.count:
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()
            threads.shutdown()
            unfinished.pop_all()

    def close(self) -> None:
        """End the workers. Reading another file starts new ones."""
        while self._running:
            with suppress(BrokenPipeError), self._running.pop() as worker:
                worker.kill()


def _start() -> "subprocess.Popen[bytes]":
    """It imports from where this process does, and not from the current folder."""
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except OSError:
        raise NotInPieces from None


def _serve() -> None:
    while True:
        try:
            format, piece = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        with without_collection():
            found = list(batched(FORMATS[format].read(piece)))
        pickle.dump(found, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
