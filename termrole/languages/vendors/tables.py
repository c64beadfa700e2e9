"""A strategy that comes as a table, a paragraph or a list of ids, as one numbered line a search."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from termrole.errors import InputError
from termrole.languages.vendors.counts import COUNT
from termrole.logic.statements import Text
from termrole_loader.text.identifiers import DOI, document_ids

LABEL = re.compile(r"\s*(#? ?)(\d{1,4})(\.?)\s*")
HISTORY = re.compile(r'(?i)\A\s*"?Search number"?([,;\t])"?Query\b')
HEADINGS = re.compile(
    r"(?i)#|no\.?|n|id|set|line|number|step|search(?:es| number| terms?)?|query|results?|hits"
)
#: What else stands in a row of Ovid's or PubMed's table.
FURNITURE = re.compile(
    r"(?i)(?:\s*(?:advanced|basic|multi-field|display|results|more|delete|save|add|actions|details"
    r"|type|annotations|time|query|search(?:es)?|#|\d\d?:\d\d:\d\d|\.\.\.))+\s*"
)
NUMBERED_ID = re.compile(r"(?m)^ *\d{1,4}[.)]?[ \t]+(?=\d{5,9} *$)")
#: Between tabs, and in a single column, quotes may be the searcher's own. They are a spreadsheet's
#: if they are doubled within, or go round a whole search with its field, tag or slash.
QUOTED_CELL = re.compile(
    r'(?m)(?:^|\t)"(?:[^"\t\n]*""'
    r'|[^"\t\n]*(?:\.\w\w[.,][^"\t\n]*|\w\]|/(?:\w\w, ?)*(?:[a-z]{2})?)"(?:\t|$))'
)
WRITTEN_DOI = re.compile(rf"(?i)(?:doi:|\S*doi\.org/)?({DOI.pattern})")
CHEMICAL = re.compile(r"\d+'?[-,\[]")  # what follows the comma of 1,25-dihydroxy or 1,2[pmid]

LINE_NUMBER = re.compile(r"\s*(#? ?)(\d{1,4})([.):]?)\s+(?=\S)")
#: A quoted phrase, a note, a parenthesis, or a number that may start a line.
LANDMARK = re.compile(r'"[^"]*"|\[[^\[\]]*\]|[()]|(?<=[\s;])(#? ?\d{1,4}[.):]?)\s+(?=\S)')
WANTS_OPERAND = re.compile(r"(?i)(?:\b(?:and|or|not|adj\d*|limit|to|from|last|keep)|[-(,=:|&]) *$")
CLOSED = re.compile(r'[./)\]"\d]$|\blimit \d')
RANGE_START = re.compile(r"(?i)\b(?:or|and)/$")
GOES_ON = re.compile(r"(?i)(?:and|or|not|adj\d*)\b(?!/)|[|&)]")


def as_lines(source: Text, syntax: str) -> tuple[Text, str]:
    """The lines, and what the text was taken for if that was a guess.

    Each search stays on the line where it starts, unless several share one.
    """
    text = source.content
    if lines := _history(source) or _ids(text, syntax):
        return replace(source, content=lines), ""
    apart = "\n".join(map(_paragraph, text.split("\n")))
    guesses = {
        "a spreadsheet's rows, so the quotes round its cells are not searched": _sheet(text),
        "a table with each cell on a line of its own": _cells(text),
        "numbered lines that have run together": apart if apart != text else "",
    }
    guess, lines = next((each for each in guesses.items() if each[1]), ("", text))
    return replace(source, content=lines), guess and f"this is taken for {guess}"


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, after the number of lines before it."""
    reader, before = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True), 0
    for row in reader:
        if any(cells := [" ".join(cell.split()) for cell in row]):
            yield before, cells
        before = reader.line_num


def _placed(lines: dict[int, str]) -> str:
    return "\n".join(lines.get(number, "") for number in range(max(lines, default=-1) + 1))


def _history(source: Text) -> str:
    """The CSV file that PubMed gives as its search history."""
    if not (header := HISTORY.match(source.content)):
        return ""
    lines, at = {}, 0
    try:
        rows = _rows(source.content, header[1])
        names = ["number", *(name.lower() for name in next(rows)[1][1:])]
        for at, row in rows:
            cells = dict(zip(names, row, strict=False))
            number, filters = cells["number"].lstrip("#"), cells.get("filters")
            if not (number.isdigit() and cells.get("query")):
                raise csv.Error("it needs a search number and a query")
            lines[at] = f"#{number}: {cells['query']}" + (f" Filters: {filters}" if filters else "")
    except csv.Error as error:
        message = f"this row of the history cannot be read: {error}"
        raise InputError(source.fault(message, at + 1, 1)) from None
    return _placed(lines) or " "


