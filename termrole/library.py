"""The public API. Each method opens the library for one feature, which it imports on first use."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Self

from termrole.errors import InputError
from termrole.features.collection.results import LoadReport, Status
from termrole.features.search.documents import Document, describe
from termrole.features.search.hits import Hits, search
from termrole.languages.question import Question
from termrole.logic.limits import DEFAULT_SECONDS
from termrole.logic.statements import text_of
from termrole.proofs.steps import Explanation
from termrole.reasoner.engine_choice import engine_on
from termrole.reasoner.library_file import LibraryFile

if TYPE_CHECKING:
    from termrole.engines.tape.run_book import TapePlan
    from termrole.features.alerts.api import Alerts
    from termrole.features.collection.duplicates import Copy
    from termrole.features.fetch.api import Fetcher
    from termrole.features.fetch.online import Online
    from termrole.features.repair.offers import Repairs
    from termrole.features.search.tables import Tables
    from termrole.features.search.translations import Translated
    from termrole.features.thesaurus.check import Check
    from termrole.features.thesaurus.editions import Difference
    from termrole.features.thesaurus.layouts import Printout

DEFAULT_PATH = "library.termrole"


class Library:
    """A collection, its thesaurus and its rules, in one file.

    `path` defaults to $TERMROLE_LIBRARY, or else ./library.termrole. The first load makes the file.
    A question is a string, or the `Path` of a file that holds one.

    Each call opens the file and lets it go. Inside `with Library(path) as library:` the file stays
    open between calls, which makes them quicker, and is let go whenever a writer waits for it.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path or os.environ.get("TERMROLE_LIBRARY") or DEFAULT_PATH).expanduser()
        self._held: LibraryFile | None = None

    def __enter__(self) -> Self:
        self._held = self._file
        self._held.hold()
        return self

    def __exit__(self, *failure: object) -> None:
        self._file.release()

    @property
    def _file(self) -> LibraryFile:
        return self._held if self._held and self._held.path == self.path else LibraryFile(self.path)

    @property
    def alerts(self) -> "Alerts":
        """Profiles, alerts and feedback."""
        from termrole.features.alerts.api import Alerts

        return Alerts(self._file)

    @property
    def fetch(self) -> "Fetcher":
        """MeSH and papers from NLM. Only this, and `online`, reach NLM over the network."""
        from termrole.features.collection.loads import Choices, load
        from termrole.features.fetch.api import Fetcher

        def loader(paths: Sequence[Path], *choices: Any) -> LoadReport:
            return load(self._file, paths, Choices(None, False, *choices))

        return Fetcher(self._file, loader)

    def _online(
        self, question: Question | None, want: Iterable[str | int]
    ) -> AbstractContextManager["Online"]:
        from termrole.features.fetch.online import going_online

        return going_online(self.fetch, question, _ids(want))

    def load(
        self,
        *files: str | os.PathLike[str],
        format: str | None = None,
        skip_bad: bool = False,
        replace: bool = False,
        progress: Callable[[str, float], None] = lambda task, share: None,
    ) -> LoadReport:
        """Load decks, exports, thesauri and rule files: all of them or, on any fault, none."""
        from termrole.features.collection.loads import Choices, load

        return load(
            self._file, list(map(Path, files)), Choices(format, skip_bad, replace, progress)
        )

    def undo(self) -> list[str]:
        """Take back the latest load, merge or separation, and return its files or its name."""
        from termrole.features.collection.upkeep import undo

        with self._file.writing() as reasoner:
            return undo(reasoner)

    def duplicates(self) -> list[tuple[str, str, str]]:
        """The pairs of documents that may be one: two ids, and what they have in common."""
        from termrole.features.collection.duplicates import doubtful

        with self._file.reading() as reasoner:
            return doubtful(reasoner.knowledge)

    def merged(self) -> dict[str, tuple["Copy", ...]]:
        """The documents that come from several records, each with those records."""
        from termrole.features.collection.duplicates import merged

        with self._file.reading() as reasoner:
            return merged(reasoner.knowledge)

    def merge(self, one: str | int, other: str | int) -> str:
        """Make two documents one, and return its id. `undo` and `separate` take this back."""
        from termrole.features.collection.duplicates import merge

        with self._file.writing() as reasoner:
            return merge(reasoner, str(one), str(other))

    def separate(self, one: str | int, other: str | int) -> tuple[str, str]:
        """Keep two documents, or two records of one, apart. Returns their documents' ids."""
        from termrole.features.collection.duplicates import separate

        with self._file.writing() as reasoner:
            return separate(reasoner, str(one), str(other))

    def remove_rules(self, name: str) -> None:
        """Take a rule file out of the library, by the name that `status` gives it."""
        from termrole.features.collection.upkeep import remove_rules

        with self._file.writing() as reasoner:
            remove_rules(reasoner, name)

    def status(self) -> Status:
        """What is in the library."""
        from termrole.features.collection.upkeep import status

        with self._file.reading() as reasoner:
            return status(reasoner.knowledge)

    def search(
        self,
        question: str | Path,
        *,
        syntax: str = "logic",
        engine: str = "auto",
        machine: str | None = None,
        master: str | None = None,
        strict: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
        want: Sequence[str | int] | None = None,
        online: bool = False,
    ) -> Hits:
        """The documents that match. With `strict`, an unknown term is an error.

        With `want`, though it be empty, each line of a PubMed or Ovid strategy is counted too.
        `online` fetches the wanted papers that are missing, and adds PubMed's count to each line.
        """
        asked, chosen = Question.of(question, syntax), engine_on(engine, machine, master)

        def found(ids: Sequence[str] | None) -> Hits:
            with self._file.reading(time_limit) as reasoner:
                return search(reasoner, asked, chosen, strict, ids)

        if not online:
            return found(None if want is None else _ids(want))
        with self._online(asked, want or ()) as pubmed:
            lines = pubmed.lines(hits := found(pubmed.want))
            return replace(hits, lines=lines, warnings=pubmed.warnings(hits.warnings))

    def translate(
        self,
        question: str | Path,
        *,
        syntax: str,
        to: str,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> "Translated":
        """A PubMed or Ovid strategy as `pubmed`, `ovid` or `logic`, with all that this loses.

        If the library's file exists, both are run on it and compared.
        """
        from termrole.features.search.translations import translate

        if not self.path.exists():
            return translate(Question.of(question, syntax), to, None)
        with self._file.reading(time_limit) as reasoner:
            return translate(Question.of(question, syntax), to, reasoner)

    def query(
        self,
        program: str | Path,
        *,
        engine: str = "auto",
        machine: str | None = None,
        master: str | None = None,
        strict: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> "Tables":
        """The relations that a program shows, worked out from the library."""
        from termrole.features.search.tables import query

        with self._file.reading(time_limit) as reasoner:
            return query(
                reasoner, text_of(program, "program"), engine_on(engine, machine, master), strict
            )

    def why(
        self,
        document: str | int,
        question: str | Path,
        *,
        syntax: str = "logic",
        full: bool = False,
        quote: bool = False,
        strict: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
        online: bool = False,
    ) -> Explanation:
        """A proof that the document matches, or the reason it does not.

        In place of the document may stand a row of what `query` gives, written as an atom.
        With `full`, every rule applied is a step, bookkeeping included. With `quote`, a step that
        cites a card or a record's line has that line too. `online` fetches the paper if it is
        missing, and adds PubMed's count and verdict for each line.
        """
        from termrole.features.search.reasons import why
        from termrole.proofs.quotes import with_quotes

        asked = Question.of(question, syntax)

        def explained(name: str) -> Explanation:
            with self._file.reading(time_limit) as reasoner:
                explanation = why(reasoner, name, asked, full, strict)
                return with_quotes(explanation, reasoner.catalog) if quote else explanation

        if not online:
            return explained(str(document))
        with self._online(asked, [document]) as pubmed:
            pubmed.require_all()
            return pubmed.explained(explained(*pubmed.want), time_limit)

    def repair(
        self,
        question: str | Path | None = None,
        *,
        want: Sequence[str | int],
        avoid: Sequence[str | int] = (),
        profile: str | None = None,
        syntax: str = "logic",
        time_limit: float | None = DEFAULT_SECONDS,
        online: bool = False,
    ) -> "Repairs":
        """The smallest edits that make a question, or else a profile, find the wanted documents.

        `online` fetches the papers that are missing, and adds PubMed's count to each offer.
        """
        from termrole.features.repair.questions import repair

        if (question is None) == (profile is None):
            raise InputError("give either a question or a profile")
        subject = profile or "" if question is None else Question.of(question, syntax)

        def repaired(wanted: Sequence[str], avoided: Sequence[str]) -> "Repairs":
            with self._file.reading(time_limit) as reasoner, reasoner.deadline.during("the repair"):
                return repair(reasoner, subject, wanted, avoided)

        if not online:
            return repaired(_ids(want), _ids(avoid))
        with self._online(subject if isinstance(subject, Question) else None, want) as pubmed:
            pubmed.require_all()
            found = repaired(pubmed.want, pubmed.fetched(_ids(avoid)))
            own = pubmed.as_it_stands(found.missed)
            offers = tuple(
                replace(offer, pubmed=pubmed.rewritten(offer.text, f"repair {number}"))
                for number, offer in enumerate(found.offers, 1)
            )
            warnings = pubmed.warnings(found.warnings)
            return replace(found, offers=offers, pubmed=own, warnings=warnings)

    def plan(
        self,
        job: str | Path,
        machine: str,
        question: str | Path | None = None,
        *,
        profile: str | None = None,
        syntax: str = "logic",
        kodak: str = "logic",
        run: bool = False,
        emit: str | os.PathLike[str] | None = None,
    ) -> "TapePlan":
        """The tape passes for "alert", "post", "search" with a question or profile, or a rule file.

        `emit` names a folder for their IBM 1401 programs, their input and a SimH command file.
        """
        from termrole.features.runbooks.jobs import job_named
        from termrole.reasoner.tape_plans import plan_for

        asked = None if question is None else Question.of(question, syntax)
        with job_named(self._file, job, asked, profile, kodak) as (source, goals):
            return plan_for(source, goals, machine, run, None if emit is None else Path(emit))

    def documents(self, ids: Iterable[str | int]) -> list[Document]:
        """The citations of those of the ids that are in the library, in the same order."""
        with self._file.reading() as reasoner:
            return describe(reasoner.knowledge, _ids(ids))

    def print_thesaurus(
        self, *terms: str, style: str = "goodrich", language: str | None = None
    ) -> "Printout":
        """The thesaurus as it was loaded, or only some entries, as `goodrich`, `iso` or `tree`."""
        from termrole.features.thesaurus.displays import printed

        with self._file.reading() as reasoner:
            return printed(reasoner.knowledge, terms, style, language)

    def why_thesaurus(
        self, term: str, relation: str, other: str, *, language: str | None = None
    ) -> Explanation:
        """A proof that a term has a relation, such as BT, to another, or the reason it has not."""
        from termrole.features.thesaurus.reasons import why_related

        with self._file.reading() as reasoner:
            return why_related(reasoner.knowledge, term, relation, other, language)

    def check_thesaurus(self, limit: int = 10, *, language: str | None = None) -> "Check":
        """The thesaurus's faults, with proofs for the first `limit` of each kind."""
        from termrole.features.thesaurus.check import check

        with self._file.reading() as reasoner:
            return check(reasoner.knowledge, limit, language)

    def diff_thesaurus(
        self, *files: str | os.PathLike[str], format: str | None = None, language: str | None = None
    ) -> "Difference":
        """What loading these files with `replace` would change. The library is left as it is."""
        from termrole.features.thesaurus.editions import difference

        return difference(
            self._file,
            lambda copy: Library(copy.path).load(*files, format=format, replace=True).warnings,
            language,
        )

    def extract_thesaurus(self, profile: str | None = None) -> "Printout":
        """The entries for the terms of one profile or client, or of all profiles."""
        from termrole.features.thesaurus.layouts import extracted

        with self._file.reading() as reasoner:
            return extracted(reasoner.knowledge, profile)

    def report(
        self,
        kind: str,
        output: Path | Callable[[str], object],
        *,
        format: str = "text",
        **options: Any,
    ) -> list[str]:
        """Make a report, and return any warnings. The options are those of the command.

        `output` is called with the text, a piece at a time; or it is a folder for HTML pages.
        """
        from termrole.features.reports.output import make_report
        from termrole.features.reports.scope import Options

        return make_report(self._file, kind, format, Options(**options), output)

    def derive_thesaurus(self, format: str = "text", *, new_only: bool = False) -> "Printout":
        """The thesaurus with every derived relation, as `text`, `tsv`, `deck` or `skos`."""
        from termrole.features.thesaurus.layouts import completed

        with self._file.reading() as reasoner:
            return completed(reasoner.knowledge, format, new_only)

    @contextmanager
    def pydatalog(self) -> Iterator[SimpleNamespace]:
        """The library's predicates as pyDatalog terms. The file stays open inside the block."""
        from termrole.reasoner.pydatalog_bridge import bridged

        with self._file.reading() as reasoner, bridged(reasoner.knowledge) as terms:
            yield terms


def file_of(library: Library) -> LibraryFile:
    """For the workbench, whose pages show more than the public API gives."""
    return library._file


def _ids(documents: Iterable[str | int]) -> list[str]:
    """A PMID may be given as a number."""
    return [str(document) for document in documents]
