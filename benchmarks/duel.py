"""Put questions to an open library and to tantivy in turn. No question is put twice."""

import shutil
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import tantivy

from contest import report, settle
from termrole import Hits, Library

WARMING, TIMED = 10, 61  # numbers of questions
WRITER_BYTES = 1_500_000_000


class Question(Protocol):
    def of_termrole(self, library: Library) -> Hits: ...

    def of_tantivy(self, peer: "Peer") -> tuple[list[int], list[int]]:
        """The count of each line, if it has lines, and the ids."""


class Peer:
    """An open index, whose field `id` is a fast one."""

    def __init__(self, path: Path) -> None:
        index = tantivy.Index.open(str(path))
        self.schema, self.searcher = index.schema, index.searcher()

    def count(self, query: tantivy.Query) -> int:
        """Ordering by the id spares the scoring."""
        return self.searcher.search(query, 1, order_by_field="id").count

    def ids(self, query: tantivy.Query, most: int) -> list[int]:
        """Ordering by the id also gives it with each hit, so that no document is fetched."""
        found = self.searcher.search(query, max(1, most), count=False, order_by_field="id")
        return [number for number, _ in found.hits]


def index_of(path: Path, schema: tantivy.Schema, documents: Iterable[tantivy.Document]) -> Path:
    """Unless it is there, write an index, in as few segments as the writer's memory allows."""
    if not path.exists():
        shutil.rmtree(draft := path.with_suffix(".unfinished"), ignore_errors=True)
        draft.mkdir()
        writer = tantivy.Index(schema, str(draft)).writer(WRITER_BYTES, 1)
        for document in documents:
            writer.add_document(document)
        writer.commit()
        writer.wait_merging_threads()
        draft.rename(path)
    return path


class _Turn(NamedTuple):
    ours: float
    theirs: float
    our_processor: float
    their_processor: float
    hits: int


@dataclass(frozen=True)
class Duel:
    library: Path
    index: Path

    def run(
        self, work: str, draw: Callable[[int], Sequence[Question]], runs: int, target: float | None
    ) -> None:
        """`draw` gives so many different questions."""
        questions = draw(WARMING + TIMED + runs)
        with Library(self.library) as library:
            peer = Peer(self.index)
            settle()
            turns = [_turn(asked, lambda: library, lambda: peer) for asked in questions[:-runs]]
        del turns[:WARMING]
        middle, mean = (_over(turns, average) for average in (statistics.median, statistics.mean))
        work = f"{work} (median {middle.hits:,} hits)"
        report(work, middle.ours, "tantivy", middle.theirs, target)
        report("the same, mean", mean.ours, "tantivy", mean.theirs)
        report("the same, processor time", middle.our_processor, "tantivy", middle.their_processor)
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
            first = _over(list(fresh.map(self._first, questions[-runs:])), statistics.median)
        report(
            "the same, a process's first call, with opening", first.ours, "tantivy", first.theirs
        )

    def _first(self, question: Question) -> _Turn:
        library = Library(self.library)
        try:
            return _turn(question, library.__enter__, lambda: Peer(self.index))
        finally:
            library.__exit__()


def _turn(question: Question, library: Callable[[], Library], peer: Callable[[], Peer]) -> _Turn:
    hits, ours, our_processor = _timed(lambda: question.of_termrole(library()))
    (counts, ids), theirs, their_processor = _timed(lambda: question.of_tantivy(peer()))
    if [line.hits for line in hits.lines] != counts or sorted(map(int, hits.ids)) != sorted(ids):
        found = [line.hits for line in hits.lines] or len(hits)
        sys.exit(f"termrole finds {found} and tantivy {counts or len(ids)} for\n{question}")
    return _Turn(ours, theirs, our_processor, their_processor, len(ids))


def _timed(call: Callable[[], Any]) -> tuple[Any, float, float]:
    began, used = time.perf_counter(), time.process_time()
    return call(), time.perf_counter() - began, time.process_time() - used


def _over(turns: Sequence[_Turn], average: Callable[[Sequence[float]], float]) -> _Turn:
    return _Turn(*map(average, zip(*turns, strict=True)))
