"""Carry out a library's rules on the bitmap engine, with plans that are kept by their shapes."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache

from termrole.engines.bitmap.engine import bitmap_plan, carried_out
from termrole.engines.bitmap.exchange import Exchange, Holdings, Inverted
from termrole.engines.bitmap.frames import Frame
from termrole.engines.bitmap.numbering import Numbering
from termrole.engines.bitmap.relations import Inputs
from termrole.engines.bitmap.run import BitmapRun
from termrole.engines.sql.text import Table
from termrole.logic.passes.compilation import Compilation
from termrole.logic.plan import Kinds, Plan
from termrole.logic.rulebook import rulebook
from termrole.logic.shapes import Plans
from termrole.logic.strata import by_head, closure, reachable, uses
from termrole.logic.syntax import Predicate, Rule
from termrole.reasoner.basis import Basis, InHand
from termrole.store.bitmaps import StoredBitmaps
from termrole.store.catalog import Relation
from termrole_loader.schema import INPUTS, OF_DOCUMENTS
from termrole_loader.values import Constant

PLANS = Plans()  # they depend on no library, so all of a process's libraries share them
SEEKING = (
    "the search for the strategy's words and headings",
    "Narrow its widest parts, as with a longer stem, a rarer word or fewer fields",
)
DOCUMENT_FACTS = frozenset(Predicate(name, len(INPUTS[name])) for name in OF_DOCUMENTS)


def exchange_for(basis: Basis, bitmaps: StoredBitmaps | None) -> Exchange:
    """What one run reads a library through."""
    catalog, sql = basis.catalog, basis.sql
    if bitmaps is None:
        holdings = Holdings(tables=catalog.tables, resident=catalog.resident)
        return Exchange(sql, Numbering(sql), holdings)
    holdings = Holdings(bitmaps.live, bitmaps.dead, catalog.tables, catalog.resident)
    return Exchange(sql, Numbering(sql, "numbered", catalog.resident), holdings)


@contextmanager
def finished(
    basis: Basis, goals: Sequence[Predicate], bitmaps: StoredBitmaps | None = None
) -> Iterator[BitmapRun]:
    """The run, with its goals worked out. Without `bitmaps`, it reads only the library's tables."""
    job = _Job(basis, bitmaps)
    with ExitStack() as runs:
        for predicate in job.shared(goals):
            plan, inputs = job.planned([predicate])
            with basis.deadline.during(*SEEKING):
                run = runs.enter_context(carried_out(job.exchange, plan, inputs, [predicate]))
            frame = run.relations.whole(predicate, 0)
            job.hand(predicate, InHand(frame, plan.kinds[predicate], basis.sql))
        yield runs.enter_context(carried_out(job.exchange, *job.planned(goals), goals))


class _Job:
    """A program as three parts: the rulebook, rules that are added to it, and facts in hand."""

    def __init__(self, basis: Basis, bitmaps: StoredBitmaps | None) -> None:
        self.exchange, self._bitmaps = exchange_for(basis, bitmaps), bitmaps
        self._book, self._storage = rulebook(), basis.program.storage
        self._held: dict[Predicate, Relation | InHand] = dict(basis.held)
        self._added: dict[Predicate, list[Rule]] = {}
        for predicate in sorted(p for p in basis.changed if p not in self._held):
            builtin = len(self._book.definitions.get(predicate, ()))
            rules = basis.program.definitions.get(predicate, [])[builtin:]
            if not builtin and _are_parameters(rules):
                self.hand(predicate, InHand.of([rule.head.row for rule in rules], basis.sql))
            elif rules:
                self._added[predicate] = rules

    def hand(self, predicate: Predicate, relation: InHand) -> None:
        self._held[predicate] = relation
        self._added.pop(predicate, None)

    def shared(self, goals: Sequence[Predicate]) -> list[Predicate]:
        """The shared relations that the goals call. Under a focus, less of them will do."""
        if not self._bitmaps or self._storage.focuses != self._book.storage.focuses:
            return []
        called = reachable(self._added, goals)
        return [p for p in self._storage.shared if p in called and p not in self._held]

    def planned(self, goals: Sequence[Predicate]) -> tuple[Plan, Inputs]:
        """A plan's setting has only what the goals may read, so that more questions share it."""
        book, bitmaps, held = self._book, self._bitmaps, self._held
        inverted, positional = (bitmaps.inverted, bitmaps.positional) if bitmaps else ({}, {})
        rules, read = self._needed(goals, inverted)
        settled = frozenset(p for p in read if p in held)  # their rules are not used
        inputs: dict[Predicate, Table | Inverted | Frame] = {}
        kinds: dict[Predicate, Kinds] = {}
        for predicate, own in ((p, held[p]) for p in settled if held[p].size):
            inputs[predicate] = own.frame if isinstance(own, InHand) else own.table
            kinds[predicate] = own.kinds if isinstance(own, InHand) else own.table.kinds
        for predicate in (indexed := frozenset(read & {*inverted, *positional})) & inverted.keys():
            inputs[predicate], kinds[predicate] = inverted[predicate], inverted[predicate].kinds
        small = frozenset(p for p, f in inputs.items() if isinstance(f, Frame) and f.bit is None)
        focuses = [f for f in self._storage.focuses if bitmaps or f not in book.storage.focuses]

        def compiled(added: list[Rule]) -> Plan:
            own = by_head(added)
            definitions = {
                p: [*book.definitions.get(p, ()), *own.get(p, ())] for p in sorted(read - settled)
            }
            return bitmap_plan(Compilation(definitions, (*goals,), kinds, indexed, focuses, small))

        stored = frozenset(kinds.items()), settled, indexed, small
        setting = (book.storage.digest, tuple(goals), stored, tuple(focuses))
        plan = PLANS.plan(rules, book.storage.values, setting, compiled)
        lasting = bitmaps and self.exchange.resident.lasting
        return plan, Inputs(inputs, positional, DOCUMENT_FACTS if lasting else ())

    def _needed(
        self, goals: Sequence[Predicate], inverted: Collection[Predicate]
    ) -> tuple[list[Rule], set[Predicate]]:
        """The added rules that the goals rest on, and all the predicates that they may read."""
        rules: list[Rule] = []
        builtin = _uses(self._book.storage.digest)

        def leads_to(predicate: Predicate) -> Sequence[Predicate]:
            if predicate in self._held or predicate in inverted:
                return ()
            if not (added := self._added.get(predicate)):
                return builtin.get(predicate, ())
            rules.extend(added)
            return [*builtin.get(predicate, ()), *uses(added)]

        return rules, set(closure(goals, leads_to))


@cache
def _uses(digest: str) -> dict[Predicate, list[Predicate]]:
    """What each predicate calls, in the rulebook that has this digest."""
    return {predicate: uses(rules) for predicate, rules in rulebook().definitions.items()}


def _are_parameters(rules: Sequence[Rule]) -> bool:
    """Facts that differ from one question to the next. Options, being bare words, shape a plan."""
    if any(rule.body for rule in rules):
        return False
    return any(not isinstance(value, Constant) for rule in rules for value in rule.head.arguments)
