"""Turn a draft into a program's stages, with the sorts that bring its files into order."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from termrole.engines.tape.drafts import Block, Draft, Level
from termrole.engines.tape.passes import (
    MOST_KINDS,
    File,
    Part,
    Positions,
    Run,
    Sorting,
    Stage,
    Step,
    record_of,
)
from termrole.engines.tape.shop import Shop
from termrole.logic.strata import uses
from termrole.logic.syntax import Atom, Predicate, Rule, term_variables


class Request(NamedTuple):
    """A relation that a pass reads by key. A streamed one comes after a key's other records."""

    streamed: bool
    relation: Predicate
    key: Positions


Places = dict[Request, tuple[Part, ...]]


def staged(draft: Draft, needed: Collection[Predicate]) -> list[Run | Sorting]:
    """The sorts, and then the run. Of the relations that it holds, it writes the `needed`."""
    shop, seed = draft.shop, draft.seed
    blocks, orders = _with_writing(draft, needed)
    reading: defaultdict[Request, list[Step]] = defaultdict(list)
    for key, step in draft.loads:
        reading[Request(False, record_of(step).predicate, key)].append(step)
    for step in (step for block in blocks if block.streamed for step in block.steps):
        reading[Request(True, record_of(step).predicate, seed.key)].append(step)
    if shop.machine.on_cards and not draft.cautious and not seed.streamed and any(orders.values()):
        for relation, key in _to_carry(draft, needed, reading)[: MOST_KINDS - len(orders)]:
            terms, orders[relation] = shop.fields.variables(relation), key
            copy = Rule(relation(*terms), (relation(*terms),))
            step = Step(copy, tuple(terms[position] for position in key), writes=True)
            reading[Request(False, relation, key)].append(step)
    sorts, places = arranged(shop, [request for request in reading if request.key])
    places |= {request: shop.parts[request.relation] for request in reading if not request.key}

    def from_files(streamed: bool, by_key: bool) -> list[Stage]:
        chosen = (r for r in reading if (r.streamed, bool(r.key)) == (streamed, by_key))
        return stages_for({request: reading[request] for request in chosen}, places)

    def in_core(level: Level) -> list[Stage]:
        own = (block for block in blocks if block.level == level and not block.streamed)
        return [Stage(block.steps, repeats=block.repeats) for block in own]

    by_key = bool(seed.key)
    tables = (*from_files(False, False), *in_core(Level.TABLE))
    main = (*in_core(Level.BEFORE), *from_files(True, by_key), *in_core(Level.AFTER))
    stages = (tables, (*from_files(False, True), *main)) if by_key else ((*tables, *main), ())
    terms = shop.fields.variables(seed.relation) if seed.relation else ()
    filled = {step.rule.head.predicate for own in stages for stage in own for step in stage.steps}
    unused = {view.area for view in draft.held.values()} - filled
    output = shop.file(dict.fromkeys(orders, ()) if draft.window else orders)
    for relation in draft.written:
        own = [rule for rule in draft.rules if rule.head.predicate == relation]
        are_all = len(own) == len(draft.waiting(relation)) and relation not in shop.parts
        output.rows[relation] = shop.estimates.of_rules(own, are_all)
    areas = {name: area for name, area in draft.areas.items() if name not in unused}
    key_terms = tuple(terms[position] for position in seed.key)
    return [*sorts, Run(*stages, key_terms, areas, output, draft.window, probes=draft.probes)]


def _to_carry(
    draft: Draft, needed: Collection[Predicate], requests: Iterable[Request]
) -> list[tuple[Predicate, Positions]]:
    """What later passes need of the deck is punched again, so that they need no collation.

    A deck that has to be sorted has a card a record anyway, so the others are collated in now.
    """
    shop, found = draft.shop, dict[Predicate, Positions]()
    filed = [p for p in shop.parts if p in needed and not draft.waiting(p)]
    for _, read, key in (request for request in requests if len(request.key) == 1):
        domain, parts = shop.fields.of(read)[key[0]], shop.in_order(read, key)
        if read in filed:
            found.setdefault(read, key)
        for relation in filed:
            (file, name), *others = shop.parts[relation]
            order, is_near = file.orders[name], not parts or any(file is p.file for p in parts)
            if is_near and not others and order and shop.fields.of(relation)[order[0]] is domain:
                found.setdefault(relation, order[:1])
    return list(found.items())


