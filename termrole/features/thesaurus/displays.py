"""The thesaurus as it was loaded, in one of three styles and in any of its languages."""

from collections.abc import Collection, Iterator

from termrole.errors import InputError
from termrole.features.thesaurus.entries import ISO_TAGS, Term, alphabetical, earlier_losses, gather
from termrole.features.thesaurus.hierarchy import hierarchy
from termrole.features.thesaurus.interface import (
    ASKED_ENTRY,
    ASKED_LABEL,
    CONCEPT,
    CROSS_REFERENCE,
    ENTRY_LINE,
    LOADED,
    LOADED_ENTRY,
    SHOWN_DETAIL,
    SHOWN_NOTE,
    SHOWN_SYNONYM,
)
from termrole.features.thesaurus.languages import in_language, translations
from termrole.features.thesaurus.layouts import Printout, goodrich_listing
from termrole.features.thesaurus.notes import Note, notes_by_name, tagged
from termrole.logic.syntax import Predicate
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.knowledge import Knowledge, Relations
from termrole_loader.text.strings import counted

STYLES = ("goodrich", "iso", "tree")


def printed(
    inquiry: Inquiry, labels: Collection[str], style: str = "goodrich", language: str | None = None
) -> Printout:
    """The whole thesaurus, or only the entries of some labels."""
    if style not in STYLES:
        raise InputError(f'"{style}" is not a style; the styles are {", ".join(STYLES)}')
    meanings = [inquiry.labels.meaning("Label", label) for label in labels]
    if unknown := [meaning.remark for meaning in meanings if meaning.unknown]:
        raise InputError(*unknown)
    asked = {str(name) for meaning in meanings for name in meaning.values}
    knowledge, home = in_language(
        inquiry.given(ASKED_LABEL(label) for label in sorted(asked)), language
    )
    shown = translations(knowledge)
    if style == "tree":
        text, names = hierarchy(knowledge, shown)
    elif style == "goodrich" and language is None:
        text, names = _as_loaded(knowledge, asked or None, home), set()
    else:
        only = {str(name) for (name,) in knowledge.rows(ASKED_ENTRY)} if asked else None
        text, names = _by_concept(knowledge, only, shown, home, iso=style == "iso")
    warnings = earlier_losses(knowledge)
    if language is not None and (lacking := sorted(names - shown.keys())):
        number = counted(len(lacking), "term")
        warnings.append(
            f'{number} shown by name for want of a label in {home}: "{lacking[0]}" is one'
        )
    return Printout(text, tuple(warnings))


def _as_loaded(knowledge: Knowledge, only: set[str] | None, home: str) -> str:
    terms, entries = gather(knowledge, LOADED_ENTRY, LOADED, only)
    notes = notes_by_name(_rows(knowledge, only, SHOWN_NOTE)[SHOWN_NOTE])
    for entry in entries:
        entry.notes = [note.line(home) for note in notes[entry.name]]
    return goodrich_listing(terms, entries)


def _by_concept(
    knowledge: Knowledge, only: set[str] | None, labels: dict[str, str], home: str, iso: bool
) -> tuple[str, set[str]]:
    """The text, and the names of the concepts in it. `labels` stand in place of their names."""
    _, entries = gather(knowledge, CONCEPT, ENTRY_LINE, only)
    concepts = _mentioned(entries)
    for term in concepts:
        term.label = labels.get(term.name, term.name)
    entries += _describe(knowledge, entries, only, home, details=iso)
    text = "\n".join(_iso(entries)) if iso else goodrich_listing(list(_mentioned(entries)), entries)
    return text, {term.name for term in concepts}


def _mentioned(entries: list[Term]) -> set[Term]:
    return {*entries, *(other for entry in entries for _, other in entry.relations)}


def _rows(knowledge: Knowledge, only: Collection[str] | None, *goals: Predicate) -> Relations:
    return knowledge.relations(*goals) if only is None else knowledge.keyed(goals, only)


def _describe(
    knowledge: Knowledge, entries: list[Term], only: set[str] | None, home: str, details: bool
) -> list[Term]:
    """Give the entries their notes and synonyms, and return the synonyms' own entries."""
    found = _rows(knowledge, only, SHOWN_NOTE, SHOWN_DETAIL, SHOWN_SYNONYM)
    notes = notes_by_name([*found[SHOWN_NOTE], *(found[SHOWN_DETAIL] if details else ())])
    named = {entry.name: entry for entry in entries}
    for name, entry in named.items():
        itself = [Note("equivalent", language, entry.label) for language in (home, "")]
        entry.notes = [note.line(home) for note in notes[name] if note not in itself]
    synonyms: dict[str, Term] = {}

    def synonym(language: object, label: object) -> Term:
        text = tagged(str(label), str(language), home)
        return synonyms.setdefault(text, Term(text, text))

    for owner, *label in found[SHOWN_SYNONYM]:
        named[str(owner)].relations.append(("sf", synonym(*label)))
    for owner, *label in knowledge.rows(CROSS_REFERENCE) if only is None else ():
        synonym(*label).relations.append(("see", named[str(owner)]))
    return [term for term in synonyms.values() if term.relations]


def _iso(entries: list[Term]) -> Iterator[str]:
    order = list(ISO_TAGS)
    for entry in sorted(entries, key=alphabetical):
        entry.relations.sort(key=lambda pair: (order.index(pair[0]), alphabetical(pair[1])))
        relations = (f"{ISO_TAGS[relation]} {other.marked}" for relation, other in entry.relations)
        lines = dict.fromkeys([*entry.notes, *relations])
        yield "".join([f"{entry.marked}\n", *(f"  {line}\n" for line in lines)])
