"""A document's fields, by termrole's own names for them. Every export is read into these."""

import re
from collections import defaultdict

from termrole_loader.cards import hercules_fields as hercules
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy

OWN_DATABASE = "termrole"  # what termrole's own RIS files give as their database
TEXTS = {
    "title": "title",
    "abstract": "abstract",
    "original_title": "original_title",
    "author_keywords": "keyword",
}
DETAILS = ("volume", "issue", "pages", "doi", "pmid", "journal")
NAMES = {"source": "source", "publication_types": "publication_type", "languages": "language"}
NAMES |= {"substances": "substance", "projects": "project"}
FIRST = ("id", "title", "authors", "year", "source", "abstract", "keywords")
COLUMNS = tuple(dict.fromkeys((*FIRST, *DETAILS, *TEXTS, *NAMES, "dates", *hercules.OWN.values())))
#: Details of which a document may have several.
EXTRAS: tuple[str, ...] = ("issn", "isbn", "affiliation", "editor", "publisher", "book", "chapter")
EXTRAS += ("registry_number",)
LISTS = {
    "authors",
    "keywords",
    "author_keywords",
    "dates",
    *NAMES.keys() - {"source"},
    *hercules.LISTS,
}

YEAR = re.compile(r"(?<!\d)([12])[,. ]?(\d\d\d)(?!\d)")


class Fields(defaultdict[str, list[tuple[int, str]]]):
    """Each field's values, with their lines."""

    def __init__(self, line: int) -> None:
        super().__init__(list)
        self.line = line
        self.uses_mesh = False
        self.reserves: Fields | None = None  # they fill gaps, and play no part in a made id

    def add(self, name: str, line: int, *values: str) -> None:
        """Add values to a field, tidied, leaving out any that are blank."""
        self[name] += [(line, text) for value in values if (text := tidy(value))]

    def first(self, name: str) -> str:
        """A field's first value, or "" if it has none."""
        return self[name][0][1] if self[name] else ""


def key_prefix(source: Source) -> str:
    """The start of a record key that ties the record to this file."""
    return f"{source.path.name} {source.mark} "
