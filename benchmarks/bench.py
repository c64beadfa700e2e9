"""Run the benchmarks that have peers, and print a table of ratios."""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import baseline
import growing
import reasoning
import searching

PARTS = {
    "profiles": searching.profiles,
    "facts": reasoning.from_facts,
    "load": baseline.loading,
    "build": growing.building,
    "question": searching.question,
    "add": growing.adding,
    "proof": growing.proving,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; by default, all")
    parser.add_argument("--runs", type=int, default=3, help="at least so many for each median")
    parser.add_argument("--folder", type=Path, help="keep the libraries here, for the next run")
    parser.add_argument("--mesh", type=Path, nargs="*", default=[], help="MeSH's files, for load")
    parser.add_argument("--pubmed", type=Path, nargs="?", help="a baseline file, for load")
    given = parser.parse_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"there is no part {min(unknown)}")
    parts = PARTS | {"load": partial(PARTS["load"], mesh=given.mesh, records=given.pubmed)}
    print("| Work | termrole | Peer | Its time | Ratio | Target |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as temporary:
        (folder := (given.folder or Path(temporary)).resolve()).mkdir(exist_ok=True)
        for name in given.parts or PARTS:
            if name == "load" and not (given.mesh and given.pubmed):
                print("| The load is left out: it needs --mesh and --pubmed | | | | | |")
            else:
                parts[name](folder, given.runs)


if __name__ == "__main__":
    main()
