"""What the rules have made of a strategy's words without a tag, read back to be told or written."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from termrole.languages.tree import Errs, Heading, Node, Words, either, is_mapped
from termrole.logic.arithmetic import in_order
from termrole.reasoner.interface import CONCEPT, MAPPING, NEEDS, QUALIFIED_HEADING
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import fold

MOST_SHOWN = 4


@dataclass
class Concept:
    """A phrase, the names that it maps to by their kinds, and its wordings with their pieces."""

    text: str
    names: dict[str, dict[str, None]] = field(default_factory=dict)
    pairs: list[tuple[str, str]] = field(default_factory=list)  # a heading and its subheading
    wordings: dict[str, list[str]] = field(default_factory=dict)


def mapped_words(knowledge: Knowledge, leaves: Iterable[Node]) -> dict[Words, list[Concept]]:
    """The concepts of each part that is mapped, in the order in which they were written."""
    if not (runs := [leaf for leaf in leaves if isinstance(leaf, Words) and is_mapped(leaf)]):
        return {}
    found = knowledge.relations(CONCEPT, MAPPING, NEEDS, QUALIFIED_HEADING)
    rows = {goal: [tuple(map(str, row)) for row in in_order(own)] for goal, own in found.items()}
    concepts = {text: Concept(text) for _, text in rows[CONCEPT]}
    for _, text, kind, name in rows[MAPPING]:
        concepts[text].names.setdefault(kind, {})[name] = None
    for text, wording, phrase in rows[NEEDS]:
        concepts[text].wordings.setdefault(wording, []).append(phrase)
    for text, term, role in rows[QUALIFIED_HEADING]:
        concepts.get(text, Concept(text)).pairs.append((term, role))
    return {
        leaf: sorted(
            (concepts[text] for run, text in rows[CONCEPT] if run == leaf.phrase),
            key=lambda concept: fold(leaf.phrase).find(concept.text.split()[0]),
        )
        for leaf in runs
    }


def described(concepts: list[Concept]) -> str:
    """Much as PubMed's Search Details would have it."""
    texts = []
    for concept in concepts:
        ways = [f"the heading {term}/{role}" for term, role in concept.pairs]
        ways += (f"the {kind} {_few(own)}" for kind, own in concept.names.items())
        wordings = sorted(concept.wordings, key=lambda wording: wording != concept.text)
        quoted = (" + ".join(f'"{piece}"' for piece in _in_order(w, concept)) for w in wordings)
        ways += [f"{_few(quoted)} in any field"] if wordings else []
        texts.append(" or ".join(ways))
    return " AND ".join(f"({text})" if len(texts) > 1 else text for text in texts)


def _in_order(wording: str, concept: Concept) -> list[str]:
    return sorted(concept.wordings[wording], key=wording.find)


def _few(names: Iterable[str]) -> str:
    listed = list(names)
    rest = (
        [f"{len(listed) - MOST_SHOWN} more"]
        if len(listed) > MOST_SHOWN + 1
        else listed[MOST_SHOWN:]
    )
    return " or ".join([*listed[:MOST_SHOWN], *rest])


def spelt_out(leaf: Words, concepts: list[Concept]) -> Node:
    """The same search with headings and fields, for a syntax that maps nothing."""
    start, end = leaf.start, leaf.end
    words = replace(leaf, ways=(), forms=(), errs=Errs.EXACT, shown=leaf.phrase)
    heading = Heading(start=start, end=end, shown=leaf.phrase, ways=("exploded", "roles_exploded"))
    parts = []
    for concept in concepts:
        names = {kind: concept.names.get(kind, ()) for kind in ("heading", "subheading", "author")}
        ways: list[Node] = [
            replace(heading, term=term, roles=(role,)) for term, role in concept.pairs
        ]
        ways += (replace(heading, term=t, ways=("exploded", "typed")) for t in names["heading"])
        ways += (replace(heading, roles=(role,)) for role in names["subheading"])
        ways += (
            replace(words, phrase=n, zones=("author",), ways=("leading",)) for n in names["author"]
        )
        whole = [pieces[0] for pieces in concept.wordings.values() if len(pieces) == 1]
        ways += [replace(words, phrase=whole[0], forms=tuple(whole[1:]))] if whole else []
        for wording in (w for w, pieces in concept.wordings.items() if len(pieces) > 1):
            each = [replace(words, phrase=piece) for piece in _in_order(wording, concept)]
            ways.append(either(each, start, end, "and"))
        parts.append(either(ways, start, end))
    return either(parts, start, end, "and")
