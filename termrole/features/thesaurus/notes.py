"""A concept's notes, notations and mappings, as lines of text."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from termrole_loader.text.strings import tidy
from termrole_loader.thesauri.skos import TYPED
from termrole_loader.values import Row

#: The tag of each kind of note in rules/thesaurus/, in the order of printing.
TAGS = {
    "identifier": "ID",
    "notation": "CC",
    "equivalent": "",
    "definition": "DEF",
    "scope_note": "SN",
    "example": "EX",
    "history_note": "HN",
    "change_note": "CN",
    "editorial_note": "EN",
    "note": "NOTE",
    "exact_match": "=EQ",
    "close_match": "~EQ",
    "broad_match": "BM",
    "narrow_match": "NM",
    "related_match": "RM",
    "match": "MAP",
}
ORDER = {kind: place for place, kind in enumerate(TAGS)}


class Note(NamedTuple):
    """One thing that is said of a concept."""

    kind: str
    language: str
    text: str

    def line(self, home: str) -> str:
        """With its tag, and with its language unless that is `home`."""
        if self.kind == "equivalent":
            return f"{self.language or 'untagged'}: {self.text}"
        return f"{TAGS.get(self.kind, self.kind.upper())} {tagged(self.text, self.language, home)}"


def tagged(text: str, language: str, home: str) -> str:
    """A text, followed as in `Boote @de` by any language other than `home`."""
    return text if language in ("", home) else f"{text} @{language}"


def note_of(kind: object, language: object, *parts: object) -> Note:
    """The parts are a text, or else a title, a text and the term that the note refers to."""
    text = ": ".join(filter(None, (tidy(str(part)) for part in parts)))
    return Note(str(kind), str(language).partition(TYPED)[0], text)


def notes_by_name(rows: Iterable[Row]) -> defaultdict[str, list[Note]]:
    """Each row is a name, and what `note_of` takes."""
    notes = defaultdict(list)
    found = {(str(name), note_of(*rest)) for name, *rest in rows}
    for name, note in sorted(found, key=lambda pair: (ORDER.get(pair[1].kind, len(ORDER)), pair)):
        notes[name].append(note)
    return notes
