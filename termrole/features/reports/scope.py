"""A report's limits, as facts for rules/indexes/reports.lp."""

import re
from collections.abc import Iterator
from pathlib import Path

from termrole.errors import InputError
from termrole.features.reports.model import Options
from termrole.languages import translate
from termrole.languages.logic.shorthand import HIT, text_of
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Atom
from termrole.reasoner.dispatch import answer
from termrole.reasoner.inquiry import inquire
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.values import Constant

DATE = re.compile(r"(\d{4})(?:-(0[1-9]|1[0-2])(?:-([0-3]\d))?)?")


def limits(knowledge: Knowledge, options: Options, warnings: list[str]) -> Iterator[Atom]:
    if options.question is not None:
        question = translate(text_of(options.question, "question"), options.syntax)
        inquiry = inquire(knowledge.catalog, question, Deadline())
        found = answer(inquiry)
        warnings += [*inquiry.warnings(False), *found.warnings]
        yield Atom("limited", (Constant("hits"),))
        yield from (Atom("only_hit", row) for row in found.relations[HIT])
    if options.batch is not None:
        yield Atom("limited", (Constant("files"),))
        yield from (Atom("only_file", (number,)) for number in _files(knowledge, options.batch))
    for event, period in (("published", options.published), ("loaded", options.loaded)):
        if period is not None:
            first, colon, last = period.partition(":")
            yield Atom("limited", (Constant(event),))
            yield Atom(
                "only_period",
                (Constant(event), _day(first, "00"), _day(last if colon else first, "99")),
            )


def _day(text: str, missing: str) -> int:
    if not text:
        return int(missing * 4)
    if not (date := DATE.fullmatch(text)):
        raise InputError(f'a period reads 1979, 1979-06 or 1978:1979-06-30; found "{text}"')
    return int("".join(date.groups(missing)))


def _files(knowledge: Knowledge, batch: str) -> list[int]:
    if batch == "last":
        return knowledge.catalog.last_load_of_documents()
    sources, path = knowledge.catalog.sources, str(Path(batch).resolve())
    found = [n for n, file in sources.items() if file.path == path]
    if not (found := found or [n for n, file in sources.items() if Path(file.path).name == batch]):
        raise InputError(f'no file "{batch}" has been loaded; a batch is such a file, or "last"')
    return found
