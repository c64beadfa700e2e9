"""What a new edition of a thesaurus would do, found by loading it into a copy of the library."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from termrole.features.alerts.notices import prepared, run_options
from termrole.features.collection.loads import Choices, load
from termrole.features.search.documents import id_order
from termrole.features.search.profiles import all_profiles
from termrole.logic.syntax import Predicate
from termrole.reasoner.engine_choice import AUTO
from termrole.reasoner.inquiry import opened
from termrole.store.database import copied

PARTS = [Predicate("term", 1), Predicate("compared", 3), Predicate("scored", 4)]
Rows = set[tuple[str, ...]]


@dataclass(frozen=True)
class ProfileChange:
    profile: str
    gained: tuple[str, ...]
    lost: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    terms_added: tuple[str, ...]
    terms_removed: tuple[str, ...]
    relations_added: tuple[tuple[str, ...], ...]  # term, relation, term
    relations_removed: tuple[tuple[str, ...], ...]
    profiles: tuple[ProfileChange, ...]
    warnings: tuple[str, ...]


def difference(library: Path, files: Sequence[Path], file_format: str | None) -> Difference:
    with copied(library) as copy:
        warnings: list[str] = []
        old = _state(copy, warnings)
        warnings += load(copy, files, Choices(file_format, replace=True)).warnings
        new = _state(copy, warnings)
    terms, relations, hits = ((sorted(b - a), sorted(a - b)) for a, b in zip(old, new, strict=True))
    changes: defaultdict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, pairs in enumerate(hits):
        for profile, document in sorted(pairs, key=lambda pair: id_order(pair[1])):
            changes[profile][side].append(document)
    return Difference(
        tuple(term for (term,) in terms[0]),
        tuple(term for (term,) in terms[1]),
        tuple(relations[0]),
        tuple(relations[1]),
        tuple(
            ProfileChange(p, tuple(changes[p][0]), tuple(changes[p][1])) for p in sorted(changes)
        ),
        tuple(warnings),
    )


def _state(library: Path, warnings: list[str]) -> tuple[Rows, Rows, Rows]:
    """The terms, their relations, and every profile's hits."""
    with opened(library) as inquiry:
        profiles = all_profiles(inquiry.knowledge)
        inquiry, failures = prepared(inquiry, run_options("logic", True), AUTO, None, profiles)
        warnings += failures
        terms, relations, hits = (
            {tuple(map(str, row)) for row in rows}
            for rows in inquiry.knowledge.relations(*PARTS).values()
        )
    return terms, relations, {hit[:2] for hit in hits}
