"""One recipient's notices from one run, with all that is needed to lay them out."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from termrole.features.alerts.interface import KNOWN_BY_ABSTRACT
from termrole.features.search.documents import Document, describe
from termrole.features.search.interface import EMAIL
from termrole.features.search.profiles import Profile, all_profiles
from termrole.reasoner.knowledge import Knowledge
from termrole.store.ledger import AlertRun, Notice


@dataclass(frozen=True)
class Item:
    """One notice, with its run, its document and its profile."""

    run: AlertRun
    notice: Notice
    document: Document
    profile: Profile | None  # None once it has been removed
    abstract_reference: str  # set if the library has only the paper's abstract


@dataclass(frozen=True)
class Digest:
    """The notices that one run has for one recipient, delivered together."""

    run: AlertRun
    recipient: str
    email: str
    items: tuple[Item, ...]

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
    """The ledger's entries, each with its document and profile looked up."""
    ids = sorted({notice.document for _, notice in entries})
    if not ids:
        return []
    documents = {document.id: document for document in describe(knowledge, ids)}
    profiles = {profile.id: profile for profile in all_profiles(knowledge)}
    references = {str(d): str(text) for d, text in knowledge.rows(KNOWN_BY_ABSTRACT)}
    return [
        Item(
            run,
            notice,
            documents.get(notice.document)
            or Document(notice.document, "(no longer in the library)"),
            profiles.get(notice.profile_id),
            references.get(notice.document, ""),
        )
        for run, notice in entries
    ]


def digests_for(knowledge: Knowledge, entries: Sequence[tuple[AlertRun, Notice]]) -> list[Digest]:
    """The ledger's entries, gathered into one digest for each run and recipient."""
    emails = {str(recipient): str(address) for recipient, address in knowledge.rows(EMAIL)}
    groups: dict[tuple[AlertRun, str], list[Item]] = {}
    for item in items_for(knowledge, entries):
        groups.setdefault((item.run, item.notice.recipient), []).append(item)
    return [
        Digest(run, who, emails.get(who, ""), tuple(items)) for (run, who), items in groups.items()
    ]
