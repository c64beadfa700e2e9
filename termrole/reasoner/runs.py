"""Carry out a library's rules on the bitmap engine, with plans that are kept by their shapes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, NamedTuple

from termrole.engines.bitmap.engine import bitmap_plan, carried_out
from termrole.engines.bitmap.exchange import Exchange, Holdings, Inverted
from termrole.engines.bitmap.frames import Frame, from_tuples
from termrole.engines.bitmap.numbering import Numbering
from termrole.engines.bitmap.relations import Inputs
from termrole.engines.bitmap.run import BitmapRun
from termrole.engines.sql.columns import kind_of_column
from termrole.engines.sql.text import Table
from termrole.logic.passes.compilation import Compilation
from termrole.logic.plan import Kinds, Plan
from termrole.logic.rulebook import rulebook
from termrole.logic.shapes import Plans
from termrole.logic.strata import by_head, reachable
from termrole.logic.syntax import Predicate, Rule
from termrole.store.bitmaps import StoredBitmaps
from termrole.store.catalog import Relation
from termrole_loader.schema import INPUTS, OF_DOCUMENTS
from termrole_loader.values import Constant, Row

if TYPE_CHECKING:
    from termrole.reasoner.knowledge import Knowledge

PLANS = Plans()  # they depend on no library, so all of a process's libraries share them
DOCUMENT_FACTS = frozenset(Predicate(name, len(INPUTS[name])) for name in OF_DOCUMENTS)


class InHand(NamedTuple):
    """A relation that is handed to a plan in memory."""

    frame: Frame
    kinds: Kinds

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "InHand":
        frame = from_tuples(range(len(rows[0]) if rows else 0), rows)
        return cls(frame, tuple(map(kind_of_column, frame.columns.values())))


def exchange_for(knowledge: "Knowledge", bitmaps: StoredBitmaps | None) -> Exchange:
    """What one run reads a library through."""
    catalog, sql = knowledge.catalog, knowledge.sql
    if bitmaps is None:
        holdings = Holdings(tables=catalog.tables, resident=catalog.resident)
        return Exchange(sql, Numbering(sql), holdings)
    holdings = Holdings(bitmaps.live, bitmaps.dead, catalog.tables, catalog.resident)
    return Exchange(sql, Numbering(sql, "numbered", catalog.resident), holdings)


@contextmanager
def finished(
    knowledge: "Knowledge", goals: Sequence[Predicate], bitmaps: StoredBitmaps | None = None
) -> Iterator[BitmapRun]:
    """The run, with its goals worked out. Without `bitmaps`, it reads only the library's tables."""
    job = _Job(knowledge, bitmaps)
    with ExitStack() as runs:
        for predicate in job.shared(goals):
            plan, inputs = job.planned([predicate])
            run = runs.enter_context(carried_out(job.exchange, plan, inputs, [predicate]))
            job.hand(predicate, InHand(run.relations.whole(predicate, 0), plan.kinds[predicate]))
        yield runs.enter_context(carried_out(job.exchange, *job.planned(goals), goals))


class _Job:
    """A program as three parts: the rulebook, rules that are added to it, and facts in hand."""

    def __init__(self, knowledge: "Knowledge", bitmaps: StoredBitmaps | None) -> None:
        self.exchange, self._bitmaps = exchange_for(knowledge, bitmaps), bitmaps
        self._book, self._storage = rulebook(), knowledge.program.storage
        self._tables: dict[Predicate, Table | Inverted] = {}
        self._in_hand: dict[Predicate, InHand] = {}
        self._settled = set(knowledge.held)  # whose rules are not used
        for predicate, held in knowledge.held.items():
            if held.size and isinstance(held, Relation):
                self._tables[predicate] = held.table
            elif held.size and not isinstance(held, Relation):
                self._in_hand[predicate] = held.in_hand
        self._tables |= bitmaps.inverted if bitmaps else {}
        self._added: dict[Predicate, list[Rule]] = {}
        for predicate in sorted(knowledge.changed - self._settled):
            builtin = len(self._book.definitions.get(predicate, ()))
            rules = knowledge.program.definitions.get(predicate, [])[builtin:]
            if not builtin and _are_parameters(rules):
                self.hand(predicate, InHand.of([rule.head.row for rule in rules]))
            elif rules:
                self._added[predicate] = rules

    def hand(self, predicate: Predicate, relation: InHand) -> None:
        self._in_hand[predicate] = relation
        self._added.pop(predicate, None)
        self._settled.add(predicate)

    def shared(self, goals: Sequence[Predicate]) -> list[Predicate]:
        """The shared relations that the goals call. Under a focus, less of them will do."""
        if not self._bitmaps or self._storage.focuses != self._book.storage.focuses:
            return []
        called = reachable(self._added, goals)
        return [p for p in self._storage.shared if p in called and p not in self._settled]

    def planned(self, goals: Sequence[Predicate]) -> tuple[Plan, Inputs]:
        book, bitmaps = self._book, self._bitmaps
        hooks = [p for p in self._added if p in book.defined or p in book.announced]
        needed = reachable(self._added, [*goals, *hooks])
        rules = [rule for predicate in needed for rule in self._added.get(predicate, ())]
        kinds = {p: held.kinds for own in (self._tables, self._in_hand) for p, held in own.items()}
        small = frozenset(p for p, held in self._in_hand.items() if held.frame.bit is None)
        positional = bitmaps.positional if bitmaps else {}
        indexed = frozenset([*bitmaps.inverted, *positional] if bitmaps else ())
        focuses = tuple(
            f for f in self._storage.focuses if bitmaps or f not in book.storage.focuses
        )

        def compiled(added: list[Rule]) -> Plan:
            definitions = {p: own for p, own in book.definitions.items() if p not in self._settled}
            definitions |= {p: definitions.get(p, []) + own for p, own in by_head(added).items()}
            return bitmap_plan(
                Compilation(definitions, tuple(goals), kinds, indexed, focuses, small)
            )

        stored = frozenset(kinds.items()), frozenset(self._settled)
        setting = (book.storage.digest, tuple(goals), stored, indexed, focuses, small)
        plan = PLANS.plan(rules, book.storage.values, setting, compiled)
        relations: Mapping[Predicate, Table | Inverted | Frame] = {
            p: self._in_hand[p].frame if p in self._in_hand else self._tables[p]
            for p in plan.inputs
        }
        lasting = bitmaps and self.exchange.resident.lasting
        return plan, Inputs(relations, positional, DOCUMENT_FACTS if lasting else ())


def _are_parameters(rules: Sequence[Rule]) -> bool:
    """Facts that differ from one question to the next. Options, being bare words, shape a plan."""
    if any(rule.body for rule in rules):
        return False
    return any(not isinstance(value, Constant) for rule in rules for value in rule.head.arguments)
