"""Lists of documents as text, CSV and RIS."""

import csv
import io
from collections.abc import Iterable, Sequence

from termrole.query.documents import Document

CSV_COLUMNS = ("id", "title", "authors", "year", "source", "abstract", "keywords")
FORMULA_STARTS = ("=", "+", "-", "@", "\t")


def as_text(documents: Sequence[Document]) -> str:
    width = max((len(document.id) for document in documents), default=0)
    lines = (f"{d.id:<{width}}  {d.year or '    '}  {d.title}".rstrip() for d in documents)
    return "".join(f"{line}\n" for line in lines)


def as_csv(documents: Iterable[Document]) -> str:
    """The plain CSV that `load` reads."""
    rows = ([getattr(document, column) for column in CSV_COLUMNS] for document in documents)
    return csv_text([CSV_COLUMNS, *rows])


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """A cell that a spreadsheet would run as a formula gets an apostrophe before it."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for row in rows:
        cells = ("; ".join(cell) if isinstance(cell, tuple) else cell for cell in row)
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell
            for cell in cells
        )
    return out.getvalue()


def as_ris(documents: Iterable[Document]) -> str:
    return "".join(map(_ris_record, documents))


def _ris_record(document: Document) -> str:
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
    ]
    return "".join(f"{tag}  - {value}\n" for tag, value in fields if value) + "ER  - \n\n"
