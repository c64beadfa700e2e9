"""Cut a rule that no one pass can apply into rules that join two relations at a time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from termrole.engines.tape.passes import occurrences, slot
from termrole.engines.tape.shop import Shop
from termrole.logic.join_order import ordered
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Rule,
    variables,
)

MOST_GROWTH = 5  # of the rows, by joining the local conditions first


def beforehand(shop: Shop, rule: Rule) -> list[Rule]:
    """The rule, or its parts if it is plain from the start that they will need fewer passes."""
    return _table_first(shop, rule) or _local_part_first(shop, rule) or [rule]


def _is_large(shop: Shop, atom: Atom) -> bool:
    return shop.characters(atom) > shop.largest_table


def _table_first(shop: Shop, rule: Rule) -> list[Rule] | None:
    """If few rows of one large relation can match, pick them out, and so sort no larger one."""
    order, _ = shop.estimates.in_order(list(dict.fromkeys(rule.body)))
    large = [n for n, c in enumerate(order) if isinstance(c, Atom) and _is_large(shop, c)]
    if len(large) < 2 or not large[0]:
        return None
    found = shop.estimates.in_order(order[: large[1]])[1]
    width = sum(shop.fields.domain(variable).width for variable in found.distinct)
    return (
        _cut(shop, rule, order, large[1]) if 4 * found.rows * width < shop.largest_table else None
    )


def _local_part_first(shop: Shop, rule: Rule) -> list[Rule] | None:
    """If a rule is about one document, say, but for a large input, do the local part first.

    That part can then share a pass with the other rules about the document.
    """
    estimates, filed = shop.estimates, [a for a in rule.plain_atoms if a.predicate in shop.parts]
    sharing = Counter(v for c in rule.body if isinstance(c, Atom | Negation) for v in variables(c))
    key, count = sharing.most_common(1)[0] if sharing else (None, 0)
    large = [atom for atom in filed if key not in atom.arguments and _is_large(shop, atom)]
    if count < 3 or not large:
        return None
    local = ordered([literal for literal in rule.body if key in variables(literal)])
    sizes = (estimates.of_atom(atom).rows for atom in rule.plain_atoms)
    if estimates.in_order(local)[1].rows > MOST_GROWTH * sum(sizes):
        return None
    return _cut(shop, rule, [*local, *(c for c in rule.body if c not in local)], len(local))


def split(shop: Shop, rule: Rule) -> list[Rule] | None:
    """Simpler rules, of which the last has the same head; or None if it is as simple as can be."""
    order, _ = shop.estimates.in_order(list(dict.fromkeys(rule.body)))
    places = [n for n, literal in enumerate(order) if not isinstance(literal, Comparison)]
    if len(places) > 2:
        return _cut(shop, rule, order, places[2])
    for place in places:
        literal, first = order[place], [c for c in order[:place] if isinstance(c, Atom)]
        if isinstance(literal, Aggregate):
            return (
                None
                if rule.head.predicate in shop.totals
                else _with_total(shop, rule, order, place)
            )
        if isinstance(literal, Negation) and not {*variables(literal)} <= {*variables(*first)}:
            return _cut(shop, rule, order, place)
    return None


def _cut(shop: Shop, rule: Rule, order: Sequence[Literal], place: int) -> list[Rule]:
    first, rest = tuple(order[:place]), order[place:]
    later = occurrences(rule.head.arguments, rest)
    kept = [variable for variable in variables(*first) if variable in later]
    joined = shop.fields.new(rule.head.predicate, kept, "part")
    return [replace(rule, head=joined, body=first), replace(rule, body=(joined, *rest))]


def _with_total(shop: Shop, rule: Rule, order: Sequence[Literal], place: int) -> list[Rule]:
    """The keys, their members and their totals each become a relation."""
    aggregate, name = order[place], rule.head.predicate
    assert isinstance(aggregate, Aggregate)
    keys, result = shop.fields.new(name, aggregate.keys, "keys"), aggregate.result
    rules, elements = [replace(rule, head=keys, body=tuple(order[:place]))], []
    for length in sorted({len(element.terms) for element in aggregate.elements}):
        slots = tuple(slot(result, position) for position in range(length))
        member = shop.fields.new(name, (*aggregate.keys, *slots), "members")
        elements.append(Element(slots, (member,)))
        rules += (
            replace(rule, head=member.predicate(*aggregate.keys, *terms), body=(keys, *conditions))
            for terms, conditions in ((e.terms, e.conditions) for e in aggregate.elements)
            if len(terms) == length
        )
    total = shop.fields.new(name, (*aggregate.keys, result), "totals")
    shop.totals.add(total.predicate)
    totalled = replace(rule, head=total, body=(keys, replace(aggregate, elements=tuple(elements))))
    return [*rules, totalled, replace(rule, body=(*order[:place], total, *order[place + 1 :]))]
