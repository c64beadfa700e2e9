"""What SIDAR's NOTIFY run makes for the library itself, besides the notices."""

from collections import defaultdict
from collections.abc import Iterator

from termrole.features.alerts.interface import (
    CATALOG_CARD,
    JOURNAL_MASTER,
    NEXT_MASTER,
    ROUTING,
    SIDAR_DOCUMENT,
    STANDING_ORDER,
)
from termrole.features.search.documents import describe
from termrole.logic.arithmetic import row_order
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.values import NONE, Row, Value

PARTS = (CATALOG_CARD, ROUTING, NEXT_MASTER, JOURNAL_MASTER, STANDING_ORDER)


def library_papers(knowledge: Knowledge) -> dict[str, str]:
    """The text of each product that this run has anything for, by the end of its file's name."""
    if not knowledge.count(SIDAR_DOCUMENT):
        return {}
    found = knowledge.relations(*PARTS)
    cards, routing, following, masters, orders = (sorted(found[p], key=row_order) for p in PARTS)
    papers = {
        "catalog-cards.txt": "".join(_catalog(knowledge, cards)),
        "routing-lists.txt": "".join(_routing(routing, {row[0]: row[1] for row in masters})),
        "next-masters.deck": "".join(_master(row, orders) for row in following),
    }
    return {name: text for name, text in papers.items() if text}


def _catalog(knowledge: Knowledge, cards: list[Row]) -> Iterator[str]:
    documents = {d.id: d for d in describe(knowledge, sorted({str(card[2]) for card in cards}))}
    copies = {serial: copy for _, _, serial, copy in cards}
    for kind, heading, serial, copy in cards:
        document = documents[str(serial)]
        stub = f"  COPY {copy}  LENT TO ___ ON ________" if copies[serial] != 1 else ""
        lines = [
            f"{kind!s:<8}{heading!s:<40}{serial}",
            f"        {document.marked_title}",
            f"        {'; '.join(document.authors)}  {document.source} {document.pages}{stub}",
        ]
        yield "".join(f"{line.upper().rstrip()}\n" for line in [*lines, ""])


def _routing(rows: list[Row], names: dict[Value, Value]) -> Iterator[str]:
    issues: defaultdict[Row, defaultdict[Value, list[str]]] = defaultdict(lambda: defaultdict(list))
    for *issue, reader, document in rows:
        issues[tuple(issue)][reader].append("STANDING ORDER" if document == NONE else str(document))
    for (journal, volume, number), readers in issues.items():
        yield f"ROUTING LIST  {names[journal]}  VOL. {volume} NO. {number}\n"
        yield from (
            f"  {r!s:<10}{', '.join(why):<40}  RETURNED ________\n" for r, why in readers.items()
        )
        yield "\n"


def _master(row: Row, orders: list[Row]) -> str:
    code, name, volume, issue, issues = map(str, row)
    readers = " ".join(f"{reader!s:<3}" for journal, reader in orders if journal == code)
    return f"6{code:<4} {name:<30} {volume:>3} {issue:>2} {issues:>2} {readers}".rstrip() + "\n"
