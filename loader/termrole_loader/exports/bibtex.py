"""BibTeX."""

import logging
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from termrole_loader.exports.documents import vendors_record
from termrole_loader.exports.fields import Fields
from termrole_loader.exports.joins import starts_other_format
from termrole_loader.exports.latex import plain
from termrole_loader.exports.name_lists import addresses
from termrole_loader.records import Record
from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.text.strings import tidy

FIELDS = {name: name for name in ("title", "abstract", "year", "volume", "pages", "doi", "pmid")}
FIELDS |= {"journal": "source", "journaltitle": "source", "booktitle": "source", "number": "issue"}
FIELDS |= {"date": "year", "pubmed-id": "pmid", "pubmed_id": "pmid", "language": "languages"}
FIELDS |= {name: name for name in ("issn", "isbn", "publisher", "chapter", "chemicals")}
FIELDS |= {"eissn": "issn", "chemicals_cas": "chemicals", "issue": "number"}
FIELDS |= {"type": "kind", "document_type": "kind"}
FIELDS |= dict.fromkeys(("art_number", "article-number", "articleno"), "article_number")
FIELDS |= dict.fromkeys(("journal-iso", "shortjournal", "abbrev_source_title"), "abbreviation")
FIELDS |= {"fjournal": "abbreviation"}
AFFILIATIONS = ("affiliation", "affiliations")
KEYWORDS = ("keywords", "keyword", "author_keywords", "keywords-plus", "mesh")
WANTED = {*FIELDS, *KEYWORDS, "author", "editor", "crossref"}
PARTS = ("article", "inbook", "incollection", "inproceedings")  # of what their editors edited
NEXT_FIELD = re.compile(r"(?<![\w-])([\w-]+)\s*=\s*")
KEY = re.compile(r"(?<!\w)@\w+\s*[{(][^\n={}@%]{0,300}(?=,\s*[\w-]+\s*=)")
BARE = re.compile(r"[^\s#]*")
JOIN = re.compile(r"\s*#\s*")


class _Strings(dict[str, str]):
    """The @string definitions. One may be made of others, so their growth is bounded."""

    def __init__(self, source: Source) -> None:
        self._source, self._expanded = source, 0

    def expand(self, name: str) -> str:
        text = self.get(name.lower(), name)
        self._expanded += len(text)
        if self._expanded > MAX_RECORD_CHARACTERS:
            limit = f"{MAX_RECORD_CHARACTERS:,}"
            raise self._source.refusal(f"@string names may expand to {limit} characters at most")
        return text


def recognises(head: str) -> bool:
    """Whether the start of a file holds a BibTeX entry."""
    entry = r"(?:^|\r)[^\S\r\n]*@[A-Za-z]+\s*[{(][^=@]{0,300},\s*[\w-]+\s*="
    return re.search(entry, head, re.MULTILINE) is not None


def read(source: Source) -> Iterator[Record]:
    """The records of a BibTeX file, with its @string names and cross-references resolved."""
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.model import (
        DuplicateBlockKeyBlock,
        DuplicateFieldKeyBlock,
        Entry,
        ImplicitComment,
        String,
    )

    logging.getLogger("bibtexparser").setLevel(logging.ERROR)  # its failures are our faults
    text = KEY.sub(lambda key: key[0].replace(",", ";"), source.whole().replace("\ufeff", ""))
    lines = text.split("\n")
    strings = _Strings(source)
    entries: list[Fields] = []
    for block in parse_string(text, parse_stack=[]).blocks:
        line = (block.start_line or 0) + 1
        entry = (
            block.ignore_error_block
            if isinstance(block, DuplicateBlockKeyBlock | DuplicateFieldKeyBlock)
            else block
        )
        if isinstance(entry, String):
            strings[entry.key.lower()] = _value(entry.value.strip(), strings)[0]
        elif isinstance(entry, Entry):
            entries.append(_fields(source, entry, strings))
        elif hasattr(block, "error") and (salvaged := _by_lines(lines, line)):
            source.warn("this entry's braces do not balance, so it was read a line at a time", line)
            entries.append(salvaged)
        elif hasattr(block, "error"):
            source.fault(
                "this entry is cut off, or lacks a brace, a comma or an equals sign",
                line,
                text=(block.raw or "").partition("\n")[0],
            )
        elif isinstance(entry, ImplicitComment):
            between = enumerate(entry.comment.split("\n"), line)
            any(starts_other_format(source, "BibTeX", stray, number) for number, stray in between)
    _follow_crossrefs(source, entries)
    for fields in entries:
        yield from vendors_record(source, fields)


