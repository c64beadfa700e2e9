"""Notices as text, each in the manner of its profile's paper."""

import textwrap
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import zip_longest

from termrole.features.alerts.digests import Item

WIDTH = 78
KODAK_DESCRIPTOR, KODAK_MOST = 23, 30
KODAK_RATINGS = ("OF INTEREST, ORDERED", "OF INTEREST, NOT ORDERED", "MARGINAL", "OF NO INTEREST")


def cards(items: Iterable[Item]) -> str:
    """The notices as text, with a ruled line after each."""
    return "".join("\n".join([*_layout(item), "=" * WIDTH, ""]) for item in items)


def _layout(item: Item) -> Iterator[str]:
    if item.is_retraction:
        return _retraction(item)
    kind = item.profile.kind if item.profile else "sidar" if item.notice.profile == "TID" else ""
    return {"aid": _aid, "kodak": _kodak, "sidar": _sidar}.get(kind, _plain)(item)


@lru_cache(maxsize=1 << 16)  # a document's fields are the same on all its cards
def _field(label: str, text: str, width: int = 21) -> tuple[str, ...]:
    lines = textwrap.wrap(text, WIDTH - width, break_on_hyphens=False)
    return tuple(f"{'' if index else label:<{width}}{line}" for index, line in enumerate(lines))


def _addressee(item: Item) -> str:
    parts = (item.profile.owner, item.profile.address) if item.profile else ()
    return "  ".join(filter(None, (item.notice.recipient, *parts)))


def _citation(item: Item) -> Iterator[str]:
    document = item.document
    yield from _field("Title", document.marked_title, 10)
    yield from _field("By", "; ".join(document.authors), 10)
    yield from _field("In", document.citation, 10)
    yield from _field("Id", f"{document.id}  {document.url}", 10)
    yield from _field("Note", " ".join(map(str, document.amendments)), 10)


def _plain(item: Item) -> Iterator[str]:
    yield from _citation(item)
    yield from _field("Profile", f"{item.notice.profile}, for {item.notice.recipient}", 10)
    yield from _field("Why", item.notice.reason, 10)


def _retraction(item: Item) -> Iterator[str]:
    yield f"RETRACTION, for {item.notice.recipient}"
    yield from _citation(item)
    yield from _field("Why", item.notice.reason, 10)


def _aid(item: Item) -> Iterator[str]:
    notice = item.notice
    yield from _field("AID NOTICE FOR", f"{_addressee(item)}  PROFILE {notice.profile}")
    link = f"  LINK {notice.link}" if notice.link else ""
    yield from _field("DOCUMENT", item.document.id + link)
    yield from _field("TITLE", item.document.marked_title)
    yield from _field("MATCHED TERMS", "; ".join(notice.terms).upper())
    yield from _field("SUM OF WEIGHTS", str(notice.score))


def _kodak(item: Item) -> Iterator[str]:
    """A double card. The lower half lists the other descriptors, and comes back rated."""
    notice, document = item.notice, item.document
    heading = f"PROFILE {notice.profile}  ACC NO {document.id}  YR-MO {item.bulletin[2:]}"
    top = [*_field("SDI NOTICE FOR", _addressee(item)), *_field("", heading)]
    others = [term for term in document.terms if term not in notice.terms][:KODAK_MOST]
    yield from top
    yield from _field("SUBPROFILE", item.profile.title.upper() if item.profile else "")
    yield from _field("JOURNAL REFERENCE", document.citation)
    yield from _field("NOTATION OF CONTENT", document.marked_title)
    hits = "  ".join(f"*{term[:KODAK_DESCRIPTOR]}" for term in notice.terms)
    yield from _field("HIT DESCRIPTORS", hits.upper())
    yield "- " * (WIDTH // 2 - 1) + "-"
    yield from top
    yield from _field("OTHER DESCRIPTORS", "; ".join(t[:KODAK_DESCRIPTOR] for t in others).upper())
    yield from (f"[ ] {number} {rating}" for number, rating in enumerate(KODAK_RATINGS, 1))


def _sidar(item: Item) -> Iterator[str]:
    """The card, and beside it the response stub."""
    notice, document, reference = item.notice, item.document, item.abstract_reference
    where = f"{document.source} {document.pages}"
    if reference:
        where += f"  ABSTRACT {reference}"
        ending = "THE ABSTRACT CAN BE SEEN IN THE LIBRARY."
    else:
        paper = "JOURNAL" if document.source else "DOCUMENT"
        ending = f"THE {paper} WILL BE SENT TO YOU. PLEASE RETURN IT AS SOON AS POSSIBLE."
    paragraphs = [
        f"TO {notice.recipient}  FROM TECH. INFORMATION DEPT.",
        *(document.marked_title, "; ".join(document.authors), where, document.abstract),
        *(notice.reason, ending),
        "PLEASE DELETE WORDS NOT APPLICABLE AND RETURN STUB.",
    ]
    card = [line for text in paragraphs for line in textwrap.wrap(text.upper(), 54)]
    stub = ["TO TECH. INF. DEPT.", f"FROM {notice.recipient}  {document.id}", "INTERESTED"]
    stub += ["NOT INTERESTED", "COMMENTS OVERLEAF", *(["REQUEST COPY"] if reference else [])]
    for left, right in zip_longest(card, stub, fillvalue=""):
        yield f"{left:<55}| {right}".rstrip()
