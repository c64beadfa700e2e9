"""Work out one branch of a plan, with one of its variables held in bitmaps."""

import operator
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import repeat
from typing import Any

from pyroaring import BitMap

from termrole.engines.bitmap import distances
from termrole.engines.bitmap.exchange import named_by
from termrole.engines.bitmap.frames import Frame, Item, distinct, join, lacking_any, semi_join
from termrole.engines.bitmap.placed import anchored, neighbours
from termrole.engines.bitmap.relations import Relations
from termrole.engines.bitmap.totals import totals
from termrole.logic import arithmetic, plan
from termrole.logic.plan import Node, Scan
from termrole.logic.syntax import Comparison, Operation, Term, Variable, term_variables, variables
from termrole_loader.values import Value


def fits(branch: plan.Branch, bit: Variable) -> bool:
    """A variable in bitmaps can be joined on, but not compared, computed with or repeated."""
    for node in branch.nodes:
        terms: Sequence[Term] = ()
        if isinstance(node, plan.Filter):
            terms = (node.test.left, node.test.right)
        elif isinstance(node, plan.Extend):
            terms = (node.term, node.columns[-1])
        elif isinstance(node, plan.Group):
            terms = node.columns[-1:]
        listed = node.pattern if isinstance(node, Scan) else getattr(node, "terms", ())
        if bit in term_variables(terms) or listed.count(bit) > 1:
            return False
    return True


