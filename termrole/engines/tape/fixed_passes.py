"""Two passes whose shape is always the same: to end a round of a recursion, and to total."""

from termrole.engines.tape.passes import (
    Area,
    Run,
    Sorting,
    Stage,
    Step,
)
from termrole.engines.tape.shop import Shop
from termrole.engines.tape.staging import Request, arranged, stages_for
from termrole.logic.strata import uses
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Negation,
    Predicate,
    Rule,
    term_variables,
)


def sifting(
    shop: Shop, found: Predicate, old: Predicate | None, whole: Predicate, new: Predicate
) -> list[Run | Sorting]:
    """Passes that write the `whole` of what is old or found, and then the found that is `new`."""
    terms, key = shop.fields.variables(found), tuple(range(found.arity))
    flags = [shop.fields.new(name, ()) for name in (found, whole)]
    sources = [(found, flags[0]), (old, flags[1])]
    reading = {
        Request(False, name, key): [Step(Rule(flag, (name(*terms),)), terms)]
        for name, flag in sources
        if name in shop.parts and name
    }
    sorts, places = arranged(shop, list(reading))
    rules = (
        Rule(whole(*terms), (flags[1],)),
        Rule(whole(*terms), (flags[0], Negation(flags[1]))),
        Rule(new(*terms), (flags[0], Negation(flags[1]))),
    )
    stages = (*stages_for(reading, places), Stage(tuple(Step(r, terms, True) for r in rules)))
    areas = {flag.predicate: Area(1, 0, bool(key), True, 1, 1) for flag in flags}
    output = shop.file({whole: key, new: key}, shop.fields.names.relation(whole))
    output.by_kind, output.loose = len(key), shop.machine.on_cards
    grouped = bool(key and reading)
    return [*sorts, Run(() if grouped else stages, stages if grouped else (), terms, areas, output)]


def totalling(shop: Shop, rule: Rule) -> list[Run | Sorting]:
    """Sort the members, which drops their repeats, and keep a running total for each key."""
    keys, aggregate = rule.body
    assert isinstance(keys, Atom) and isinstance(aggregate, Aggregate)
    terms, key = tuple(term_variables(keys.arguments)), tuple(range(len(keys.arguments)))
    flag, total = (shop.fields.new(keys.predicate, own) for own in ((), (aggregate.result,)))
    reading = {Request(False, keys.predicate, key): [Step(Rule(flag, (keys,)), terms)]}
    for element in aggregate.elements:
        weight = (aggregate.result,) if aggregate.function == "count" else element.terms[:1]
        if weight:
            counts = aggregate.function == "count"
            step = Step(
                Rule(total.predicate(*((1,) if counts else weight)), element.conditions), terms
            )
            reading[Request(False, uses([step.rule])[0], key)] = [step]
    sorts, places = arranged(shop, list(reading), afresh=True)
    last = Step(Rule(rule.head, (flag, total)), terms, writes=True, source=rule)
    stages = (*stages_for(reading, places), Stage((last,)))
    function = "sum" if aggregate.function == "count" else aggregate.function
    areas = {
        flag.predicate: Area(1, 0, bool(key), True, 1, 1),
        total.predicate: Area(
            1, shop.fields.width(total.predicate), bool(key), True, 1, 1, function
        ),
    }
    output = shop.file({rule.head.predicate: key})
    return [*sorts, Run(() if key else stages, stages if key else (), terms, areas, output)]
