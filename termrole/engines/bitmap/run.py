"""Carry out a plan: on bitmaps wherever a branch fits them, and in SQL for the rest."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from termrole.engines.bitmap.branches import BranchRun, fits
from termrole.engines.bitmap.columns import Column
from termrole.engines.bitmap.exchange import Exchange
from termrole.engines.bitmap.frames import Frame, NotSupported, from_tuples, semi_join, stacked
from termrole.engines.bitmap.numbering import FIRST_EXTRA
from termrole.engines.bitmap.relations import Inputs, Relations
from termrole.engines.fixpoint import repeat_until_stable
from termrole.logic.plan import Branch, Plan, Scan, Stratum
from termrole.logic.syntax import Predicate, Variable, variables

# A round costs as much as all that is known, so a long, thin recursion is left to SQL.
MANY_ROUNDS, MUCH_WORK = 50, 200_000
DEEPEST = 40  # relations waiting on one another; past this, all that lies beneath is done in order
NO_VARIABLE = Variable("")


class BitmapRun:
    """A branch is tried on bitmaps if it reads some, or else if it has one of the `columns`.

    With an empty set of columns, any that fits will do. A relation is worked out when a branch
    comes to it, so one plan serves questions that need different parts of it.
    """

    def __init__(
        self,
        exchange: Exchange,
        plan: Plan,
        inputs: Inputs,
        columns: Collection[Column] | None = None,
    ) -> None:
        self.relations = Relations(exchange, plan, inputs, eager=columns is not None)
        self.used = False  # whether any branch ran on bitmaps
        self._columns, self._deadline = columns, exchange.sql.deadline
        self._pending = {p: stratum for stratum in plan.strata for p in stratum.facts}
        self._under_way: tuple[Stratum, ...] = ()  # each is waited for by the next

    def work_out(self, predicates: Iterable[Predicate]) -> None:
        """Those of the relations that have not been worked out yet."""
        for predicate in predicates:
            if predicate in self._pending and len(self._under_way) >= DEEPEST:
                while predicate in self._pending:
                    self._stratum(next(iter(self._pending.values())))
            elif predicate in self._pending:
                self._stratum(self._pending[predicate])

    def _stratum(self, stratum: Stratum) -> None:
        """Recursion that bitmaps cannot do is redone in SQL."""
        for predicate in stratum.facts:
            del self._pending[predicate]
        self._under_way = (stratum, *self._under_way)
        self._deadline.begin(self._under_way)
        first = list(filter(self._may_apply, stratum.first))
        if not stratum.again or not (first or any(stratum.facts.values())):
            self._start(stratum, first)
        else:
            try:
                self._recur(stratum, first)
            except NotSupported:
                self.relations.forget(stratum.facts)
                self.work_out(scan.predicate for branch in stratum.again for scan in branch.scans)
                self.relations.in_sql(Stratum(stratum.facts, tuple(first), stratum.again))
        self._deadline.strata = self._under_way = self._under_way[1:]

    def _may_apply(self, branch: Branch) -> bool:
        """Works out what the branch reads, but stops at a condition that nothing meets."""
        required = branch.required
        if any(map(self.relations.lacks, required)):
            return False
        for scan in required:
            if scan.predicate in self._pending:
                self.work_out([scan.predicate])
                if self.relations.lacks(scan):
                    return False
        self.work_out(scan.predicate for scan in branch.scans)
        return True

    def _start(self, stratum: Stratum, branches: Sequence[Branch]) -> None:
        for predicate, facts in stratum.facts.items():
            parts = [from_tuples(range(predicate.arity), facts, unique=True)] if facts else []
            rest = []
            for branch in (branch for branch in branches if branch.predicate == predicate):
                try:
                    parts.append(self._branch(branch))
                except NotSupported:
                    rest.append(branch)
            bit = next((part.bit for part in parts if part.bit is not None), None)
            if rest and bit is None:
                rows = [row for part in parts for row in part.tuples(range(predicate.arity))]
                self.relations.in_sql(Stratum({predicate: tuple(rows)}, tuple(rest), ()))
                continue
            if rest:
                self.relations.in_sql(Stratum({predicate: ()}, tuple(rest), ()))
                parts.append(self.relations.whole(predicate, bit))
            self.relations.hold(predicate, self.relations.together(parts, predicate.arity))

    def _recur(self, stratum: Stratum, first: Sequence[Branch]) -> None:
        """Semi-naive, and here only if the recursion starts from bitmaps or from a few rows."""
        if not any(map(self._variable, first)) and not all(map(self._is_look_up, first)):
            raise NotSupported
        self._start(stratum, first)
        known = {p: self.relations.as_it_is(p) for p in stratum.facts}
        work: list[int] = []

        def derive(
            p: Predicate, own: list[Branch], delta: Mapping[Predicate, Frame]
        ) -> Frame | None:
            own = list(filter(self._may_apply, own))  # which may run other recursions
            self.relations.delta = delta
            parts = list(map(self._branch, own))
            if not (found := self.relations.together(parts, p.arity)).size:
                return None
            known[p], found = self.relations.alike([known[p], found], p.arity)
            fresh = semi_join(found, known[p], negated=True)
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

    def _branch(self, branch: Branch) -> Frame:
        self._deadline.remaining()
        variable = self._variable(branch)
        if variable is None and not self._is_look_up(branch):
            raise NotSupported
        rows = BranchRun(branch, variable or NO_VARIABLE, self.relations).rows()
        self.used |= variable is not None
        if rows.bit is None or self._columns is not None or rows.offsets:
            return rows
        if all(bits.min() >= FIRST_EXTRA for bits in rows.bits):
            # No member is a stored document, so later rules gain nothing from the bitmaps.
            return self.relations.turned(rows, None, branch.predicate.arity)
        return rows

    def _is_look_up(self, branch: Branch) -> bool:
        """Whether it joins a few plain rows, and reads of tables only what those lead to."""

        def is_narrow(scan: Scan) -> bool:
            if not self.relations.is_table(scan.predicate):
                return self.relations.is_small(scan.predicate) or self.relations.lacks(scan)
            named = (isinstance(scan.pattern[p], Variable | str) for p in branch.given[scan])
            return self._columns is None and (not scan.columns or any(named))

        return all(map(is_narrow, branch.scans))

    def _variable(self, branch: Branch) -> Variable | None:
        """The one to hold in bitmaps."""
        held = {
            scan.pattern[bit]
            for scan, given in branch.given.items()
            if (bit := self.relations.bit_of(scan, given)) is not None
            and scan.pattern[bit] in scan.columns
        }
        choices: Sequence[object] = list(held) if len(held) == 1 else ()
        if not held and self._columns:
            choices = [
                term
                for scan in branch.scans
                for position, term in enumerate(scan.pattern)
                if (scan.predicate, position) in self._columns and term in scan.columns
            ]
        elif not held and self._columns is not None:
            choices = variables(branch.rule.head)
        elif not held:
            scans = (s for s in branch.required if self.relations.is_of_documents(s.predicate))
            first = next(scans, None)
            if first and 0 not in branch.given[first] and first.pattern[0] in branch.rows.terms:
                choices = [first.pattern[0]]
        fitting = (c for c in choices if isinstance(c, Variable) and fits(branch, c))
        return next(fitting, None)