class BranchRun:
    """The evaluation of one branch, with the values of the variable `bit` in bitmaps.

    A frame keeps its places for as long as only the distances between positions matter.
    """

    def __init__(self, branch: plan.Branch, bit: Variable, source: Relations) -> None:
        self._branch, self._bit, self._source = branch, bit, source
        self._frames: dict[Node, Frame] = {}
        self._tests: list[Comparison] = []  # those that directly follow the node in hand
        self.within: BitMap | None = None  # every bitmap of the variable lies in this

    def rows(self) -> Frame:
        """The branch's rows, with columns by position."""
        root = self._branch.rows
        lists = [scan for scan in self._branch.required if scan.columns == (self._bit,)]
        for scan in lists if self._branch.scans[1:] else ():
            self.within = self._settled(self._scan(scan)).members()
        if self.within is not None:
            settled = Frame(1, {}, self._bit, unique=True).with_bits([self.within])
            self._frames |= dict.fromkeys(lists, settled)
        frame, place = self._frame(root, root.columns), root.columns.index
        if frame.offsets is not None and self.within is not None:
            frame = frame.within(self.within) if frame.offsets else self._settled(frame)
        columns = {place(name): cells for name, cells in frame.columns.items()}
        bit, offsets = frame.bit and place(frame.bit), frame.offsets
        offsets = offsets and frozenset(map(place, offsets))
        return anchored(Frame(frame.size, columns, bit, frame.bits, frame.unique, offsets))

    def _settled(self, frame: Frame) -> Frame:
        if frame.offsets is None:
            return frame
        if self.within is not None and frame.offsets:
            return self._source.settled(distinct(frame).within(self.within))
        frame = self._source.settled(frame)
        return frame if self.within is None else frame.within(self.within)

    def _frame(self, node: Node, wanted: Collection[Variable]) -> Frame:
        """Columns that are not wanted may be missing."""
        if node not in self._frames:
            shared = self._branch.has_totals
            self._frames[node] = self._node(node, node.columns if shared else wanted)
        return self._frames[node]

    def _node(self, node: Node, wanted: Collection[Variable]) -> Frame:
        tests, self._tests = self._tests, []
        match node:
            case plan.Project():
                return self._project(node)
            case Scan():
                return self._scan(node)
            case plan.Join() | plan.SemiJoin():
                return self._join(node, wanted, tests)
            case plan.Filter(test=test):
                self._tests = [test, *tests]
                source = self._frame(node.source, {*wanted, *variables(test)})
                if source.offsets and not (
                    distances.is_relative(test, source.offsets)
                    and _stay_small(source, (test.left, test.right))
                ):
                    source = self._settled(source)
                return source.where(_verdicts(source, test))
            case plan.Extend():
                return self._extend(node, wanted)
            case plan.Group():
                keys, *members = (
                    self._settled(self._frame(each, each.columns)) for each in plan.children(node)
                )
                return totals(node.function, keys, members, node.columns[-1])
            case plan.Unit():
                return Frame(1, {}, unique=True)

    def _extend(self, node: plan.Extend, wanted: Collection[Variable]) -> Frame:
        source = self._frame(node.source, {*wanted, *term_variables([node.term])})
        name, offsets = node.columns[-1], source.offsets
        if offsets and (slope := distances.slope(node.term, offsets)) != 0:
            if slope == 1 and _stay_small(source, [node.term]):
                offsets |= {name}
            else:
                source, offsets = self._settled(source), None
        results = _values(source, node.term)
        source = source.where(result is not None for result in results)
        added = [result for result in results if result is not None]
        return replace(source, columns={**source.columns, name: added}, offsets=offsets)

    def _project(self, node: plan.Project) -> Frame:
        named = dict(zip(node.columns, node.terms, strict=True))
        wanted = set(term_variables(node.terms))
        bit = next((name for name, term in named.items() if term == self._bit), None)
        if bit and (sides := self._negation(node.source, wanted)):
            kept = lacking_any(*sides, [name for name in sides[0].columns if name in wanted])
        else:
            source = self._frame(node.source, wanted)
            kept = source.only(name for name in source.columns if name in wanted)
            if not bit and kept.bit:
                kept = replace(self._settled(kept), bit=None, bits=())
            kept = distinct(kept)
        columns = {
            name: kept.columns[term] if isinstance(term, Variable) else [term] * kept.size
            for name, term in named.items()
            if name != bit
        }
        if offsets := kept.offsets:
            offsets = frozenset(name for name, term in named.items() if term in offsets)
        return Frame(kept.size, columns, bit, kept.bits, True, offsets)

    def _negation(self, node: Node, wanted: set[Variable]) -> tuple[Frame, Frame] | None:
        """The sides of a negated semi-join of bitmaps, some of whose columns are not wanted."""
        if not isinstance(node, plan.SemiJoin) or not isinstance(scan := node.right, Scan):
            return None
        if not node.negated or self._bit not in scan.columns or wanted >= set(node.columns):
            return None
        left = self._frame(node.left, needed := {*wanted, *scan.columns})
        left = self._settled(left.only(name for name in left.columns if name in needed))
        return (left, self._settled(self._scan(scan, left))) if left.size else None

    def _join(
        self, node: plan.Join | plan.SemiJoin, wanted: Collection[Variable], tests: list[Comparison]
    ) -> Frame:
        left = self._frame(node.left, needed := {*wanted, *node.right.columns})
        if not left.size:
            names = [name for name in node.columns if name != self._bit]
            bit = self._bit if self._bit in node.columns else None
            return Frame(0, dict.fromkeys(names, ()), bit)
        if isinstance(node.right, Scan) and node.right in self._frames:  # one of the lists
            if left.bit:
                return left
            right = self._frames[node.right]
        elif isinstance(node.right, Scan):
            right = self._scan(node.right, left)
        else:
            right = self._frame(node.right, node.right.columns)
        if left.offsets is not None or right.offsets is not None:
            left = left.only(name for name in left.columns if name in needed)
            negated = isinstance(node, plan.SemiJoin) and node.negated
            if not negated and (found := self._join_places(left, right, wanted, tests)):
                return found
            left, right = self._settled(left), self._settled(right)
        if isinstance(node, plan.SemiJoin):
            return semi_join(left, right, node.negated)
        if right.bit and left.bit and all(bits is self.within for bits in left.bits):
            left = replace(left, bit=None, bits=())
        return join(left, distinct(right), wanted)

    def _join_places(
        self, left: Frame, right: Frame, wanted: Collection[Variable], tests: list[Comparison]
    ) -> Frame | None:
        """The join with its places kept, unless it needs to know the positions themselves."""
        own, other = left.offsets or frozenset(), right.offsets or frozenset()
        if (own - other) & right.columns.keys() or (other - own) & left.columns.keys():
            return None
        if own and other:
            left = left if self.within is None else distinct(left).within(self.within)
            return neighbours(left, right, tests, self._source.deadline)
        if left.bit and all(bits is self.within for bits in left.bits):
            left = replace(left, bit=None, bits=())
        if left.bit is None or right.bit is None:
            return join(left, distinct(right), wanted)
        with_places, without = (left, right) if own else (right, left)
        return join(distinct(with_places), self._settled(without), wanted) if own or other else None

    def _scan(self, scan: Scan, left: Frame | None = None) -> Frame:
        """With the frame that it is joined to, only rows that can join need be read."""
        places: dict[Variable, list[int]] = {}
        wanted = named_by(scan)
        for position, term in enumerate(scan.pattern):
            if isinstance(term, Variable):
                places.setdefault(term, []).append(position)
        bit = places.pop(self._bit)[0] if self._bit in scan.columns else None
        live = {name: own for name, own in places.items() if name in scan.columns or own[1:]}
        within = None if bit is None else self.within
        if left is not None and not self._source.is_held(scan.predicate):
            wanted |= {
                own[0]: frozenset(left.columns[name])
                for name, own in live.items()
                if name in scan.columns and name in left.columns
                if name not in (left.offsets or ())
            }
        keys = [position for own in live.values() for position in own]
        frame = self._source.read(
            scan, keys, bit, wanted, within, None if bit is None and left and left.bit else left
        )
        if frame.offsets and any(own[1:] for own in live.values()):
            frame = self._settled(replace(frame.only(keys), unique=False))
        for first, *others in live.values():
            for other in others:
                frame = frame.where(map(operator.eq, frame.columns[first], frame.columns[other]))
        columns = {n: frame.columns[own[0]] for n, own in live.items() if n in scan.columns}
        fixed = len(scan.constants.keys() & frame.columns.keys())
        unique = frame.unique and len(columns) + fixed == len(frame.columns)
        if offsets := frame.offsets:
            offsets = frozenset(name for name in columns if live[name][0] in offsets)
        held = None if bit is None else self._bit
        return Frame(frame.size, columns, held, frame.bits, unique, offsets)


