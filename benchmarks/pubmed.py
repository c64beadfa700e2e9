"""Time whole commands on real data, with clingo on the same rules as the peer.

Usage: python benchmarks/pubmed.py DESCRIPTORS QUALIFIERS PUBMED_FILE
"""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

QUESTIONS = [
    'about(D, "Neoplasms")',
    'about(D, "Tumors"), about(D, "Liver"), not about(D, "Humans")',
    'about(D, "Hypertension", "drug therapy")',
    'about(D, "Insulin"), word(D, title, _, "rat")',
]
RUNS = 5


def timed(*arguments: str | Path, runs: int = RUNS) -> tuple[float, str]:
    """The median time of a command, and what it printed."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        command = [sys.executable, "-m", "termrole", *arguments]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        times.append(time.perf_counter() - start)
    return statistics.median(times), output


def main(files: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        library = ("-L", Path(folder) / "library.termrole")
        seconds, _ = timed(*library, "load", *files, runs=1)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
        print(
            f"load: {seconds:.0f} s, {peak:.0f} MB, file {library[1].stat().st_size / 1e6:.0f} MB\n"
        )
        print("| Question | Hits | `search` | `why` | clingo / default |\n|---|---|---|---|---|")
        for question in QUESTIONS:
            search = (*library, "search", question, "--format", "ids")
            ours, hits = timed(*search)
            peer, same = timed(*search, "--engine", "clingo", "--time-limit", "600", runs=1)
            if same != hits:
                sys.exit(f"the engines disagree on {question}")
            why, _ = timed(*library, "why", hits.split()[0], question)
            cells = f"{len(hits.split()):,} | {ours:.2f} s | {why:.2f} s | {peer / ours:.0f}"
            print(f"| `{question}` | {cells} |")


if __name__ == "__main__":
    main(sys.argv[1:])
