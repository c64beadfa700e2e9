"""The faults that rules/thesaurus/checks.lp and its neighbours find, in groups, with proofs."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from termrole.features.thesaurus.interface import (
    FLAW,
    FLAW_KIND,
    FROM_SKOS,
    GARBLED,
    GROUPED_BY,
    ON_THE_WEB,
    SKOS_WORD,
    SPELLING,
    TAG_USED,
    UNPRINTABLE,
    URI_USED,
    WELL_FORMED,
)
from termrole.features.thesaurus.languages import labels_in
from termrole.logic.arithmetic import row_order
from termrole.logic.syntax import Predicate
from termrole.proofs.explainer import proofs
from termrole.proofs.steps import Step
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import counted
from termrole_loader.thesauri.skos import SKOS
from termrole_loader.values import NONE, Row

SEVERITIES = ("error", "warning", "advice")
#: String work: each fact holds of those first arguments of a relation that fit a pattern.
PATTERNS = {
    # Joiners and marks of direction, U+200C to U+200F, belong to some scripts' spelling.
    UNPRINTABLE: (SPELLING, r"(?s).*[^\P{C}\x{200c}-\x{200f}].*|.*\x{fffd}.*"),
    GARBLED: (SPELLING, r"(?s).*(?:[ÂÃ][\x{80}-\x{bf}ŸœŒ„–]|â€).*"),  # noqa: RUF001
    WELL_FORMED: (TAG_USED, r"(?i)(?:[a-z]{2,3}|[xi]-[a-z0-9]{1,8})(?:-[a-z0-9]{1,8})*|\^\^.*"),
    ON_THE_WEB: (FROM_SKOS, r"(?i)https?://.*"),
    SKOS_WORD: (URI_USED, SKOS.replace(".", r"\.") + ".+"),
}


@dataclass(frozen=True)
class Flaw:
    """One fault in the thesaurus, with its source, its proof and the way to mend it."""

    kind: str
    severity: str  # error, warning or advice
    term: str
    source: str
    fix: str
    proof: Step
    alike: tuple[str, ...] = ()  # the rest of its group, each by what sets it apart


@dataclass(frozen=True)
class Check:
    """The outcome of checking a thesaurus."""

    flaws: tuple[Flaw, ...]  # one for each of the largest groups of each kind, errors first
    counts: dict[str, int]  # of all, by kind
    errors: int
    severities: dict[str, str] = field(default_factory=dict)  # of the kinds that are counted

    @property
    def summary(self) -> str:
        """Such as "1 error, 2 warnings"."""
        totals = Counter[str]()
        for kind, count in self.counts.items():
            totals[self.severities[kind]] += count
        advice = counted(totals["advice"], "point of advice", "points of advice")
        graver = f"{counted(self.errors, 'error')}, {counted(totals['warning'], 'warning')}"
        return f"{graver}, {advice}" if totals["advice"] else graver


def check(knowledge: Knowledge, most: int, language: str | None = None) -> Check:
    """Count the thesaurus's flaws, and prove one each of at most `most` groups of each kind."""
    labels = labels_in(knowledge, language)
    knowledge = knowledge.assuming({fact: _fitting(knowledge, fact) for fact in PATTERNS})
    rows, listed, grouped = knowledge.relations(FLAW, FLAW_KIND, GROUPED_BY).values()
    kinds = {str(kind): (str(severity), str(fix)) for kind, severity, fix in listed}
    ways = {str(kind): str(way) for kind, way in grouped}
    groups: defaultdict[str, defaultdict[object, list[Row]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for row in sorted(
        rows, key=lambda row: (SEVERITIES.index(kinds[str(row[0])][0]), row_order(row))
    ):
        shared = {"kind": None, "term": row[1], "detail": row[2]}
        groups[str(row[0])][shared.get(ways.get(str(row[0]), ""), row)].append(row)
    shown = {
        first: others
        for own in groups.values()
        for first, *others in sorted(own.values(), key=len, reverse=True)[:most]
    }
    flaws = []
    for row, step in proofs(knowledge, FLAW, list(shown), labels):
        severity, fix = kinds[kind := str(row[0])]
        alike = tuple(_difference(other, ways[kind], labels) for other in shown[row])
        flaws.append(Flaw(kind, severity, str(row[1]), _source(step), fix, step, alike))
    counts = {kind: sum(map(len, own.values())) for kind, own in groups.items()}
    severities = {kind: kinds[kind][0] for kind in counts}
    errors = sum(count for kind, count in counts.items() if severities[kind] == "error")
    return Check(tuple(flaws), counts, errors, severities)


def _fitting(knowledge: Knowledge, fact: Predicate) -> list[Row]:
    relation, pattern = PATTERNS[fact]
    with knowledge.table(relation) as table:
        texts = set(knowledge.sql.fitting(table, pattern))
    return [(text, text.removeprefix(SKOS)) if fact == SKOS_WORD else (text,) for text in texts]


def _difference(row: Row, way: str, labels: dict[str, str]) -> str:
    """The detail may be a mere label, so it keeps its spelling."""
    term, detail = labels.get(str(row[1]), row[1]), row[2]
    if way == "term":
        return str(detail)
    return str(term) if way == "detail" or detail == NONE else f"{term} / {detail}"


def _source(step: Step) -> str:
    return step.source or next(filter(None, map(_source, step.children)), "")
