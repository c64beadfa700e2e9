"""Turn rules into passes. Each pass takes as many of the waiting rules as fit."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

from termrole.engines.tape import costs
from termrole.engines.tape.drafts import Draft, Seed
from termrole.engines.tape.fixed_passes import sifting, totalling
from termrole.engines.tape.passes import (
    MOST_KINDS,
    DoesNotFit,
    File,
    Part,
    Pass,
    Rounds,
    Run,
    Sorting,
)
from termrole.engines.tape.shop import Shop
from termrole.engines.tape.splitting import beforehand, split
from termrole.engines.tape.staging import Request, arranged, staged
from termrole.engines.tape.table_loads import drafts_in_loads
from termrole.logic.strata import by_head, components, is_recursive, reachable, uses
from termrole.logic.syntax import (
    Comparison,
    Predicate,
    Rule,
    variables,
)

FULLEST = 0.92  # share of core that a pass takes before its areas get what is left

EITHER = (True, False)  # rows are held if they can be, and otherwise written at once

Stratum = list[Rule]


@dataclass(eq=False)
class Way:
    """The passes for the last of some drafts. The others are to fall back on."""

    cost: tuple[float, bool, float]
    passes: list[Run | Sorting]
    drafts: list[Draft]


class Planner:
    """A `cautious` one applies a rule at a time, in passes whose areas cannot overflow."""

    def __init__(
        self,
        shop: Shop,
        rules: Sequence[Rule],
        goals: Collection[Predicate],
        cautious: bool = False,
    ) -> None:
        self._shop, self._goals, self._cautious = shop, set(goals), cautious
        self._passes: list[Pass] = []
        self._wait_for(rules)

    def _wait_for(self, rules: Sequence[Rule]) -> None:
        self._rules, definitions = list(dict.fromkeys(rules)), by_head(dict.fromkeys(rules))
        groups = components(definitions)
        self._strata = [[rule for p in group for rule in definitions[p]] for group in groups]
        self._stratum_of = {rule.head.predicate: own for own in self._strata for rule in own}
        self._reads = {id(rule): set(uses([rule])) for rule in self._rules}
        self._tables: set[Predicate] = set()

    def plan(self, in_loads: bool = False) -> list[Pass]:
        """The passes that apply all the rules. A large table is sorted, or taken `in_loads`."""
        while in_loads and any(map(self._took_in_loads, self._rules)):
            self._shop.deadline.remaining()
        for stratum in () if self._cautious else self._strata:
            for rule in () if is_recursive(stratum) else stratum:
                self._replace(rule, beforehand(self._shop, rule))
        while self._rules:
            self._shop.deadline.remaining()
            ready = [own for own in self._strata if self._is_ready(own)]
            self._find_tables()
            hard = ready[0] if self._cautious else next(filter(self._is_hard, ready), None)
            if hard or not self._take_the_best():
                self._take_apart(hard or ready[0])
        return self._passes

    def _find_tables(self) -> None:
        """Note the waiting relations that a pass can make at its start."""
        for stratum in () if self._cautious else self._strata:
            if self._extended(self._draft(Seed()), stratum, (True,)):
                self._tables.update(by_head(stratum))

    def _took_in_loads(self, rule: Rule) -> bool:
        """Only this rule's rows are written, as every load would repeat the earlier rules'."""
        if is_recursive(self._stratum_of[rule.head.predicate]):
            return False
        for draft in drafts_in_loads(self._shop, rule, self._strata, self._draft):
            with suppress(DoesNotFit):
                self._commit(staged(draft, ()), draft.rules, finished=[rule])
                wanted = set(reachable(by_head(self._rules), self._goals))
                self._wait_for([own for own in self._rules if own.head.predicate in wanted])
                return True
        return False

    def _is_ready(self, rules: Sequence[Rule], held: Collection[Predicate] = ()) -> bool:
        """Whether the rules wait for nothing but one another, or for what is `held`."""
        own = self._stratum_of[rules[0].head.predicate]
        waiting = (p for rule in rules for p in self._reads[id(rule)] if p in self._stratum_of)
        return all(self._stratum_of[p] is own or p in held for p in waiting)

    def _is_hard(self, stratum: Stratum) -> bool:
        """Whether some rule of it suits no pass as it stands."""
        pieces = [stratum] if is_recursive(stratum) else [[rule] for rule in stratum]
        return not all(
            any(
                self._extended(self._draft(seed), piece, EITHER if len(pieces) == 1 else (False,))
                for seed in self._seeds(piece)
            )
            for piece in pieces
        )

    def _seeds(self, rules: Sequence[Rule]) -> Iterator[Seed]:
        """The ways to read each rule's largest relation, of those that are in files."""
        shop, seen = self._shop, set[object]()
        yield Seed()
        for rule in rules:
            filed = [a for a in rule.plain_atoms if self._is_filed(a.predicate)]
            if not filed or not self._is_ready([rule], self._tables):
                continue
            atom = max(filed, key=lambda atom: shop.estimates.of_atom(atom).rows)
            relation, terms, own = atom.predicate, atom.arguments, variables(atom)
            shared = ([v for v in own if v in variables(c)] for c in rule.body if c != atom)
            keys = [(), *(tuple(map(terms.index, key)) for key in shared)]
            seeds = [Seed(relation, (terms.index(v),)) for v in own]
            for seed in (*seeds, *(Seed(relation, key, streamed=True) for key in keys)):
                free = not seed.streamed and shop.in_order(relation, seed.key)
                if (mark := shop.fields.of(relation)[seed.key[0]] if free else seed) not in seen:
                    seen.add(mark)
                    yield seed

    def _is_filed(self, relation: Predicate) -> bool:
        return relation in self._shop.parts and relation not in self._stratum_of

    def _draft(self, seed: Seed) -> Draft:
        keyed = {seed.relation: seed.key} if seed.relation else {}
        return Draft(self._shop, seed, lambda p: self._stratum_of.get(p, ()), keyed=keyed)

    def _extended(self, draft: Draft, rules: Stratum, holding: Sequence[bool]) -> Draft | None:
        """The draft with these rules, their rows held or not, if it then seems to fit."""
        machine = self._shop.machine
        for hold in holding if self._is_ready(rules, {*self._tables, *draft.held}) else ():
            if longer := draft.with_rules(rules, hold):
                steps = [step for _, step in longer.loads]
                steps += (step for block in longer.blocks for step in block.steps)
                outputs = len(self._needed(longer) & longer.held.keys())
                size = costs.allowance(machine, steps) + 2 * machine.block + outputs * machine.step
                size += sum(area.size for area in longer.areas.values())
                sure = all(area.certain for area in longer.areas.values())
                fits = size <= machine.core * (1 if sure else FULLEST)
                if fits and outputs + len(longer.written) <= MOST_KINDS:
                    return longer
        return None

    def _needed(self, draft: Draft) -> set[Predicate]:
        return self._goals | self._awaited(draft)

    def _awaited(self, draft: Draft) -> set[Predicate]:
        """What the rules that are left over read."""
        done = set(map(id, draft.rules))
        later = (self._reads[id(rule)] for rule in self._rules if id(rule) not in done)
        return set[Predicate]().union(*later)

    def _filled(self, seed: Seed) -> list[Draft]:
        """Ever longer drafts, each with one more stratum. Only the first may be taken in part."""
        drafts = [self._draft(seed)]
        self._shop.deadline.remaining()
        for stratum in self._strata:
            if stratum[0].head.predicate in drafts[-1].held:
                continue
            if longer := self._extended(drafts[-1], stratum, EITHER):
                drafts.append(longer)
            elif len(drafts) == 1 and len(stratum) > 1 and not is_recursive(stratum):
                for rule in stratum:
                    drafts += filter(None, [self._extended(drafts[-1], [rule], (False,))])
        return drafts[1:]

    def _take_the_best(self) -> bool:
        """Of the drafts that really fit, take the one with the most rules for each pass."""
        options = [drafts for seed in self._seeds(self._rules) if (drafts := self._filled(seed))]
        ways = [self._way(drafts) for drafts in options]
        while ways:
            ways.remove(best := min(ways, key=lambda way: way.cost))
            with suppress(DoesNotFit):
                self._commit(best.passes, best.drafts[-1].rules)
                return True
            ways += [self._way(best.drafts[:-1])] if best.drafts[1:] else []
        return False

    def _way(self, drafts: list[Draft]) -> Way:
        passes = staged(drafts[-1], self._needed(drafts[-1]))
        seconds = sum(costs.likely_seconds(self._shop.machine, work) for work in passes)
        in_order = all(passes[-1].output.orders.values())  # which may spare the next pass a sort
        count = len(passes) + self._sorts_to_follow(drafts[-1], passes[-1].output)
        return Way((count / len(drafts[-1].rules), not in_order, seconds), passes, drafts)

    def _sorts_to_follow(self, draft: Draft, output: File) -> int:
        """Rows that leave the order of the job's subject are likely to need sorting back.

        That weighs only on cards, where each relation has a sort and a collation of its own.
        """
        fields, awaited = self._shop.fields, self._awaited(draft)
        if not self._shop.machine.on_cards:
            return 0
        return sum(
            relation in awaited and not (order and own[order[0]] is fields.subject)
            for relation, order in output.orders.items()
            if fields.subject in (own := fields.of(relation))
        )

    def _commit(
        self,
        passes: Sequence[Run | Sorting],
        rules: Sequence[Rule] = (),
        finished: Sequence[Rule] = (),
    ) -> None:
        """Add passes to the plan. The last applies the rules, and finishes all or some of them."""
        shop, last = self._shop, passes[-1]
        for work in passes:
            costs.fit(shop.machine, shop.codes, work)
        if isinstance(last, Run) and not all(area.certain for area in last.areas.values()):
            last.contingency = cache(partial(_contingency, shop.branch(), rules, last.output))
        for work in passes:
            shop.number(work.output)
            if isinstance(work, Sorting):
                self._note_sorted(work)
        if rules:
            for carried in last.output.orders.keys() - by_head(rules):
                del shop.parts[carried]
            shop.shelve(last.output)
        self._passes += passes
        self._wait_for([rule for rule in self._rules if rule not in (finished or rules)])

    def _note_sorted(self, work: Sorting) -> None:
        shop = self._shop
        for file in work.inputs:
            file.loose = shop.machine.on_cards
        for name, parts in work.takes.items():
            if shop.parts.get(relation := parts[0].name) == parts:
                shop.copies[relation, work.keys[name]] = Part(work.output, name)
            for copy, part in shop.copies.items():  # the collator has moved its cards
                if work.collates and (part,) == parts and copy[1] == work.keys[name]:
                    shop.copies[copy] = Part(work.output, name)

    def _take_apart(self, stratum: Stratum) -> None:
        """Turn a recursion into rounds, or split a rule, or apply one that cannot be split."""
        if is_recursive(stratum):
            return self._in_rounds(stratum)
        rule = next((r for r in stratum if not self._cautious and self._is_hard([r])), stratum[0])
        if self._cautious and self._applied(rule, may_load=False):
            return None
        if simpler := split(self._shop, rule):
            return self._replace(rule, simpler)
        if rule.head.predicate in self._shop.totals:
            return self._commit(totalling(self._shop, rule), [rule])
        self._applied(rule, may_load=True)
        return None

    def _replace(self, rule: Rule, simpler: Sequence[Rule]) -> None:
        if len(simpler) > 1:
            self._shop.estimates.learn(simpler[:-1])
            self._wait_for([*(other for other in self._rules if other != rule), *simpler])

    def _applied(self, rule: Rule, may_load: bool) -> bool:
        """Stream the rule's largest relation past the others. With `may_load`, this cannot fail."""
        seed = Seed()
        if rule.plain_atoms:
            atom = max(rule.plain_atoms, key=lambda a: self._shop.estimates.of_atom(a).rows)
            others = variables(
                *(c for c in rule.body if c != atom and not isinstance(c, Comparison))
            )
            key = tuple(atom.arguments.index(v) for v in variables(atom) if v in others)
            seed = Seed(atom.predicate, key if may_load else (), streamed=True)
        start = replace(self._draft(seed), cautious=True, may_load=may_load)
        try:
            if not (draft := start.with_rules([rule], hold=False)):
                raise DoesNotFit(
                    f"{self._shop.machine.name}: no pass can hold what {rule.head} needs"
                )
            self._commit(staged(draft, ()), [rule])
        except DoesNotFit:
            if may_load:
                raise
            return False
        return True

    def _in_rounds(self, stratum: Stratum) -> None:
        """Each round applies the rules to the last round's new rows."""
        shop, heads = self._shop, by_head(stratum)
        purposes = ("first", "new", "found", "", "newer")
        first, new, found, known, newer = ({p: shop.alias(p, x) for p in heads} for x in purposes)
        starts, steps = [], []
        for rule in stratum:
            own = [atom for atom in dict.fromkeys(rule.plain_atoms) if atom.predicate in heads]
            target = (found if own else first)[rule.head.predicate](*rule.head.arguments)
            starts += [] if own else [replace(rule, head=target)]
            for atom in own:
                body = (new[atom.predicate](*atom.arguments), *(c for c in rule.body if c != atom))
                steps.append(replace(rule, head=target, body=body))
        self._passes += Planner(shop, starts, first.values(), self._cautious).plan()
        states = {}
        for relation in heads:
            passes = sifting(shop, first[relation], None, relation, new[relation])
            self._commit(passes)
            shop.shelve(passes[-1].output)
            states[relation] = passes[-1].output
        inner = Planner(shop.branch(), steps, found.values(), cautious=True)
        inner.plan()
        successors = {}
        for relation, state in states.items():
            passes = sifting(
                inner._shop, found[relation], relation, known[relation], newer[relation]
            )
            inner._commit(passes)
            successors[state] = passes[-1].output
        self._passes.append(Rounds(inner._passes, successors))
        return self._wait_for([rule for rule in self._rules if rule not in stratum])


def _contingency(shop: Shop, rules: Sequence[Rule], output: File) -> list[Pass]:
    """Passes that cannot overflow, and end in the same file as the one that they stand in for."""
    files = (part.file for parts in (*shop.parts.values(), shop.copies.values()) for part in parts)
    shop.settled = frozenset(files)
    heads = by_head(rules)
    shop.parts = {p: parts for p, parts in shop.parts.items() if p not in heads}
    planner = Planner(shop, rules, output.orders, cautious=True)
    planner.plan()
    requests = [Request(False, relation, key) for relation, key in output.orders.items()]
    *sorts, last = arranged(shop, requests, afresh=True)[0]
    assert isinstance(last, Sorting)
    names = dict(zip(last.takes, output.orders, strict=True))
    takes = {names[name]: parts for name, parts in last.takes.items()}
    final = Sorting(takes, output.orders, replace(output), last.collates)
    planner._commit([*sorts, final])
    final.output = output
    return planner._passes
