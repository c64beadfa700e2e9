"""The part of the public API that goes online: `Library.fetch`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from termrole.errors import InputError
from termrole.features.fetch import cache
from termrole.features.fetch.baseline import fetch_baseline
from termrole.features.fetch.mesh import fetch_mesh
from termrole.features.fetch.papers import fetch_papers, fetch_wanted, identifiers
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.searches import fetch_search
from termrole.features.fetch.transfer import Loader, Progress, Transfer
from termrole.languages.question import Question
from termrole.reasoner.library_file import LibraryFile


class Fetcher:
    """Fetches from NLM into a library, which is made if need be."""

    def __init__(self, library: LibraryFile, loader: Loader) -> None:
        self._library, self._loader = library, loader
        self._progress: Progress = lambda task, share: None
        self._confirm: Callable[[str], bool] = _refuse

    def using(
        self, *, progress: Progress | None = None, confirm: Callable[[str], bool] | None = None
    ) -> "Fetcher":
        """A fetcher that tells `progress` of each task and the share of it that is done.

        Before a very large download, `confirm` is told the cost, and must return true.
        """
        other = Fetcher(self._library, self._loader)
        other._progress, other._confirm = progress or self._progress, confirm or self._confirm
        return other

    def mesh(self, year: int | None = None, *, supplement: bool = False) -> Fetched:
        """Load MeSH's descriptors, qualifiers and pharmacological actions for one year."""
        return self._run(lambda transfer: fetch_mesh(transfer, year, supplement))

    def papers(
        self,
        *ids: str | int | Path,
        similar: bool = False,
        citing: bool = False,
        cited: bool = False,
    ) -> Fetched:
        """Load papers by PMID, DOI or PubMed address. A `Path` is of a file that lists some."""
        asked = {"similar": similar, "citing": citing, "cited": cited}
        kinds = [kind for kind in asked if asked[kind]]
        return self._run(lambda t: fetch_papers(t, identifiers(ids, t.warnings.append), kinds))

    def wanted(self, *ids: str | int) -> Fetched:
        """Load only the papers that the library lacks, and give its `ids` for them all."""
        return self._run(lambda transfer: fetch_wanted(transfer, list(map(str, ids))))

    def search(self, strategy: str | Path, *, syntax: str = "pubmed") -> Fetched:
        """Run a PubMed or Ovid strategy on PubMed, and load every hit."""
        return self._run(lambda transfer: fetch_search(transfer, Question.of(strategy, syntax)))

    def updates(self, since: date | None = None) -> Fetched:
        """Load what is new or revised for the active profiles. `since` reaches further back."""
        from termrole.features.fetch.updates import fetch_updates

        return self._run(lambda transfer: fetch_updates(transfer, since))

    def baseline(self) -> Fetched:
        """Load those of PubMed's baseline and daily files that the library has not had."""
        return self._run(fetch_baseline)

    def _run(self, fetch: Callable[[Transfer], Fetched]) -> Fetched:
        with transferring(self) as transfer:
            return replace(fetch(transfer), warnings=tuple(dict.fromkeys(transfer.warnings)))


@contextmanager
def transferring(fetcher: Fetcher) -> Iterator[Transfer]:
    """A library that could not take the records is refused before anything is downloaded."""
    transfer = Transfer(fetcher._library, fetcher._loader, fetcher._progress, fetcher._confirm)
    if not (path := transfer.library.path).parent.is_dir():
        raise InputError(f"cannot make {path}: there is no folder {path.parent}")
    transfer.read(lambda catalog: None, None)
    cache.prune()
    with transfer.connections:
        yield transfer


def _refuse(cost: str) -> bool:
    raise InputError(f"{cost}. To go ahead, give `confirm` to `fetch.using`")
