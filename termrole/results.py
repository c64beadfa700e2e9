"""What the methods of `Library` return."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter

from termrole.errors import Fault
from termrole.query.answering import Answer, answer
from termrole.query.choosing import Engine
from termrole.query.documents import in_id_order
from termrole.query.inquiry import Inquiry
from termrole.query.question import HIT
from termrole.store.catalog import SourceFile
from termrole.store.ledger import Notice


@dataclass(frozen=True)
class LoadedFile:
    path: str
    format: str
    records: int = 0
    replaced: int = 0  # records of the library that these took the place of
    outdated: int = 0  # records left out, as the library has them newer or has had them deleted
    deleted: int = 0  # cards and citations removed
    unchanged: bool = False  # the file was in the library already


@dataclass(frozen=True)
class LoadReport:
    files: tuple[LoadedFile, ...]
    warnings: tuple[str, ...]
    skipped: tuple[Fault, ...] = ()  # the faults that `skip_bad` passed over


@dataclass(frozen=True)
class Status:
    documents: int
    terms: int  # preferred
    profiles: int
    invalid_terms: tuple[str, ...]
    rule_files: tuple[str, ...]
    files: tuple[SourceFile, ...]


@dataclass(frozen=True)
class LineCount:
    label: str
    text: str
    hits: int
    wanted: tuple[str, ...]  # those of the wanted documents that the line finds


@dataclass(frozen=True)
class Hits:
    """The ids of the documents that match, in order."""

    ids: tuple[str, ...]
    engine: str
    warnings: tuple[str, ...]
    lines: tuple[LineCount, ...] = ()  # of a strategy, if they were asked for

    def __iter__(self) -> Iterator[str]:
        return iter(self.ids)

    def __len__(self) -> int:
        return len(self.ids)


def hits_of(inquiry: Inquiry, engine: Engine, warnings: list[str]) -> Hits:
    return hits_in(answer(inquiry, engine), warnings)


def hits_in(found: Answer, warnings: list[str], lines: tuple[LineCount, ...] = ()) -> Hits:
    ids = in_id_order(map(itemgetter(0), found.relations[HIT]))
    return Hits(ids, found.engine, (*warnings, *found.warnings), lines)


@dataclass(frozen=True)
class AlertReport:
    notices: tuple[Notice, ...]  # this run's, after any that an earlier run could not deliver
    failures: tuple[str, ...]
    cards: str = field(repr=False)  # the notices as text
