"""Load a PubMed baseline file, against a library that only parses it."""

import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from contest import command, medians, report

PEER = """
import sys, pubmed_parser, time
start = time.perf_counter()
ids = [record["pmid"] for record in pubmed_parser.parse_medline_xml(sys.argv[1])]
print(time.perf_counter() - start, *ids)
"""


def loading(folder: Path, runs: int, mesh: list[Path], records: Path) -> None:
    """Ours is the whole command. The peer's time leaves out Python's start and its imports."""
    (base := folder / "mesh.termrole").unlink(missing_ok=True)
    command(base, "load", *mesh)
    library, ours, theirs = folder / "pubmed.termrole", [], []
    for _ in range(runs):
        shutil.copy(base, library)
        ours.append(medians({"load": lambda: command(library, "load", records)}, 1)["load"])
        parsed = subprocess.check_output([sys.executable, "-c", PEER, records], text=True)
        seconds, *ids = parsed.split()
        theirs.append(float(seconds))
        if set(command(library, "search", "document(D)", "--format", "ids").split()) != set(ids):
            sys.exit("pubmed_parser finds other records")
    work = f"Load, index and commit {records.name.partition('.')[0]}"
    report(work, statistics.median(ours), "pubmed_parser", statistics.median(theirs), 1)
