"""What SIDAR's SELECT and NOTIFY runs make for the library itself, besides the notices."""

from collections import defaultdict
from collections.abc import Iterator

from termrole.features.alerts.interface import (
    BIBLIOGRAPHY_CARD,
    CATALOG_CARD,
    JOURNAL_MASTER,
    NEXT_MASTER,
    ROUTING,
    SELECTION_CARD,
    SIDAR_DOCUMENT,
    STANDING_ORDER,
    VOLUME_SLIP,
)
from termrole.features.search.documents import Document, describe, id_order
from termrole.logic.arithmetic import row_order
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.values import NONE, Row, Value

PARTS = (
    CATALOG_CARD,
    ROUTING,
    NEXT_MASTER,
    JOURNAL_MASTER,
    STANDING_ORDER,
    VOLUME_SLIP,
    SELECTION_CARD,
)
BEFORE_USER = 37  # a selection card has its user in columns 38-40


def library_papers(knowledge: Knowledge) -> dict[str, str]:
    """The text of each product that this run has anything for, by the end of its file's name."""
    if not knowledge.count(SIDAR_DOCUMENT):
        return {}
    found = knowledge.relations(*PARTS)
    cards, routing, following, masters, orders, slips, selections = (
        sorted(found[p], key=row_order) for p in PARTS
    )
    names = {row[0]: row[1] for row in masters}
    papers = {
        "catalog-cards.txt": "".join(_catalog(knowledge, cards)),
        "routing-lists.txt": "".join(_routing(routing, names)),
        "volume-slips.txt": "".join(_volume_slips(slips, names)),
        "selection-cards.deck": "".join(_selection_cards(knowledge, selections)),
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


def _volume_slips(rows: list[Row], names: dict[Value, Value]) -> Iterator[str]:
    for journal, volume, reader, issues in rows:
        yield f"ROUTING SLIP  {names[journal]}  VOL. {volume}  FOR {reader}\n"
        for number in range(1, int(str(issues)) + 1):
            yield f"  NO. {number:<4}SENT ________  RETURNED ________\n"
        yield "\n"


def _selection_cards(knowledge: Knowledge, rows: list[Row]) -> list[str]:
    """Each is a bibliography card with a user added. They are sorted by journal, for NOTIFY."""
    if not (serials := sorted({str(serial) for serial, _ in rows})):
        return []
    punched = {row[0]: str(row[1]) for row in knowledge.rows_of(BIBLIOGRAPHY_CARD, *serials)}
    lacking = [serial for serial in serials if serial not in punched]
    punched |= {document.id: _made_card(document) for document in describe(knowledge, lacking)}
    cards = [
        f"{punched[serial][:BEFORE_USER]:<{BEFORE_USER}}{reader!s:<3}"
        f"{punched[serial][BEFORE_USER + 3 :]}"
        for serial, reader in rows
    ]
    cards.sort(key=lambda card: (card[7:11], id_order(card[1:7].strip())))
    return [f"{card.rstrip()}\n" for card in cards]


def _made_card(document: Document) -> str:
    """For a document whose bibliography card the library has not kept."""
    author = document.authors[0] if document.authors else ""
    place = f"{document.source:<4.4}{document.pages:<8.8}"
    return f"1{document.id:>6}{place}{'':8}{author:<10.10}   {document.title:.40}"


def _master(row: Row, orders: list[Row]) -> str:
    code, name, volume, issue, issues = map(str, row)
    readers = " ".join(f"{reader!s:<3}" for journal, reader in orders if journal == code)
    return f"6{code:<4} {name:<30} {volume:>3} {issue:>2} {issues:>2} {readers}".rstrip() + "\n"
