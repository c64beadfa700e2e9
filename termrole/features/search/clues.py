"""What the rules say of a few documents, part by part: what holds, and what they have instead."""

from collections import defaultdict
from collections.abc import Collection

from termrole.languages.translation import Translation
from termrole.languages.tree import Leaf, Node, Reference, Words
from termrole.logic.arithmetic import in_order
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Atom, Predicate
from termrole.reasoner.inquiry import ONLY_ASKED, SATISFIES, Inquiry, inquire
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.phrases import WILDCARD, patterns
from termrole.store.catalog import Catalog

INSTEAD, OWN_WORD = Predicate("instead", 4), Predicate("own_word", 3)
SHORTEST_STEM, LONGEST_ENDING = 4, 3


def asking(
    catalog: Catalog, translated: Translation, documents: Collection[str], deadline: Deadline
) -> Inquiry:
    inquiry = inquire(catalog, translated.text(), deadline, extra=True)
    return inquiry.given(Atom("asked_document", (document,)) for document in documents)


class Clues:
    """`rows` has the relations that were asked for as `more`, of these documents only."""

    def __init__(
        self,
        knowledge: Knowledge,
        translated: Translation,
        documents: Collection[str],
        more: Collection[Predicate] = (),
    ) -> None:
        self._translated, self.documents = translated, documents
        joins = [Predicate(name, 1) for name in dict.fromkeys(translated.names.values())]
        wanted = [SATISFIES, INSTEAD, OWN_WORD, *joins, *more]
        found = knowledge.given([ONLY_ASKED]).keyed(wanted, documents)
        self.rows = {predicate: in_order(rows) for predicate, rows in found.items()}
        self._true = {*self.rows[SATISFIES], *((d, p.name) for p in joins for (d,) in self.rows[p])}
        self._instead: defaultdict[object, dict[object, list[str]]] = defaultdict(dict)
        for document, part, remedy, what in self.rows[INSTEAD]:
            if (document, part) not in self._true:
                self._instead[part, str(remedy)].setdefault(document, []).append(str(what))
        self._words = sorted({str(word) for _, word, _ in self.rows[OWN_WORD]})

    def holds(self, node: Node, document: str) -> bool:
        translated = self._translated
        if isinstance(node, Leaf):
            return (document, translated.parts[node]) in self._true
        return (
            document,
            translated.names[node.line if isinstance(node, Reference) else node],
        ) in self._true

    def by_document(self, leaf: Leaf, remedy: str) -> list[list[str]]:
        return list(self._instead[self._translated.parts[leaf], remedy].values())

    def all(self, leaf: Leaf, remedy: str) -> list[str]:
        return list(dict.fromkeys(what for own in self.by_document(leaf, remedy) for what in own))

    def variants(self, leaf: Words) -> dict[str, str]:
        """The documents' words that start like the phrase's last, each with the stem in common."""
        last = "".join(patterns(leaf.phrase)[-1:])
        own = WILDCARD.split(last)[0]
        least = max(SHORTEST_STEM - (len(own) < SHORTEST_STEM), len(own) - LONGEST_ENDING)
        stems = (
            (word, _shared_start(own, word)) for word in self._words if word[:least] == own[:least]
        )
        return {w: s for w, s in stems if len(s) >= least and last not in (w, f"{s}*")}

    def stems(self, leaf: Words) -> list[str]:
        return list(dict.fromkeys(self.variants(leaf).values()))


def _shared_start(one: str, other: str) -> str:
    return next(one[:n] for n in range(len(one), -1, -1) if other.startswith(one[:n]))
