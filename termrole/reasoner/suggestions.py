"""The terms that a searcher may have meant by a label that the library lacks."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from termrole.reasoner.interface import KEYS, TERM_LABEL
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.resemblance import LEAST_SCORE, Resemblance
from termrole_loader.text.strings import fold

SHORTLIST = 12  # terms, whose other labels are fetched


class Suggestion(NamedTuple):
    """A term, and the label of it that is most like what was written."""

    term: str
    label: str
    retired: bool

    def __str__(self) -> str:
        remarks = [f'from "{self.label}"'] if self.label != self.term else []
        remarks += ["retired"] if self.retired else []
        return f'"{self.term}" ({", ".join(remarks)})' if remarks else f'"{self.term}"'


def nearest_terms(knowledge: Knowledge, text: str, keys: Sequence[str]) -> list[Suggestion]:
    """The best first. `keys` are those of all the library's terms."""
    like = Resemblance(fold(text)[:200], keys)
    near = defaultdict(list)
    for key, term in knowledge.rows_of(KEYS["Term"], *like.candidates()):
        near[str(term)].append(str(key))
    terms = sorted(near, key=lambda term: (-like.best(near[term])[0], term))[:SHORTLIST]
    labels: defaultdict[str, dict[str, str]] = defaultdict(dict)
    retired = set()
    for name, label, mark in sorted(knowledge.rows_of(TERM_LABEL, *terms), key=str):
        labels[str(name)][fold(str(label))] = str(label)
        retired |= {name} if mark else set()
    ranked = []
    for term in terms:
        own = labels[term] | {fold(term): term}
        score, key = like.best({*near[term], *own})
        ranked.append((-score, Suggestion(term, own.get(key, key), term in retired)))
    return [suggestion for score, suggestion in sorted(ranked) if -score >= LEAST_SCORE]
