"""Twenty readers at once in the workbench, against the release. Each side has its own server."""

import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import everyday
from contest import remark, report
from installation import RELEASE, Installation
from setting import Setting

READERS, HOST = 20, "127.0.0.1"
#: What each reader opens in a round, starting at a place of their own.
MIX = ("pubmed", "term", "ovid", "why", "logic")
ANSWER = re.compile(
    r"<h2>([\d,]+) hits? |Why it is (found|missed)|narrower terms</dt>.*?>([\d,]+)<"
)


class Visit(NamedTuple):
    kind: str
    address: str
    seconds: float
    answer: tuple[str, ...]  # the number of hits, the verdict, or the term's number of documents


def _address(kind: str, subject: everyday.Subject, syntax: str) -> str:
    if kind == "term":
        return f"/thesaurus?{urlencode({'term': subject.heading})}"
    if kind == "why":
        fields = {"paper": subject.paper, "q": subject.search(syntax), "syntax": syntax}
        return f"/why?{urlencode(fields)}"
    return f"/search?{urlencode({'q': subject.search(kind), 'syntax': kind})}"


@contextmanager
def _served(side: Installation, library: Path) -> Iterator[int]:
    """The port of a server on the loopback address."""
    serve = ("serve", "--host", HOST, "--port", "0", "--time-limit", "600")
    with side.start(library, *serve, stderr=subprocess.PIPE) as server:
        try:
            if not (found := re.search(rf"//{HOST}:(\d+)", said := server.stderr.readline())):
                sys.exit(f"{side.name} did not start its server: {said}")
            threading.Thread(target=sys.stderr.writelines, args=[server.stderr]).start()
            yield int(found[1])
        finally:
            server.terminate()


def _round(port: int, pages: list[tuple[str, str]]) -> list[Visit]:
    """Each reader asks for the next page as soon as the last has come."""

    def read(reader: int) -> list[Visit]:
        own, turn = pages[reader * len(MIX) :][: len(MIX)], reader % len(MIX)
        with closing(HTTPConnection(HOST, port)) as connection:
            return [_visit(connection, *page) for page in own[turn:] + own[:turn]]

    with ThreadPoolExecutor(READERS) as threads:
        return [visit for visits in threads.map(read, range(READERS)) for visit in visits]


def _visit(connection: HTTPConnection, kind: str, address: str) -> Visit:
    began = time.perf_counter()
    connection.request("GET", address)
    page = (response := connection.getresponse()).read().decode()
    seconds = time.perf_counter() - began
    if response.status != 200 or not (answer := ANSWER.search(page)):
        sys.exit(f"{address} gave status {response.status}, and no answer")
    return Visit(kind, address, seconds, answer.groups())


def readers(setting: Setting) -> None:
    """The servers take turns, a round at a time, after a few pages that are not counted."""
    libraries, size, warming = setting.indexed_libraries(), READERS * len(MIX), 3 * len(MIX)
    subjects = everyday.subjects(libraries[0], warming + setting.runs * size)
    pages = [
        (kind, _address(kind, subject, syntax))
        for subject, kind, syntax in zip(subjects, cycle(MIX), cycle(everyday.SYNTAXES))
    ]
    ours, theirs = [], []
    here, release = map(_served, setting.sides, libraries)
    with here as our_port, release as their_port:
        for port in (our_port, their_port):
            _round(port, pages[:warming])
        for start in range(warming, len(pages), size):
            ours += _round(our_port, pages[start : start + size])
            theirs += _round(their_port, pages[start : start + size])

    def row(work: str, kinds: tuple[str, ...], target: float | None = None) -> None:
        new, old = ([v.seconds for v in side if v.kind in kinds] for side in (ours, theirs))
        report(work, statistics.median(new), RELEASE, statistics.median(old), target)

    row(f"Twenty readers in the workbench, median of {len(ours)} pages", MIX, 0.1)
    for kind in MIX:
        row(f"the same, {kind} pages only", (kind,))
    pairs = zip(ours, theirs, strict=True)
    if others := [new.address for new, old in pairs if new.answer != old.answer]:
        remark(f"{RELEASE} gives another answer on {len(others)} of them: {' '.join(others)}")
