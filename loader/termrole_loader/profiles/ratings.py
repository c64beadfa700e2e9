"""Readers' ratings of their notices: Kodak's four, and the answers on SIDAR's stubs."""

from collections.abc import Iterable, Iterator

from termrole_loader.faults import InputError
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy, words
from termrole_loader.text.tables import find_header, table

COLUMNS = ("recipient", "document", "rating", "terms", "comment")
RELEVANT = "relevant"
RATINGS = {"ordered": 1, "request-copy": 1, "interest": 2, "interested": 2, "marginal": 3}
RATINGS |= {"no-interest": 4, "not-interested": 4} | {str(n): n for n in (1, 2, 3, 4)}


def recognises(head: str) -> bool:
    """Whether a file starts with a header that has recipient, document and rating columns."""
    header = find_header(head, COLUMNS)
    return header is not None and {*COLUMNS[:3]} <= {*header.names}


def read(source: Source) -> Iterator[Record]:
    """One record for each row of a table of ratings."""
    for line, row in table(source, COLUMNS):
        recipient, document, rating, terms, comment = (row[column] for column in COLUMNS)
        try:
            yield rated(recipient, document, rating, terms.split(";"), comment, line)
        except InputError as error:
            source.fault(str(error), line)


def rated(
    recipient: str, document: str, rating: str, terms: Iterable[str], comment: str, line: int = 0
) -> Record:
    """The record of a reader's rating of a document, with any comment and blamed terms."""
    answer = "-".join(words(rating))
    if not recipient or not document:
        raise InputError("a rating needs a recipient and a document")
    if answer != RELEVANT and answer not in RATINGS:
        names = ", ".join(name for name in RATINGS if not name.isdigit())
        raise InputError(f'a rating is 1 to 4, {names} or {RELEVANT}; found "{rating}"')
    record = Record(f"{RELEVANT if answer == RELEVANT else 'rating'} {recipient} {document}", line)
    if answer == RELEVANT:
        record.state("named_relevant", recipient, document)
    else:
        record.state("rating", recipient, document, RATINGS[answer])
    for term in filter(None, map(tidy, terms)):
        record.state("blamed", recipient, document, term)
    if comment:
        record.state("comment", recipient, document, tidy(comment))
    return record
