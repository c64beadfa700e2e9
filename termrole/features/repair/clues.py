"""Which parts of a strategy hold for the missed documents, and what those have instead."""

from collections import defaultdict
from collections.abc import Collection

from termrole.features.repair.interface import COULD_BROADEN, COULD_TRUNCATE
from termrole.languages.translation import SATISFIES, Translation
from termrole.languages.tree import Leaf, Node, Words
from termrole.logic.arithmetic import in_order
from termrole.proofs.interface import NEAR_PART
from termrole.reasoner.knowledge import Knowledge


class Clues:
    """A near miss is of one of the kinds in rules/search/near_misses.lp."""

    def __init__(
        self, knowledge: Knowledge, translation: Translation, documents: Collection[str]
    ) -> None:
        self._translation, self.documents = translation, documents
        verdicts = [
            SATISFIES,
            *(translation.atom(node, "").predicate for node in translation.names),
        ]
        found = knowledge.keyed(
            dict.fromkeys([*verdicts, NEAR_PART, COULD_BROADEN, COULD_TRUNCATE]), documents
        )
        self._true = {predicate(*row) for predicate in verdicts for row in found[predicate]}
        self._stems = in_order({row[1:] for row in found[COULD_TRUNCATE]})
        self._near: defaultdict[object, dict[str, None]] = defaultdict(dict)
        broader = [(d, part, "above", term) for d, part, term in found[COULD_BROADEN]]
        for document, part, kind, what in [*in_order(found[NEAR_PART]), *in_order(broader)]:
            if SATISFIES(document, part) not in self._true:
                self._near[part, str(kind)][str(what)] = None

    def holds(self, node: Node, document: str) -> bool:
        """Whether a part of the strategy finds one of the missed documents."""
        return self._translation.atom(node, document) in self._true

    def near(self, leaf: Leaf, kind: str) -> list[str]:
        """What the documents that fail a part have instead. `above` gives broader headings."""
        return list(self._near[self._translation.parts[leaf], kind])

    def stems(self, leaf: Words) -> list[str]:
        """What the phrase's last word could be cut down to."""
        return [str(stem) for phrase, stem in self._stems if phrase == leaf.phrase]
