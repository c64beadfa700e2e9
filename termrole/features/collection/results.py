"""What a load reports, and what a library says of itself."""

from dataclasses import dataclass

from termrole.errors import Fault
from termrole.store.catalog import SourceFile
from termrole.store.fetches import FetchedSearch


@dataclass(frozen=True)
class LoadedFile:
    """What loading one file did to the library."""

    path: str
    format: str
    records: int = 0
    replaced: int = 0  # records of the library that these took the place of
    outdated: int = 0  # records left out, as the library has them newer or has had them deleted
    deleted: int = 0  # cards and citations removed
    unchanged: bool = False  # the file was in the library already


@dataclass(frozen=True)
class LoadReport:
    """What a load did with each file, with its warnings and the faults that it skipped."""

    files: tuple[LoadedFile, ...]
    warnings: tuple[str, ...]
    skipped: tuple[Fault, ...] = ()  # the faults that `skip_bad` passed over
    merged: int = 0  # records that were found to be duplicates

    @property
    def records(self) -> int:
        """The number that were read, in all the files."""
        return sum(file.records for file in self.files)


@dataclass(frozen=True)
class Status:
    """A library's counts, its invalid terms and the files that it was loaded from."""

    documents: int
    terms: int  # preferred
    profiles: int
    invalid_terms: tuple[str, ...]
    rule_files: tuple[str, ...]
    files: tuple[SourceFile, ...]
    load_again: tuple[str, ...] = ()  # files of which an earlier release kept fewer fields
    searches: tuple[FetchedSearch, ...] = ()  # those that were run on PubMed, oldest first
