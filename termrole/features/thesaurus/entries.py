"""A thesaurus's entries, in filing order."""

from collections.abc import Collection
from dataclasses import dataclass, field

from termrole.features.thesaurus.interface import FILED, MISSPELLING, RETIRED, TRADE_NAMED
from termrole.logic.syntax import Predicate
from termrole.reasoner.knowledge import Knowledge
from termrole.store.earlier_readers import read_by_earlier_readers
from termrole_loader.cards.goodrich_thesaurus import USE_CODES
from termrole_loader.text.strings import words

USE_CODE_OF = {relation: code for code, relation in USE_CODES.items()}
ISO_TAGS = {"see": "USE", "sf": "UF", "po": "BT", "gt": "NT", "rt": "RT", "see_also": "SA"}
RELATION_TAGS = ISO_TAGS | {"ghost": "GHOST"}
UNFILED_SECTION = 1
#: What earlier releases did not keep of each format.
ONCE_LOST = {
    "skos": "some statements, such as those on SKOS-XL labels",
    "thesaurus-table": "any codes",
    "mesh-xml": "any scope notes",
    "mesh-ascii": "any scope notes",
}


@dataclass(eq=False)
class Term:
    """A term as a listing or deck shows it, with its relations to other terms."""

    name: str
    label: str  # the name without a homograph's section
    section: int = UNFILED_SECTION
    code: int | None = None
    trade_name: bool = False
    misspelling: bool = False
    retired: bool = False
    relations: list[tuple[str, "Term"]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def marked(self) -> str:
        """Its label, with the mark of a retired term."""
        return f"{self.label} (retired)" if self.retired else self.label


def alphabetical(term: Term) -> tuple[str, str]:
    """Word by word: heat, heat-agglomeration, heating."""
    return " ".join(words(term.label)), term.name


def gather(
    knowledge: Knowledge,
    entries: Predicate,
    relations: Predicate,
    only: Collection[str] | None = None,
) -> tuple[list[Term], list[Term]]:
    """All the terms, and those that have entries, as the two predicates give them.

    A term has an entry if it starts a row of `entries`, which may be `relations` itself.
    """
    wanted = dict.fromkeys([relations, entries])
    found = knowledge.relations(FILED, TRADE_NAMED, MISSPELLING, RETIRED)
    found |= knowledge.relations(*wanted) if only is None else knowledge.keyed(wanted, only)
    terms: dict[str, Term] = {}

    def term(name: object) -> Term:
        return terms.get(str(name)) or terms.setdefault(str(name), Term(str(name), str(name)))

    for name, section, code, label in sorted(found[FILED], reverse=True):
        assert isinstance(section, int) and isinstance(code, int)
        terms[str(name)] = Term(str(name), str(label), section, code)
    for (name,) in found[TRADE_NAMED]:
        term(name).trade_name = True
    for (name,) in found[MISSPELLING]:
        term(name).misspelling = True
    for (name,) in found[RETIRED]:
        term(name).retired = True
    for name, relation, other in found[relations]:
        term(name).relations.append((str(relation), term(other)))
    headed = {term(row[0]) for row in found[entries]}
    return list(terms.values()), list(headed)


def file_away(entries: list[Term]) -> list[Term]:
    """Sort entries by section and code, and their relations by use code and term code."""
    for entry in entries:
        entry.relations.sort(key=lambda pair: (USE_CODE_OF[pair[0]], pair[1].code))
    return sorted(entries, key=lambda entry: (entry.section, entry.code))


def earlier_losses(knowledge: Knowledge) -> list[str]:
    """A warning for each thesaurus that would give more if it were loaded again."""
    formats = {file.path: file.format for file in knowledge.catalog.sources.values()}
    return [
        f"an earlier release loaded {path} without {ONCE_LOST[formats[path]]}; "
        "load it again with --replace"
        for path in read_by_earlier_readers(knowledge.catalog)
        if formats[path] in ONCE_LOST
    ]
