"""One recipient's notices from one run, with all that is needed to lay them out."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from termrole.features.alerts.bulletins import Bulletins
from termrole.features.alerts.interface import KNOWN_BY_ABSTRACT
from termrole.features.search.documents import Document, documents_by_id
from termrole.features.search.interface import EMAIL
from termrole.features.search.profiles import Profile, all_profiles
from termrole.reasoner.knowledge import Knowledge
from termrole.store.ledger import RETRACTION, AlertRun, Notice
from termrole_loader.text.strings import counted


@dataclass(frozen=True)
class Item:
    """One notice, with its run, its document and its profile."""

    run: AlertRun
    notice: Notice
    document: Document
    profile: Profile | None  # None once it has been removed
    abstract_reference: str  # set if the library has only the paper's abstract
    bulletin: str  # its year and month, for a Kodak notice

    @property
    def is_retraction(self) -> bool:
        """Whether it is word of a retraction, and no notice of a match."""
        return self.notice.kind == RETRACTION

    @property
    def reported(self) -> Notice:
        """The notice, with the id and the mark that its document has now."""
        return replace(self.notice, document=self.document.id, mark=self.document.mark)


@dataclass(frozen=True)
class Digest:
    """The notices that one run has for one recipient, delivered together."""

    run: AlertRun
    recipient: str
    email: str
    items: tuple[Item, ...]

    @property
    def subject(self) -> str:
        retractions = sum(item.is_retraction for item in self.items)
        counts = {"retraction": retractions, "new document": len(self.items) - retractions}
        parts = (counted(number, what) for what, number in counts.items() if number)
        return f"{' and '.join(parts)} for {self.recipient}"

    @property
    def identifier(self) -> str:
        """The same however often delivery is tried."""
        return f"{self.run.token}.{short_hash(self.recipient)}"


def short_hash(text: str) -> str:
    """The first twelve hexadecimal digits of a text's SHA-256."""
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def folder_name(recipient: str) -> str:
    """A name that is safe on any file system, and that no other recipient has."""
    safe = re.sub(r"[^A-Za-z0-9@.-]|^\.|\.$", "-", recipient)[:60]
    return safe if safe == recipient else f"{safe}_{short_hash(recipient)}"


def items_for(knowledge: Knowledge, entries: Sequence[tuple[AlertRun, Notice]]) -> list[Item]:
    """The ledger's entries, each with its document and profile looked up.

    Entries of one run for documents that have since become one make a single item.
    """
    ids = sorted({notice.document for _, notice in entries})
    if not ids:
        return []
    documents = documents_by_id(knowledge, ids)
    profiles = {profile.id: profile for profile in all_profiles(knowledge)}
    references = {str(d): str(text) for d, text in knowledge.rows(KNOWN_BY_ABSTRACT)}
    kodak = {profile.id for profile in profiles.values() if profile.kind == "kodak"}
    dated = {n.document for _, n in entries if n.profile_id in kodak}
    bulletins = Bulletins(knowledge, {documents[name].id for name in dated & documents.keys()})
    items: dict[tuple[AlertRun, str, str], Item] = {}
    for run, notice in entries:
        name = notice.document
        document = documents.get(name) or Document(name, "(no longer in the library)")
        profile, reference = profiles.get(notice.profile_id), references.get(document.id, "")
        item = Item(run, notice, document, profile, reference, bulletins.month(run, document.id))
        items.setdefault((run, notice.recipient, document.id), item)
    return list(items.values())


def digests_for(knowledge: Knowledge, entries: Sequence[tuple[AlertRun, Notice]]) -> list[Digest]:
    """The ledger's entries, gathered into one digest for each run and recipient."""
    emails = {str(recipient): str(address) for recipient, address in knowledge.rows(EMAIL)}
    groups: dict[tuple[AlertRun, str], list[Item]] = {}
    for item in items_for(knowledge, entries):
        groups.setdefault((item.run, item.notice.recipient), []).append(item)
    return [
        Digest(run, who, emails.get(who, ""), tuple(items)) for (run, who), items in groups.items()
    ]
