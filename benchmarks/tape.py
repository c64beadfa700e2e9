"""Post and alert on the simulated GE-235, check both against SQL, and watch the memory.

Usage: python benchmarks/tape.py DESCRIPTORS QUALIFIERS PUBMED_FILE
"""

import gzip
import hashlib
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

from lxml import etree

from termrole import Library
from termrole.engines.tape.engine import carried_out, planned
from termrole.engines.tape.machine import machine_named
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Predicate
from termrole.reasoner.library_file import LibraryFile
from termrole.reasoner.tape_plans import tape_job

POSTED = Predicate("posted", 4)
PAIRS = [("Neoplasms", "Liver"), ("Asthma", "Child"), ("Insulin", "Rats"), ("Eye", "Infections")]


def digest(rows) -> tuple[int, int]:
    """A count and a checksum that do not depend on order."""
    count = total = 0
    for row in rows:
        count, total = count + 1, total + int.from_bytes(hashlib.sha1(repr(row).encode()).digest())
    return count, total


def peak_megabytes() -> float:
    status = Path("/proc/self/status").read_text().splitlines()
    return int(next(line for line in status if "VmHWM" in line).split()[1]) / 1000


def on_tape(job: str, path: Path):
    start = time.perf_counter()
    if job == "alert":
        notices = Library(path).alerts.run(dry_run=True, machine="ge-235").notices
        return digest(notices), time.perf_counter() - start, peak_megabytes()
    with LibraryFile(path).reading() as reasoner:
        known = reasoner.knowledge
        work = tape_job(known.sql, known.program, [POSTED], known.stored)
        schedule = planned(work, machine_named("ge-235"), Deadline())
        with carried_out(schedule, Deadline()) as outcome:
            took = time.perf_counter() - start, peak_megabytes()
            return digest(set(outcome.rows(POSTED))), *took


def on_sql(job: str, path: Path):
    if job == "alert":
        return digest(Library(path).alerts.run(dry_run=True).notices)
    with LibraryFile(path).reading() as reasoner:
        return digest(reasoner.knowledge.stream(POSTED))


def main(descriptors: str, qualifiers: str, records: str) -> None:
    print("| Job | Records | Rows | Time | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name, gzip.open(records) as file:
        folder = Path(name)
        first = (
            etree.tostring(e) for _, e in islice(etree.iterparse(file, tag="PubmedArticle"), 3000)
        )
        (folder / "few").write_bytes(b"<PubmedArticleSet>%s</PubmedArticleSet>" % b"".join(first))
        profiles = (
            f"[[profile]]\nrecipient = '{a}'\ngroups = [['{a}'], ['{b}']]\n" for a, b in PAIRS
        )
        (folder / "profiles").write_text("".join(profiles))
        library = Library(folder / "library")
        for files in ([descriptors, qualifiers, folder / "profiles", folder / "few"], [records]):
            library.load(*files)
            for job in ("post", "alert"):
                with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                    found, seconds, memory = fresh.submit(on_tape, job, library.path).result()
                if found != on_sql(job, library.path):
                    sys.exit(f"{job}: tape and SQL disagree")
                size = library.status().documents
                print(
                    f"| {job} | {size:,} | {found[0]:,} | {seconds:.0f} s | {memory:.0f} MB |",
                    flush=True,
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
