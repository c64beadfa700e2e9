"""Made-up citations, for the tests of which records are one paper."""

import csv
import io

PAPER = {
    "title": "Lantern light and falls among older inpatients",
    "authors": "Orlo, Kai; Brenn, Tove; Müller, Jo",
    "year": "2012",
    "source": "Journal of Made-up Care",
    "volume": "4",
    "issue": "2",
    "pages": "111-119",
    "doi": "",
    "pmid": "",
    "publication_types": "",
    "keywords": "Lanterns",
}


def table(**records):
    """A CSV file with a row for each id: the paper, but for the fields given."""
    writer = csv.DictWriter(text := io.StringIO(), ["id", *PAPER])
    writer.writeheader()
    writer.writerows({"id": name} | PAPER | fields for name, fields in records.items())
    return text.getvalue()


def groups(library):
    """The ids of the records of each merged document, run together."""
    return sorted("".join(sorted(c.id for c in copies)) for copies in library.merged().values())
