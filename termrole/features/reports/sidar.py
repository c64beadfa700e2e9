"""SIDAR's accession list and its dictionary of keyword codes."""

from collections.abc import Iterator
from itertools import chain, count

from termrole.features.reports.interface import KEYWORD_IN_USE
from termrole.features.reports.material import DocumentLink, Material, alphabetical
from termrole.features.reports.model import Cells, Report
from termrole_loader.text.strings import words

CODE_WIDTH = 6


def _accessions(material: Material) -> Iterator[Cells]:
    for name, document in material.documents.items():
        reference = material.details[name, "abstract_reference"]
        place = " ".join(filter(None, (document.volume, document.issue, document.pages)))
        yield (
            DocumentLink(name, name),
            document.source,
            place,
            reference,
            "".join(document.authors[:1]),
            document.marked_title,
        )


def _candidates(keyword: str) -> Iterator[str]:
    """The keyword's start; then with the initials of its later words; then with a number."""
    parts = [part.upper() for part in words(keyword)] or ["X"]
    letters, initials = "".join(parts), "".join(part[0] for part in parts[1:4])
    numbered = (letters[: CODE_WIDTH - len(str(n))] + str(n) for n in count(1))
    return chain(
        [letters[:CODE_WIDTH], parts[0][: CODE_WIDTH - len(initials)] + initials], numbered
    )


def _codes(material: Material) -> Iterator[Cells]:
    """Short keywords choose first, so that one which is a code already keeps it."""
    keywords = sorted((str(term) for (term,) in material.rows(KEYWORD_IN_USE)), key=alphabetical)
    codes: dict[str, str] = {}
    for keyword in sorted(keywords, key=lambda keyword: len(keyword) > CODE_WIDTH):
        codes[next(code for code in _candidates(keyword) if code not in codes)] = keyword
    return iter(sorted(codes.items(), key=lambda pair: alphabetical(pair[1])))


REPORTS = {
    "accessions": Report(
        "Accession list",
        ("serial", "journal", "place", "abstract", "author", "title"),
        _accessions,
        (9, 14, 13, 8, 14, 40),
    ),
    "keyword-codes": Report("Keyword codes", ("code", "keyword"), _codes, (CODE_WIDTH, 70)),
}
