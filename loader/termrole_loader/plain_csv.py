"""The plainest document file: a table with a header row."""

import csv
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole_loader.citation import Citation
from termrole_loader.records import Record
from termrole_loader.source import MAX_LINE_CHARACTERS, Source
from termrole_loader.strings import fold, tidy, words

COLUMNS = ("id", "title", "authors", "year", "source", "abstract", "keywords", "multiterms")
SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 20
FORMULA_GUARD = re.compile(r"^'(?=[-=+@])")  # how an export keeps such a cell as text
YEAR = re.compile(r"(?<!\d)([12])[,. ]?(\d\d\d)(?!\d)")


@dataclass(frozen=True)
class Header:
    line: int
    separator: str
    names: list[str]

    @property
    def known(self) -> int:
        return sum(name in COLUMNS for name in self.names)


def _header(head: str) -> Header | None:
    """The early line, and the separator, that give the most column names that we know."""
    lines = re.split(r"\r\n|\r|\n", head)[:HEADER_WITHIN_LINES]
    candidates = (
        Header(
            number, separator, [fold(cell.strip(" \"'\ufeff")) for cell in line.split(separator)]
        )
        for number, line in enumerate(lines, 1)
        for separator in SEPARATORS
    )
    best = max(candidates, key=lambda header: header.known)
    if not best.known:
        return None
    cells = next(
        csv.reader([lines[best.line - 1]], delimiter=best.separator, skipinitialspace=True)
    )
    return Header(best.line, best.separator, [fold(cell.strip(" '\ufeff")) for cell in cells])


def recognises(head: str) -> bool:
    header = _header(head)
    return header is not None and header.known >= min(2, len(header.names))


def read(source: Source) -> Iterator[Record]:
    if not (header := _header(source.head)):
        raise source.refusal(f"found no header row with any of the columns {', '.join(COLUMNS)}")
    if twice := [name for name in COLUMNS if header.names.count(name) > 1]:
        raise source.refusal(f'the column "{twice[0]}" appears twice', header.line)
    if unknown := [name for name in header.names if name and name not in COLUMNS]:
        source.warn(f"columns not loaded: {', '.join(unknown)}", header.line)
    seen: dict[str, tuple[int, int]] = {}
    for line, cells in _rows(source, header):
        row = dict.fromkeys(COLUMNS, "") | dict(zip(header.names, cells, strict=False))
        document = row["id"] or _made_id(row)
        first, content = seen.setdefault(document, (line, hash(tuple(cells))))
        if content != hash(tuple(cells)):
            source.fault(f'line {first} has the same id, "{document}", with other contents', line)
        elif row["year"] and not YEAR.search(row["year"]):
            source.fault(f'a year has four digits, or is left empty; found "{row["year"]}"', line)
        elif first == line:
            yield _citation(document, row, line)


def _rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    body = (text + "\n" for number, text in source.lines() if number > header.line)
    reader = csv.reader(body, delimiter=header.separator, skipinitialspace=True, strict=True)
    width = max(index for index, name in enumerate(header.names, 1) if name)
    while True:
        line = header.line + reader.line_num + 1
        try:
            cells = [FORMULA_GUARD.sub("", tidy(cell)) for cell in next(reader)]
        except StopIteration:
            return
        except csv.Error as error:
            source.fault(f"a quotation mark is unbalanced, or the file is cut off ({error})", line)
            continue
        if not any(cells) or [fold(cell) for cell in cells] == header.names:
            continue
        if len(cells) < width or any(cells[len(header.names) :]):
            advice = f'put quotes round a cell that holds "{header.separator}"'
            source.fault(
                f"the header has {width} columns and this row has {len(cells)}; "
                + ("add the missing cells, even if empty" if len(cells) < width else advice),
                line,
                text=header.separator.join(cells),
            )
        else:
            yield line, cells


def _made_id(row: dict[str, str]) -> str:
    """An id that depends only on the citation, so that it is the same at every load."""
    parts = ("title", "authors", "year", "source") if row["title"] else COLUMNS
    citation = "|".join(" ".join(words(row[part])) for part in parts)
    return "x" + hashlib.sha256(citation.encode()).hexdigest()[:12]


def _citation(document: str, row: dict[str, str], line: int) -> Record:
    citation = Citation(document, line)
    for field in ("title", "abstract", "multiterms"):
        citation.text(field, row[field], line)
    citation.name("source", row["source"], line)
    if year := YEAR.search(row["year"]):
        citation.date("published", year[1] + year[2], line)
    for author in row["authors"].split(";"):
        citation.author(author.strip(), line)
    for keyword in filter(None, (part.strip() for part in row["keywords"].split(";"))):
        term, _, role = (part.strip(" *") for part in keyword.rpartition("/"))
        if not term:
            term, role = keyword.strip(" *") or keyword, ""
        roles = [int(role) if re.fullmatch(r"[0-9]{1,4}", role) else role] if role else []
        citation.heading(term, roles, keyword.startswith("*") or "/*" in keyword, line)
    return citation.record
