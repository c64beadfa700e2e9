"""Files as people save them, and the facts that a reader takes from one."""

import gzip

from termrole_loader.formats import FORMATS, format_of
from termrole_loader.text.source import Source

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n\n{text}\n\n".encode(),
    "padded": lambda text: "\n".join(line.ljust(80) for line in text.splitlines()).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def read(path):
    source = Source(path)
    name = format_of(source)
    facts = [(p, row) for record in FORMATS[name].read(source) for p, _, row in record.facts]
    return name, facts, source.faults


class Reading:
    """What a reader makes of a file. A document is its values, by the name of the fact or field."""

    def __init__(self, path):
        source = Source(path)
        self.format = format_of(source)
        self.records = list(FORMATS[self.format].read(source))
        self.documents = [_values(record) for record in self.records]
        self.titles = [title for each in self.documents for title in each.get("title", [])]
        self.warnings = "\n".join(map(str, source.warnings))
        self.faults = "\n".join(map(str, source.faults))

    def has(self, **expected):
        """Assert the values of the only document. A list is all the values, and [] is none."""
        (document,) = self.documents
        wanted = {k: v if isinstance(v, list) else [v] for k, v in expected.items()}
        assert ({name: document.get(name, []) for name in expected}, self.faults) == (wanted, "")


def _values(record):
    values = {}
    for predicate, _, row in record.facts:
        name = str(row[1]) if predicate in ("text", "detail", "date") else predicate
        values.setdefault(name, []).append(row[2] if predicate == "assigned" else row[-1])
    return values
