"""Web of Science's tagged text. Its tab-delimited files are read as tables, by the same tags."""

import re
from collections.abc import Iterator

from termrole_loader.exports.columns import TAGS
from termrole_loader.exports.documents import vendors_record
from termrole_loader.exports.fields import Fields
from termrole_loader.exports.name_lists import addresses
from termrole_loader.exports.tagged import tagged_records
from termrole_loader.records import Record
from termrole_loader.text.source import Source

TAG = re.compile(r"(?: (?=PT [A-Z]$|ER$))?([A-Z][A-Z0-9])(?: (.*))?")
ONE_A_LINE = ("authors", "group_authors", "editors")


def recognises(head: str) -> bool:
    """Whether the start of a file has the PT line that opens a Web of Science record."""
    return re.search(r"(?:^|\r) ?PT [A-Z] *[\r\n]+[A-Z]{2} ", head, re.MULTILINE) is not None


def read(source: Source) -> Iterator[Record]:
    """An indented line is the next author under AU, and a wrapped line anywhere else."""
    for tags in tagged_records(source, TAG, "PT", "ER", "Web of Science"):
        fields = Fields(tags[0].line)
        for tag in tags:
            name = TAGS.get(tag.tag.lower(), "")
            if name in ONE_A_LINE:
                fields.add(name, tag.line, *tag.parts)
            elif name == "affiliation":
                fields.add(name, tag.line, *addresses(re.sub(r"\. (?=\[)", ".; ", tag.text)))
            elif name in ("keywords", "publication_types"):
                fields.add(name, tag.line, *tag.text.split(";"))
            elif name:
                fields.add(name, tag.line, tag.text)
        if tags[0].text == "B" or (tags[0].text == "S" and fields["isbn"]):
            fields["book"] = fields["source"][:]
        yield from vendors_record(source, fields)
