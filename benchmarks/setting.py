"""What a run of the benchmarks works with: its folder, its sizes, its data and the release."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import modern
from installation import HERE, Installation, install_release, released

BASELINE_RECORDS = 30_000


class Lacking(Exception):
    """A part needs data that has not been given."""


@dataclass
class Setting:
    folder: Path
    runs: int
    scale: float
    every: int
    release: Path | None
    modern: Path | None
    mesh: list[Path]
    pubmed: Path | None
    strategies: Path | None

    @cached_property
    def executable(self) -> Path:
        """The command of the release."""
        return self.release.absolute() if self.release else install_release(self.folder)

    @property
    def sides(self) -> tuple[Installation, Installation]:
        return HERE, released(self.executable)

    def scaled(self, size: int) -> int:
        return max(1, round(size * self.scale))

    def copies(self, count: int) -> list[Path]:
        """So many files of modern records, at full scale."""
        if not self.modern:
            raise Lacking(f"--modern {modern.NAME}, or the package pubmed_parser")
        return modern.copies(self.modern, self.folder / "copies", self.scaled(count))

    def indexed_libraries(self, copies: int = 0) -> list[Path]:
        """Each side's library of MeSH and the baseline file, and of so many copies."""
        if not (self.mesh and self.pubmed):
            raise Lacking("--mesh and --pubmed")
        files = self.copies(copies) if copies else []
        name = f"mesh-{len(files)}"
        return [
            side.library(self.folder, name, [*self.mesh, self.pubmed, *files])
            for side in self.sides
        ]
