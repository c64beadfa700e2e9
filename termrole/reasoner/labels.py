"""What a label means, as rules/documents/validation.lp has it, under its own spelling or a vendor's."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from typing import NamedTuple

from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import fold, words
from termrole_loader.values import NONE, Constant, Row, Value

NAMES = ("Author", "Source", "Type", "Substance", "Language", "Project")
LOOKUPS = {sort: Predicate(f"{sort.lower()}_for", 2) for sort in ("Term", "Label", "Role", *NAMES)}
NUMBERS = ("Year", "Date", "Position")
FIELDS = ("title", "abstract", "keyword", "original_title", "multiterms")
RESPELT = {"Term": ("-", " "), "Role": (" and ", " & ")}  # as Ovid and PubMed write them
MOST_SUGGESTIONS = 20  # each takes a pass over every label
SINGLE_LOOKUPS = 20  # after these, all the labels of a sort are fetched at once


class Meaning(NamedTuple):
    values: list[Value]
    remark: str = ""
    unknown: bool = False


class Labels:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._known: dict[tuple[str, Value], list[Value]] = {}
        self._suggestions: dict[tuple[str, str], str] = {}
        self._coined: dict[str, list[Value]] = {}
        self._exchanges: dict[Value, list[Value]] = {}
        self._lookups = dict.fromkeys(LOOKUPS, 0)

    def look_up(self, wanted: Iterable[tuple[str, Value]]) -> None:
        """Fetch the meanings of many labels together."""
        keys = {(sort, fold(str(value))) for sort, value in wanted if sort in LOOKUPS}
        keys -= self._known.keys()
        for sort in {sort for sort, _ in keys if self._lookups[sort] <= SINGLE_LOOKUPS}:
            self._lookups[sort] += 1
            predicate, own = LOOKUPS[sort], [key for other, key in keys if other == sort]
            if self._lookups[sort] > SINGLE_LOOKUPS:
                rows = self._knowledge.rows(*predicate)
            else:
                rows = self._knowledge.keyed([predicate], own)[predicate]
            found: dict[tuple[str, Value], list[Value]] = {(sort, key): [] for key in own}
            for key, meaning in sorted(rows, key=row_order):
                found.setdefault((sort, key), []).append(meaning)
            self._known |= found

    def coin(self, label: Value) -> None:
        """Know a label that a user's rules add to the thesaurus."""
        self._coined.setdefault(fold(str(label)), [label])

    def exchange(self, pairs: Iterable[Row]) -> None:
        """Follow the synonyms that a user's rules add: rows of `exchanged`."""
        for synonym, term in pairs:
            self._exchanges.setdefault(synonym, []).append(term)

    def known(self, sort: str, value: Value) -> list[Value]:
        self.look_up([(sort, value)])
        return self._known.get((sort, fold(str(value))), [])

    def meaning(self, sort: str, value: Value) -> Meaning:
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
        values = self.known(sort, value) or (
            self._coined.get(key, []) if sort in ("Term", "Label") else []
        )
        if not values and sort in RESPELT and RESPELT[sort][0] in text:
            values = self.known(sort, text.replace(*RESPELT[sort]))
        if sort == "Term":
            values = list(dict.fromkeys(t for v in values for t in self._exchanges.get(v, [v])))
        if not values:
            noun = "term" if sort == "Label" else sort.lower()
            return Meaning([value], f'unknown {noun} "{text}"{self.suggestion(sort, key)}', True)
        if all(fold(str(meaning)) == key for meaning in values):
            return Meaning(values)
        if sort == "Role" and len(text) == 2 and len(values) == 1:  # MeSH's own abbreviation
            return Meaning(values)
        return Meaning(values, f'"{text}" stands for {" or ".join(map(str, values))}')

    def suggestion(self, sort: str, key: str) -> str:
        term, _, role = key.rpartition("/")
        if sort == "Term" and term and self.known(sort, term):
            return f'; for a term in a role, write about(D, "{term}", "{role}")'
        if (sort, key) not in self._suggestions and len(self._suggestions) < MOST_SUGGESTIONS:
            with self._knowledge.tables([LOOKUPS[sort]]) as tables:
                rows = self._knowledge.engine.similar(tables[LOOKUPS[sort]], key[:200], 200)
            scored = sorted((-SequenceMatcher(None, key, str(k)).ratio(), str(m)) for k, m in rows)
            nearest = list(
                dict.fromkeys(
                    f'"{name}"' for score, name in scored if score <= -0.6 + 0.1 * (sort in NAMES)
                )
            )
            self._suggestions[sort, key] = f"; nearest: {', '.join(nearest[:3])}" if nearest else ""
        return self._suggestions.get((sort, key), "")