def _with_writing(
    draft: Draft, needed: Collection[Predicate]
) -> tuple[list[Block], dict[Predicate, Positions]]:
    """What nothing in the pass reads need not be held, unless that is to drop its repeats."""
    blocks, orders = list(draft.blocks), dict(draft.written)
    read = set(uses(step.rule for block in blocks for step in block.steps))
    for relation, view in draft.held.items():
        if relation not in needed:
            continue
        orders[relation] = view.key
        own = [n for n, b in enumerate(blocks) if b.steps[0].rule.head.predicate == view.area]
        if view.area in read or not all(blocks[n].streamed for n in own) or not view.kept:
            terms = view.pattern.arguments
            copy = Rule(view.pattern, (view.area(*(terms[p] for p in view.kept)),))
            key = tuple(term_variables(terms[position] for position in view.key))
            blocks.append(Block(view.level, (Step(copy, key, writes=True),)))
            continue
        for number in own:
            (step,) = blocks[number].steps
            assert step.source
            direct = replace(step, rule=replace(step.rule, head=step.source.head), writes=True)
            blocks[number] = blocks[number]._replace(steps=(direct,))
    return blocks, orders


def stages_for(reading: Mapping[Request, Iterable[Step]], places: Places) -> list[Stage]:
    """A stage for each file, with the steps that read it, under the names that it has."""
    found: defaultdict[File, list[Step]] = defaultdict(list)
    for request, steps in reading.items():
        for step in steps:
            for file, name in places[request]:
                body = (Atom(name.name, record_of(step).arguments), *step.rule.body[1:])
                found[file].append(replace(step, rule=replace(step.rule, body=body)))
    return [Stage(tuple(steps), file) for file, steps in found.items()]


def arranged(
    shop: Shop, requests: Sequence[Request], afresh: bool = False
) -> tuple[list[Run | Sorting], Places]:
    """Passes that leave the relations in order, in as many files as the machine can read at once.

    With `afresh`, all are sorted, so that they have no repeats and end in one file.
    """
    requests = sorted(requests, key=lambda request: request.streamed)
    places: Places = {}
    for request in () if afresh else requests:
        parts = shop.in_order(request.relation, request.key)
        if parts and not _out_of_step(request, parts, places):
            places[request] = parts
    passes: list[Run | Sorting] = []
    machine = shop.machine

    def combine(own: Sequence[Request], collates: bool = False) -> None:
        names = {request: shop.alias(request.relation) for request in own}
        sources = {r: places[r] if collates else shop.parts[r.relation] for r in own}
        takes = {names[r]: tuple(_loosened(shop, p, passes) for p in sources[r]) for r in own}
        keys = {names[request]: request.key for request in own}
        orders = {n: (*at, *(p for p in range(n.arity) if p not in at)) for n, at in keys.items()}
        output = shop.file(orders)
        output.by_kind, output.loose = len(own[0].key), machine.on_cards
        passes.append(Sorting(takes, keys, output, collates))
        places.update({request: (Part(output, names[request]),) for request in own})

    if machine.on_cards:
        for request in requests:
            if request not in places or len(places[request]) > 1:
                combine([request])
        while len(files := _files(places, requests)) > 1:
            combine([r for r in requests if places[r][0].file in files[:2]], collates=True)
        return passes, places
    while (
        places and len(_files(places, requests)) + (len(places) < len(requests)) >= machine.drives
    ):
        del places[min(places, key=lambda request: shop.estimates.sizes[request.relation].rows)]
    if unsorted := [request for request in requests if request not in places]:
        combine(unsorted)
    return passes, places


def _files(places: Places, requests: Iterable[Request]) -> list[File]:
    return list(dict.fromkeys(part.file for r in requests for part in places.get(r, ())))


def _out_of_step(request: Request, parts: Iterable[Part], places: Places) -> bool:
    """Whether a relation's records would come at the wrong time among the others of its file."""
    others = [part for own in places.values() for part in own]
    for (file, name), other in product(parts, others):
        if file is other.file and request.streamed:
            if len(request.key) != file.by_kind or file.kind(name) <= file.kind(other.name):
                return True
        elif file is other.file and 0 < file.by_kind < len(request.key):
            return True
    return False


def _loosened(shop: Shop, part: Part, passes: list[Run | Sorting]) -> Part:
    """The sorter needs a card for each record. A deck that is settled is punched again."""
    file, name = part
    if file.loose or file not in shop.settled or not shop.machine.on_cards:
        return part
    record = name(*shop.fields.variables(name))
    copy = shop.file({name: file.orders[name]})
    copy.rows[name], copy.loose = file.rows[name], True
    stage = Stage((Step(Rule(record, (record,)), writes=True),), file)
    passes.append(Run((stage,), (), (), {}, copy))
    return Part(copy, name)
