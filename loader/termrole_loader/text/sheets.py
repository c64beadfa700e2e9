"""The cells of an Excel or OpenDocument workbook, as text. No formula is run."""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from datetime import datetime, time

from termrole_loader.text.source import MAX_COMPRESSION_RATIO, RATIO_FREE_BYTES, Source
from termrole_loader.text.tables import cell_text

MAX_WORKBOOK_BYTES = 1 << 30
MAX_SHEET_CELLS = 50_000_000  # in the rectangle up to the last row and column in use
MAIN_PARTS = {"xl/workbook.xml", "content.xml"}
CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d{1,12})["'][^<>]*(?<!/)>""")
ESCAPE = re.compile(r"_x000[9AD]_")  # how Excel stores a tab or a line end


@dataclass(frozen=True)
class Sheet:
    """A sheet's rows that are not empty, each with its number."""

    name: str
    hidden: bool
    rows: list[tuple[int, list[str]]]


def sheets(source: Source) -> list[Sheet]:
    """Every sheet of an .xlsx, .xls or .ods file."""
    import python_calamine as calamine

    data = source.whole_bytes(MAX_WORKBOOK_BYTES)
    if data.startswith(b"PK"):
        _check_archive(source, data)
    found = []
    try:
        book = calamine.load_workbook(io.BytesIO(data))
        for sheet in book.sheets_metadata:
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                cells = book.get_sheet_by_name(sheet.name)
                rows = enumerate(cells.to_python(), cells.start[0] + 1 if cells.start else 1)
                texts = ((line, [_text(value) for value in row]) for line, row in rows)
                hidden = sheet.visible != calamine.SheetVisibleEnum.Visible
                found.append(Sheet(sheet.name, hidden, [row for row in texts if any(row[1])]))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust is no Exception
        raise source.refusal(
            f"this is not a workbook, or it is damaged or has a password ({error}); "
            "open it and save it as CSV"
        ) from error
    return found


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    elif isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return cell_text(ESCAPE.sub(" ", str(value))) if value != "" else ""


def _check_archive(source: Source, data: bytes) -> None:
    """The library holds a whole sheet in memory, empty cells too, so its size is checked first."""
    most = min(MAX_WORKBOOK_BYTES, max(RATIO_FREE_BYTES, MAX_COMPRESSION_RATIO * len(data)))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if MAIN_PARTS.isdisjoint(archive.namelist()):
                raise source.refusal(
                    "this is a zip archive, but no .xlsx or .ods workbook; "
                    "unpack it, or save it as CSV or plain text"
                )
            if sum(part.file_size for part in archive.infolist()) > most:
                raise source.refusal(
                    f"the workbook expands to over {most >> 20} MB; if it is sound, save it as CSV"
                )
            for part in archive.infolist():
                with archive.open(part) as file:
                    _check_extent(source, file.read(part.file_size))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise source.refusal(
            f"this zip archive or workbook is damaged or cut off ({error})"
        ) from error


def _check_extent(source: Source, part: bytes) -> None:
    last_row, last_column = 0, b""
    for cell in CELL.finditer(part):
        last_row = max(last_row, int(cell[2]))
        if (len(cell[1]), cell[1]) > (len(last_column), last_column):
            last_column = cell[1]
    columns = sum(26**place * (letter - 64) for place, letter in enumerate(last_column[:-9:-1]))
    if last_row * columns > MAX_SHEET_CELLS:
        raise source.refusal(
            f"a sheet reaches row {last_row:,} and column {last_column[:8].decode()}, and may span "
            f"{MAX_SHEET_CELLS:,} cells at most; delete any stray cells, or save it as CSV"
        )
