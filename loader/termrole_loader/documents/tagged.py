"""Records of tagged lines, from an opening tag to a closing one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole_loader.medline import TYPESET
from termrole_loader.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.strings import tidy


@dataclass
class Tagged:
    tag: str
    line: int
    parts: list[str]  # its first line, and those that continue it

    @property
    def text(self) -> str:
        return tidy(" ".join(self.parts))


def tagged_records(
    source: Source, pattern: re.Pattern[str], first: str, last: str
) -> Iterator[list[Tagged]]:
    """Banners and search histories between records are passed over."""
    tags: list[Tagged] = []
    size = 0
    for number, line in source.lines():
        found = pattern.fullmatch((line[:5].translate(TYPESET) + line[5:]).rstrip())
        tag = found[1].upper() if found else ""
        if tag == first and tags:
            source.warn(f"this record has no {last} line to end it", tags[0].line)
            yield tags
        if tag == first:
            tags, size = [], 0
        elif not tags:
            continue
        if tag == last:
            yield tags
            tags = []
        elif found:
            tags.append(Tagged(tag, number, [found[2] or ""]))
        else:
            tags[-1].parts.append(line)
        if (size := size + len(line)) > MAX_RECORD_CHARACTERS:
            raise source.refusal(
                f"a record may hold {MAX_RECORD_CHARACTERS:,} characters at most", number
            )
    if tags:
        source.fault(f"the last record has no {last} line, so the file looks cut off", tags[0].line)
