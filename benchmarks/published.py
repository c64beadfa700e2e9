"""The strategies of published reviews, with line counts, against the release."""

import json
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import everyday
import modern
from contest import remark, report
from installation import RELEASE, Installation
from setting import BASELINE_RECORDS, Lacking, Setting

COPIES, WARMING = 11, 6


class Reply(NamedTuple):
    seconds: float
    processor_seconds: float
    ids: list[str] | None


@contextmanager
def _searcher(side: Installation, library: Path) -> Iterator[Callable[[str, str], Reply]]:
    line = [side.python, "-P", Path(__file__).with_name("searcher.py"), library]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(line, env=side.environment, text=True, **pipes) as process:

        def search(text: str, syntax: str) -> Reply:
            print(json.dumps([text, syntax]), file=process.stdin, flush=True)
            return Reply(*json.loads(process.stdout.readline()))

        yield search


def strategies(setting: Setting) -> None:
    """Hits may differ, as the release got some searches wrong. Those strategies are named."""
    if not setting.strategies:
        raise Lacking("--strategies")
    paths = sorted(setting.strategies.glob("*/*.txt"))[:: setting.every]
    libraries = setting.indexed_libraries(COPIES)
    warming = everyday.searches(everyday.subjects(libraries[0], WARMING))
    here, release = map(_searcher, setting.sides, libraries)
    with here as ours, release as theirs:
        for text, syntax in warming:
            ours(text, syntax)
            theirs(text, syntax)
        asked = {path.stem: (path.read_text("utf-8"), path.parent.name) for path in paths}
        replies = {name: (ours(*strategy), theirs(*strategy)) for name, strategy in asked.items()}
    ran = {name: pair for name, pair in replies.items() if all(r.ids is not None for r in pair)}
    same = {name: pair for name, pair in ran.items() if pair[0].ids == pair[1].ids}

    def row(work: str, pairs: dict, figure: str, average: Callable, target: float | None) -> None:
        sides = zip(*pairs.values(), strict=True)
        new, old = (average([getattr(reply, figure) for reply in side]) for side in sides)
        report(work, new, RELEASE, old, target)

    records = BASELINE_RECORDS + setting.scaled(COPIES) * modern.RECORDS
    work = f"{len(ran)} published strategies with line counts, {records:,} records, median"
    row(work, ran, "seconds", statistics.median, 0.1)
    row("the same, processor time", ran, "processor_seconds", statistics.median, None)
    row("the same, slowest", ran, "seconds", max, None)
    if same:
        row(f"the {len(same)} with the same hits, median", same, "seconds", statistics.median, None)
    if others := [_counts(name, *pair) for name, pair in replies.items() if name not in same]:
        remark(f"Hits here and in {RELEASE}, where they differ or fail: {'; '.join(others)}")


def _counts(name: str, *replies: Reply) -> str:
    counts = ("refused" if reply.ids is None else f"{len(reply.ids):,}" for reply in replies)
    return f"{name} {' and '.join(counts)}"
