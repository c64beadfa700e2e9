"""Why a strategy finds or misses a document, told by its lines."""

import re
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from termrole.errors import LimitError
from termrole.features.search.clues import Clues, asking
from termrole.features.search.documents import require_document
from termrole.features.search.line_counts import remarks
from termrole.languages.translation import Translation
from termrole.languages.tree import Combination, Dates, Leaf, Line, Near, Node, Reference, Words
from termrole.logic.limits import Deadline
from termrole.logic.syntax import Atom, Predicate
from termrole.proofs.model import Model
from termrole.proofs.steps import Explanation, Step
from termrole.reasoner.knowledge import Knowledge
from termrole.store.catalog import Catalog
from termrole_loader.text.strings import counted, word_starts
from termrole_loader.values import Row

ARITIES = {"in_text": 5, "in_label": 4, "qualified_for": 3, "floats": 4, "dated": 3, "word": 4}
ARITIES |= {"text": 3, "indexed": 4, "date": 3, "bears": 3, "starred_term": 2}
INSTEAD = {
    "explode": "it has the narrower heading {}, and this one is not exploded",
    "unstar": "it has {}, but not as a major topic",
    "broader": "it has the broader heading {}",
    "sibling": "it has {}, under the same broader heading",
    "related": "it has the related heading {}",
    "field": "it has that in its {}, which is not searched",
    "apart": 'it has every word of "{}", but not together in that order',
}
CONTEXT, MOST = 40, 3


def explain_strategy(
    catalog: Catalog, translated: Translation, document: str, strict: bool, deadline: Deadline
) -> Explanation:
    inquiry = asking(catalog, translated, [document], deadline)
    warnings = remarks(inquiry, translated, strict)
    require_document(inquiry.knowledge, document)
    try:
        tree = _Teller(inquiry.knowledge, translated, document).tree()
    except RecursionError:
        raise LimitError("these lines are stacked too deep to explain") from None
    return Explanation(document, bool(tree.holds), tree, tuple(warnings))


