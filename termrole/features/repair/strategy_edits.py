"""The edits of a strategy that are worth trying, written in its own syntax."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from termrole.features.repair.problem import Splice
from termrole.features.repair.strategy_limits import (
    is_limit,
    limit_cuts,
    needs_dropping,
    wider_dates,
)
from termrole.features.search.clues import SHORTEST_STEM, Clues
from termrole.languages.ovid.reader import ZONES
from termrole.languages.pubmed.tags import TIAB
from termrole.languages.tree import (
    Combination,
    Dates,
    Heading,
    Leaf,
    Line,
    Near,
    Node,
    Reference,
    Strategy,
    Words,
    nodes,
)
from termrole.languages.vendors.limits import CHECK_TAGS


@dataclass(frozen=True)
class Proposal:
    """After it, `node` holds wherever `leaf` does too; with no leaf, it is gone."""

    description: str
    node: Node
    leaf: Leaf | None
    splices: tuple[Splice, ...]
    new_term: bool = False


class Editor:
    """`types` are the headings that name a publication type."""

    def __init__(self, strategy: Strategy, types: Collection[Node]) -> None:
        self._types = types
        self._strategy, self._ovid = strategy, strategy.syntax == "ovid"
        self._text = strategy.source.content

    def heading(self, term: str) -> Leaf:
        leaf = Heading(start=0, end=0, term=term)
        return replace(leaf, shown=self._heading_text(leaf))

    def word(self, word: str) -> Leaf:
        zones, shown = (ZONES["tw"], f"{word}.tw.") if self._ovid else (TIAB, f"{word}[tiab]")
        return Words(start=0, end=0, phrase=word, zones=zones, shown=shown)

    def proposals(
        self,
        line: Line,
        node: Node,
        parent: Combination | None,
        clues: Clues,
        fresh: Sequence[Leaf],
    ) -> Iterator[Proposal]:
        """`parent` is the join that reads the node, if need be through a line's number."""
        found = [*self._drops(line, node, parent, clues)]
        own = parent is not None and node in parent.parts
        excluded = parent and own and parent.operator == "not" and node is not parent.parts[0]
        if isinstance(node, Dates) and not excluded:
            for wider, text in wider_dates(self._strategy, node, clues):
                description = f"widen the dates: {self._strategy.brief(node)} becomes {text}"
                found.append(
                    Proposal(description, node, wider, (Splice(node.start, node.end, text),))
                )
        if not (excluded or (parent and own and parent.sealed)):
            if isinstance(node, Leaf):
                found += self._changes(node, clues)
            if (not parent or parent.operator != "or") and not is_limit(node, self._types):
                found += self._additions(node, node is line.node, fresh)
        prefix = f"line {line.label}: " * (len(self._strategy.lines) > 1)
        return (replace(each, description=prefix + each.description) for each in found)

    def _drops(
        self, line: Line, node: Node, parent: Combination | None, clues: Clues
    ) -> Iterator[Proposal]:
        if not parent or parent.operator == "or" or node not in parent.parts:
            return
        index, written = parent.parts.index(node), self._strategy.brief(node)
        if not needs_dropping(node, clues):
            return
        if parent.limits:
            if cut := limit_cuts(self._text, parent, clues).get(node):
                yield Proposal(f"drop the limit {written}", node, None, (Splice(*cut, ""),))
        elif not parent.sealed and (cut := parent.cuts[index]):
            operator = "NOT " * (parent.operator == "not")
            written = f"line {node.line.label}" if isinstance(node, Reference) else written
            yield Proposal(f"drop {operator}{written}", node, None, (Splice(*cut, ""),))
        elif index and parent is line.node and self._text[parent.start :][:5].lower() == "limit":
            splice = Splice(parent.start, parent.end, self._strategy.written(parent.parts[0]))
            yield Proposal(f"drop the limit {written}", node, None, (splice,))

    def _additions(self, node: Node, is_line: bool, fresh: Sequence[Leaf]) -> Iterator[Proposal]:
        """A new term goes at the end of a group of alternatives, outside any group's field."""
        if isinstance(node, Reference) or (isinstance(node, Combination) and node.operator != "or"):
            return
        start, end = node.outer or (node.start, node.end)
        inherits = any(isinstance(each, Leaf) and each.inherits for each in nodes(node))
        if inherits and not is_line and not re.search(r"\)\s*[.\[][^()]*$", self._text[start:end]):
            return
        word = " or " if self._ovid else " OR "
        for leaf in fresh:
            splices: tuple[Splice, ...]
            if is_line:
                splices = (Splice(end, end, word + leaf.shown),)
            elif (
                isinstance(node, Combination)
                and not inherits
                and not node.sealed
                and end > node.end
            ):
                splices = (Splice(node.end, node.end, word + leaf.shown),)
            else:
                splices = (Splice(start, start, "("), Splice(end, end, f"{word}{leaf.shown})"))
            place = f" beside {self._strategy.brief(node, 40)}" * (not is_line)
            yield Proposal(f"add {leaf.shown}{place}", node, leaf, splices, new_term=True)

    def _changes(self, leaf: Leaf, clues: Clues) -> Iterator[Proposal]:
        written = self._strategy.brief(leaf)
        if isinstance(leaf, Heading) and leaf.term and not leaf.inherits:
            for verb, new in self._headings(leaf, clues):
                text = self._heading_text(new)
                splices = (Splice(leaf.start, leaf.end, text),)
                yield Proposal(f"{verb}: {written} becomes {text}", leaf, new, splices)
        if isinstance(leaf, Near):
            gaps = {min(map(int, found)) for found in clues.by_document(leaf, "widen")}
            for gap in sorted({max(gap, leaf.between) for gap in gaps}):
                text = f"adj{gap + 1}" if self._ovid else f"~{gap}"
                wider = replace(leaf, between=gap, ordered=False)
                yield Proposal(
                    f"widen {written} to {text}", leaf, wider, (Splice(*leaf.operator, text),)
                )
        if isinstance(leaf, Words | Near):
            for old, stem, cut in self._truncations(leaf, clues):
                assert old.written
                last = re.search(r"[^\W_][\w*$:?#]*(?=\W*$)", self._text[slice(*old.written)])
                if last and (self._ovid or len(stem) >= SHORTEST_STEM):
                    at = old.written[0]
                    splice = Splice(at + last.start(), at + last.end(), f"{stem}*")
                    yield Proposal(f"truncate {last[0]} to {stem}*", leaf, cut, (splice,))
        if (
            isinstance(leaf, Words)
            and leaf.written
            and not leaf.inherits
            and clues.all(leaf, "field")
        ):
            zones, tag = ((*ZONES["tw"], "keyword"), ".tw,kf.") if self._ovid else (TIAB, "[tiab]")
            if set(leaf.zones) < set(zones):
                splices = (Splice(leaf.written[1], leaf.end, tag),)
                yield Proposal(
                    f"search {written} in {tag}", leaf, replace(leaf, zones=zones), splices
                )

    def _headings(self, leaf: Heading, clues: Clues) -> Iterator[tuple[str, Heading]]:
        more = ("exploded", *["roles_exploded"] * (not self._ovid and bool(leaf.roles)))
        exploded = replace(leaf, ways=tuple(dict.fromkeys((*leaf.ways, *more))))
        if clues.all(leaf, "explode"):
            yield "explode the heading", exploded
        if clues.all(leaf, "unstar"):
            yield (
                "drop the major focus",
                replace(leaf, ways=tuple(w for w in leaf.ways if w != "major")),
            )
        if clues.all(leaf, "unqualify"):
            yield "drop the subheading", replace(leaf, roles=())
        for term in dict.fromkeys([*clues.all(leaf, "parent"), *clues.all(leaf, "broader")]):
            if term not in CHECK_TAGS:
                yield "use a broader heading", replace(exploded, term=term)

    def _truncations(
        self, leaf: Words | Near, clues: Clues
    ) -> Iterator[tuple[Words, str, Words | Near]]:
        if isinstance(leaf, Words):
            head = re.sub(r"[^\W_][\w*?#]*\W*$", "", leaf.phrase)
            for stem in clues.stems(leaf) if leaf.written and not leaf.ways else ():
                yield leaf, stem, replace(leaf, phrase=f"{head}{stem}*")
            return
        for choice in (*leaf.left, *leaf.right):
            for old, stem, cut in self._truncations(choice, clues):
                left, right = (
                    tuple(cut if c is choice else c for c in side)
                    for side in (leaf.left, leaf.right)
                )
                yield old, stem, replace(leaf, left=left, right=right)

    def _heading_text(self, leaf: Heading) -> str:
        exploded, major = "exploded" in leaf.ways, "major" in leaf.ways
        if not self._ovid:
            label = "/".join([leaf.term, *leaf.roles])
            return f'"{label}"[{"majr" if major else "mh"}{":noexp" * (not exploded)}]'
        plain = re.fullmatch(r"(?i)(?!.*\b(?:and|or|not|adj\d*)\b)[\w ,'-]+", leaf.term)
        term = leaf.term if plain else f'"{leaf.term}"'
        return f"{'exp ' * exploded}{'*' * major}{term}/{', '.join(leaf.roles)}"
