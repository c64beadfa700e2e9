"""The keyword-in-context index, and the bibliography in its several orders."""

import heapq
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from rich.cells import cell_len, set_cell_size

from termrole.errors import InputError
from termrole.features.reports.interface import (
    INDEX_ENTRY,
    KWIC,
    KWIC_REFERENCE,
    LISTED_WORD,
    PROJECT,
    PUBLISHED_ON,
)
from termrole.features.reports.material import Material, alphabetical
from termrole.features.reports.model import Cells, DocumentLink, Line, Report
from termrole.features.search.documents import id_order
from termrole.features.search.interface import OPTION
from termrole_loader.text.source import Source
from termrole_loader.text.strings import word_starts, words
from termrole_loader.values import Constant

BEFORE, FROM_KEYWORD = 24, 36  # so the keyword starts at position 25 of 60


def _kwic(material: Material) -> Iterator[Cells]:
    options = material.options
    material.give([OPTION(Constant("abstracts"))] if options.abstracts else [])
    if options.common_words:
        listed = words(Source(Path(options.common_words)).whole())
        material.give([OPTION(Constant("own_words")), *(LISTED_WORD(w) for w in listed)])
    references = [
        (str(word), "", f"{word} see also {other}".upper(), "", "")
        for word, other in sorted(material.rows(KWIC_REFERENCE))
    ]
    documents, codes = material.documents, material.codes

    def entries() -> Iterator[Cells]:
        for word, rows in groupby(material.stream(KWIC, 0), itemgetter(0)):
            found = []
            for _, document, field in rows:
                text, code = getattr(documents[str(document)], str(field)), codes[str(document)]
                for start in word_starts(text, str(word)):
                    after = set_cell_size(
                        text[start:][: 3 * FROM_KEYWORD].upper(), FROM_KEYWORD
                    ).rstrip()
                    found.append(
                        (
                            str(word),
                            _ending(text[max(0, start - 3 * BEFORE) : start]),
                            after,
                            code,
                            code.document,
                        )
                    )
            yield from sorted(found, key=lambda entry: (_filing(entry[2]), entry[3].label))

    return iter(heapq.merge(references, entries(), key=itemgetter(0)))


@lru_cache(maxsize=1024)
def _filing(text: str) -> str:
    return " ".join(words(text))


def _ending(text: str) -> str:
    """As much of the end as fits before the keyword, where a wide character takes two positions."""
    text = text.upper()[-BEFORE if text.isascii() else 0 :]
    while cell_len(text) > BEFORE or (text and not cell_len(text[0])):
        text = text[1:]
    return text


def _kwic_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    return (("", row[1:4]) for row in rows)


def _bibliography(material: Material) -> Iterator[Cells]:
    by, documents = material.options.by, material.documents
    if by in ("author", "project"):
        named = [
            (str(name), str(d))
            for kind, name, d in material.rows(INDEX_ENTRY)
            if str(kind) == f"{by}s"
        ]
        keys = sorted(named, key=lambda pair: (alphabetical(pair[0]), id_order(pair[1])))
        listed = {document for _, document in named}
        keys += [(f"(no {by})", document) for document in documents if document not in listed]
    elif by == "date":
        months = {str(d): str(date) for d, date in material.rows(PUBLISHED_ON)}
        dated = ((months.get(document, ""), document) for document in documents)
        keys = [
            (f"{m[:4]}-{m[4:6]}".removesuffix("-00") if m else "(no date)", d)
            for m, d in sorted(dated, key=lambda p: p[0] or "~")
        ]
    elif by in ("code", "number"):
        order = (
            sorted(documents, key=lambda d: material.codes[d].label) if by == "code" else documents
        )
        keys = [("", document) for document in order]
    else:
        raise InputError(f'a bibliography is by code, number, author, project or date, not "{by}"')
    projects = material.grouped(PROJECT)
    for heading, name in keys:
        document = documents[name]
        label = material.codes[name] if by == "code" else DocumentLink(name, name)
        where = "; ".join(
            filter(None, [document.citation, *(f"project {p}" for (p,) in projects[name])])
        )
        abstract = document.abstract if material.options.abstracts else ""
        yield heading, label, name, "; ".join(document.authors), document.title, where, abstract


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
        ("abstracts", "check_character", "common_words"),
        "kwic",
    ),
    "bibliography": Report(
        "Bibliography",
        ("heading", "code", "document", "authors", "title", "source", "abstract"),
        _bibliography,
        (16, 62),
        _bibliography_lines,
        ("abstracts", "check_character", "by"),
        "entries",
    ),
}
