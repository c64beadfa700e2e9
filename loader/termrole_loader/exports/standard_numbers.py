"""The ISSNs and ISBNs in a field, which may hold several of either, with remarks."""

import re

DASH = "[-\u2010-\u2013]"
ISBN = re.compile(
    rf"(?<![\dX-])(?:97[89](?:{DASH}| )?)?(?:\d{DASH}?){{9}}[\dX](?![\dX]|{DASH}\d)", re.IGNORECASE
)
ISSN = re.compile(
    rf"(?<![\dX-])(\d{{4}})(?:{DASH}| )?(\d{{3}}[\dX])(?![\dX]|{DASH}\d)", re.IGNORECASE
)


def issns_in(text: str) -> list[str]:
    """Each as PubMed writes it: `1234567x (Print)` is 1234-567X."""
    return [f"{start}-{end.upper()}" for start, end in ISSN.findall(ISBN.sub(";", text))]


def isbns_in(text: str) -> list[str]:
    """Each without its hyphens, as PubMed writes it."""
    return [re.sub(r"[^\dX]", "", isbn.upper()) for isbn in ISBN.findall(text)]