def _stay_small(frame: Frame, terms: Iterable[Term]) -> bool:
    """Whether sums of offsets are far from wrapping round, so that those of positions are too."""
    sums = (
        t for t in terms if isinstance(t, Operation) and distances.slope(t, frame.offsets or ())
    )
    results = (result for term in sums for result in _values(frame, term))
    return all(abs(result) < distances.SMALL for result in results if isinstance(result, int))


def _values(frame: Frame, term: Term) -> list[Value | None]:
    names = tuple(dict.fromkeys(term_variables([term])))
    return _for_each_row(frame, names, partial(arithmetic.evaluate, term))


def _verdicts(frame: Frame, test: Comparison) -> list[bool]:
    """Python compares two numbers, or two strings, as clingo does."""
    sides: list[Any] = [
        frame.columns[term] if isinstance(term, Variable) else repeat(term, frame.size)
        for term in (test.left, test.right)
        if not isinstance(term, Operation)
    ]
    with suppress(TypeError):
        if sides[1:]:
            return list(map(arithmetic.TESTS[test.operator], *sides))
    return _for_each_row(frame, variables(test), partial(arithmetic.holds, test))


def _for_each_row(
    frame: Frame, names: Sequence[Variable], work: Callable[[dict[Variable, Value]], Item]
) -> list[Item]:
    """What `work` gives for each row's values of some variables. Equal values are tried once."""
    keys = frame.tuples(names)
    results = {key: work(dict(zip(names, key, strict=True))) for key in set(keys)}
    return list(map(results.__getitem__, keys))
