"""Fill one pass with rules: as many as can be applied to one key's records beside some tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import permutations
from typing import NamedTuple, Self

from termrole.engines.tape.passes import Area, Positions, Step, lonely_in, shape, tuples_of
from termrole.engines.tape.shop import Shop
from termrole.logic.join_order import ordered
from termrole.logic.passes.constants import map_atoms
from termrole.logic.strata import by_head, is_recursive, uses
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Predicate,
    Rule,
    Simple,
    Variable,
    term_variables,
    variables,
)

SMALL_TABLE, LARGEST_GROUP = 1 / 8, 1 / 3  # shares of core

Key = tuple[Variable, ...]


class Level(IntEnum):
    """When an area is complete: for the whole pass, before a group's streamed records, or after."""

    TABLE = 0
    BEFORE = 1
    AFTER = 2


class Seed(NamedTuple):
    """What a pass is built round: a relation, its key, and whether it is too large to hold."""

    relation: Predicate | None = None
    key: Positions = ()
    streamed: bool = False


class View(NamedTuple):
    """An area with some fields of the rows of a relation that fit a pattern."""

    pattern: Atom
    key: Positions
    kept: Positions
    area: Predicate
    level: Level


class Block(NamedTuple):
    """Steps that are carried out together."""

    level: Level
    steps: tuple[Step, ...]
    streamed: bool = False
    repeats: bool = False


class Unfit(Exception):
    """The rules cannot be added to this pass."""