def _ids(text: str, syntax: str) -> str:
    """PMIDs and DOIs, with any separator and perhaps a heading, are one search for any of them."""
    if not re.search(r"\d{5}|10\.\d{4}", text):
        return ""
    ids = document_ids(NUMBERED_ID.sub("", text) if "\n" in text.strip() else text)
    pmids = [each for each in ids if each.isdecimal()]
    bare = (each for each in ids if set(each).isdisjoint('"[]'))  # the rest are searches
    dois = [found[1] for each in bare if (found := WRITTEN_DOI.fullmatch(each))]
    telling = len(dois) + sum(len(pmid) > 4 for pmid in pmids)  # a short number may be a line's
    if len(ids) < 2 or len(pmids) + len(dois) < len(ids) or 2 * telling < len(ids):
        return ""
    if syntax == "ovid":
        searches = [f"({' or '.join(pmids)}).ui."] if pmids else []
        return " or ".join([*searches, *(f'"{doi}".do.' for doi in dois)])
    searches = [f"{','.join(pmids)}[pmid]"] if pmids else []
    return " OR ".join([*searches, *(f'"{doi}"[doi]' for doi in dois)])


def _sheet(text: str) -> str:
    """A spreadsheet puts quotes round some cells, and doubles those within."""
    for delimiter in "\t,;":
        try:
            rows = dict(_rows(text, delimiter))
        except csv.Error:
            continue
        headed = bool(rows) and all(HEADINGS.fullmatch(c) or not c for c in rows[min(rows)][:2])
        if headed:
            del rows[min(rows)]
        if len(rows) + headed < 2:
            continue
        if delimiter == "\t" and QUOTED_CELL.search(text):
            return _placed({at: "\t".join(row).strip() for at, row in rows.items()})
        if delimiter != "\t" and 2 * sum(map(_is_numbered, rows.values())) > len(rows):
            return _placed({at: _row(row, delimiter) for at, row in rows.items()})
    return ""


def _is_numbered(cells: list[str]) -> bool:
    if len(cells) < 2 or not LABEL.fullmatch(cells[0]):
        return False
    return not (cells[1].isdigit() or CHEMICAL.match(cells[1]))


def _row(cells: list[str], delimiter: str) -> str:
    """A search may have been saved without the quotes that its commas needed."""
    if not LABEL.fullmatch(cells[0]):
        return " ".join(cells).strip()
    while len(cells) > 2 and _is_furniture(cells[-1]):
        cells = cells[:-1]
    return f"{cells[0]}\t{delimiter.join(cells[1:])}"


def _is_furniture(cell: str) -> bool:
    return not cell.strip() or bool(
        COUNT.fullmatch(f" {cell.strip()}") or FURNITURE.fullmatch(cell)
    )


def _cells(text: str) -> str:
    """A table copied from a web page has each cell on a line: a number, a search, a count."""
    cells = [(at, line) for at, line in enumerate(text.split("\n")) if line.strip()]
    while cells and (FURNITURE.fullmatch(cells[0][1]) or HEADINGS.fullmatch(cells[0][1].strip())):
        del cells[0]
    lines: dict[int, str] = {}
    numbers: list[int] = []
    while cells:
        (_, cell), *cells = cells
        label = LABEL.fullmatch(cell)
        while label and cells and FURNITURE.fullmatch(cells[0][1]):
            del cells[0]
        in_turn = label and (not numbers or abs(int(label[2]) - numbers[-1]) == 1)
        if label and in_turn and cells and not _is_furniture(cells[0][1]):
            (at, search), *cells = cells
            numbers.append(int(label[2]))
            lines[at] = f"{cell.strip()}\t{search.strip()}"
        elif not numbers or not _is_furniture(cell):
            return ""
    return _placed(lines) if len(numbers) > 1 else ""


def _paragraph(line: str) -> str:
    """Lines that have run together: the next number follows a finished search, and starts one."""
    if not (first := LINE_NUMBER.match(line)):
        return line
    (mark, stop), number, at = (first[1].strip(), first[3]), int(first[2]) + 1, first.end()
    lines, start, depth = [], 0, 0
    for found in LANDMARK.finditer(line, at):
        if not depth and (found[1] or "").replace(" ", "") == f"{mark}{number}{stop}":
            before = line[at : found.start()].rstrip("; \t")
            if _is_finished(before, marked=bool(mark or stop)) and _starts_line(found):
                lines.append(line[start:at] + before)
                start, at, number = found.start(), found.end(), number + 1
        depth += (found[0] == "(") - (found[0] == ")")
    return "\n".join([*lines, line[start:]])


def _is_finished(search: str, marked: bool) -> bool:
    """A bare number could be a word, unless the search before it has plainly come to its end."""
    if not search or WANTS_OPERAND.search(search[-20:]) or RANGE_START.search(search[-6:]):
        return False
    return marked or bool(CLOSED.search(search))


def _starts_line(number: re.Match[str]) -> bool:
    after = number.string[number.end() :]
    return not (GOES_ON.match(after) or _is_furniture(after) or _is_furniture(number[0] + after))
