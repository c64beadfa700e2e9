"""A tree in PubMed's syntax."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from termrole.languages.pubmed.filters import MARKS, SUBSETS, WAYS
from termrole.languages.pubmed.phrases import MOST_IN_ANY_ORDER
from termrole.languages.pubmed.tags import EVENTS, INITIALLED, NAMES, PEOPLE, TIAB, ZONES
from termrole.languages.pubmed.wildcards import spellings
from termrole.languages.tree import Dates, Errs, Heading, Leaf, Near, Records, Words
from termrole.languages.vendors.mesh import BROAD_SUBHEADINGS, subheading_code, type_named
from termrole.languages.vendors.writer import NOTHING, Wording, Writer, named, within
from termrole_loader.text.wildcards import WILDCARD, patterns

TAGS = {tag: zones for tag, zones in ZONES.items() if tag not in ("ab", "cn")}  # PubMed's own
NAME_TAGS = {zone: tag for tag, (zone, _) in NAMES.items()} | {"language": "la", "issn": "ta"}
NAME_TAGS |= {"heading": "mh", "subheading": "sh"}
DATE_TAGS = {event: tag for tag, event in EVENTS.items() if tag != "dp"}
MARK_NAMES = {mark: f"{name}[sb]" for name, mark in SUBSETS.items()}
MARK_NAMES |= {mark: name for name, mark in MARKS.items()}
MOST_PAIRS = 40  # that a proximity is multiplied out to


class PubMedWriter(Writer):
    """Writes PubMed's tags."""

    language, number_mark, shortest_stem, everything = "PubMed", "#", 4, "all[sb]"
    operators: Mapping[str, str] = {"and": " AND ", "or": " OR ", "not": " NOT "}
    explosion = ("exploded", "roles_exploded")
    text_zones = wide_zones = TIAB

    def whole(self) -> str:
        """A single line needs no number, and so can be pasted into the search box."""
        text = super().whole()
        return text.removeprefix("#1 ") if text.count("\n") == 1 else text

    def leaf(self, leaf: Leaf, wide: bool) -> Wording | None:
        match leaf:
            case Words() | Near() if leaf.times > 1:
                once = self.node(replace(leaf, times=1)) if wide else NOTHING
                return Wording(once, Errs.MORE, "PubMed cannot count words") if wide else None
            case Heading():
                return self._heading(leaf, wide)
            case Words(ways=("mapped",)):
                return Wording(f"({leaf.phrase})")
            case Words(zones=("notice",) | ("status",) | ("subset",) | ("book_part",)):
                return _mark(leaf, wide)
            case Words(ways=()):
                return self._words(leaf, wide)
            case Words():
                return self._name(leaf, wide)
            case Near():
                return self._near(leaf, wide)
            case Dates():
                tag = "dp" if leaf.ways else DATE_TAGS[leaf.event]
                return Wording(f"{':'.join(dict.fromkeys(_bounds(leaf)))}[{tag}]")
            case Records():
                ids = (*leaf.ids, *(f"{first}:{last}" for first, last in leaf.ranges))
                return Wording(self.either([f"{each}[pmid]" for each in ids]))
        return next((Wording(name) for name, way in WAYS.items() if way in leaf.ways), None)

    def _heading(self, leaf: Heading, wide: bool) -> Wording:
        """PubMed explodes a heading and its subheading together, or neither."""
        tag = "majr" if "major" in leaf.ways else "pa" if "action" in leaf.ways else "mh"
        texts, uneven = [], False
        for role in leaf.roles or [""]:
            parts = {"exploded": leaf.term, "roles_exploded": role}
            if subheading_code(role) not in (*BROAD_SUBHEADINGS, None) and leaf.term:
                del parts["roles_exploded"]  # there is nothing under it to explode
            exploded = {way in leaf.ways for way, part in parts.items() if part}
            uneven |= len(exploded) > 1
            noexp = "" if (any(exploded) if wide else all(exploded)) else ":noexp"
            label = "/".join(filter(None, (leaf.term, role)))
            texts.append(f'"{label}"[{tag if leaf.term else "sh"}{noexp}]')
            if "typed" in leaf.ways and (name := type_named(leaf.term)):  # Ovid's Letter/
                texts.append(f'"{name}"[pt{noexp}]')
        if not uneven:
            return Wording(self.either(texts))
        why = "PubMed explodes a heading and its subheading together, or neither"
        return Wording(self.either(texts), Errs.MORE if wide else Errs.FEWER, why)

    def _words(self, leaf: Words, wide: bool) -> Wording | None:
        tags, errs, why = _tags(leaf.zones, wide)
        spelt = [spellings(phrase, wide) for phrase in (leaf.phrase, *leaf.forms)]
        for _, own, reason in spelt if tags else ():
            self.lose(leaf, wide, Wording(NOTHING, own, reason))
        phrases = (phrase for own, *_ in spelt for phrase in own if phrase)
        texts = [f"{_quoted(phrase, tag)}[{tag}]" for phrase in phrases for tag in tags]
        return Wording(self.either(texts), errs, why) if tags else None

    def _name(self, leaf: Words, wide: bool) -> Wording | None:
        zone, way = leaf.zones[0], leaf.ways[0]
        if not (tag := NAME_TAGS.get(zone)):
            return None
        texts, errs, why = spellings(leaf.phrase, wide)
        if not WILDCARD.search(leaf.phrase):
            texts = [leaf.phrase, *(leaf.forms if "journal" not in leaf.ways else ())]
        if tag == "pt" and "exploded" not in leaf.ways:
            tag = "pt:noexp"
        if zone == "issn" and "journal" not in leaf.ways and not errs:
            errs, why = Errs.MORE, "in PubMed, an ISSN stands for the whole journal"
        # PubMed truncates initials unless they are in quotes, and then takes them as they are.
        if way == "leading" and tag in PEOPLE and INITIALLED.search(leaf.phrase):
            text = f"{' '.join(patterns(leaf.phrase))}{'*' if wide else ''}"
            why = "PubMed takes an author's initials whole, or else with any that follow"
            return Wording(f'"{text}"[{tag}]', Errs.MORE if wide else Errs.FEWER, why)
        if way == "leading" and WILDCARD.search(leaf.phrase) and any(t[-1] != "*" for t in texts):
            errs, why = errs | Errs.FEWER, why or "PubMed cannot truncate so short a name"
        return Wording(self.either([f'"{text}"[{tag}]' for text in texts]), errs, why)

    def _near(self, leaf: Near, wide: bool) -> Wording | None:
        """PubMed's proximity is of plain words, in any order, in the title or abstract."""
        if _adjoining(leaf) and (phrases := _phrases(leaf)):
            return self._words(_as_words(leaf, phrases), wide)
        tags, errs, why = _tags(leaf.zones, wide)
        sides = [
            [c.phrase if isinstance(c, Words) and not c.forms else "*" for c in side]
            for side in (leaf.left, leaf.right)
        ]
        pairs = [patterns(f"{one} {other}") for one, other in product(*sides)]
        longest = max(map(len, pairs))
        plain = len(pairs) <= MOST_PAIRS and not any(WILDCARD.search(w) for p in pairs for w in p)
        exact = longest == 2 and not leaf.ordered
        if (
            tags
            and set(tags) <= {"ti", "tiab", "ad"}
            and plain
            and longest <= MOST_IN_ANY_ORDER
            and (exact or wide)
        ):
            if not exact:
                errs, why = Errs.MORE, "PubMed's proximity takes a phrase's words in any order"
            texts = (f'"{" ".join(pair)}"[{tag}:~{leaf.between}]' for pair in pairs for tag in tags)
            return Wording(self.either(list(texts)), errs, why)
        why = (
            "PubMed's proximity has no wildcards or nesting, and is only for [ti], [tiab] and [ad]"
        )
        if wide:
            operands = (
                self.either(
                    [
                        self.node(
                            replace(
                                c,
                                zones=leaf.zones,
                                errs=Errs.EXACT,
                                shown=self.strategy.brief(leaf),
                            )
                        )
                        for c in side
                    ]
                )
                for side in (leaf.left, leaf.right)
            )
            return Wording(self.either(list(operands), "and"), Errs.MORE, f"{why}; AND is used")
        phrases = _phrases(leaf)
        found = self._words(_as_words(leaf, phrases), wide) if phrases else None
        return found and Wording(found.text, Errs.FEWER, f"{why}; the words must adjoin")

    def field(self, zones: tuple[str, ...]) -> str:
        tags, left = within(zones, TAGS)
        return f"[{tags[0]}]" if len(tags) == 1 and not left else ""

    def proximity(self, between: int) -> str:
        return f"~{between}"

    def dates_like(self, old: str, dates: Dates, years: range) -> tuple[Dates, str]:
        if old.endswith("]"):
            return dates, self.node(dates)
        first, last = _bounds(dates)
        return dates, f"from {first} - {last}" if old.lower().startswith(("from", "in the")) else ""


