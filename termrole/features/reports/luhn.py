"""The keyword-in-context index, and the bibliography in its several orders."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from rich.cells import cell_len, set_cell_size

from termrole.errors import InputError
from termrole.features.reports.interface import (
    KWIC,
    KWIC_REFERENCE,
    LISTED_WORD,
    PROJECT,
    TYPE_OF_DOCUMENT,
)
from termrole.features.reports.material import DocumentLink, Material, alphabetical, month
from termrole.features.reports.model import Cells, Line, Report
from termrole.features.search.documents import id_order
from termrole.features.search.interface import OPTION
from termrole_loader.text.source import Source
from termrole_loader.text.strings import word_starts, words
from termrole_loader.values import Constant

BEFORE, FROM_KEYWORD = 24, 36  # so the keyword starts at position 25 of 60
EXTENDED_WIDTHS = (22, 56)  # of a bibliography whose codes have the source too
BOTH_TAKE = ("abstracts", "check_character", "reference", "two_columns")


def _kwic(material: Material) -> Iterator[Cells]:
    options = material.options
    if options.abstracts:
        material.give([OPTION(Constant("abstracts"))])
    if options.common_words:
        listed = words(Source(Path(options.common_words)).whole())
        material.give([OPTION(Constant("own_words")), *(LISTED_WORD(w) for w in listed)])
    references = [
        (str(word), "", f"{word} see also {other}".upper(), "", "")
        for word, other in sorted(material.rows(KWIC_REFERENCE))
    ]
    documents = material.documents
    codes = {
        name: DocumentLink(name, f"{code} {documents[name].mark}".rstrip())
        for name, code in material.codes.items()
    }

    def entries() -> Iterator[Cells]:
        for word, rows in groupby(material.stream(KWIC, 0), itemgetter(0)):
            found = []
            for _, document, field in rows:
                text, code = getattr(documents[str(document)], str(field)), codes[str(document)]
                for start in word_starts(text, str(word)):
                    before, after = _context(text, start)
                    found.append((str(word), before, after, code, code.document))
            yield from sorted(found, key=lambda entry: (_filing(entry[2]), entry[3].label))

    return iter(heapq.merge(references, entries(), key=itemgetter(0)))


@lru_cache(maxsize=1024)
def _filing(text: str) -> str:
    return " ".join(words(text))


def _context(text: str, start: int) -> tuple[str, str]:
    """As much as fits before the keyword, and from it on. A wide character takes two positions."""
    before = text[max(0, start - 3 * BEFORE) : start]
    before = before.upper()[-BEFORE if before.isascii() else 0 :]
    while cell_len(before) > BEFORE or (before and not cell_len(before[0])):
        before = before[1:]
    after = text[start : start + 3 * FROM_KEYWORD].upper()
    return before, set_cell_size(after, FROM_KEYWORD).rstrip()


def _kwic_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    return (("", row[1:4]) for row in rows)


def _filed(material: Material, by: str) -> list[tuple[str, str]]:
    """A bibliography's documents in order, each after the heading that it stands under."""
    documents = material.documents
    if by == "number":
        return [("", name) for name in documents]
    if by == "code":
        return [("", name) for name in sorted(documents, key=lambda d: material.codes[d].label)]
    if by == "date":
        dates = material.dates
        in_order = sorted(documents, key=lambda name: dates.get(name, "~"))
        return [(month(dates[name]) if name in dates else "(no date)", name) for name in in_order]
    if by in ("author", "project"):
        named = list(material.index_entries(f"{by}s"))
        named.sort(key=lambda pair: (alphabetical(pair[0]), id_order(pair[1])))
        listed = {document for _, document in named}
        return named + [(f"(no {by})", name) for name in documents if name not in listed]
    raise InputError(f'a bibliography is by code, number, author, project or date, not "{by}"')


def _bibliography(material: Material) -> Iterator[Cells]:
    """In order of code it is Luhn's bibliography. Goodrich's has the month and the type too."""
    by, projects = material.options.by, material.grouped(PROJECT)
    if by != "code" and material.options.reference != "code":
        raise InputError(f"a bibliography by {by} shows ids, so it does not take --reference")
    types = material.grouped(TYPE_OF_DOCUMENT)
    for heading, name in _filed(material, by):
        document = material.documents[name]
        label = material.codes[name] if by == "code" else DocumentLink(name, name)
        places = [document.citation]
        if by != "code":
            issued = month(material.dates.get(name, "")) if document.year else ""
            places = [replace(document, year=None).citation, issued]
            places += (f"type {kind}" for (kind,) in types[name])
        places += (f"project {project}" for (project,) in projects[name])
        where = "; ".join(filter(None, places))
        abstract = document.abstract if material.options.abstracts else ""
        authors = "; ".join(document.authors)
        yield heading, label, name, authors, document.marked_title, where, abstract


def _bibliography_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for heading, label, name, *parts in rows:
        number = f"No. {name}" if str(label) != name else ""
        yield str(heading), (label, "\n".join(filter(None, map(str, [*parts, number]))))


REPORTS = {
    "kwic": Report(
        "Keyword-in-context index",
        ("keyword", "before", "from_keyword", "code", "document"),
        _kwic,
        (-BEFORE, FROM_KEYWORD, 0),
        _kwic_lines,
        (*BOTH_TAKE, "common_words"),
        "kwic",
    ),
    "bibliography": Report(
        "Bibliography",
        ("heading", "code", "document", "authors", "title", "source", "abstract"),
        _bibliography,
        (16, 62),
        _bibliography_lines,
        (*BOTH_TAKE, "by"),
        "entries",
    ),
}