@dataclass
class Draft:
    """A pass in the making. `waiting` gives the rules still to be applied for a relation."""

    shop: Shop
    seed: Seed
    waiting: Callable[[Predicate], Sequence[Rule]]
    cautious: bool = False  # no area may be able to overflow
    may_load: bool = False  # one area may take several loads
    in_loads: Atom | None = None  # or else the area for this condition does
    rules: list[Rule] = field(default_factory=list)
    keyed: dict[Predicate, Positions] = field(default_factory=dict)
    views: dict[Predicate, tuple[View, ...]] = field(default_factory=dict)
    areas: dict[Predicate, Area] = field(default_factory=dict)
    loads: list[tuple[Positions, Step]] = field(default_factory=list)  # from files, by key
    blocks: list[Block] = field(default_factory=list)
    held: dict[Predicate, View] = field(default_factory=dict)  # derived into an area
    written: dict[Predicate, Positions] = field(default_factory=dict)  # straight to the output
    window: Predicate | None = None
    probes: float = 0

    def with_rules(self, rules: Sequence[Rule], hold: bool) -> Self | None:
        """The draft with more rules, if they suit it. Only a whole stratum can be held."""
        draft = replace(self)
        for name, value in vars(self).items():
            if isinstance(value, list | dict):
                setattr(draft, name, value.copy())
        try:
            draft._add(rules, hold, as_table=False)
        except Unfit:
            return None
        for relation in uses(rules):
            for narrow, wide in permutations(draft.views.get(relation, ()), 2):
                draft._share(narrow, wide)
        return draft

    def _share(self, narrow: View, wide: View) -> None:
        """Drop an area if another has the same rows with more of their fields."""
        if self.window or narrow.area not in self.areas or wide.area not in self.areas:
            return
        alike = (shape(narrow.pattern), narrow.key) == (shape(wide.pattern), wide.key)
        as_few = self.areas[wide.area].likely <= self.areas[narrow.area].likely
        if not (alike and as_few and {*narrow.kept} < {*wide.kept}):
            return
        relation = narrow.pattern.predicate

        def widened(atom: Atom) -> Atom:
            if atom.predicate != narrow.area:
                return atom
            terms = dict[int, Simple](
                enumerate(self.shop.fields.variables(relation, anonymous=True))
            )
            terms |= zip(narrow.kept, atom.arguments, strict=True)
            return wide.area(*(terms[position] for position in wide.kept))

        def changed(step: Step) -> Step:
            return replace(step, rule=replace(step.rule, body=map_atoms(step.rule.body, widened)))

        self.blocks = [own._replace(steps=tuple(map(changed, own.steps))) for own in self.blocks]
        self.loads = [own for own in self.loads if own[1].rule.head.predicate != narrow.area]
        self.views[relation] = tuple(view for view in self.views[relation] if view != narrow)
        del self.areas[narrow.area]

    def _add(self, rules: Sequence[Rule], hold: bool, as_table: bool) -> None:
        heads = by_head(rules)
        for relation in uses(rules):
            if relation in self.written:
                raise Unfit
            if relation not in heads and relation not in self.held and self.waiting(relation):
                self._add(self.waiting(relation), hold=True, as_table=True)
        repeats = is_recursive(rules)
        if (repeats and not hold) or (hold and not heads.keys().isdisjoint(self.shop.parts)):
            raise Unfit
        keys = dict.fromkeys(rules, ((), None)) if as_table else self._keys(rules, hold)
        if hold:
            self._make_areas(heads, Level.TABLE if as_table or not self.seed.key else Level.BEFORE)
        blocks = [self._block(rule, *keys[rule], hold, not as_table) for rule in rules]
        level = max(block.level for block in blocks)
        if not as_table and self.seed.relation and level == Level.TABLE:
            raise Unfit  # it is left until some rule needs it
        if as_table and level > Level.TABLE:
            raise Unfit
        if repeats:
            steps = tuple(step for block in blocks if not block.streamed for step in block.steps)
            if any(
                b.streamed and heads.keys() & uses([r]) for b, r in zip(blocks, rules, strict=True)
            ):
                raise Unfit
            blocks = [*(b for b in blocks if b.streamed), Block(level, steps, repeats=True)]
        for relation in heads if hold else ():
            self.held[relation] = self.held[relation]._replace(level=level)
            self.views[relation] = (self.held[relation],)
        self.blocks += blocks
        self.rules += rules

    def _keys(self, rules: Sequence[Rule], hold: bool) -> dict[Rule, tuple[Key, Atom | None]]:
        """Each rule's variables for the key, and the atom that has them. Heads get theirs too."""
        found: dict[Rule, tuple[Key, Atom | None]] = {}
        for rule in [*rules] * len(by_head(rules)) * 2:
            if rule not in found and (own := self._key_of(rule)):
                found[rule], terms = own, rule.head.arguments
                at = tuple(map(terms.index, own[0])) if {*own[0]} <= {*terms} else None
                if hold and (at is None or self.keyed.setdefault(rule.head.predicate, at) != at):
                    raise Unfit
        if len(found) < len(set(rules)):
            raise Unfit
        return found

    def _key_of(self, rule: Rule) -> tuple[Key, Atom | None] | None:
        seed, shop = self.seed, self.shop
        if not seed.relation or not seed.key:
            return (), None
        known = {seed.relation: seed.key} | self.keyed
        options = [(a, known[a.predicate]) for a in rule.plain_atoms if a.predicate in known]
        if len(seed.key) == 1:  # any relation with such a field will do, if it need not be sorted
            domain = shop.fields.of(seed.relation)[seed.key[0]]
            options += (
                (atom, (position,))
                for atom in rule.plain_atoms
                if atom.predicate in shop.parts
                for position, own in enumerate(shop.fields.of(atom.predicate))
                if own is domain and shop.in_order(atom.predicate, (position,))
            )
        for atom, positions in options:
            key = tuple(dict.fromkeys(term_variables(atom.arguments[p] for p in positions)))
            if positions and len(key) == len(positions):
                return key, atom
        return None

    def _make_areas(self, heads: Mapping[Predicate, object], level: Level) -> None:
        for relation in heads:
            terms = self.shop.fields.variables(relation)
            key = self.keyed[relation] if level else ()
            kept = tuple(position for position in range(relation.arity) if position not in key)
            self.held[relation] = view = self._view(relation(*terms), key, kept, level)
            self.views[relation] = (view,)

    def _block(
        self, rule: Rule, key: Key, anchor: Atom | None, hold: bool, may_stream: bool
    ) -> Block:
        """A rule as a step. Its `anchor` must be read by key, so that every key is met."""
        seed, lonely, views = self.seed, lonely_in(rule) - set(key), []
        record = next(
            (
                atom
                for atom in rule.plain_atoms
                if may_stream and seed.streamed and atom.predicate == seed.relation
                if tuple(atom.arguments[position] for position in seed.key) == key
            ),
            None,
        )

        def in_core(atom: Atom) -> Atom:
            view = self._find(atom, key, lonely, atom == anchor and not record, rule)
            views.append(view)
            return view.area(*(atom.arguments[position] for position in view.kept))

        rest = map_atoms((c for c in dict.fromkeys(rule.body) if c != record), in_core)
        level = max((view.level for view in views), default=Level.TABLE)
        if record and level == Level.AFTER:
            raise Unfit
        for total in (literal for literal in rule.body if isinstance(literal, Aggregate)):
            self._make_room_for(total)
        first = (record,) if record else ()
        body = (*first, *self._ordered(rest, (*key, *variables(*first))))
        head, terms = rule.head, rule.head.arguments
        if hold:
            own = self.held[head.predicate]
            head = own.area(*(terms[position] for position in own.kept))
        else:
            at = tuple(map(terms.index, key)) if {*key} <= {*terms} else ()
            self.written[head.predicate] = at if self.written.get(head.predicate, at) == at else ()
        start = record or anchor
        tries = self.shop.estimates.of_atom(start).rows if start else 1
        tables = (self.areas[view.area] for view in views if view.level == Level.TABLE)
        searched = (math.ceil(max(area.capacity, area.likely)) for area in tables)
        self.probes += tries * sum(map(self.shop.machine.search, searched))
        step = Step(replace(rule, head=head, body=body), key, not hold, rule)
        return Block(Level.AFTER if record else level, (step,), streamed=bool(record))

    def _ordered(self, body: Sequence[Literal], given: Sequence[Variable]) -> list[Literal]:
        """A group's few rows come before a table's many."""
        found = ordered(body, given, early=lambda atom: self.areas[atom.predicate].per_group)
        for index, literal in enumerate(found):
            if isinstance(literal, Aggregate):
                known = (*given, *variables(*found[:index]))
                elements = (
                    Element(e.terms, tuple(self._ordered(e.conditions, known)))
                    for e in literal.elements
                )
                found[index] = replace(literal, elements=tuple(elements))
        return found

    def _make_room_for(self, aggregate: Aggregate) -> None:
        most, room, rows = self.shop.estimates.need_of_total(aggregate)
        capacity = most if self.cautious else room
        width = sum(domain.width for domain in self.shop.fields.of_tuples(aggregate)) + 1
        if capacity * width > self.shop.machine.core:
            raise Unfit
        area = Area(max(1, math.ceil(capacity)), width, True, capacity >= most, most, rows)
        self.areas[tuples_of(aggregate)] = area

    def _find(self, atom: Atom, key: Key, lonely: set[Variable], anchors: bool, rule: Rule) -> View:
        """The area that serves an atom. One is filled from the relation's files if need be."""
        terms, relation = atom.arguments, atom.predicate
        at = tuple(map(terms.index, key)) if {*key} <= {*terms} else ()
        wanted = {terms.index(v) for v in term_variables(terms) if v not in lonely}
        for view in self.views.get(relation, ()):
            has_key = tuple(terms[position] for position in view.key) == key
            fits = relation in self.held or shape(view.pattern) == shape(atom)
            usable = has_key if view.key else not anchors
            if fits and usable and wanted <= {*view.key, *view.kept}:
                return view
        if relation in self.held:
            raise Unfit
        if at and not anchors and not self.may_load and self._is_better_as_table(atom, at, wanted):
            at = ()
        kept = tuple(sorted(wanted - set(at)))
        loadable = self.may_load and not self.window and atom in rule.plain_atoms
        loadable |= atom == self.in_loads
        view = self._view(atom, at, kept, Level.BEFORE if at else Level.TABLE, loadable)
        self.views[relation] = (*self.views.get(relation, ()), view)
        head = view.area(*(terms[position] for position in kept))
        self.loads.append((at, Step(Rule(head, (atom,)), key if at else ())))
        if at:
            self.keyed.setdefault(relation, at)
        return view

    def _is_better_as_table(self, atom: Atom, key: Positions, kept: set[int]) -> bool:
        """A file that is read by key anyway costs nothing more, and a sort costs most."""
        shop, parts = self.shop, self.shop.in_order(atom.predicate, key)
        widths = [domain.width for domain in shop.fields.of(atom.predicate)]
        size = shop.estimates.of_atom(atom).rows * sum(widths[position] for position in kept)
        read = {
            part.file
            for relation, at in self.keyed.items()
            if at and relation in shop.parts
            for part in shop.in_order(relation, at) or ()
        }
        is_read = parts and read.issuperset(part.file for part in parts)
        if is_read or self.keyed.get(atom.predicate) == key:
            return False
        return size <= min(
            shop.largest_table, shop.machine.core * (SMALL_TABLE if parts else LARGEST_GROUP)
        )

    def _view(
        self, atom: Atom, key: Positions, kept: Positions, level: Level, loadable: bool = False
    ) -> View:
        """A new area. Its capacity is the sure limit on its rows, or an estimate with a margin."""
        shop, terms = self.shop, atom.arguments
        name = shop.fields.new(
            atom.predicate, list(term_variables(terms[p] for p in kept))
        ).predicate
        most, capacity, rows = shop.estimates.need(atom, key, kept)
        capacity = most if self.cautious else capacity
        width = shop.fields.width(name)
        room = shop.machine.core * LARGEST_GROUP if key else shop.largest_table
        if (
            loadable
            and width
            and (capacity < most or capacity * width > min(room, shop.machine.core / 8))
        ):
            self.window = name
            self.areas[name] = Area(1, width, bool(key), True, most, rows)
        elif width and capacity * width > room:
            raise Unfit
        else:
            self.areas[name] = Area(
                math.ceil(capacity), width, bool(key), capacity >= most, most, rows
            )
        return View(atom, key, kept, name, level)