def _tags(zones: tuple[str, ...], wide: bool) -> tuple[list[str], Errs, str]:
    """The tags that search at least, or else at most, these zones."""
    tags, left = within(zones, TAGS)
    if not left:
        return tags, Errs.EXACT, ""
    if not wide:
        return tags, Errs.FEWER, f"PubMed has no tag for the {named(left)} alone"
    broad = next((tag for tag in ("tiab", "tw", "all") if left <= set(TAGS[tag])), None)
    if not broad:
        return [], Errs.MORE, ""
    tags = [broad, *(tag for tag in tags if not set(TAGS[tag]) <= set(TAGS[broad]))]
    more = named(set(TAGS[broad]) - set(zones)) if broad != "all" else "other fields"
    return tags, Errs.MORE, f"[{broad}] also searches the {more}"


def _mark(leaf: Words, wide: bool) -> Wording | None:
    """A status or the like, which PubMed finds by a word of its own."""
    own = {" ".join(patterns(label)) for label in (leaf.phrase, *leaf.forms)}
    fitting = [
        (set(labels), name)
        for (zone, *labels), name in MARK_NAMES.items()
        if zone == leaf.zones[0] and own <= set(labels)
    ]
    if not fitting:
        return None
    labels, name = min(fitting, key=lambda each: len(each[0]))
    if labels == own:
        return Wording(name)
    return Wording(name, Errs.MORE, f"{name} also has {named(labels - own)}") if wide else None


