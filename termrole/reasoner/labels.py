"""Read a constant as a value of its sort. rules/thesaurus/labels.lp says what labels mean."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from termrole.errors import InputError
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Atom
from termrole.reasoner.interface import (
    COINED,
    DEPRECATED,
    KEYS,
    LOOKUPS,
    NAME_SORTS,
    RETIRED_TERM,
    RETIREMENT,
)
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.vocabularies import keys_fitting, keys_of_length
from termrole.store.interface import RESPELT
from termrole_loader.text.strings import (
    PUNCTUATION,
    counted,
    fold,
    nearest,
    respellings,
    unpunctuated,
    words,
)
from termrole_loader.values import NONE, Constant, Row, Value

if TYPE_CHECKING:
    from termrole.reasoner.suggestions import Suggestion

NUMBERS = ("Year", "Date", "Position")
FIELDS = ("title", "abstract", "keyword", "original_title", "multiterms")
MOST_SUGGESTIONS = 20  # each takes a pass over every label
SINGLE_LOOKUPS = 20  # after these, all the labels of a sort are fetched at once

RETIRED = "retired"  # in place of a sort, for the remarks on retired terms

KnownLabels = dict[tuple[str, Value], list[Value]]  # by sort and key


class Meaning(NamedTuple):
    """What a constant stands for, and anything that there is to say of that."""

    values: list[Value]
    remark: str = ""
    unknown: bool = False
    retired: bool = False


def repunctuated(knowledge: Knowledge, keys: Collection[str]) -> list[Row]:
    """Rows of `respelt` for the terms that differ from some keys only in their punctuation."""
    bare = {key: unpunctuated(key) for key in keys}
    each = (f"{PUNCTUATION}+".join(map(re.escape, own.split())) for own in bare.values())
    found = keys_fitting(
        knowledge, KEYS["Term"], [f"{PUNCTUATION}*{own}{PUNCTUATION}*" for own in each]
    )
    return [
        (key, ",", other) for other in found for key in keys if bare[key] == unpunctuated(other)
    ]


def retired_terms(knowledge: Knowledge) -> set[str]:
    """The names that are to be marked wherever they are shown."""
    if DEPRECATED not in knowledge.held:
        return set()
    return {str(name) for (name,) in knowledge.rows(RETIRED_TERM)}


def unmarked(retired: Collection[str]) -> list[str]:
    """The warning for a table whose cells cannot bear the mark of a retired term."""
    some = "; ".join(sorted(retired)[:8]) + ("; ..." if len(retired) > 8 else "")
    return [f"this has {counted(len(retired), 'retired term')}: {some}"] if retired else []


class Labels:
    """Asks the rules about labels, and remembers their answers in `known`."""

    def __init__(self, knowledge: Knowledge, known: KnownLabels | None = None) -> None:
        self._knowledge, self._known = knowledge, {} if known is None else known
        self.coined: list[Atom] = []
        self._suggestions: dict[tuple[str, str], str] = {}
        self._keys: list[str] = []
        self._lookups = dict.fromkeys(LOOKUPS, 0)

    def coin(self, labels: Iterable[Value]) -> None:
        """Tell the rules of the labels that a user's rules add to the thesaurus."""
        spellings = {fold(str(label)): label for label in reversed(list(labels))}
        if spellings:
            self.coined = [COINED(key, label) for key, label in spellings.items()]
            self._knowledge, self._known = self._knowledge.given(self.coined), {}

    def look_up(self, wanted: Iterable[tuple[str, Value]]) -> None:
        """Fetch the meanings of many labels together."""
        keys = {(sort, fold(str(value))) for sort, value in wanted if sort in LOOKUPS}
        keys = {key for key in keys if key not in self._known}
        for sort in {sort for sort, _ in keys}:
            self._lookups[sort] += 1
            own = [key for other, key in keys if other == sort]
            respelt: list[Row] = [row for key in own for row in respellings(key)]
            whole = self._lookups[sort] == SINGLE_LOOKUPS
            rows = self._meanings(sort, () if whole else own, respelt)
            if sort == "Term" and (unknown := set(own) - {key for key, _ in rows}):
                respelt += (more := repunctuated(self._knowledge, unknown))
                rows += self._meanings(sort, unknown, more) if more else []
            found: KnownLabels = {(sort, key): [] for key in own}
            for key, meaning in sorted(rows, key=row_order):
                found.setdefault((sort, key), []).append(meaning)
            if sort == "Term" and DEPRECATED in self._knowledge.held:
                found |= self._retirements(() if whole else own, respelt)
            self._known |= found

    def _retirements(self, keys: Collection[str], respelt: list[Row]) -> KnownLabels:
        """What to say of each key that leads to a retired term."""
        knowledge = self._knowledge.assuming({RESPELT: respelt})
        rows = knowledge.rows_of(RETIREMENT, *keys) if keys else knowledge.rows(RETIREMENT)
        remarks: KnownLabels = {}
        for (key, name), own in groupby(sorted(rows, key=row_order), lambda row: row[:2]):
            successors = " or ".join(f'"{other}"' for *_, other in own if other != NONE)
            advice = f"in favour of {successors}" if successors else "with no successor"
            remarks.setdefault((RETIRED, key), []).append(f'"{name}" is retired, {advice}')
        return remarks

    def _meanings(self, sort: str, keys: Collection[str], respelt: list[Row]) -> list[Row]:
        """Of some keys, or of all."""
        knowledge = self._knowledge.assuming({RESPELT: respelt})
        return knowledge.rows_of(LOOKUPS[sort], *keys) if keys else knowledge.rows(LOOKUPS[sort])

    def known(self, sort: str, value: Value) -> list[Value]:
        """What a label stands for; nothing if it is unknown."""
        self.look_up([(sort, value)])
        return self._known[sort, fold(str(value))]

    def required(self, sort: str, label: str) -> list[Value]:
        """What a label stands for. It is an error if that is nothing."""
        if (meaning := self.meaning(sort, label)).unknown:
            raise InputError(meaning.remark)
        return meaning.values

    def meaning(self, sort: str, value: Value, noun: str = "") -> Meaning:
        """`noun` is what the user's language calls a label of this sort."""
        text, key = str(value), fold(str(value))
        if sort in ("Role", "Link") and (value == NONE or isinstance(value, int)):
            return Meaning([value])
        if sort in ("Role", *NUMBERS) and re.fullmatch(r"-?[0-9]{1,8}", text):
            return Meaning([int(text)])
        if sort in NUMBERS:
            return Meaning([value], f'a {sort.lower()} is a whole number, found "{text}"', True)
        if sort == "Document" and isinstance(value, Constant):
            return Meaning([text], f"{text} is no variable: a variable starts with a capital", True)
        if sort == "Word" and (len(words(text)) != 1 or "*" in text):
            advice = "a word is whole letters and digits; for a phrase, use positions P and P+1"
            return Meaning([value], f'"{text}" matches nothing: {advice}', True)
        if sort == "Word":
            return Meaning([*words(text)])
        if sort == "Field" and key not in FIELDS:
            return Meaning(
                [value], f'unknown field "{text}"; the fields are {", ".join(FIELDS)}', True
            )
        if sort == "Field":
            return Meaning([Constant(key)])
        if sort not in LOOKUPS:
            return Meaning([text.upper() if sort == "Link" else text])
        if not (values := self.known(sort, value)):
            noun = noun or ("term" if sort == "Label" else sort.lower())
            return Meaning([value], f'unknown {noun} "{text}"{self.suggestion(sort, key)}', True)
        plain = all(fold(str(meaning)) == key for meaning in values)
        remark = f'"{text}" stands for {" or ".join(map(str, values))}'
        if sort == "Term" and (retired := self._known.get((RETIRED, key))):
            remarks = [*map(str, retired), *([] if plain else [remark])]
            return Meaning(values, "; ".join(remarks), retired=True)
        if plain:
            return Meaning(values)
        if sort == "Role" and len(text) == 2 and len(values) == 1:  # MeSH's own abbreviation
            return Meaning(values)
        return Meaning(values, remark)

    def suggestion(self, sort: str, key: str) -> str:
        """The end of the message for an unknown label: what may have been meant."""
        term, _, role = key.rpartition("/")
        if sort == "Term" and term and self.known(sort, term):
            return f'; for a term in a role, write about(D, "{term}", "{role}")'
        if (sort, key) not in self._suggestions and len(self._suggestions) < MOST_SUGGESTIONS:
            names = self.nearest(key) if sort in ("Term", "Label") else self._spelt_like(sort, key)
            listed = ", ".join(map(str, names[:3]))
            self._suggestions[sort, key] = f"; nearest: {listed}" if names else ""
        return self._suggestions.get((sort, key), "")

    def nearest(self, text: str) -> Sequence["Suggestion"]:
        """The terms that have a label most like a text, the best first."""
        from termrole.reasoner.suggestions import nearest_terms  # only a mistake needs it

        self._keys = self._keys or keys_of_length(self._knowledge, KEYS["Term"], range(400))
        return nearest_terms(self._knowledge, text, self._keys)

    def _spelt_like(self, sort: str, key: str) -> Sequence[str]:
        lengths = range(len(key) // 3, 2 * len(key) + 1)  # any other key is too unlike
        keys = keys_of_length(self._knowledge, KEYS[sort], lengths)
        close = nearest(key[:200], keys, 30, 50 if sort in NAME_SORTS else 60)
        rows = sorted(self._knowledge.rows_of(KEYS[sort], *close), key=row_order)
        return list(dict.fromkeys(f'"{n}"' for each in close for k, n in rows if k == each))
