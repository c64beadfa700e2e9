"""A report as one self-contained page, or as a folder of pages of a size that browsers like."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

from markupsafe import Markup, escape

from termrole.features.reports.material import DocumentLink
from termrole.features.reports.model import Cell, Line, Report
from termrole.features.search.documents import Document
from termrole.features.search.pages import render
from termrole_loader.files import write_whole

PAGE_CELLS = 12_000
PAGE_DOCUMENTS = 1_000
BODY = "\ue000"  # where the rows go, so that they need not all be held
CONTENTS = ("index.html", "Contents")


class Pages:
    """Every reference leads to the document's citation, in a list at the end."""

    def __init__(self, report: Report, subtitle: str, documents: Mapping[str, Document]) -> None:
        self._report, self._documents = report, documents
        self._subtitle = subtitle.replace(BODY, "")
        self._numbers = {name: number for number, name in enumerate(documents)}
        self._cited: set[str] = set()
        self.cells = 0

    def single(self, lines: Iterable[Line]) -> Iterator[str]:
        """The whole report as one page, in pieces of HTML."""

        def body() -> Iterator[str]:
            yield from self._table(lines, lambda number: "")
            yield from self._citations(self._cited_documents())

        return self._page(body())

    def folder(self, lines: Iterable[Line], folder: Path) -> None:
        """Write the report as numbered pages, pages of citations, and an index.html."""

        def documents_page(number: int) -> str:
            return f"documents-{number // PAGE_DOCUMENTS + 1}.html"

        rest, size = iter(lines), PAGE_CELLS // len(self._report.widths)
        contents: list[tuple[str, str]] = []
        part = list(islice(rest, size))
        while part:
            following, number = list(islice(rest, size)), len(contents) + 1
            links = [CONTENTS]
            if number > 1:
                links.append((f"{number - 1}.html", "Previous"))
            if following:
                links.append((f"{number + 1}.html", "Next"))
            page = self._page(self._table(part, documents_page), links)
            write_whole(folder / f"{number}.html", "".join(page))
            contents.append((f"{number}.html", f"{self._guide(part[0])} … {self._guide(part[-1])}"))
            part = following
        cited = self._cited_documents()
        for name, group in groupby(cited, lambda d: documents_page(self._numbers[d.id])):
            page = self._page(self._citations(list(group)), [CONTENTS])
            write_whole(folder / name, "".join(page))
        write_whole(folder / "index.html", "".join(self._page([], contents=contents)))

    def _cited_documents(self) -> list[Document]:
        return [document for document in self._documents.values() if document.id in self._cited]

    def _guide(self, line: Line) -> str:
        heading, cells = line
        texts = (
            str(cell).strip()
            for cell in cells[self._report.style == "kwic" :]
            if not isinstance(cell, int)
        )
        return (heading or next(filter(None, texts), ""))[:40]

    def _page(
        self,
        body: Iterable[str],
        links: Sequence[tuple[str, str]] = (),
        contents: Sequence[tuple[str, str]] = (),
    ) -> Iterator[str]:
        page = render(
            "termrole.features.reports",
            "report.html",
            title=self._report.title,
            subtitle=self._subtitle,
            body=Markup(BODY),
            links=links,
            contents=contents,
        )
        before, _, after = page.partition(BODY)
        yield before
        yield from body
        yield after

    def _table(self, lines: Iterable[Line], page_of: Callable[[int], str]) -> Iterator[str]:
        report = self._report
        classes = [' class="right"' if width < 0 else "" for width in report.widths]
        heads = "".join(
            f"<th{c}>{head.replace('_', ' ')}</th>"
            for head, c in zip(report.heads, classes, strict=False)
        )
        if report.style == "grid":  # a browser prints this at the head of each page
            running = escape(f"{report.title}, {self._subtitle}")
            heads = f'<th class="running" colspan="{len(classes)}">{running}</th>'
        yield f'<table class="{report.style}"><thead><tr>{heads}</tr></thead>\n'
        for heading, group in groupby(lines, itemgetter(0)):
            heading_row = f'<tr><th colspan="{len(classes)}">{escape(heading)}</th></tr>\n'
            yield f"<tbody>{heading_row}" if heading else "<tbody>"
            for _, cells in group:
                self.cells += len(cells)
                if any(cell != "" for cell in cells):
                    row = (
                        f"<td{c}>{self._cell(cell, page_of)}</td>"
                        for cell, c in zip(cells, classes, strict=True)
                    )
                    yield f"<tr>{''.join(row)}</tr>\n"
            yield "</tbody>"
        yield "</table>\n"

    def _cell(self, cell: Cell, page_of: Callable[[int], str]) -> str:
        if not isinstance(cell, DocumentLink):
            return str(escape(cell))
        self._cited.add(cell.document)
        number = self._numbers[cell.document]
        return f'<a href="{page_of(number)}#d{number}">{escape(cell.label)}</a>'

    def _citations(self, documents: Sequence[Document]) -> Iterator[str]:
        if not documents:
            return
        yield '<h2>Documents</h2><table class="entries">\n'
        for document in documents:
            title = escape(document.marked(document.title or document.id))
            if document.url:
                title = Markup('<a href="{}">{}</a>').format(document.url, title)
            rest = ". ".join(filter(None, (", ".join(document.authors), document.citation)))
            yield f'<tr id="d{self._numbers[document.id]}"><td>{escape(document.id)}</td>'
            yield f"<td>{title}\n{escape(rest)}</td></tr>\n"
        yield "</table>\n"
