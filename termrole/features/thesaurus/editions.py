"""What a new edition of a thesaurus would do, found by loading it into a copy of the library."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from termrole.features.search.documents import id_order
from termrole.features.search.interface import SELECTED
from termrole.features.search.profile_runs import prepared, run_options
from termrole.features.search.profiles import all_profiles
from termrole.features.thesaurus.interface import COMPARED, TERM
from termrole.reasoner.library_file import LibraryFile

Rows = set[tuple[str, ...]]


@dataclass(frozen=True)
class ProfileChange:
    """The documents that one profile would gain and lose under a new edition."""

    profile: str
    gained: tuple[str, ...]
    lost: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """The terms, relations and profiles that a new edition would change."""

    terms_added: tuple[str, ...]
    terms_removed: tuple[str, ...]
    relations_added: tuple[tuple[str, ...], ...]  # term, relation, term
    relations_removed: tuple[tuple[str, ...], ...]
    profiles: tuple[ProfileChange, ...]
    warnings: tuple[str, ...]


def difference(library: LibraryFile, load: Callable[[LibraryFile], Iterable[str]]) -> Difference:
    """`load` puts the new edition into the copy, and returns its warnings."""
    with library.copied() as copy:
        warnings: list[str] = []
        old = _state(copy, warnings)
        warnings += load(copy)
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


def _state(library: LibraryFile, warnings: list[str]) -> tuple[Rows, Rows, Rows]:
    """The terms, their relations, and every profile's hits."""
    with library.reading() as reasoner:
        profiles = all_profiles(reasoner.knowledge)
        inquiry, failures = prepared(reasoner, run_options("logic", True), profiles)
        warnings += failures
        terms, relations, hits = (
            {tuple(map(str, row)) for row in rows}
            for rows in inquiry.relations(TERM, COMPARED, SELECTED).values()
        )
    return terms, relations, hits
