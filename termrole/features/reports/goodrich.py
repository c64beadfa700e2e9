"""Goodrich's dual dictionary, and the by-products of making it."""

from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest
from operator import itemgetter

from termrole.features.reports.interface import (
    DUAL_ENTRY,
    INVALID_USE,
    SHORT_LINE,
    VALID_KEY,
    VALIDATED_USE,
)
from termrole.features.reports.material import DocumentLink, Material, alphabetical, plain
from termrole.features.reports.model import Cell, Cells, Line, Report, under_first
from termrole.features.search.documents import id_order
from termrole.logic.arithmetic import row_order
from termrole.reasoner.suggestions import nearest_terms
from termrole_loader.text.strings import counted
from termrole_loader.values import Value

MACHINE_ORDER = "0123456789ABCDEFGHI-JKLMNOPQR /STUVWXYZ"
USE_CODES = {"trade_name": 0, "main": 1, "po": 3, "see": 6, "ghost": 8}


def _role(role: Value) -> str:
    return f"{role:02}" if isinstance(role, int) else plain(role)


def _dual_dictionary(material: Material) -> Iterator[Cells]:
    if invalid := material.grouped(INVALID_USE):
        material.warnings.append(
            f"this leaves out {counted(len(invalid), 'invalid term')}; see the report invalid-terms"
        )
    rank = {document: index for index, document in enumerate(material.documents)}
    for (term, role), rows in groupby(material.stream(DUAL_ENTRY, 0, 1), itemgetter(0, 1)):
        postings = sorted((rank[str(d)], str(d), plain(link)) for _, _, d, link in rows)
        for _, document, link in postings:
            letter = link if len(link) == 1 else ""  # a Multiterm's link is too long to print here
            yield _role(role), str(term), document, link, DocumentLink(document, document + letter)


def _terminal_digits(rows: Iterable[Cells]) -> Iterator[Line]:
    """Under each role and term, deal the postings into ten columns by their last digits."""
    for heading, group in groupby(rows, lambda row: f"{row[0]:<2} {str(row[1]).upper()}".strip()):
        columns: list[list[Cell]] = [[] for _ in range(10)]
        for _, _, document, _, posting in group:
            digit = next((int(c) for c in reversed(str(document)) if c in "0123456789"), 0)
            columns[digit].append(posting)
        yield from ((heading, cells) for cells in zip_longest(*columns, fillvalue=""))


class _MachineOrder(dict[int, str]):
    def __missing__(self, code: int) -> str:
        """Any other character files after the letters."""
        place = MACHINE_ORDER.find(chr(code))
        return self.setdefault(code, chr(place + 1) if place >= 0 else chr(min(code + 64, 0xD000)))


_ORDER = _MachineOrder()


def machine_key(term: object) -> str:
    """The GE-235 compares terms padded with blanks, which file between R and the slash."""
    return (str(term).upper() + "  ").translate(_ORDER)


def _short_thesaurus(material: Material) -> Iterator[Cells]:
    lines = ((str(t), USE_CODES[str(r)], str(other)) for t, r, other in material.stream(SHORT_LINE))
    yield from sorted(
        lines, key=lambda line: (machine_key(line[0]), line[0], line[1], machine_key(line[2]))
    )


def _short_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for _, use, other in rows:
        form = {0: "{} (TRADE NAME)", 1: "{}"}.get(int(str(use)), "   {}")
        yield "", (use, form.format(str(other).upper()))


def _invalid_terms(material: Material) -> Iterator[Cells]:
    uses = material.grouped(INVALID_USE)
    keys = sorted({str(key) for (key,) in material.rows(VALID_KEY)}) if uses else []
    for term in sorted(uses, key=alphabetical):
        near = nearest_terms(material.inquiry, term, keys)[:3]
        close = "; ".join(f"{s.term} (retired)" if s.retired else s.term for s in near)
        for name in sorted((str(d) for (d,) in uses[term]), key=id_order):
            yield term, close, DocumentLink(name, name), material.documents[name].marked_title


def _invalid_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for term, near, *rest in rows:
        yield f"{term} (nearest: {near})" if near else str(term), tuple(rest)


def _validated_terms(material: Material) -> Iterator[Cells]:
    uses = material.grouped(VALIDATED_USE)
    for document in material.documents:
        for link, role, term in sorted(
            uses[document], key=lambda use: row_order((use[0], use[2], use[1]))
        ):
            yield DocumentLink(document, document), plain(link), _role(role), str(term)


REPORTS = {
    "dual-dictionary": Report(
        "Dual dictionary",
        ("role", "term", "document", "link", "posting"),
        _dual_dictionary,
        (10,) * 10,
        _terminal_digits,
        style="grid",
    ),
    "short-thesaurus": Report(
        "Short thesaurus, in machine order",
        ("term", "use", "other_term"),
        _short_thesaurus,
        (3, 0),
        _short_lines,
        style="entries",
    ),
    "invalid-terms": Report(
        "Invalid terms",
        ("term", "nearest", "document", "title"),
        _invalid_terms,
        (12, 64),
        _invalid_lines,
    ),
    "validated-terms": Report(
        "Validated terms",
        ("document", "link", "role", "term"),
        _validated_terms,
        (4, 24, 48),
        under_first,
    ),
}
