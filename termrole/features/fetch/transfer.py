"""What every fetch works with: the library, the way to load into it, and the user."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Protocol, TypeVar

from termrole.errors import InputError
from termrole.features.fetch.client import Client
from termrole.features.fetch.eutils import Eutils
from termrole.logic.syntax import Predicate
from termrole.reasoner.library_file import LibraryFile
from termrole.store.catalog import Catalog

Progress = Callable[[str, float], None]
Finish = Callable[[Catalog], set[Predicate]]
Read = TypeVar("Read")


class Loaded(Protocol):
    """What a fetch needs of a load's report."""

    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def records(self) -> int: ...


#: Loads files in one transaction: with `replace` or not, and with any last step of its own.
Loader = Callable[[Sequence[Path], bool, Progress, Finish | None], Loaded]


@dataclass
class Transfer:
    """One fetch, with the warnings that it has gathered. `confirm` is asked before a large one."""

    library: LibraryFile
    loader: Loader
    progress: Progress
    confirm: Callable[[str], bool]
    warnings: list[str] = field(default_factory=list)
    connections: ExitStack = field(default_factory=ExitStack)

    @cached_property
    def pubmed(self) -> Eutils:
        self.connections.enter_context(closing((eutils := Eutils()).client))
        return eutils

    def client(self, variable: str) -> Client:
        """For the service whose address this variable replaces."""
        return self.connections.enter_context(closing(Client(variable)))

    def read(self, look: Callable[[Catalog], Read], otherwise: Read) -> Read:
        """Look something up in the library, if there is one yet."""
        if not self.library.exists:
            return otherwise
        with self.library.reading() as reasoner:
            return look(reasoner.catalog)

    def require_consent(self, cost: str) -> None:
        """Go on only if the user accepts the cost."""
        if not self.confirm(cost):
            raise InputError(f"{cost}. Nothing was loaded")

    def load(
        self, paths: Sequence[Path], finish: Finish | None = None, replace: bool = False
    ) -> int:
        """Returns the number of records in the files."""

        def progress(task: str, share: float) -> None:
            self.progress(task if task == "storing" else "reading", share)

        loaded = self.loader(paths, replace, progress, finish)
        for warning in loaded.warnings:
            for path in paths:
                warning = warning.replace(str(path), path.name)
            self.warnings.append(warning)
        return loaded.records
