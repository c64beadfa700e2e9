"""Carry out a plan: on bitmaps wherever a branch fits them, and in SQL for the rest."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from termrole.engines.bitmap.branches import BranchRun, fits
from termrole.engines.bitmap.columns import Column
from termrole.engines.bitmap.exchange import Exchange, Inverted
from termrole.engines.bitmap.frames import Frame, NotSupported, from_tuples, semi_join, stacked
from termrole.engines.bitmap.numbering import FIRST_EXTRA
from termrole.engines.bitmap.relations import Relations
from termrole.engines.fixpoint import repeat_until_stable
from termrole.engines.sql.text import Table
from termrole.logic.plan import Branch, Plan, Stratum
from termrole.logic.syntax import Predicate, Variable, variables

# A round costs as much as all that is known, so a long, thin recursion is left to SQL.
MANY_ROUNDS, MUCH_WORK = 50, 200_000
NO_VARIABLE = Variable("")


class BitmapRun:
    """A branch is tried on bitmaps if it reads some, or else if it has one of the `columns`.

    With an empty set of columns, any that fits will do.
    """

    def __init__(
        self,
        exchange: Exchange,
        plan: Plan,
        inputs: Mapping[Predicate, Table | Inverted | Frame],
        columns: Collection[Column] | None = None,
    ) -> None:
        self.relations = Relations(exchange, plan, inputs, eager=columns is not None)
        self.used = False  # whether any branch ran on bitmaps
        self._plan, self._columns, self._deadline = plan, columns, exchange.sql.deadline

    def run(self) -> None:
        """Work out each stratum in turn. Recursion that bitmaps cannot do is redone in SQL."""
        for stratum in self._deadline.through(self._plan.strata):
            if not stratum.again:
                self._start(stratum)
                continue
            try:
                self._recur(stratum)
            except NotSupported:
                self.relations.forget(stratum.facts)
                self.relations.in_sql(stratum)

    def _start(self, stratum: Stratum) -> None:
        for predicate, facts in stratum.facts.items():
            parts, rest = [], []
            for branch in (branch for branch in stratum.first if branch.predicate == predicate):
                try:
                    parts.append(self._branch(branch))
                except NotSupported:
                    rest.append(branch)
            parts.append(from_tuples(range(predicate.arity), facts, unique=True))
            bit = next((part.bit for part in parts if part.bit is not None), None)
            if rest and bit is None:
                rows = [row for part in parts for row in part.tuples(range(predicate.arity))]
                self.relations.in_sql(Stratum({predicate: tuple(rows)}, tuple(rest), ()))
                continue
            if rest:
                self.relations.in_sql(Stratum({predicate: ()}, tuple(rest), ()))
                parts.append(self.relations.whole(predicate, bit))
            self.relations.hold(predicate, self._together(parts, bit, predicate))

    def _recur(self, stratum: Stratum) -> None:
        """Semi-naive, and on bitmaps only if the recursion starts from some."""
        if not any(self._variable(branch) for branch in stratum.first):
            raise NotSupported
        self._start(stratum)
        known = {p: self.relations.whole(p, self.relations.bit(p)) for p in stratum.facts}
        work: list[int] = []

        def derive(
            p: Predicate, own: list[Branch], delta: Mapping[Predicate, Frame]
        ) -> Frame | None:
            self.relations.delta = delta
            parts = list(map(self._branch, own))
            bit = next((part.bit for part in (known[p], *parts) if part.size), None)
            known[p] = self._together([known[p]], bit, p)
            fresh = semi_join(self._together(parts, bit, p), known[p], negated=True)
            return fresh if fresh.size else None

        def absorb(fresh: Mapping[Predicate, Frame]) -> None:
            known.update({p: stacked([known[p], frame]) for p, frame in fresh.items()})
            for predicate, frame in known.items():
                self.relations.hold(predicate, frame)
            work.append(sum(frame.size for frame in known.values()))
            if len(work) > MANY_ROUNDS and sum(work) > MUCH_WORK:
                raise NotSupported

        absorb({})
        repeat_until_stable(stratum, {p: f for p, f in known.items() if f.size}, derive, absorb)

    def _together(self, parts: Iterable[Frame], bit: int | None, predicate: Predicate) -> Frame:
        return stacked([self.relations.turned(part, bit, predicate.arity) for part in parts])

    def _branch(self, branch: Branch) -> Frame:
        self._deadline.remaining()
        if self.relations.reads_empty(branch):
            return from_tuples(range(branch.predicate.arity), [])
        variable = self._variable(branch)
        if variable is None and not all(self.relations.is_small(s.predicate) for s in branch.scans):
            raise NotSupported
        rows = BranchRun(branch, variable or NO_VARIABLE, self.relations).rows()
        self.used |= variable is not None
        if self._columns is None and all(bits.min() >= FIRST_EXTRA for bits in rows.bits):
            # No member is a stored document, so later rules gain nothing from the bitmaps.
            return self.relations.turned(rows, None, branch.predicate.arity)
        return rows

    def _variable(self, branch: Branch) -> Variable | None:
        """The one to hold in bitmaps."""
        scans = branch.scans
        held = {
            scan.pattern[bit]
            for scan in scans
            if (bit := self.relations.bit(scan.predicate)) is not None
            and scan.pattern[bit] in scan.columns
        }
        choices: Sequence[object] = list(held) if len(held) == 1 else ()
        if not held and self._columns:
            choices = [
                term
                for scan in scans
                for position, term in enumerate(scan.pattern)
                if (scan.predicate, position) in self._columns and term in scan.columns
            ]
        elif not held and self._columns is not None:
            choices = variables(branch.rule.head)
        fitting = (c for c in choices if isinstance(c, Variable) and fits(branch, c))
        return next(fitting, None)