class _Teller:
    def __init__(self, knowledge: Knowledge, translated: Translation, document: str) -> None:
        self._translated, self._strategy, self._document = translated, translated.strategy, document
        more = [Predicate(name, arity) for name, arity in ARITIES.items()]
        self._clues = Clues(knowledge, translated, [document], more)
        self._rows = {
            p.name: sorted((row[1:] for row in self._clues.rows[p]), key=str) for p in more
        }
        self._told: set[Line] = set()
        with ExitStack() as cleanup:
            model = Model(knowledge, {}, cleanup)
            (record,) = model.instances(Atom("document", (document,)))[:1]
            self._source = model.source(record)

    def tree(self) -> Step:
        last = self._strategy.lines[-1]
        step = self._line(last)
        if step.holds:
            return Step(f"{self._document} is found.", True, self._source, children=(step,))
        blamed = list(dict.fromkeys(self._blamed(last, last.node)))
        verdict = f"{self._document} is missed. It is lost by {' and by '.join(blamed)}."
        headings = "; ".join(dict.fromkeys(str(term) for _, term, _ in self._rows["indexed"]))
        remark = Step(f"Its headings: {headings}" if headings else "It has no headings.", None)
        return Step(verdict, False, self._source, children=(step, remark))

    def _holds(self, node: Node) -> bool:
        return self._clues.holds(node, self._document)

    def _blamed(self, line: Line, node: Node) -> Iterator[str]:
        several = len(self._strategy.lines) > 1
        if isinstance(node, Reference):
            yield from self._blamed(node.line, node.line.node)
        elif isinstance(node, Combination) and node.operator != "or":
            for index, part in enumerate(node.parts):
                if node.operator == "not" and index and self._holds(part):
                    yield (
                        f"the NOT in line {line.label}"
                        if several
                        else f"NOT {self._strategy.brief(part, 40)}"
                    )
                elif (node.operator == "and" or not index) and not self._holds(part):
                    yield from self._blamed(line, part)
        else:
            yield f"line {line.label}" if several else self._strategy.brief(node, 40)

    def _line(self, line: Line) -> Step:
        title = f"line {line.label}: {self._strategy.brief(line)}"
        if line in self._told:
            return Step(f"{title} (as above)", self._holds(line.node))
        self._told.add(line)
        step = self._node(line.node)
        return replace(
            step,
            sentence=title,
            children=(step,) if isinstance(line.node, Reference) else step.children,
        )

    def _node(self, node: Node) -> Step:
        if isinstance(node, Reference):
            return self._line(node.line)
        holds, title = self._holds(node), self._strategy.brief(node)
        if isinstance(node, Leaf):
            told = dict.fromkeys(self._evidence(node) if holds else self._instead(node))
            return Step(
                title, holds, children=tuple(Step(text, None) for text in list(told)[:MOST])
            )
        assert isinstance(node, Combination)
        steps = list(self._parts(node, holds))
        if all(step.sentence == title for step in steps):  # one piece of text, sought in two ways
            steps = list(dict.fromkeys(child for step in steps for child in step.children))
        return Step(title, holds, children=tuple(steps))

    def _parts(self, join: Combination, holds: bool) -> Iterator[Step]:
        if join.operator == "or" and holds:
            yield from map(self._node, [part for part in join.parts if self._holds(part)][:MOST])
        elif join.operator == "or":
            steps = [self._node(part) for part in join.parts]
            near = [step for step in steps if _has_clue(step) or len(steps) <= MOST]
            yield from near
            if rest := len(steps) - len(near):
                others = counted(rest, "other alternative" if near else "alternative")
                yield Step(f"{others}, with nothing near", False)
        else:
            for index, part in enumerate(join.parts):
                excluded = join.operator == "not" and index > 0
                fine = self._holds(part) != excluded
                step = self._bare(part) if fine and (excluded or not holds) else self._node(part)
                yield replace(step, sentence="NOT " * excluded + step.sentence, holds=fine)

    def _bare(self, node: Node) -> Step:
        if isinstance(node, Reference):
            return Step(f"line {node.line.label}: {self._strategy.brief(node.line)}")
        return Step(self._strategy.brief(node))

    def _of(self, name: str, leaf: Leaf) -> list[Row]:
        return [row[1:] for row in self._rows[name] if row[0] == self._translated.parts[leaf]]

    def _evidence(self, leaf: Leaf) -> Iterator[str]:
        for field, first, last in sorted(
            self._of("in_text", leaf), key=lambda row: str(row[0]) != "title"
        ):
            yield f"{_name(field)}: {self._context(field, int(str(first)), int(str(last)))}"
        for (term,) in self._of("qualified_for", leaf):
            if "major" not in leaf.ways or (term,) in self._rows["starred_term"]:
                yield f"heading: {self._heading(term)}"
        yield from (f"heading: {term}/{role}" for term, role in self._of("floats", leaf))
        yield from (f"{_name(zone)}: {label}" for zone, label in self._of("in_label", leaf))
        yield from (f"date: {_day(date)}" for (date,) in self._of("dated", leaf))

    def _heading(self, term: object) -> str:
        roles = [
            role for _, own, role in self._rows["indexed"] if own == term and isinstance(role, str)
        ]
        return "*" * ((term,) in self._rows["starred_term"]) + "/".join([str(term), *roles])

    def _instead(self, leaf: Leaf) -> Iterator[str]:
        for term in self._clues.all(leaf, "unqualify"):
            yield f"it has {self._heading(term)}, without that subheading"
        for remedy, sentence in INSTEAD.items():
            if found := self._clues.all(leaf, remedy):
                yield sentence.format(_name("; ".join(found[:MOST])))
        if gaps := self._clues.all(leaf, "widen"):
            gap = min(map(int, gaps))
            order = ", in the other order" * (not gap)
            yield f"it has both, with {counted(gap, 'word')} between{order}"
        for words in _phrases(leaf):
            if variants := list(self._clues.variants(words)):
                found = variants[:MOST]
                yield f'it has the word {", ".join(found)}, where "{words.phrase}" is sought'
        if isinstance(leaf, Dates):
            days = [_day(date) for event, date in self._rows["date"] if str(event) == leaf.event]
            yield f"its {leaf.event} date is {days[0]}" if days else f"it has no {leaf.event} date"
        elif isinstance(leaf, Words) and len(leaf.zones) == 1 and leaf.ways:
            names = [str(name) for zone, name in self._rows["bears"] if str(zone) == leaf.zones[0]]
            yield f"its {_name(leaf.zones[0])}: {'; '.join(names[:6]) or 'none'}"

    def _context(self, field: object, first: int, last: int) -> str:
        """The words in their sentence, between « and »."""
        own = {int(str(at)): str(word) for where, at, word in self._rows["word"] if where == field}
        texts = [str(text) for where, text in self._rows["text"] if where == field]
        phrase = " ".join(own[at] for at in range(first, last + 1) if at in own)
        if len(texts) != 1:
            return f"«{phrase}»"
        edges = []
        for position in (first, last):
            earlier = sum(word == own[position] for at, word in own.items() if at < position)
            edges += word_starts(texts[0], own[position])[earlier:][:1]
        if len(edges) < 2:
            return f"«{phrase}»"
        text, start = texts[0], edges[0]
        end = edges[1] + len(re.split(r"[\W_]", text[edges[1] :], maxsplit=1)[0])
        before, after = text[:start], text[end:]
        before = before if len(before) <= CONTEXT else f"...{before[-CONTEXT:].partition(' ')[2]}"
        after = after if len(after) <= CONTEXT else f"{after[:CONTEXT].rpartition(' ')[0]}..."
        return f"{before}«{text[start:end]}»{after}"


def _phrases(leaf: Leaf) -> Iterator[Words]:
    if isinstance(leaf, Words) and not leaf.ways:
        yield leaf
    elif isinstance(leaf, Near):
        for choice in (*leaf.left, *leaf.right):
            yield from _phrases(choice)


def _has_clue(step: Step) -> bool:
    return any(child.holds is not False or _has_clue(child) for child in step.children)


def _name(zone: object) -> str:
    return str(zone).replace("_", " ")


def _day(date: object) -> str:
    digits = str(date)
    return "-".join(part for part in (digits[:4], digits[4:6], digits[6:]) if part != "00")
