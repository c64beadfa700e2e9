"""What a new edition of a thesaurus would do, found by loading it into a copy of the library."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from termrole.errors import InputError
from termrole.features.search.documents import in_id_order
from termrole.features.search.interface import SELECTED
from termrole.features.search.profile_runs import prepared, run_options
from termrole.features.search.profiles import all_profiles
from termrole.features.thesaurus.entries import RELATION_TAGS, earlier_losses
from termrole.features.thesaurus.interface import (
    CHANGE,
    NOTE_CHANGED,
    OLD_EDITION,
    RELATION_CHANGED,
    TERM_ADDED,
    TERM_REMOVED,
)
from termrole.features.thesaurus.languages import labels_in
from termrole.features.thesaurus.notes import TAGS, note_of
from termrole.features.thesaurus.rewrites import Rewrite, rewrites
from termrole.reasoner.library_file import LibraryFile
from termrole.reasoner.reasoner import Reasoner
from termrole.store.record_updates import IN_PLACE
from termrole_loader.thesauri.skos import BLANK, RESOURCE
from termrole_loader.values import Row

#: The kinds of change in rules/thesaurus/editions.lp, and that of notes, in the order of telling.
KINDS = (
    *("renamed", "moved", "merged", "split", "retired", "restored", "recoded"),
    *("added", "removed", "relabelled", "annotated", "related", "restated"),
)
OF_OLD_NAMES = ("merged", "split", "retired", "removed")
OF_TEXTS = ("relabelled", "annotated", "restated")  # their values are not terms


@dataclass(frozen=True)
class ProfileChange:
    """The documents that one profile would gain and lose under a new edition."""

    profile: str
    gained: tuple[str, ...]
    lost: tuple[str, ...]


@dataclass(frozen=True)
class ConceptChange:
    """One thing that has happened to a concept, with what has gone and what has come."""

    kind: str
    term: str
    aspect: str  # such as BT, altLabel@de or definition@en
    old: tuple[str, ...]
    new: tuple[str, ...]

    def __str__(self) -> str:
        if not self.aspect:
            return f"{self.term} -> {'; '.join(self.new)}" if self.new else self.term
        lines = [
            *(f"- {self.aspect} {x}" for x in self.old),
            *(f"+ {self.aspect} {x}" for x in self.new),
        ]
        return "\n  ".join([self.term, *lines])


@dataclass(frozen=True)
class Difference:
    """The concepts, relations and profiles that a new edition would change.

    A renamed term is neither added nor removed, and its relations go by its new name.
    """

    terms_added: tuple[str, ...]
    terms_removed: tuple[str, ...]
    relations_added: tuple[tuple[str, ...], ...]  # term, relation, term
    relations_removed: tuple[tuple[str, ...], ...]
    profiles: tuple[ProfileChange, ...]
    warnings: tuple[str, ...]
    changes: tuple[ConceptChange, ...] = ()
    rewrites: tuple[Rewrite, ...] = ()


def difference(
    library: LibraryFile, load: Callable[[LibraryFile], Iterable[str]], language: str | None = None
) -> Difference:
    """`load` puts the new edition into the copy, and returns its warnings."""
    with library.copied() as copy:
        with copy.reading() as reasoner:
            warnings = earlier_losses(reasoner.knowledge)
            before = _hits(reasoner, warnings)
            rows = reasoner.knowledge.relations(*OLD_EDITION.values())
            old_labels: dict[str, str] = {}
            with suppress(InputError):  # the language may come with the new edition
                old_labels = labels_in(reasoner.knowledge, language)
        warnings += (warning for warning in load(copy) if IN_PLACE not in warning)
        with copy.reading() as reasoner:
            labels = labels_in(reasoner.knowledge, language)
            after = _hits(reasoner, warnings)
            # Worked out whole, or the compiler would narrow it to each old label in each language.
            new = reasoner.knowledge.relations(*OLD_EDITION.values())
            old = {name: rows[own] for name, own in OLD_EDITION.items()}
            both = reasoner.knowledge.assuming(new | old)
            added, removed, relations, changes, notes = both.relations(
                TERM_ADDED, TERM_REMOVED, RELATION_CHANGED, CHANGE, NOTE_CHANGED
            ).values()
            offers = tuple(rewrites(reasoner, both, before, warnings))
    sides = sorted(tuple(map(str, row)) for row in relations)
    return Difference(
        terms_added=tuple(sorted(str(term) for (term,) in added)),
        terms_removed=tuple(sorted(str(term) for (term,) in removed)),
        relations_added=tuple(row[1:] for row in sides if row[0] == "new"),
        relations_removed=tuple(row[1:] for row in sides if row[0] == "old"),
        profiles=tuple(
            ProfileChange(p, in_id_order(after[p] - before[p]), in_id_order(before[p] - after[p]))
            for p in sorted(before | after)
            if before[p] != after[p]
        ),
        warnings=tuple(warnings),
        changes=tuple(_translated(each, old_labels, labels) for each in _changes(changes, notes)),
        rewrites=offers,
    )


def _hits(reasoner: Reasoner, warnings: list[str]) -> defaultdict[str, set[str]]:
    """Of every profile."""
    profiles = all_profiles(reasoner.knowledge)
    inquiry, failures, _ = prepared(reasoner, run_options("logic", True), profiles)
    warnings += failures
    hits = defaultdict(set)
    for profile, document in inquiry.rows(SELECTED):
        hits[str(profile)].add(str(document))
    return hits


def _changes(changes: list[Row], notes: list[Row]) -> Iterator[ConceptChange]:
    rows = [tuple(map(str, row)) for row in changes]
    for name, side, *said in notes:
        note = note_of(*said)
        if note.kind in TAGS:
            rows.append(("annotated", str(name), note.kind, note.language, str(side), note.text))
        elif not note.text.startswith(BLANK):  # which has another name in every file
            language = "" if note.language == RESOURCE else note.language
            rows.append(("restated", str(name), note.kind, language, str(side), note.text))
    groups: defaultdict[tuple[str, str, str], defaultdict[str, list[str]]]
    groups = defaultdict(lambda: defaultdict(list))
    for kind, name, what, language, side, value in sorted(rows):
        aspect = RELATION_TAGS.get(what, what) + (f"@{language}" if language else "")
        groups[kind, name, aspect][side].append(value)
    for key in sorted(groups, key=lambda key: (*KINDS, key[0]).index(key[0])):
        yield ConceptChange(*key, tuple(groups[key]["old"]), tuple(groups[key]["new"]))


def _translated(change: ConceptChange, old: dict[str, str], new: dict[str, str]) -> ConceptChange:
    """With each edition's labels in place of its names. A renaming is of the name itself."""
    if change.kind == "renamed" or not new:
        return change

    def label(name: str, first: dict[str, str], second: dict[str, str]) -> str:
        return first.get(name) or second.get(name, name)

    editions = (old, new) if change.kind in OF_OLD_NAMES else (new, old)
    change = replace(change, term=label(change.term, *editions))
    if change.kind in OF_TEXTS:
        return change
    gone, come = (
        tuple(label(name, new, old) for name in side) for side in (change.old, change.new)
    )
    return replace(change, old=gone, new=come)
