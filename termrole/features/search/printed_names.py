"""The documents that go by a printed name: an abstract number, a control number or Luhn's code."""

import re
from collections.abc import Iterator

from termrole.errors import InputError
from termrole.features.search.documents import (
    describe,
    id_order,
    present_ids,
    renamings,
    require_document,
)
from termrole.features.search.interface import CODED_UNDER, PRINTED_NUMBER
from termrole.features.search.luhn_code import code_of, name_part
from termrole.reasoner.knowledge import Knowledge
from termrole.store.interface import DOCUMENT
from termrole_loader.text.names import surname_first
from termrole_loader.values import NONE, Value

#: LUHNHP-59-KCI, or LUHNHP59KCI, with anything that may follow.
CODE = re.compile(r"\w{1,6} *-(?P<year>\d\d|--)-[\w *-]*|[^\W\d]{1,6}(?P<bare>\d\d)[^\W\d][\w*]*")
AT_LOCATION = re.compile(r"([A-Za-z]+)[ :-]*(\S.*)")


def document_meant(knowledge: Knowledge, given: str) -> tuple[str, list[str]]:
    """The one document that an id or a printed name stands for, and notes on how it was read.

    An id comes first, so that every document can be asked about.
    """
    present = present_ids(knowledge, [given])
    if knowledge.rows_of(DOCUMENT, document := present[given]):
        others = [
            f"{given} is taken as an id, but is also {what} of {other}"
            for other, what in sorted(_numbered(knowledge, given))
            if other != document
        ]
        return document, [*renamings(present), *others]
    found = printed_as(knowledge, given)
    if len(found) > 1:
        listed = (
            f"  {d.id}  {d.marked_title} ({found[d.id]})"
            for d in describe(knowledge, list(found), terms=False)
        )
        heading = f'"{given}" stands for {len(found)} documents; give the id of one:'
        raise InputError("\n".join([heading, *listed]))
    if not found:
        require_document(knowledge, document)
    ((document, what),) = found.items()
    return document, [f"{given} is {what} of {document}"]


def printed_as(knowledge: Knowledge, name: str) -> dict[str, str]:
    """Each document that a report prints under this name, with what kind of name it is."""
    name = name.strip()
    found = [*_numbered(knowledge, name), *_coded(knowledge, name), *_classified(knowledge, name)]
    return dict(sorted(found, key=lambda pair: (id_order(pair[0]), pair[1])))


def _numbered(knowledge: Knowledge, name: str) -> Iterator[tuple[str, str]]:
    """A control number may be given with its location or without."""
    alone: list[Value] = [name, int(name)] if re.fullmatch(r"[1-9][0-9]{0,8}", name) else [name]
    parts = AT_LOCATION.fullmatch(name)
    located = (parts[1].upper(), parts[2]) if parts else ()
    for number, location, document in knowledge.rows_of(PRINTED_NUMBER, *alone, *located[1:]):
        if location == NONE:
            yield str(document), "the abstract number"
        elif number == name or (location, number) == located:
            yield str(document), f"the control number at {location}"


def _classified(knowledge: Knowledge, name: str) -> Iterator[tuple[str, str]]:
    """Hercules' indexes print the security class after an abstract number or an id."""
    first, _, security = name.partition(" ")
    if security:
        found = {first: "the id", **dict(_numbered(knowledge, first))}
        for document in describe(knowledge, list(found), terms=False):
            if security == "; ".join(document.other.get("security", ())):
                yield document.id, found.get(document.id, "an old id")


def _coded(knowledge: Knowledge, name: str) -> Iterator[tuple[str, str]]:
    """Only the documents of the code's year and author have their codes worked out."""
    if not (parts := CODE.fullmatch(name)):
        return
    digits, wanted = parts["year"] or parts["bare"], _squeezed(name)
    rows = knowledge.rows_of(CODED_UNDER, NONE if digits == "--" else int(digits))
    authors = {str(author) for _, author, _ in rows}
    fitting = {a for a in authors if wanted.startswith(_squeezed(name_part(surname_first(a))))}
    ids = sorted({str(d) for _, author, d in rows if not author or author in fitting})
    ways = [(check, extended) for check in (False, True) for extended in (False, True)]
    for document in describe(knowledge, ids, terms=False):
        if any(_squeezed(code_of(document, *way)) == wanted for way in ways):
            yield document.id, "the code"


def _squeezed(code: str) -> str:
    return re.sub(r"[ -]", "", code).upper()
