"""Lists of documents as text, CSV and RIS."""

import csv
import io
from collections.abc import Iterable, Sequence

from termrole.features.search.documents import Document
from termrole_loader.exports.fields import COLUMNS, FIRST, OWN_DATABASE

FORMULA_STARTS = ("=", "+", "-", "@", "\t")


def as_text(documents: Sequence[Document]) -> str:
    """A line for each document, with its id, year, any mark and its title."""
    width = max((len(document.id) for document in documents), default=0)
    lines = (f"{d.id:<{width}}  {d.year or '    '}  {d.marked_title}".rstrip() for d in documents)
    return "".join(f"{line}\n" for line in lines)


def as_csv(documents: Sequence[Document]) -> str:
    """The plain CSV that `load` reads. After the first seven, it has only the columns in use."""
    rows = [vars(document) | document.other for document in documents]
    columns = [name for name in COLUMNS if name in FIRST or any(row.get(name) for row in rows)]
    return csv_text([columns, *([row.get(name) for name in columns] for row in rows)])


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """A cell that a spreadsheet would run as a formula gets an apostrophe before it."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for row in rows:
        cells = (
            "; ".join(c.replace(";", "\\;") for c in cell) if isinstance(cell, tuple) else cell
            for cell in row
        )
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell
            for cell in cells
        )
    return out.getvalue()


def as_ris(documents: Iterable[Document]) -> str:
    """The documents in RIS, the format that reference managers import."""
    return "".join(map(_ris_record, documents))


def _ris_record(document: Document) -> str:
    others = document.other.items()
    fields = [
        ("TY", "JOUR" if document.source else "GEN"),
        ("AN", document.id),
        ("TI", document.title),
        *(("AU", author) for author in document.authors),
        ("PY", document.year),
        ("JO", document.source),
        ("VL", document.volume),
        ("IS", document.issue),
        ("SP", document.pages),
        ("DO", document.doi),
        ("AB", document.abstract),
        *(("KW", keyword) for keyword in document.keywords),
        ("UR", document.url),
        *(("N1", amendment) for amendment in document.amendments),
        *(("U1", f"{name}: {value}") for name, values in others for value in values),
        ("DB", OWN_DATABASE),
    ]
    return "".join(f"{tag}  - {value}\n" for tag, value in fields if value) + "ER  - \n\n"
