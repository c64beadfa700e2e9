"""A whole alert as a command, against an earlier release."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import corpus
from contest import medians, report
from installation import RELEASE

COUNT = 10_000  # of documents, and of profiles
TERMS = corpus.BY_POPULARITY[:900]  # profiles drawn evenly from these make 105,325 notices


def alerting(folder: Path, runs: int, release: Path) -> None:
    """`release` is the other `termrole`. Each side loads its own library, and prints the same."""
    files = [
        corpus.write_thesaurus(folder / "thesaurus.csv"),
        corpus.write_documents(folder / "alerting.nbib", COUNT),
        corpus.write_profiles(folder / "alerting.toml", COUNT, among=TERMS),
    ]

    def side(name: str, program: list[str | Path], environment: dict[str, str]) -> Callable:
        def run(*arguments: str | Path) -> bytes:
            line = [*program, "-L", folder / f"alerting-{name}.termrole", *arguments]
            return subprocess.run(line, capture_output=True, check=True, env=environment).stdout

        run("load", *files)
        return lambda: run("alert", "--dry-run")

    apart = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    sides = {
        "termrole": side("here", [sys.executable, "-m", "termrole"], dict(os.environ)),
        "release": side("release", [release], apart),  # which must not import this checkout
    }
    seconds = medians(sides, runs)
    work = f"`alert --dry-run`, {COUNT:,} profiles on {COUNT:,} documents (105,325 notices)"
    report(work, seconds["termrole"], RELEASE, seconds["release"], 0.25)
