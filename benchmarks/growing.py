"""How the costs of a load, an alert and a proof grow with the library."""

import json
import shutil
import statistics
import sys
import time
from functools import partial
from pathlib import Path

import corpus
from contest import command, library_of, made_up_files, medians, report
from installation import HERE

SMALL, MEDIUM, LARGE, BATCH, PROFILES = 10_000, 100_000, 1_000_000, 1_000, 100


def building(folder: Path, runs: int) -> None:
    costs = {
        count: [HERE.build(folder, str(count), made_up_files(folder, count)) for _ in range(runs)]
        for count in (LARGE, MEDIUM)
    }
    memory, disk = max(cost.memory for cost in costs[LARGE]), costs[LARGE][-1].disk
    work = f"Build 1,000,000 documents ({memory / 1e9:.2f} GB of memory, "
    work += f"a file of {disk / 1e6:.0f} MB)"
    large, medium = (statistics.median(cost.seconds for cost in own) for own in costs.values())
    report(work, large, "100,000", medium, 12)


def adding(folder: Path, runs: int) -> None:
    """Both libraries get the same batches, so they must send the same notices."""
    profiles = corpus.write_profiles(folder / "readers.toml", PROFILES)
    libraries = {count: folder / f"adding-{count}.termrole" for count in (LARGE, MEDIUM)}
    outbox = ("--outbox", folder / "outbox")
    for count, library in libraries.items():
        shutil.copy(library_of(folder, count), library)
        command(library, "alert", *outbox)  # so that the documents so far are no longer new
        command(library, "load", profiles)
    times: dict[int, list[float]] = {count: [] for count in libraries}
    for run in range(2 * runs - 1):
        start = LARGE + run * BATCH
        batch = corpus.write_documents(folder / f"batch-{run}.nbib", BATCH, start)
        expected = _notices(start)
        for count, library in libraries.items():
            began = time.perf_counter()
            command(library, "load", batch)
            notices = json.loads(command(library, "alert", *outbox, "--format", "json"))
            times[count].append(time.perf_counter() - began)
            if {(notice["recipient"], notice["document"]) for notice in notices} != expected:
                sys.exit(f"the library of {count:,} sent the wrong notices")
    large, medium = map(statistics.median, times.values())
    report(
        "Add 1,000 documents and alert, in a library of 1,000,000", large, "100,000", medium, 1.5
    )


def _notices(start: int) -> set[tuple[str, str]]:
    found, profiles = set(), corpus.profiles(PROFILES)
    for document, terms, _ in corpus.documents(BATCH, start):
        posted = {broader for term in terms for broader in corpus.posted_on(term)}
        for number, profile in enumerate(profiles):
            if posted.isdisjoint(profile.veto) and not any(map(posted.isdisjoint, profile.groups)):
                found.add((f"reader-{number}", str(document)))
    return found


def proving(folder: Path, runs: int) -> None:
    """In one process, so that Python's start does not hide the difference."""
    from termrole import Library

    large, small = (Library(library_of(folder, count)) for count in (LARGE, SMALL))
    found = []
    for document, terms, _ in corpus.documents(11, SMALL // 2):
        groups = [[corpus.posted_on(term)[-1], *corpus.NAMES[-3:]] for term in terms[:2]]
        asked = (str(document), corpus.Profile(groups, corpus.NAMES[-4:-3]).as_rules())
        both = {"large": partial(large.why, *asked), "small": partial(small.why, *asked)}
        found.append(medians(both, runs, lambda proof: (proof.matched, proof.tree.sentence)))
    ours, peer = (statistics.median(own[name] for own in found) for name in found[0])
    report("A proof in the library of 1,000,000", ours, "10,000", peer, 2)