def _fields(source: Source, entry: Any, strings: _Strings) -> Fields:
    """The parser takes stray text for part of a name, or of a value that runs on into the next."""
    fields = Fields((entry.start_line or 0) + 1)
    kind = entry.entry_type.lower()
    for field in entry.fields:
        name, raw, line = field.key, str(field.value), (field.start_line or 0) + 1
        *before, last = name.split() or [""]
        if before and (last in WANTED or ("\n" in name and last.lower() in WANTED)):
            if "\n" not in name and before[-1].startswith("%"):
                continue  # the field is commented out
            if not name.startswith("%"):
                source.warn(f'passed over "{" ".join(before)}" before the field {last}', line)
            name = last
        while True:
            value, rest = _value(raw, strings)
            following = NEXT_FIELD.search(rest)
            stray = (rest[: following.start()] if following else rest).partition("%")[0].rstrip()
            if following or (stray and name.lower() in WANTED):
                found = f'"{tidy(stray)[:40]}"' if stray else following and following[1]
                source.warn(f"expected a comma after the field {name}, found {found}", line)
            _take(fields, name.lower(), value if following else value + stray, line)
            if not following:
                break
            line += raw.count("\n", 0, len(raw) - len(rest) + following.start())
            name, raw = following[1], rest[following.end() :]
    fields.add("key", fields.line, _plain_key(entry.key))
    fields.add("kind", fields.line, kind)
    if kind in PARTS:
        fields["editor"] = fields.pop("editors", [])
    if kind in ("book", "inbook"):
        fields["book"] = fields["book"] or fields["title"][:]
    return fields


def _plain_key(key: str) -> str:
    """The parser would end a key at its first comma, so it is given semicolons instead."""
    return key.strip().lower().replace(",", ";")


def _value(raw: str, strings: _Strings) -> tuple[str, str]:
    """The pieces that # joins, each in braces, in quotes or a @string's name; and what is left."""
    value, at = "", 0
    while True:
        if closing := {"{": "}", '"': '"'}.get(raw[at : at + 1]):
            end = next(_outside_braces(closing, raw, at + 1), None)
            value += raw[at + 1 : end.start() if end else None]
        else:
            end = BARE.match(raw, at)
            value += strings.expand(end[0]) if end else ""
        at = end.end() if end else len(raw)
        if not (join := JOIN.match(raw, at)):
            return value, raw[at:]
        at = join.end()


def _outside_braces(pattern: str, text: str, start: int = 0) -> Iterator[re.Match[str]]:
    depth = 0
    for found in re.compile(rf"({pattern})|\\.|[{{}}]", re.IGNORECASE).finditer(text, start):
        if found[1] and depth <= 0:
            yield found
        depth += (found[0] == "{") - (found[0] == "}")


def _follow_crossrefs(source: Source, entries: list[Fields]) -> None:
    """A part takes its year, volume and source from the whole, but never its DOI."""
    by_key = {fields.first("key"): fields for fields in entries}
    for fields in entries:
        for line, key in fields["crossref"][:1]:
            if (whole := by_key.get(_plain_key(key))) is None:
                source.warn(f'the crossref "{key}" is not in this file', line)
                continue
            for name in ("year", "volume", "issue", "languages", "source"):
                fields[name] = fields[name] or whole[name][:]
            fields["source"] = fields["source"] or whole["title"][:]
            for name in ("publisher", "isbn", "issn"):
                fields[name] = fields[name] or whole[name][:]
            if whole.first("kind") != "article":
                fields["book"] = fields["book"] or whole["title"][:]
                fields["editor"] = fields["editor"] or whole["editors"][:]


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
    elif name == "crossref":
        fields.add(name, line, value)
    elif name in FIELDS:
        fields.add(FIELDS[name], line, plain(value))
        if name == "booktitle":
            fields.add("book", line, plain(value))
    elif name in AFFILIATIONS:
        fields.add("affiliation", line, *addresses(plain(re.sub(r"\.\n", ".;", value))))
    elif name in ("author", "editor"):
        fields.add(f"{name}s", line, *map(plain, _names(tidy(value))))
    elif name in KEYWORDS:
        text = plain(value.replace("--", "-{}-"))  # as in Seals--Testing, which is no dash
        fields.add("keywords", line, *text.split(";" if ";" in text else ","))


def _names(value: str) -> list[str]:
    cuts = [0, *(at for found in _outside_braces(" and ", value) for at in found.span()), None]
    names = (value[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True))
    return [name for name in names if name.lower() not in ("others", "et al.")]