def _quoted(phrase: str, tag: str) -> str:
    """Without quotes, [all] would map the term."""
    plain = tag != "all" and re.fullmatch(r"(?i)(?!(?:and|or|not|near|next|adj\d*)$)[\w*]+", phrase)
    return phrase if plain else f'"{phrase}"'


def _adjoining(leaf: Words | Near) -> bool:
    return isinstance(leaf, Words) or (
        not leaf.between and all(map(_adjoining, leaf.left + leaf.right))
    )


def _phrases(leaf: Words | Near) -> list[str]:
    """The phrases in which the operands adjoin; none if those are too many."""
    if isinstance(leaf, Words):
        return [leaf.phrase, *leaf.forms]
    sides = [[_phrases(choice) for choice in side] for side in (leaf.left, leaf.right)]
    left, right = ([phrase for own in side for phrase in own] for side in sides)
    if not all(own for side in sides for own in side) or len(left) * len(right) > MOST_PAIRS:
        return []
    pairs = [*product(left, right), *(() if leaf.ordered else product(right, left))]
    return [" ".join(pair) for pair in pairs]


def _as_words(leaf: Near, phrases: list[str]) -> Words:
    return Words(
        shown=leaf.shown,
        start=leaf.start,
        end=leaf.end,
        phrase=phrases[0],
        forms=tuple(phrases[1:]),
        zones=leaf.zones,
    )


def _bounds(dates: Dates) -> list[str]:
    return [
        re.sub(whole, "", f"{date // 10000:04}/{date // 100 % 100:02}/{date % 100:02}")
        for date, whole in ((dates.first, "(/00)+$"), (dates.last, "(/12)?/31$"))
    ]
