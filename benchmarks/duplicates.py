"""Count the duplicates that termrole and bib-dedupe find in labelled sets, and time both.

    python benchmarks/duplicates.py [FOLDER]

Each subfolder of FOLDER has records.csv.gz, and groups.csv with the ids of one paper in each row.
Then, with or without a folder, loads of made-up records that all have one DOI are timed.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from termrole import Library

PEER = """
import sys, pandas
from bib_dedupe.bib_dedupe import block, cluster, match, prep
quiet = {"verbosity_level": 0}
records = prep(pandas.read_csv(sys.argv[1], dtype=str), **quiet)
for group in cluster(match(block(records, **quiet), **quiet), **quiet):
    print(*group, sep=";")
"""
SIZES = (5_000, 50_000)


def timed(*command: str | Path) -> tuple[str, float, int]:
    """A whole command's output, seconds and peak megabytes."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[-1]} failed")
    return output, time.perf_counter() - start, used.ru_maxrss // 1024


def score(found: Iterable[Iterable[str]], papers: list[list[str]]) -> str:
    """The duplicates removed, and the papers that were wrongly merged into others."""
    paper = {name: group[0] for group in papers for name in group}
    removed = wrong = 0
    for group in map(list, found):
        different = len({paper.get(name, name) for name in group})
        removed, wrong = removed + len(group) - different, wrong + different - 1
    return f"{removed / sum(len(group) - 1 for group in papers):.1%} | {wrong}"


def labelled(folder: Path, work: Path) -> None:
    with (folder / "groups.csv").open(encoding="utf-8") as file:
        papers = [row[0].split(";") for row in list(csv.reader(file))[1:]]
    records, library = folder / "records.csv.gz", Library(work / f"{folder.name}.termrole")
    _, ours, _ = timed("-m", "termrole", "-L", library.path, "load", records)
    merged = ([copy.id for copy in copies] for copies in library.merged().values())
    output, theirs, _ = timed("-c", PEER, records)
    groups = (line.split(";") for line in output.splitlines() if ";" in line)
    cells = (
        f"{folder.name} | {sum(len(group) - 1 for group in papers)}",
        f"{score(merged, papers)} | {len(library.duplicates())}",
        f"{score(groups, papers)} | {ours / theirs:.2f}",
    )
    print(f"| {' | '.join(cells)} |", flush=True)


def supplement(size: int, work: Path) -> None:
    """Every abstract comes twice, and all have one title and one DOI."""
    (file := work / f"{size}.ris").write_text(
        "".join(
            f"TY  - JOUR\nTI  - Abstracts of the made-up meeting{'. [French]' * (number % 2)}\n"
            f"AU  - Orlo, K\nPY  - 2020\nVL  - 4\nSP  - S{number // 2 + 2}\n"
            "DO  - 10.5555/s\nER  -\n"
            for number in range(size)
        ),
        encoding="utf-8",
    )
    library = Library(work / f"{size}.termrole")
    _, seconds, megabytes = timed("-m", "termrole", "-L", library.path, "load", file)
    print(f"| {size:,} | {library.status().documents:,} | {seconds:.1f} s | {megabytes} MB |")


def main(folder: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as work:
        print("| Set | Duplicates | Removed | Wrong | Doubtful | Peer removed | Wrong | Time |")
        for path in sorted(Path(folder).glob("*/groups.csv")) if folder else ():
            labelled(path.parent, Path(work))
        print("\n| Records under one DOI | Documents | Time | Memory |")
        for size in SIZES:
            supplement(size, Path(work))


if __name__ == "__main__":
    main(*sys.argv[1:])
