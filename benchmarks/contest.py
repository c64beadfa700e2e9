"""What the benchmarks share: taking turns at timing, and libraries of the made-up collection."""

import gc
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import corpus
from installation import HERE

Contenders = Mapping[str, Callable[[], object]]


def medians(
    contenders: Contenders, runs: int, same: Callable[[object], object] = lambda result: result
) -> dict[str, float]:
    """Each one's median seconds. They take turns, and what `same` makes of their results agrees."""
    times: dict[str, list[float]] = {name: [] for name in contenders}
    expected = None
    for _ in range(runs):
        for name, contender in contenders.items():
            start = time.perf_counter()
            result = contender()
            times[name].append(time.perf_counter() - start)
            found = same(result)
            expected = found if expected is None else expected
            if found != expected:
                sys.exit(f"{name} disagrees with {next(iter(contenders))}")
    return {name: statistics.median(own) for name, own in times.items()}


def settle() -> None:
    """Keep the collector from charging a contender for the objects that the set-up left."""
    gc.collect()
    gc.freeze()


def duration(seconds: float) -> str:
    if seconds >= 100:
        return f"{seconds:,.0f} s"
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def report(
    work: str,
    ours: float,
    peer: str,
    theirs: float,
    target: float | None = None,
    shown: Callable[[float], str] = duration,
) -> None:
    """`target` is the most that our figure may be, as a share of the peer's."""
    verdict = (
        "" if target is None else f"{target:.3g}: {'met' if ours <= target * theirs else 'missed'}"
    )
    cells = (work, shown(ours), peer, shown(theirs), f"{ours / theirs:.3g}", verdict)
    print(f"| {' | '.join(cells)} |", flush=True)


def remark(text: str) -> None:
    """A row without figures."""
    print(f"| {text} | | | | | |", flush=True)


def command(library: Path, *arguments: str | Path) -> str:
    return HERE.run(library, *arguments)


def made_up_files(folder: Path, count: int) -> list[Path]:
    """The thesaurus and the first `count` documents of the made-up collection."""
    if not (records := folder / f"{count}.nbib").exists():
        corpus.write_documents(folder / ".unfinished.nbib", count).rename(records)
    return [corpus.write_thesaurus(folder / "thesaurus.csv"), records]


def library_of(folder: Path, count: int) -> Path:
    """A library of so many made-up documents."""
    return HERE.library(folder, str(count), made_up_files(folder, count))
