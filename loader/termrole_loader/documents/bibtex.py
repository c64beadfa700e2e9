"""BibTeX."""

import logging
import re
from collections.abc import Iterator
from itertools import islice

from termrole_loader.documents.fields import Fields, vendors_record
from termrole_loader.records import Record
from termrole_loader.source import Source

FIELDS = {name: name for name in ("title", "abstract", "year", "volume", "pages", "doi", "pmid")}
FIELDS |= {"journal": "source", "journaltitle": "source", "booktitle": "source", "number": "issue"}
FIELDS |= {"date": "year", "pubmed-id": "pmid", "pubmed_id": "pmid", "language": "languages"}
KEYWORDS = ("keywords", "keyword", "author_keywords", "keywords-plus", "mesh")


def recognises(head: str) -> bool:
    return (
        re.search(r"(?:^|\r)\s*@[A-Za-z]+\s*\{[^,=]*,\s*[\w-]+\s*=", head, re.MULTILINE) is not None
    )


def read(source: Source) -> Iterator[Record]:
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.model import DuplicateBlockKeyBlock, DuplicateFieldKeyBlock, Entry

    logging.getLogger("bibtexparser").setLevel(logging.ERROR)  # its failures are our faults
    lines = (text := source.whole()).split("\n")
    for block in parse_string(text).blocks:
        line = (block.start_line or 0) + 1
        entry = (
            block.ignore_error_block
            if isinstance(block, DuplicateBlockKeyBlock | DuplicateFieldKeyBlock)
            else block
        )
        if isinstance(entry, Entry):
            fields = Fields(line)
            for field in entry.fields:
                _take(fields, field.key.lower(), str(field.value), (field.start_line or 0) + 1)
            yield from vendors_record(source, fields)
        elif hasattr(block, "error") and (salvaged := _by_lines(lines, line)):
            source.warn("this entry's braces do not balance, so it was read a line at a time", line)
            yield from vendors_record(source, salvaged)
        elif hasattr(block, "error"):
            source.fault(
                "this entry is cut off, or its braces do not balance",
                line,
                text=(block.raw or "").partition("\n")[0],
            )


def _by_lines(lines: list[str], start: int) -> Fields | None:
    """An entry with one whole field a line, up to a closing brace on its own."""
    fields = Fields(start)
    for number, line in enumerate(islice(lines, start, None), start + 1):
        if line.strip() == "}":
            return fields
        if not (field := re.fullmatch(r"\s*([\w-]+)\s*=\s*\{(.*)\},?\s*", line)):
            break
        _take(fields, field[1].lower(), field[2], number)
    return None


def _take(fields: Fields, name: str, value: str, line: int) -> None:
    if name in ("doi", "pages"):
        fields.add(name, line, re.sub(r"[{}\\]", "", value).replace("--", "-"))
    elif name in FIELDS:
        fields.add(FIELDS[name], line, _plain(value))
    elif name == "author":
        fields.add("authors", line, *map(_plain, re.split(r"\s+and\s+(?![^{]*\})", value)))
    elif name in KEYWORDS:
        text = _plain(value)
        fields.add("keywords", line, *text.split(";" if ";" in text else ","))


def _plain(latex: str) -> str:
    """Vendors leave % and & bare, which LaTeX would take for a comment and a column."""
    if "\\" not in latex:
        return re.sub(r"[{}]", "", latex)
    from pylatexenc.latex2text import LatexNodes2Text

    escaped = re.sub(r"(?<!\\)([%&])", r"\\\1", latex)
    try:
        return str(LatexNodes2Text().latex_to_text(escaped))
    except (RecursionError, IndexError, AttributeError, TypeError, KeyError, ValueError):
        return re.sub(r"[{}]", "", latex)  # too garbled to be LaTeX, so keep its letters
