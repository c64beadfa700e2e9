"""Papers by PMID, DOI or address, and their neighbours."""

import logging
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import pairwise
from pathlib import Path

from termrole.errors import InputError
from termrole.features.fetch.eutils import IDS_A_REQUEST, cut
from termrole.features.fetch.records import check_size, load_records, some
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.transfer import Transfer
from termrole.features.search.documents import present_ids
from termrole.features.search.interface import PAPER_WITH_DOI
from termrole.store.interface import DOCUMENT
from termrole_loader.text.identifiers import PLACEHOLDERS, document_ids, doi_in, pmid_in, table_rows
from termrole_loader.text.source import Source
from termrole_loader.text.strings import counted

LINKS = {
    "similar": "pubmed_pubmed",
    "citing": "pubmed_pubmed_citedin",
    "cited": "pubmed_pubmed_refs",
}
DOI_LABEL = re.compile(r"(?i)(?<![\w./-])doi(?:: *|(?![\w./-]))")
#: Of a table, in the order in which each row's cells are tried.
COLUMNS = ("pmid", "pmids", "doi")
THOUSANDS = re.compile(r"\b(\d{1,3})[, \xa0\u202f](\d{3})\b")
INCOMPLETE = "PubMed's citation links are incomplete, so there may be more {} papers than these"

log = logging.getLogger("termrole")


def identifiers(given: Iterable[str | int | Path], warn: Callable[[str], None]) -> list[str]:
    """The PMIDs and DOIs in some lists and files, in one spelling each and without repeats."""
    found: list[str] = []
    for each in given:
        text = Source(each).whole() if isinstance(each, Path) else str(each)
        where = f"{each}: " if isinstance(each, Path) else ""
        if rows := table_rows(text, COLUMNS):
            cells = [_cell(row) for row in rows]
            filled = (n for n, row in enumerate(rows) if "".join(row.values()).strip())
            if bare := [str(n + 2) for n in filled if not cells[n]]:
                warn(f"{where}no PMID or DOI in row{'s' if bare[1:] else ''} {some(bare)}")
            text = " | ".join(["pmid", *cells]).replace("\n", " ")
        text = DOI_LABEL.sub("", text)
        written = document_ids(re.sub(r";(?=2-[\w#])", "%3B", text))  # as Wiley's old DOIs end
        pairs = set(pairwise(written))
        if grouped := [n[0] for n in THOUSANDS.finditer(text) if n.groups() in pairs]:
            raise InputError(
                f'{where}"{grouped[0]}" may be one PMID; write each without separators'
            )
        if strange := [name for name in written if not _identifier(name)]:
            raise InputError(f"{where}not a PMID, a DOI or a PubMed address: {some(strange)}")
        found += map(_identifier, written)
    if not found:
        raise InputError("name at least one paper, by its PMID, DOI or PubMed address")
    return list(dict.fromkeys(found))


def fetch_papers(transfer: Transfer, names: Sequence[str], kinds: Collection[str] = ()) -> Fetched:
    """Load papers, and their neighbours of some of the kinds in `LINKS`."""
    pmids = _pmids(transfer, names)
    own, said = list(dict.fromkeys(pmids.values())), []
    wanted = set(own)
    for kind in kinds:
        neighbours = set(transfer.pubmed.linked(own, LINKS[kind])) - set(own)
        wanted |= neighbours
        said.append(f"{len(neighbours):,} {kind}")
    if citations := " and ".join(kind for kind in kinds if kind != "similar"):
        transfer.warnings.append(INCOMPLETE.format(citations))
    check_size(transfer, len(wanted))
    arrival = load_records(transfer, wanted)
    arrived = set(arrival.pmids)
    absent = [name for name in names if pmids.get(name) not in arrived]
    absent += (pmid for pmid in arrival.absent if pmid not in own)
    summary = f"{arrival}; neighbours: {', '.join(said)}" if said else str(arrival)
    return Fetched(summary, len(arrived), arrival.pmids, tuple(absent))


def fetch_wanted(transfer: Transfer, given: Sequence[str]) -> Fetched:
    """Load those of some papers that the library lacks. The `ids` are the library's, in order.

    One that is neither a PMID nor a DOI is left as it is.
    """
    known = _documents(transfer, given)
    missing = {name: _identifier(name) for name in given if name not in known and _identifier(name)}
    fetched = (
        fetch_papers(transfer, list(dict.fromkeys(missing.values()))) if missing else Fetched("")
    )
    known |= _documents(transfer, list(missing))
    absent = tuple(name for name in missing if missing[name] in fetched.absent)
    ids = dict.fromkeys(known.get(name, name) for name in given if name not in absent)
    summary = f"fetched {counted(fetched.records, 'wanted paper')} from PubMed"
    if fetched.records:
        log.info(summary)
    return Fetched(summary, fetched.records, tuple(ids), absent)


def _cell(row: dict[str, str]) -> str:
    """A spreadsheet may say "N/A" where it has no id."""
    cells = (row.get(column, "").strip() for column in COLUMNS)
    return next((c for c in cells if re.sub(r"\W", "", c).lower() not in PLACEHOLDERS), "")


def _identifier(written: str) -> str:
    return doi_in(written).lower() or pmid_in(written)


def _pmids(transfer: Transfer, names: Sequence[str]) -> dict[str, str]:
    pmids = {name: name for name in names if name.isdigit()}
    for done, dois in enumerate(
        parts := cut([n for n in names if n not in pmids], IDS_A_REQUEST // 2), 1
    ):
        pmids |= transfer.pubmed.with_dois(dois)
        transfer.progress("looking up DOIs", done / len(parts))
    return pmids


def _documents(transfer: Transfer, given: Sequence[str]) -> dict[str, str]:
    """Each name that the library knows, with an id that will do for it."""
    if not (given and transfer.library.exists):
        return {}
    with transfer.library.reading() as reasoner:
        knowledge, plain = reasoner.builtin(), {name: _identifier(name) or name for name in given}
        present = present_ids(knowledge, [*given, *plain.values()])
        documents = {document for (document,) in knowledge.rows_of(DOCUMENT, *present.values())}
        dois = [doi for doi in plain.values() if "/" in doi]
        rows = knowledge.rows_of(PAPER_WITH_DOI, *dois) if dois else []
    by_doi = {doi: str(document) for doi, document in sorted(rows, reverse=True)}
    found = {name: by_doi[plain[name]] for name in given if plain[name] in by_doi}
    for spelling in (plain, {name: name for name in given}):
        found |= {name: own for name, own in spelling.items() if present[own] in documents}
    return found
