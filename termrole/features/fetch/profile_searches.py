"""For each profile, a PubMed search that finds what the profile could select, and maybe more."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from termrole.errors import InputError
from termrole.features.fetch.interface import NAMED_WITH, NEEDED_TERM, SENT_AS
from termrole.features.search.profiles import saved_questions
from termrole.languages.logic.reader import Conditions
from termrole.languages.tree import Combination, Keyword, Node
from termrole.languages.vendors.online import EVERYTHING, OneSearch, any_of, joined, one_search
from termrole.reasoner.reasoner import Reasoner
from termrole_loader.values import Value

#: The public predicates that PubMed can search: the place of the label, and the tag.
SEARCHABLE = {
    ("about", 2): (1, "mh"),
    ("about", 3): (1, "mh"),
    ("major", 2): (1, "mh"),
    ("indexed", 4): (2, "mh"),
    ("posted", 4): (2, "mh"),
    ("word", 4): (3, "all"),
    ("author", 2): (1, "au"),
    ("source", 2): (1, "ta"),
    ("publication_type", 2): (1, "pt"),
    ("substance", 2): (1, "nm"),
}
UNBOUNDED = "it needs no term, word or name that PubMed could search for"


class ProfileSearches:
    """The searches for one library's profiles."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._knowledge = reasoner.knowledge
        self._questions = saved_questions(self._knowledge)
        self._groups: dict[Value, dict[str, set[Value]]] = defaultdict(lambda: defaultdict(set))
        for profile, group, term in self._knowledge.rows(NEEDED_TERM):
            self._groups[profile][str(group)].add(term)

    def of(self, profile: str) -> OneSearch:
        """It is an error if nothing short of all PubMed would do."""
        if question := self._questions.get(profile):
            logic = partial(one_search, wording=self._wording)
            search = (one_search if question.has_lines else logic)(question.tree)
        else:
            groups = sorted(self._groups[profile].items())
            search = OneSearch(joined("AND", (self._headings(terms) for _, terms in groups)))
        if search.text in (EVERYTHING, ""):
            raise InputError(UNBOUNDED)
        return search

    def _headings(self, terms: Iterable[Value]) -> str:
        terms = set(terms)
        terms |= {narrower for _, narrower in self._knowledge.rows_of(NAMED_WITH, *terms)}
        rows = list(self._knowledge.rows_of(SENT_AS, *terms))
        unknown = terms - {term for term, _ in rows}
        return any_of(map(str, unknown | {label for _, label in rows}), "mh")

    def _wording(self, node: Node) -> str | None:
        """A condition that PubMed cannot search lets every record through."""
        if isinstance(node, Conditions):
            return joined("AND", self._searchable(node)) or EVERYTHING
        if isinstance(node, Keyword):
            return self._headings([node.code])
        if isinstance(node, Combination) and node.operator == "or":
            return None if node.parts else EVERYTHING
        return None

    def _searchable(self, group: Conditions) -> Iterator[str]:
        for atom in group.atoms():
            place, tag = SEARCHABLE.get((atom.name, len(atom.arguments)), (0, ""))
            labels = [span.of(group.text).strip('"“”') for span in atom.arguments[place].labels]
            if labels and tag == "mh":
                known = partial(self._knowledge.labels.known, "Term")
                yield self._headings(term for label in labels for term in known(label) or [label])
            elif labels and tag:
                yield any_of(labels, tag)
