"""What `search --format json` writes, or just its list of hits."""

import json
import re
from collections.abc import Iterator

from termrole_loader.exports.documents import own_record
from termrole_loader.exports.fields import COLUMNS, EXTRAS, Fields
from termrole_loader.records import Record
from termrole_loader.text.source import Source


def recognises(head: str) -> bool:
    """Whether a file starts like termrole's JSON search results, or like a list of hits."""
    return (
        re.match(r'\s*(\{.{0,200}"hits"\s*:|\[\s*\{\s*"(id|title)")', head, re.DOTALL) is not None
    )


def read(source: Source) -> Iterator[Record]:
    """The records of the documents in a JSON list of hits."""
    text = source.whole()
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", error)
        if cause == "Extra data":
            cause = "something else starts here; put each export in a file of its own"
        raise source.refusal(f"not valid JSON: {cause}", getattr(error, "lineno", 0)) from None
    hits = content.get("hits") if isinstance(content, dict) else content
    if not isinstance(hits, list) or not all(isinstance(hit, dict) for hit in hits):
        raise source.refusal('expected a list of documents, by itself or under "hits"')
    starts = [number for number, line in enumerate(text.split("\n"), 1) if '"id":' in line]
    for hit, line in zip(hits, starts + [1] * len(hits), strict=False):
        fields, other = Fields(line), hit.get("other")
        for name, value in (hit | (other if isinstance(other, dict) else {})).items():
            if name in (*COLUMNS, *EXTRAS) and value is not None:
                texts = map(str, value if isinstance(value, list) else [value])
                fields.add(name, line, *(text.encode(errors="replace").decode() for text in texts))
        yield from own_record(source, fields)
