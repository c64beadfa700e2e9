"""A strategy's hits, line by line."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.search.documents import require_document
from termrole.features.search.hits import Hits, LineCount, hits_in
from termrole.languages.logic.shorthand import HIT
from termrole.languages.translation import Translation
from termrole.languages.tree import Combination, Line, Node, Words
from termrole.logic.statements import Note
from termrole.logic.syntax import Predicate
from termrole.reasoner.dispatch import answer
from termrole.reasoner.engine_choice import Engine
from termrole.reasoner.inquiry import SATISFIES, Inquiry
from termrole.reasoner.labels import Labels
from termrole.reasoner.phrases import WILDCARD, patterns
from termrole_loader.values import Row, Value


def remarks(inquiry: Inquiry, translated: Translation, strict: bool) -> list[str]:
    """The warnings, and then what was searched for each untagged term."""
    inquiry = replace(inquiry, notes=(*inquiry.notes, *_unknown_types(inquiry, translated)))
    warnings = [
        w.replace(": unknown role ", ": unknown subheading ") for w in inquiry.warnings(strict)
    ]
    strategy = translated.strategy
    leaves = [
        (n, p) for n, p in translated.parts.items() if isinstance(n, Words) and "mapped" in n.ways
    ]
    rows = inquiry.knowledge.rows("mapping", 3) if leaves else []
    for leaf, part in leaves:
        terms = sorted({str(term) for own, _, term in rows if own == part})
        if terms or leaf.written:
            how = "word by word" if len(leaf.phrase.split()) > 1 else "in all fields"
            how += "".join(f', also as "{form}"' for form in leaf.forms)
            how += f", and as the heading {' or '.join(terms)}" * bool(terms)
            message = f'"{leaf.phrase}" has no tag: searched {how}'
            warnings.append(
                str(replace(strategy.source.fault(message, *strategy.place(leaf.start)), text=""))
            )
    return warnings


def _unknown_types(inquiry: Inquiry, translated: Translation) -> Iterator[Note]:
    """Publication types that neither the records nor the thesaurus have."""
    leaves = [
        leaf
        for leaf in translated.parts
        if isinstance(leaf, Words) and leaf.zones == ("publication_type",)
    ]
    if not leaves:
        return
    strategy, labels = translated.strategy, Labels(inquiry.knowledge)
    known = [patterns(str(name)) for _, name in inquiry.knowledge.rows("type_for", 2)]
    for leaf in leaves:
        name = leaf.phrase
        spellings = (name, name.replace(" ", "-"))
        if patterns(name) in known or WILDCARD.search(name):
            continue
        if not any(labels.known("Term", spelling) for spelling in spellings):
            message = f'unknown publication type "{name}"{labels.suggestion("Type", name.lower())}'
            yield Note(strategy.source.fault(message, *strategy.place(leaf.start)), True)


def strategy_hits(
    inquiry: Inquiry,
    translated: Translation,
    engine: Engine,
    strict: bool,
    want: Collection[str] | None,
) -> Hits:
    """With `want`, though it be empty, each line is counted too."""
    warnings = remarks(inquiry, translated, strict)
    for document in want or ():
        try:
            require_document(inquiry.knowledge, document)
        except InputError as error:
            warnings.append(str(error))
    rows = [] if want is None else list(_rows(translated))
    goals = {
        row: SATISFIES if row in translated.parts else Predicate(translated.names[row], 1)
        for _, row in rows
    }
    found = answer(inquiry, engine, list(dict.fromkeys([HIT, *goals.values()])))
    members: defaultdict[tuple[Predicate, Row], set[Value]] = defaultdict(set)
    for goal in set(goals.values()):
        for own in found.relations[goal]:
            members[goal, own[1:]].add(own[0])
    counts = []
    for label, row in rows:
        part = (translated.parts[row],) if isinstance(row, Node) and row in translated.parts else ()
        documents = members[goals[row], part]
        kept = tuple(document for document in want or () if document in documents)
        counts.append(LineCount(label, translated.strategy.written(row), len(documents), kept))
    return hits_in(found, warnings, tuple(counts))


def _rows(translated: Translation) -> Iterator[tuple[str, Node | Line]]:
    """A strategy of one line is counted by the blocks that it joins with AND and NOT."""
    lines = translated.strategy.lines
    if len(lines) == 1 and (blocks := list(_blocks(lines[0].node)))[1:]:
        yield from ((f"{lines[0].label}.{number}", block) for number, block in enumerate(blocks, 1))
    yield from ((line.label, line) for line in lines)


def _blocks(node: Node) -> Iterator[Node]:
    if isinstance(node, Combination) and node.operator != "or" and not node.sealed:
        yield from _blocks(node.parts[0])
        for part in node.parts[1:]:
            yield from _blocks(part) if node.operator == "and" else [part]
    else:
        yield node
