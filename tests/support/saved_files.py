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
