"""What the benchmarks share: taking turns at timing, and libraries of the made-up collection."""

import gc
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import corpus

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


def report(work: str, ours: float, peer: str, theirs: float, target: float | None = None) -> None:
    """`target` is the most that our time may be, as a share of the peer's."""
    verdict = (
        "" if target is None else f"{target:.3g}: {'met' if ours <= target * theirs else 'missed'}"
    )
    cells = (work, _shown(ours), peer, _shown(theirs), f"{ours / theirs:.3g}", verdict)
    print(f"| {' | '.join(cells)} |", flush=True)


def _shown(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def command(library: Path, *arguments: str | Path) -> str:
    line = [sys.executable, "-m", "termrole", "-L", library, *arguments]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


def build(folder: Path, count: int) -> tuple[float, int]:
    """Make a library in one load. Returns its seconds, and the peak bytes of all its processes."""
    import psutil

    thesaurus = corpus.write_thesaurus(folder / "thesaurus.csv")
    if not (records := folder / f"{count}.nbib").exists():
        corpus.write_documents(records, count)
    (library := folder / f"{count}.termrole").unlink(missing_ok=True)
    start, peak = time.perf_counter(), 0
    line = [sys.executable, "-m", "termrole", "-L", library, "load", thesaurus, records]
    load = psutil.Popen(list(map(os.fspath, line)), stdout=subprocess.DEVNULL)
    while load.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in [load, *load.children(True)]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.05)
    if load.returncode:
        sys.exit(f"the load of {records} failed")
    return time.perf_counter() - start, peak


def library_of(folder: Path, count: int) -> Path:
    if not (library := folder / f"{count}.termrole").exists():
        build(folder, count)
    return library
