"""The two installations that are compared, this one and the release, and their libraries."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import psutil

RELEASE = "c5ad714"
SAMPLE_SECONDS = 0.1


class Cost(NamedTuple):
    """Of a load. `memory` is the most that its processes had resident together."""

    seconds: float
    processor_seconds: float
    memory: int
    disk: int


@dataclass(frozen=True)
class Installation:
    name: str
    program: tuple[str, ...]
    python: str
    environment: dict[str, str]

    def start(self, library: Path, *arguments: str | Path, **streams: Any) -> psutil.Popen:
        line = [*self.program, "-L", library, *arguments]
        return psutil.Popen(line, env=self.environment, text=True, **streams)

    def run(self, library: Path, *arguments: str | Path) -> str:
        """What a command prints. If it fails, so does the benchmark."""
        process = self.start(library, *arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output, errors = process.communicate()
        if process.returncode:
            sys.exit(f"{self.name} failed at {' '.join(map(str, arguments))}:\n{errors}")
        return output

    def path(self, folder: Path, name: str) -> Path:
        return folder / (f"{name}.termrole" if self is HERE else f"{name}.{self.name}.termrole")

    def library(self, folder: Path, name: str, files: Sequence[Path]) -> Path:
        """The library of that name in the folder. If there is none, it is made of the files."""
        if not self.path(folder, name).exists():
            self.build(folder, name, files)
        return self.path(folder, name)

    def build(self, folder: Path, name: str, files: Sequence[Path]) -> Cost:
        """Make a library afresh, in one load. It gets its name only when it is whole."""
        (library := self.path(folder, name)).unlink(missing_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as aside, tempfile.TemporaryFile("w+") as log:
            draft, peak = Path(aside, library.name), 0
            began, used = time.perf_counter(), _processor_seconds()
            load = self.start(draft, "load", *files, stdout=log, stderr=log)
            while load.poll() is None:
                with suppress(psutil.Error):
                    peak = max(peak, sum(p.memory_info().rss for p in [load, *load.children(True)]))
                time.sleep(SAMPLE_SECONDS)
            seconds, used = time.perf_counter() - began, _processor_seconds() - used
            if load.returncode:
                log.seek(0)
                sys.exit(f"{self.name} failed to make {library.name}:\n{log.read()}")
            draft.rename(library)
        return Cost(seconds, used, peak, library.stat().st_size)


HERE = Installation(
    "termrole", (sys.executable, "-P", "-m", "termrole"), sys.executable, dict(os.environ)
)


def released(executable: Path) -> Installation:
    """The release, by its command in a virtual environment. PYTHONPATH must not lead it here."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return Installation(
        RELEASE, (str(executable),), str(executable.with_name("python")), environment
    )


def install_release(folder: Path) -> Path:
    """The command of the release, installed from git's history unless the folder has it."""
    home = folder / RELEASE
    if not (executable := home / ".venv" / "bin" / "termrole").exists():
        home.mkdir(exist_ok=True)
        root = Path(__file__).resolve().parents[1]
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=root)
        subprocess.run(["tar", "-x"], input=archive, cwd=home, check=True)
        subprocess.run([sys.executable, "-m", "venv", ".venv"], cwd=home, check=True)
        release = released(executable)
        pip = [release.python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        pinned = ["-c", "constraints.txt", "."]
        subprocess.run([*pip, *pinned], cwd=home, env=release.environment, check=True)
    return executable


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
