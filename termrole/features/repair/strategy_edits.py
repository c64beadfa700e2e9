"""The edits of a strategy that are worth trying. Its language writes them into its text."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from termrole.features.repair.clues import Clues
from termrole.features.repair.strategy_limits import (
    is_limit,
    needs_dropping,
    staying_limit,
    wider_dates,
)
from termrole.languages.doubts import is_excluded
from termrole.languages.tree import (
    Combination,
    Dates,
    Heading,
    Leaf,
    Line,
    Near,
    Node,
    Reference,
    Splice,
    Strategy,
    Words,
)
from termrole.languages.vendors.editor import Editor
from termrole.languages.vendors.mesh import CHECK_TAGS


@dataclass(frozen=True)
class Proposal:
    """After it, `node` holds wherever `leaf` does too; with no leaf, it is gone."""

    description: str
    node: Node
    leaf: Leaf | None
    splices: tuple[Splice, ...]
    new_term: bool = False


@dataclass(frozen=True)
class Proposer:
    """Proposes edits for the parts of a strategy that keep a wanted document out.

    `types` are the headings that name a publication type, and `fresh` the terms to try adding.
    """

    strategy: Strategy
    editor: Editor
    clues: Clues
    types: Collection[Node]
    fresh: Sequence[Leaf]

    def proposals(self, line: Line, node: Node, parent: Combination | None) -> Iterator[Proposal]:
        """`parent` is the combination that reads the node, if need be through a line's number."""
        own = parent if parent and node in parent.parts else None
        excluded = own and is_excluded(node, own)
        found = [*self._drops(node, own)] if own and own.operator != "or" else []
        if isinstance(node, Dates) and not excluded:
            found += self._dates(node)
        if not (excluded or node.is_filter or (own and own.sealed)):
            if isinstance(node, Heading) and node.term and not node.inherits:
                found += self._headings(node)
            if isinstance(node, Words | Near):
                found += self._words(node)
            if (not parent or parent.operator != "or") and not is_limit(node, self.types):
                found += self._additions(node, node is line.node)
        prefix = f"line {line.label}: " if len(self.strategy.lines) > 1 else ""
        return (replace(p, description=prefix + p.description) for p in found if p.splices)

    def _drops(self, node: Node, parent: Combination) -> Iterator[Proposal]:
        if not needs_dropping(node, self.clues):
            return
        written = self.strategy.brief(node)
        cut = dict(zip(parent.parts, parent.cuts, strict=False)).get(node)
        if parent.limits:
            cut = self.editor.limit_removal(parent, node, staying_limit(parent, self.clues))
        written = f"line {node.line.label}" if isinstance(node, Reference) else written
        kind = "the limit " if parent.sealed else "NOT " if parent.operator == "not" else ""
        yield Proposal(f"drop {kind}{written}", node, None, cut or ())

    def _additions(self, node: Node, is_line: bool) -> Iterator[Proposal]:
        if isinstance(node, Reference) or (isinstance(node, Combination) and node.operator != "or"):
            return
        place = "" if is_line else f" beside {self.strategy.brief(node, 40)}"
        for leaf in self.fresh:
            splices = self.editor.alternative(node, is_line, leaf)
            yield Proposal(f"add {self.editor.writer.node(leaf)}{place}", node, leaf, splices, True)

    def _dates(self, leaf: Dates) -> Iterator[Proposal]:
        old = self.strategy.source.content[leaf.start : leaf.end]
        for dates, years in wider_dates(leaf, self.clues):
            wider, text = self.editor.writer.dates_like(old, dates, years)
            description = f"widen the dates: {self.strategy.brief(leaf)} becomes {text}"
            yield Proposal(
                description, leaf, wider, (Splice(leaf.start, leaf.end, text),) if text else ()
            )

    def _headings(self, leaf: Heading) -> Iterator[Proposal]:
        exploded = self.editor.writer.exploded(leaf)
        minor = replace(leaf, ways=tuple(way for way in leaf.ways if way != "major"))
        changes = [
            (verb, new)
            for kind, verb, new in (
                ("narrower", "explode the heading", exploded),
                ("minor", "drop the major focus", minor),
                ("unqualified", "drop the subheading", replace(leaf, roles=())),
            )
            if self.clues.near(leaf, kind)
        ]
        broader = (term for term in self.clues.near(leaf, "above") if term not in CHECK_TAGS)
        changes += (("use a broader heading", replace(exploded, term=term)) for term in broader)
        for verb, new in changes:
            text = self.editor.writer.node(new)
            description = f"{verb}: {self.strategy.brief(leaf)} becomes {text}"
            yield Proposal(description, leaf, new, (Splice(leaf.start, leaf.end, text),))

    def _words(self, leaf: Words | Near) -> Iterator[Proposal]:
        written, writer = self.strategy.brief(leaf), self.editor.writer
        if isinstance(leaf, Near):
            gaps = {max(int(gap), leaf.between) for gap in self.clues.near(leaf, "gap")}
            for gap in sorted(gaps):
                wider, text = replace(leaf, between=gap, ordered=False), writer.proximity(gap)
                yield Proposal(
                    f"widen {written} to {text}", leaf, wider, (Splice(*leaf.operator, text),)
                )
        for old, stem, cut in self._truncations(leaf):
            for splice in self.editor.truncation(old, stem):
                last = self.strategy.source.content[splice.start : splice.end]
                yield Proposal(f"truncate {last} to {splice.new}", leaf, cut, (splice,))
        movable = not leaf.inherits and set(leaf.zones) < set(writer.wide_zones)
        if isinstance(leaf, Words) and leaf.written and movable and self.clues.near(leaf, "field"):
            field, widened = writer.field(writer.wide_zones), replace(leaf, zones=writer.wide_zones)
            yield Proposal(
                f"search {written} in {field}",
                leaf,
                widened,
                (Splice(leaf.written[1], leaf.end, field),),
            )

    def _truncations(self, leaf: Words | Near) -> Iterator[tuple[Words, str, Words | Near]]:
        if isinstance(leaf, Words):
            head = re.sub(r"[^\W_][\w*?#]*\W*$", "", leaf.phrase)
            for stem in self.clues.stems(leaf) if leaf.written and not leaf.ways else ():
                yield leaf, stem, replace(leaf, phrase=f"{head}{stem}*")
            return
        for choice in (*leaf.left, *leaf.right):
            for old, stem, cut in self._truncations(choice):
                left, right = (
                    tuple(cut if c is choice else c for c in side)
                    for side in (leaf.left, leaf.right)
                )
                yield old, stem, replace(leaf, left=left, right=right)
