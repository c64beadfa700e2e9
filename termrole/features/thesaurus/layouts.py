"""Lay entries out as Goodrich's listing, as a table, or as cards."""

from collections.abc import Iterator
from dataclasses import dataclass

from termrole.errors import InputError
from termrole.features.search.interface import ASKED_PROFILE
from termrole.features.search.profiles import profiles_named
from termrole.features.thesaurus.entries import USE_CODE_OF, Term, file_away, gather
from termrole.features.thesaurus.interface import (
    ANNOTATION,
    COMPLETE_ENTRY,
    DEPRECATED_CONCEPT,
    EXTRACT_ENTRY,
    EXTRACT_LINE,
    NEW_RELATION,
    RELATION,
    ROLE_HEADING,
    SKOS_LABEL,
    TREE_POSITION,
    UNPUNCHED,
)
from termrole.features.thesaurus.term_codes import number
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.labels import unmarked
from termrole_loader.cards.goodrich_thesaurus import MAIN_TERM, TRADE_NAME
from termrole_loader.text.strings import counted, tidy

FORMATS = ("text", "tsv", "deck", "skos")
TERM_WIDTH = 56
NOT_ON_CARDS = {
    SKOS_LABEL: "label's kind and language",
    ANNOTATION: "note or other property",
    DEPRECATED_CONCEPT: "mark of deprecation",
    ROLE_HEADING: "role",
    UNPUNCHED: "synonym that is spelt like a preferred term",
}


@dataclass(frozen=True)
class Printout:
    """A thesaurus laid out as text, with warnings of anything that the layout loses."""

    text: str
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.text


def extracted(knowledge: Knowledge, profile: str | None) -> Printout:
    """The completed entries for the terms of one profile or client, or of all."""
    named = profiles_named(knowledge, profile) if profile else []
    knowledge = knowledge.given(ASKED_PROFILE(found.id) for found in named)
    return Printout(goodrich_listing(*gather(knowledge, EXTRACT_ENTRY, EXTRACT_LINE)))


def goodrich_listing(terms: list[Term], entries: list[Term]) -> str:
    """Some entries in filing order, without ghost posties. `terms` are all that they name."""
    number(terms)
    return "".join(_listing(file_away(entries), ghosts=False))


def completed(knowledge: Knowledge, layout: str, new_only: bool) -> Printout:
    """The thesaurus in the named layout. With `new_only`, just the relations that lack a card."""
    if layout not in FORMATS:
        raise InputError(f'"{layout}" is not a layout; the layouts are {", ".join(FORMATS)}')
    if layout == "skos":
        from termrole.features.thesaurus.skos import as_skos

        if new_only:
            raise InputError("SKOS is written whole: omit --new")
        text, losses = as_skos(knowledge)
        return Printout(text, tuple(losses))
    headings, lines = (NEW_RELATION, NEW_RELATION) if new_only else (COMPLETE_ENTRY, RELATION)
    terms, entries = gather(knowledge, headings, lines)
    uncoded = {term for term in terms if term.code is None}
    renumbered = number(terms)
    if layout == "text":
        return Printout("".join(_listing(file_away(entries), ghosts=True)))
    if layout == "tsv":
        rows = ((r, e.name, other.name) for e in file_away(entries) for r, other in e.relations)
        retired = {t.name for e in entries for _, o in e.relations for t in (e, o) if t.retired}
        text = "".join("\t".join(map(tidy, row)) + "\n" for row in rows)
        return Printout(text, tuple(unmarked(retired)))
    if renumbered and new_only:
        raise InputError("a gap between codes is used up, so the whole deck is needed: omit --new")
    warnings = _losses(knowledge, terms, renumbered)
    unpunched = {tuple(map(str, row)) for row in knowledge.rows(UNPUNCHED)}
    for entry in entries:
        entry.relations = [
            (r, o) for r, o in entry.relations if (entry.name, r, o.name) not in unpunched
        ]
    cards = _deck(file_away(entries), terms, uncoded if new_only else set(entries), warnings)
    return Printout("".join(cards), tuple(warnings))


def _listing(entries: list[Term], ghosts: bool) -> Iterator[str]:
    section, gap = min((entry.section for entry in entries), default=0), ""
    several = any(entry.section != section for entry in entries)
    for index, entry in enumerate(shown := [e for e in entries if not e.misspelling]):
        if several and (not index or shown[index - 1].section != entry.section):
            yield f"{gap}SECTION {entry.section}\n"
            gap = "\n"
        yield f"{gap}{entry.marked.upper()}{' (TRADE NAME)' if entry.trade_name else ''}\n"
        lines = [f"   {note}\n" for note in entry.notes]
        lines += [
            f"   {relation.replace('_', ' ').upper()} {other.marked.upper()}\n"
            for relation, other in entry.relations
            if not other.misspelling and (ghosts or relation != "ghost")
        ]
        yield from ["\n", *lines] if lines else ()
        gap = "\n"


def _deck(
    entries: list[Term], terms: list[Term], main: set[Term], warnings: list[str]
) -> Iterator[str]:
    owners = {(term.section, term.code): term for term in terms}
    for entry in entries:
        uses = [(TRADE_NAME if entry.trade_name else MAIN_TERM, entry)] if entry in main else []
        uses += (
            (USE_CODE_OF[r], o) for r, o in entry.relations if not (o.misspelling and r == "sf")
        )
        for use, term in uses:
            if (owner := owners.get((entry.section, term.code), term)) is term:
                label = tidy(term.label)[:TERM_WIDTH].rstrip()
                yield f"{entry.code:07} {use} {term.code:07} 2    {entry.section}{label}\n"
            else:
                warnings.append(
                    f"left out the card from {entry.name} to {term.name}: "
                    f"in section {entry.section}, that code belongs to {owner.name}"
                )


def _losses(knowledge: Knowledge, terms: list[Term], renumbered: bool) -> list[str]:
    losses = []
    if renumbered:
        losses.append("a gap was used up, so section 1 is renumbered: load this into a new library")
    if long := sorted(term.label for term in terms if len(term.label) > TERM_WIDTH):
        losses.append(
            f'{counted(len(long), "label")} cut to {TERM_WIDTH} columns, such as "{long[0]}"'
        )
    if knowledge.count(TREE_POSITION):
        losses.append(
            "cards cannot hold tree numbers: a term will post on all its parents' parents"
        )
    for predicate, what in NOT_ON_CARDS.items():
        if count := knowledge.count(predicate):
            losses.append(f"left out each {what}: {count:,} in all")
    return losses
