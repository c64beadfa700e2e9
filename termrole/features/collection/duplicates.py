"""The documents that have been merged, the pairs that may be one, and users' decisions on them."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from termrole.errors import InputError
from termrole.features.collection.interface import (
    COMES_FROM,
    DOUBTFUL,
    JOINED,
    KEPT_APART,
    MERGED_RECORD,
)
from termrole.features.search.documents import Document, id_order, present_ids, require_document
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner
from termrole.store import comparisons, history, identity
from termrole.store.catalog import Catalog
from termrole.store.changes import changing
from termrole.store.record_updates import restate
from termrole_loader.records import DECISION, Record
from termrole_loader.values import Constant

REASONS = {
    "doi": "the same DOI",
    "work": "the same title and year",
    "title": "the same authors, and titles that are alike",
    "place": "the same volume and page, and titles that are alike",
    "match": "the citations match",
    "other_doi": "the same in all but their DOIs",
}
SHOWN_OF_ABSTRACT = 200  # characters

Records = dict[str, str]  # the key of each, with the id that it has by itself


@dataclass(frozen=True)
class Copy:
    """One of the records that a document was merged from, as that record cites the paper."""

    id: str
    title: str
    authors: str  # the first few
    place: str  # the source, year, volume, issue and pages


def doubtful(knowledge: Knowledge) -> list[tuple[str, str, str]]:
    """The pairs of documents that may be one, each with the reason."""
    rows = _with_comparisons(knowledge).rows(DOUBTFUL)
    return sorted((str(one), str(other), REASONS[str(kind)]) for one, other, kind in rows)


def merged(knowledge: Knowledge) -> dict[str, tuple[Copy, ...]]:
    """Each document that comes from several records, with those records, its own first."""
    found = defaultdict(list)
    for document, _, *cited in _with_comparisons(knowledge).rows(MERGED_RECORD):
        found[str(document)].append(Copy(*map(str, cited)))
    return {
        name: tuple(sorted(found[name], key=lambda c: (c.id != name, id_order(c.id), c.title)))
        for name in sorted(found, key=id_order)
    }


def side_by_side(one: Document, other: Document) -> list[tuple[str, str, str]]:
    """Each field that either of two documents has, with what both say in it."""

    def said(document: Document) -> dict[str, str]:
        return {
            "id": document.id,
            "title": document.marked_title,
            "authors": "; ".join(document.authors),
            "source": document.citation,
            "DOI": document.doi,
            "type": "; ".join(document.other.get("publication_types", ())),
            "abstract": textwrap.shorten(document.abstract, SHOWN_OF_ABSTRACT),
        }

    ours, theirs = said(one), said(other)
    return [(field, ours[field], theirs[field]) for field in ours if ours[field] or theirs[field]]


def _with_comparisons(knowledge: Knowledge) -> Knowledge:
    unstored = comparisons.unstored(knowledge.catalog)
    return replace(knowledge, supplied=unstored, changed=frozenset(unstored))


def merge(reasoner: Reasoner, one: str, other: str) -> str:
    """Make two documents one, and return its id."""
    knowledge = reasoner.builtin()
    ours, theirs = _records(knowledge, one), _records(knowledge, other)
    if ours != theirs:
        wording = f"the merge of {one} and {other}"
        pair = (_named(ours, one), _named(theirs, other))
        overruled = {*knowledge.rows(KEPT_APART)} & {*product(ours, theirs), *product(theirs, ours)}
        keys = {_key(str(a), str(b)) for a, b in overruled} - {_key(*pair)}
        cancelled = [Record(key, 0, cancels=True) for key in sorted(keys)]
        _decide(reasoner.catalog, [*cancelled, _decision(*pair, "same", wording)])
    return present_ids(reasoner.builtin(), [one])[one]


def separate(reasoner: Reasoner, one: str, other: str) -> tuple[str, str]:
    """Keep two documents, or two records of one document, apart. Returns their ids from now on."""
    knowledge = reasoner.builtin()
    ours, theirs = _records(knowledge, one), _records(knowledge, other)
    if ours == theirs:
        ours, theirs = _divided(_with_comparisons(knowledge), ours, one, other)
    wording = f"the separation of {one} and {other}"
    apart = set(knowledge.rows(KEPT_APART))
    if pairs := [pair for pair in product(ours, theirs) if tuple(sorted(pair)) not in apart]:
        _decide(reasoner.catalog, [_decision(*pair, "apart", wording) for pair in pairs])
    identity.forget_ids(reasoner.catalog, list(ours), list(theirs.values()))
    identity.forget_ids(reasoner.catalog, list(theirs), list(ours.values()))
    present = present_ids(reasoner.builtin(), [one, other])
    return present[one], present[other]


def _records(knowledge: Knowledge, name: str) -> Records:
    """Those of the document that has this id, or had it."""
    require_document(knowledge, document := present_ids(knowledge, [name])[name])
    if not (rows := knowledge.rows_of(COMES_FROM, document)):
        raise InputError(f"{name} comes from punched cards, which are never merged")
    return {str(key): str(own) for _, key, own in sorted(rows)}


def _named(records: Records, name: str) -> str:
    return next((key for key, own in records.items() if own == name), min(records))


def _divided(knowledge: Knowledge, records: Records, *names: str) -> Iterator[Records]:
    """Each record goes with the named one that is fewer joins away, or else with the first."""
    if len({*names} & {*records.values()}) < 2:
        ids = ", ".join(sorted({*records.values()}, key=id_order))
        raise InputError(f"name two different records of the document; its records are {ids}")
    joins = defaultdict(set)
    for key, neighbour in knowledge.rows_of(JOINED, *records):
        joins[key].add(records.get(str(neighbour), ""))
    side = {name: name for name in names}
    while reached := {
        own: min((side[n] for n in joins[key] & side.keys()), key=names.index)
        for key, own in records.items()
        if own not in side and joins[key] & side.keys()
    }:
        side |= reached
    for name in names:
        yield {key: own for key, own in records.items() if side.get(own, names[0]) == name}


def _key(*entries: str) -> str:
    return DECISION + " | ".join(sorted(entries))


def _decision(one: str, other: str, verdict: str, wording: str) -> Record:
    """It names records by their keys, which outlast a reload."""
    record = Record(_key(one, other), 0, wording=wording)
    record.state("decided", *sorted((one, other)), Constant(verdict))
    return record


def _decide(catalog: Catalog, records: list[Record]) -> None:
    """A decision counts as a load, so that `undo` takes it back."""
    history.begin_load(catalog)
    with changing(catalog) as changed:
        changed |= restate(catalog, records)
