"""Records of tagged lines, from an opening tag to a closing one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole_loader.exports.joins import OPENINGS, starts_other_format
from termrole_loader.pubmed.medline import TYPESET
from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.text.strings import tidy

TELLING = ("TI", "T1", "AU", "A1", "AB")  # tags that no banner has
#: The end of a record or file, with the start of another file on the same line.
JOINED = re.compile(r"(ER  ?-|E[RF](?=\ufeff|FN |PT |TY |PMID-|@))[\s\ufeff]*(?=\S)")


@dataclass
class Tagged:
    """One tag of a record, with its text and the line where it starts."""

    tag: str
    line: int
    parts: list[str]  # its first line, and those that continue it

    @property
    def text(self) -> str:
        return tidy(" ".join(self.parts))


def tagged_records(
    source: Source, pattern: re.Pattern[str], first: str, last: str, name: str
) -> Iterator[list[Tagged]]:
    """Banners and search histories between records are passed over."""
    tags: list[Tagged] = []
    size, foreign = 0, False
    for number, line in _lines(source):
        cut = len(line) - len(line.lstrip()) + 5
        found = pattern.fullmatch((line[:cut].translate(TYPESET) + line[cut:]).rstrip())
        tag = found[1].upper() if found else ""
        opened = bool(tags) and tags[0].tag == first
        if not opened and tag != first:
            foreign = foreign or starts_other_format(source, name, line, number)
        if foreign := foreign and not (tag == first and OPENINGS[name].match(line)):
            continue
        if tag == first and opened:
            source.warn(f"this record has no {last} line to end it", tags[0].line)
            yield tags
        elif tag == first:
            _pass_over(source, tags, first, last)
        elif tag == last and tags:
            if not opened:
                source.warn(f"this record has no {first} line to start it", tags[0].line)
            yield tags
        if tag in (first, last):
            tags, size = [], 0
        if found and tag != last:
            tags.append(Tagged(tag, number, [found[2] or ""]))
        elif tags:
            tags[-1].parts.append(line)
        if tags and (size := size + len(line)) > MAX_RECORD_CHARACTERS:
            raise source.refusal(
                f"a record may hold {MAX_RECORD_CHARACTERS:,} characters at most", number
            )
    if tags and tags[0].tag == first:
        source.fault(f"the last record has no {last} line, so the file looks cut off", tags[0].line)
    else:
        _pass_over(source, tags, first, last)


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    for number, line in source.lines():
        if joined := JOINED.match(line):
            yield number, joined[1]
            line = line[joined.end() :]
        yield number, line


def _pass_over(source: Source, tags: list[Tagged], first: str, last: str) -> None:
    if stray := next((tag for tag in tags if tag.tag in TELLING), None):
        source.warn(
            f"this {stray.tag} line is in no record, so it and those around it are not loaded; "
            f"a record runs from {first} to {last}",
            stray.line,
        )
