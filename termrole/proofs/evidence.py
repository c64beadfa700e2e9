"""A part of a strategy that holds, shown by the facts of the record that its derivation ends in."""

import re
from collections.abc import Iterator

from termrole.logic.syntax import Aggregate, Atom, Predicate, general
from termrole.proofs import wording
from termrole.proofs.derivation import Application, Derivations
from termrole.proofs.interface import DATE, INDEXED, STAR_AT, STARRED, TEXT
from termrole.proofs.miss import Explainer
from termrole.proofs.steps import Step
from termrole.reasoner.interface import WORD
from termrole_loader.citation import ON_SUBHEADING
from termrole_loader.text.strings import word_starts
from termrole_loader.values import Row, Value

CONTEXT = 40  # characters on each side of the words that are found
MOST = 3


class Evidence:
    """For one document. A derivation through a rule that has more to say is shown whole instead."""

    def __init__(self, explainer: Explainer, document: str) -> None:
        self._explainer, self._model, self._document = explainer, explainer.model, document
        self.derivations = Derivations(self._model, self._needs_no_derivation, ())

    def _needs_no_derivation(self, atom: Atom) -> bool:
        own = self._document in atom.arguments and atom.predicate in self._model.definitions
        return not own or self._explainer.is_mute(atom.predicate)

    def of(self, atom: Atom) -> list[Step]:
        """A few pieces of evidence, those from the title first."""
        captions = [self._caption(way) for way in self.derivations.ways(atom)]
        if not captions[0]:
            return self._explainer.proof(atom)
        steps = dict.fromkeys(step for step in captions if step)
        return sorted(steps, key=lambda step: not step.sentence.startswith("title"))[:MOST]

    def _caption(self, way: Application) -> Step | None:
        used = list(self._beneath(way))
        rules = [each.rule for _, each in used if each.rule]
        if not (way.rule and way.rule.silent and all(rule.builtin for rule in [way.rule, *rules])):
            return None
        if any(isinstance(literal, Aggregate) for literal in way.rule.body):
            return None  # no one fact shows it
        facts = [atom for atom, _ in used if atom.arguments[:1] == (self._document,)]
        kinds = [WORD], [INDEXED, STARRED, STAR_AT], [DATE]
        words, headings, dates = ([a for a in facts if a.predicate in p] for p in kinds)
        spoken = (
            wording.of_rule(e.rule, e.values, self._explainer.terms)
            for _, e in used
            if e.rule and not e.rule.silent
        )
        if words:
            field, positions = words[0].row[1], [int(str(atom.row[2])) for atom in words]
            sentence = wording.fill("{Field}: ", {"Field": field}) + self._passage(
                field, min(positions), max(positions)
            )
        elif headings:
            term = headings[0].row[2 if headings[0].predicate == INDEXED else 1]
            sentence = f"heading: {self.heading(term)}"
        elif dates:
            sentence = wording.fill("date: {Day}", {"Day": dates[0].row[2]})
        elif not (sentence := next(spoken, "")):
            return None
        return Step(sentence, None, next(filter(None, map(self._model.source, facts)), ""))

    def _beneath(self, way: Application) -> Iterator[tuple[Atom, Application]]:
        for premise in way.premises:
            yield premise, (best := self.derivations.best(premise))
            yield from self._beneath(best)

    def rows(self, predicate: Predicate) -> list[Row]:
        """The document's rows of a predicate, without its id."""
        pattern = predicate(self._document, *general(predicate).arguments[1:])
        return [atom.row[1:] for atom in self._model.instances(pattern)]

    def heading(self, term: Value) -> str:
        """As MEDLINE prints it, with its subheadings and stars."""
        roles = [
            role for _, own, role in self.rows(INDEXED) if own == term and isinstance(role, str)
        ]
        stars = {(role, place) for own, role, place in self.rows(STAR_AT) if own == term}
        starred = {role for role, _ in stars}
        on_heading = any(place != ON_SUBHEADING for _, place in stars)
        if on_heading and starred.issuperset(roles):
            starred = {role for role, place in stars if place == ON_SUBHEADING}
        elif on_heading:  # it was written both with a star and without
            on_heading = starred.isdisjoint(roles)
        parts = (f"*{role}" if role in starred else role for role in roles)
        shown = self._explainer.terms.get(str(term), str(term))
        return "/".join([f"*{shown}" if on_heading else shown, *parts])

    def _passage(self, field: Value, first: int, last: int) -> str:
        """The words in their sentence, between « and »."""
        own = {int(str(at)): str(word) for where, at, word in self.rows(WORD) if where == field}
        texts = [str(text) for where, text in self.rows(TEXT) if where == field]
        phrase = " ".join(own[at] for at in range(first, last + 1) if at in own)
        if len(texts) != 1:
            return f"«{phrase}»"
        edges = []
        for position in (first, last):
            earlier = sum(word == own[position] for at, word in own.items() if at < position)
            edges += word_starts(texts[0], own[position])[earlier:][:1]
        if len(edges) < 2:
            return f"«{phrase}»"
        text, start = texts[0], edges[0]
        end = edges[1] + len(re.split(r"[\W_]", text[edges[1] :], maxsplit=1)[0])
        before, after = text[:start], text[end:]
        before = before if len(before) <= CONTEXT else f"...{before[-CONTEXT:].partition(' ')[2]}"
        after = after if len(after) <= CONTEXT else f"{after[:CONTEXT].rpartition(' ')[0]}..."
        return f"{before}«{text[start:end]}»{after}"
