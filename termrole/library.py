"""The public API. Each call opens the library file, does its work and lets the file go."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from termrole.errors import InputError
from termrole.features.collection.results import LoadReport, Status
from termrole.features.search.documents import Document, describe, require_document
from termrole.features.search.hits import Hits, hits_of
from termrole.features.thesaurus.layouts import Printout, completed, printed
from termrole.languages import STRATEGIES, read_translation, translate
from termrole.languages.logic.shorthand import text_of
from termrole.logic.limits import DEFAULT_SECONDS, Deadline
from termrole.logic.syntax import Atom
from termrole.proofs.explainer import explain_question
from termrole.proofs.steps import Explanation
from termrole.reasoner.engine_choice import engine_on
from termrole.reasoner.inquiry import opened, require_keepable
from termrole.reasoner.labels import Labels
from termrole.store import database
from termrole.store.catalog import Catalog

if TYPE_CHECKING:
    from termrole.engines.tape.run_book import TapePlan
    from termrole.features.alerts.api import Alerts
    from termrole.features.repair.offers import Repairs
    from termrole.features.thesaurus.check import Check
    from termrole.features.thesaurus.editions import Difference

DEFAULT_PATH = "library.termrole"


class Library:
    """A collection, its thesaurus and its rules, in one file.

    `path` defaults to $TERMROLE_LIBRARY, or else ./library.termrole. The first load makes the file.
    A question is a string, or the `Path` of a file that holds one.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path or os.environ.get("TERMROLE_LIBRARY") or DEFAULT_PATH).expanduser()

    @property
    def alerts(self) -> "Alerts":
        """Profiles, alerts and feedback."""
        from termrole.features.alerts.api import Alerts

        return Alerts(self.path)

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
            self.path, [Path(file) for file in files], Choices(format, skip_bad, replace, progress)
        )

    def undo(self) -> list[str]:
        """Take back the latest load, and return the names of its files."""
        from termrole.features.collection.loads import undo

        return undo(self.path)

    def duplicates(self) -> list[tuple[str, str, str]]:
        """The pairs of documents that may be one: two ids, and what they have in common."""
        reasons = {"doi": "the same DOI", "work": "the same title and year"}
        with opened(self.path) as inquiry:
            rows = inquiry.knowledge.rows("doubtful", 3)
        return sorted((str(one), str(other), reasons[str(kind)]) for one, other, kind in rows)

    def remove_rules(self, name: str) -> None:
        """Take a rule file out of the library, by the name that `status` gives it."""
        from termrole.features.search.profiles import load_warnings

        with database.reading(self.path) as connection:
            if name not in (names := [text.name for text in Catalog(connection).rule_files()]):
                raise InputError(
                    f'there is no rule file "{name}"; loaded: {", ".join(names) or "none"}'
                )
        with database.writing(self.path) as connection:
            catalog = Catalog(connection)
            catalog.set_rule_file(name, None)
            require_keepable(catalog.rule_files())
            load_warnings(catalog)  # fails if a saved question needs the rules

    def status(self) -> Status:
        with opened(self.path) as inquiry:
            knowledge = inquiry.knowledge
            return Status(
                documents=knowledge.count("document", 1),
                terms=knowledge.count("term", 1),
                profiles=knowledge.count("profile", 4),
                invalid_terms=tuple(sorted(str(term) for (term,) in knowledge.rows("invalid", 1))),
                rule_files=tuple(text.name for text in knowledge.catalog.rule_files()),
                files=tuple(knowledge.catalog.sources.values()),
            )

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
        want: Sequence[str] | None = None,
    ) -> Hits:
        """The documents that match. With `strict`, an unknown term is an error.

        With `want`, though it be empty, each line of a PubMed or Ovid strategy is counted too.
        """
        if syntax in STRATEGIES:
            from termrole.features.search.line_counts import strategy_hits

            translated = read_translation(text_of(question, "question"), syntax)
            with opened(self.path, translated.text(), time_limit) as inquiry:
                return strategy_hits(
                    inquiry, translated, engine_on(engine, machine, master), strict, want
                )
        with opened(
            self.path, translate(text_of(question, "question"), syntax), time_limit
        ) as inquiry:
            return hits_of(inquiry, engine_on(engine, machine, master), inquiry.warnings(strict))

    def why(
        self,
        document: str,
        question: str | Path,
        *,
        syntax: str = "logic",
        full: bool = False,
        strict: bool = False,
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> Explanation:
        """A proof that the document matches, or the reason it does not.

        With `full`, every rule applied is a step, bookkeeping included.
        """
        if syntax in STRATEGIES and not full:
            from termrole.proofs.line_view import explain_strategy

            translated = read_translation(text_of(question, "question"), syntax)
            with database.reading(self.path) as connection:
                deadline = Deadline(time_limit)
                return explain_strategy(Catalog(connection), translated, document, strict, deadline)
        with opened(
            self.path, translate(text_of(question, "question"), syntax), time_limit
        ) as inquiry:
            warnings = inquiry.warnings(strict, routine=True)
            require_document(inquiry.knowledge, document)
            tree, remarks = explain_question(inquiry, document, full)
        return Explanation(document, bool(tree.holds), tree, (*warnings, *remarks))

    def repair(
        self,
        question: str | Path | None = None,
        *,
        want: Sequence[str],
        avoid: Sequence[str] = (),
        profile: str | None = None,
        syntax: str = "logic",
        time_limit: float | None = DEFAULT_SECONDS,
    ) -> "Repairs":
        """The smallest edits that make a question, or else a profile, find the wanted documents."""
        from termrole.features.repair.questions import repair

        if (question is None) == (profile is None):
            raise InputError("give either a question or a profile")
        subject = profile or "" if question is None else (text_of(question, "question"), syntax)
        with database.reading(self.path) as connection:
            return repair(Catalog(connection), subject, want, avoid, Deadline(time_limit))

    def plan(
        self,
        job: str | Path,
        machine: str,
        question: str | Path | None = None,
        *,
        syntax: str = "logic",
        kodak: str = "logic",
        run: bool = False,
    ) -> "TapePlan":
        """The tape passes for "alert", "post", "search" with a question, or a rule file."""
        from termrole.features.runbooks.jobs import plan

        rules = None if question is None else translate(text_of(question, "question"), syntax)
        return plan(self.path, job, machine, rules, kodak, run)

    def documents(self, ids: Iterable[str]) -> list[Document]:
        """The citations of those of the ids that are in the library, in the same order."""
        with opened(self.path, whole=False) as inquiry:
            return describe(inquiry.knowledge, list(ids))

    def print_thesaurus(self, *terms: str) -> Printout:
        """The thesaurus as it was loaded, or only some of its entries, as Goodrich printed it."""
        with opened(self.path) as inquiry:
            if not terms:
                return printed(inquiry.knowledge, None)
            labels = Labels(inquiry.knowledge)
            meanings = [labels.meaning("Label", term) for term in terms]
            if unknown := [meaning.remark for meaning in meanings if meaning.unknown]:
                raise InputError(*unknown)
            return printed(inquiry.knowledge, {str(name) for m in meanings for name in m.values})

    def check_thesaurus(self, limit: int = 10) -> "Check":
        """The thesaurus's faults, with proofs for the first `limit` of each kind."""
        from termrole.features.thesaurus.check import check

        with opened(self.path) as inquiry:
            return check(inquiry.knowledge, limit)

    def diff_thesaurus(
        self, *files: str | os.PathLike[str], format: str | None = None
    ) -> "Difference":
        """What loading these files with `replace` would change. The library is left as it is."""
        from termrole.features.thesaurus.editions import difference

        return difference(self.path, [Path(file) for file in files], format)

    def extract_thesaurus(self, profile: str | None = None) -> Printout:
        """The entries for the terms of one profile or client, or of all profiles."""
        from termrole.features.search.profiles import profiles_named

        with opened(self.path) as inquiry:
            named = profiles_named(inquiry.knowledge, profile) if profile else []
            asked = inquiry.given(Atom("asked_profile", (found.id,)) for found in named)
            return printed(asked.knowledge, None, extract=True)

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
        from termrole.features.reports.model import Options
        from termrole.features.reports.output import make_report

        return make_report(self.path, kind, format, Options(**options), output)

    def derive_thesaurus(self, format: str = "text", *, new_only: bool = False) -> Printout:
        """The thesaurus with every derived relation, as `text`, `tsv`, `deck` or `skos`."""
        with opened(self.path) as inquiry:
            return completed(inquiry.knowledge, format, new_only)

    @contextmanager
    def pydatalog(self) -> Iterator[SimpleNamespace]:
        """The library's predicates as pyDatalog terms. The file stays open inside the block."""
        from termrole.reasoner.pydatalog_bridge import bridged

        with opened(self.path) as inquiry, bridged(inquiry) as terms:
            yield terms
