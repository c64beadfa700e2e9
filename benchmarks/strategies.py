"""Run a folder's published strategies on a library, as whole commands, and time them.

    python benchmarks/strategies.py LIBRARY FOLDER

FOLDER has one file a strategy, in the subfolders `ovid` and `pubmed`.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path


def main(library: str, folder: str) -> None:
    seconds, refused = [], 0
    for path in sorted(Path(folder).glob("*/*.txt")):
        command = [sys.executable, "-m", "termrole", "-L", library, "search", "--file", str(path)]
        began = time.perf_counter()
        done = subprocess.run(
            [*command, "--syntax", path.parent.name], capture_output=True, text=True, check=False
        )
        took = time.perf_counter() - began
        if done.returncode:
            refused += 1
            print(f"refused ({done.returncode})  {done.stderr.splitlines()[0]}", flush=True)
        else:
            seconds.append(took)
            print(f"{took:5.2f} s  {path.parent.name}/{path.name}", flush=True)
    print(f"{len(seconds)} ran and {refused} were refused")
    print(f"median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
