"""What there is to say of a question, beside its answer."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from termrole.features.search.interface import GAP
from termrole.features.search.mapped_words import described, mapped_words
from termrole.languages.doubts import errors
from termrole.languages.question import Question
from termrole.languages.tree import TOO, Dates, Errs, Leaf, Line, Node, Strategy, Words
from termrole.logic.arithmetic import in_order
from termrole.logic.statements import Note
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.interface import LOOKUPS
from termrole_loader.text.strings import counted
from termrole_loader.text.wildcards import WILDCARD, patterns

MESH = (
    "run `termrole fetch mesh`, or download {} from "
    "https://www.nlm.nih.gov/databases/download/mesh.html and load it"
)
DESCRIPTORS = MESH.format("the descriptors (desc*.gz)")
RELOAD = "load them afresh from PubMed's XML or .nbib"


class Gap(NamedTuple):
    """What the library lacks, how to get it, and which way a search errs without it."""

    missing: str
    remedy: str
    errs: Errs = Errs.FEWER


#: Each kind of gap in rules/search/gaps.lp.
GAPS = {
    "narrower_headings": Gap(
        "the library's thesaurus lacks {what}, so its narrower headings are not searched",
        f"for MeSH, {DESCRIPTORS}",
    ),
    "unlisted": Gap(
        "the MeSH that is loaded lacks {what}, so it has no narrower headings",
        "check its spelling, or load the edition that has it",
    ),
    "synonyms": Gap("without MeSH, a substance is not known by its synonyms", DESCRIPTORS),
    "narrower_types": Gap("without MeSH, narrower publication types are not searched", DESCRIPTORS),
    "mapping": Gap("without MeSH, words cannot be mapped to headings", DESCRIPTORS),
    "subheadings": Gap(
        "without MeSH's qualifiers, a subheading has no abbreviation and no narrower ones",
        MESH.format("the qualifiers (qual*.xml)"),
    ),
    "drugs": Gap(
        "no drugs are listed by their action, so only the heading is searched",
        MESH.format("the pharmacological actions (pa*.xml)"),
    ),
    "labels": Gap("{what} came without the {field}", RELOAD),
    "dates": Gap("{what} came without the {field} date", RELOAD),
    "stars": Gap(
        "for {what}, an earlier termrole did not keep which subheading has the star",
        "load their files again",
        Errs.MORE,
    ),
}


@dataclass
class Caveats:
    """What to say of a question. For a strategy, also which way it and each of its parts errs."""

    doubts: list[str]
    mappings: list[str] = field(default_factory=list)  # what untagged words were searched as
    errs: str = ""
    parts: dict[Node | Line, str] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        return [*self.doubts, *self.mappings]


def caveats(question: Question, inquiry: Inquiry, strict: bool, routine: bool = False) -> Caveats:
    """With `strict`, an unknown name is an error. With `routine`, synonyms are named too."""
    if not question.has_lines:
        return Caveats(inquiry.warnings(strict, routine))
    strategy, parts = question.tree, question.translation.parts
    phrases = [leaf for leaf in parts if isinstance(leaf, Words)]
    gaps = _gaps(inquiry, parts)
    notes = (*inquiry.notes, *_unknown_types(inquiry, strategy, phrases), *_told(strategy, gaps))
    doubts, mappings = replace(inquiry, notes=notes).warnings(strict), []
    for leaf, concepts in mapped_words(inquiry, phrases).items():
        message = f'"{leaf.phrase}" has no tag: searched as {described(concepts)}'
        mappings.append(str(replace(strategy.fault(leaf.start, message), text="")))
    lacking: dict[Node, Errs] = {}
    for gap, leaves in gaps.items():
        lacking |= {leaf: lacking.get(leaf, Errs.EXACT) | gap.errs for leaf in leaves}
    errs = {part: TOO.get(own, "") for part, own in errors(strategy, lacking).items()}
    return Caveats(doubts, list(dict.fromkeys(mappings)), errs[strategy.lines[-1]], errs)


def _gaps(inquiry: Inquiry, parts: dict[Node, int]) -> dict[Gap, list[Leaf]]:
    """Each gap, with the parts that it is about."""
    leaves = {number: leaf for leaf, number in parts.items() if isinstance(leaf, Leaf)}
    found: defaultdict[Gap, list[Leaf]] = defaultdict(list)
    for part, kind, what in in_order(inquiry.counted(GAP)):
        if leaf := leaves.get(part) if isinstance(part, int) else None:
            name = leaf.event if isinstance(leaf, Dates) else getattr(leaf, "zones", [""])[0]
            shown = counted(what, "record") if isinstance(what, int) else f'"{what}"'
            gap = GAPS[str(kind)]
            said = gap.missing.format(what=shown, field=name.replace("_", " "))
            found[gap._replace(missing=said)].append(leaf)
    return found


def _told(strategy: Strategy, gaps: dict[Gap, list[Leaf]]) -> Iterator[Note]:
    """A gap is told once, where it is first met."""
    for gap, leaves in gaps.items():
        message = f"{gap.missing}. This may find {TOO[gap.errs]}; {gap.remedy}"
        yield Note(strategy.fault(leaves[0].start, message))


def _unknown_types(inquiry: Inquiry, strategy: Strategy, phrases: list[Words]) -> Iterator[Note]:
    """Publication types that neither the records nor the thesaurus have."""
    leaves = [leaf for leaf in phrases if leaf.zones == ("publication_type",)]
    known = [patterns(str(name)) for _, name in inquiry.rows(LOOKUPS["Type"])] if leaves else []
    for leaf in leaves:
        name, labels = leaf.phrase, inquiry.labels
        if patterns(name) in known or WILDCARD.search(name):
            continue
        if not any(labels.known("Term", spelling) for spelling in (name, name.replace(" ", "-"))):
            message = f'unknown publication type "{name}"{labels.suggestion("Type", name.lower())}'
            yield Note(strategy.fault(leaf.start, message), True)
