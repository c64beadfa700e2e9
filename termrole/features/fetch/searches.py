"""Run a strategy on PubMed, and load all that it finds."""

from dataclasses import replace
from functools import partial

from termrole.errors import InputError
from termrole.features.fetch.eutils import MOST_LISTED
from termrole.features.fetch.records import check_size, load_records, some
from termrole.features.fetch.results import Fetched
from termrole.features.fetch.transfer import Transfer
from termrole.languages.question import Question
from termrole.languages.vendors.online import OneSearch, one_search
from termrole.languages.vendors.writer import Loss
from termrole.store.fetches import Kind, Note
from termrole_loader.text.strings import counted


def fetch_search(transfer: Transfer, question: Question) -> Fetched:
    """The library records the strategy, the day and PubMed's count."""
    if not question.has_lines:
        raise InputError("PubMed can run only a strategy in pubmed or ovid syntax")
    search, pubmed = one_search(question.tree), transfer.pubmed
    remarks = (replace(note.fault, text="") for note in question.tree.notes)
    transfer.warnings += (f"{remark} (in termrole's own reading)" for remark in remarks)
    transfer.warnings += told(search)
    found = pubmed.search(search.text, MOST_LISTED)
    transfer.warnings += found.warnings
    check_size(transfer, found.count)
    found = pubmed.every(search.text, found, partial(transfer.progress, "listing"))
    note = Note(Kind.SEARCH, question.source.content, pubmed.client.today, found.count, search.text)
    arrival = load_records(transfer, found.ids, lambda absent: [note])
    if arrival.absent:
        transfer.warnings.append(
            f"some hits are missing, as PubMed sent no record for {some(arrival.absent)}"
        )
    summary = f"PubMed has {counted(found.count, 'hit')} on {note.day}: {arrival}"
    return Fetched(
        summary, len(arrival.pmids), arrival.pmids, arrival.absent, (), found.translation
    )


def told(search: OneSearch) -> list[str]:
    """What a translation loses. The lines that lose alike are named together."""
    alike: dict[tuple[str, str], list[Loss]] = {}
    for loss in search.losses:
        alike.setdefault((loss.effect, loss.reason), []).append(loss)
    return [
        f"the translation {effect} line{'s' if own[1:] else ''} "
        f"{', '.join(loss.line for loss in own)}: {reason}"
        for (effect, reason), own in alike.items()
    ]
