"""A report's options, and its limits as facts for rules/indexes/reports.lp."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from termrole.errors import InputError
from termrole.features.reports.interface import LIMITED, ONLY_FILE, ONLY_HIT, ONLY_PERIOD
from termrole.features.search.hits import search
from termrole.languages.question import Question
from termrole.logic.syntax import Atom
from termrole.reasoner.reasoner import Reasoner
from termrole.store.catalog import Catalog
from termrole_loader.values import Constant

DATE = re.compile(r"(\d{4})(?:-(0[1-9]|1[0-2])(?:-([0-3]\d))?)?")


@dataclass(frozen=True)
class Options:
    """Which documents a report covers, and the choices that only some reports have."""

    question: str | Path | None = None
    syntax: str = "logic"
    batch: str | None = None
    published: str | None = None
    loaded: str | None = None
    abstracts: bool = False
    check_character: bool = False
    reference: str = "code"
    two_columns: bool = False
    common_words: str | Path | None = None
    by: str = "code"
    root: str | None = None
    truncation: str = "both"
    cards: str | None = None
    name: str | None = None
    address: str | None = None
    location: str | None = None
    term: str | None = None
    least: int = 2
    profile: str | Sequence[str] | None = None


def limits(reasoner: Reasoner, options: Options, warnings: list[str]) -> Iterator[Atom]:
    """The facts that limit a report to a question's hits, a batch of files, or a period."""
    if options.question is not None:
        hits = search(reasoner, Question.of(options.question, options.syntax))
        warnings += hits.warnings
        yield LIMITED(Constant("hits"))
        yield from (ONLY_HIT(each) for each in hits)
    if options.batch is not None:
        yield LIMITED(Constant("files"))
        yield from (ONLY_FILE(number) for number in _files(reasoner.catalog, options.batch))
    for event, period in (("published", options.published), ("loaded", options.loaded)):
        if period is not None:
            first, colon, last = period.partition(":")
            yield LIMITED(Constant(event))
            yield ONLY_PERIOD(
                Constant(event), _day(first, "00"), _day(last if colon else first, "99")
            )


def _day(text: str, missing: str) -> int:
    if not text:
        return int(missing * 4)
    if not (date := DATE.fullmatch(text)):
        raise InputError(f'a period reads 1979, 1979-06 or 1978:1979-06-30; found "{text}"')
    return int("".join(date.groups(missing)))


def _files(catalog: Catalog, batch: str) -> list[int]:
    if batch == "last":
        return catalog.last_load_of_documents()
    sources, path = catalog.sources, str(Path(batch).resolve())
    found = [n for n, file in sources.items() if file.path == path]
    if not (found := found or [n for n, file in sources.items() if Path(file.path).name == batch]):
        raise InputError(f'no file "{batch}" has been loaded; a batch is such a file, or "last"')
    return found
