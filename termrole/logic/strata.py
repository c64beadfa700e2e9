"""Which predicates depend on which, and the order in which they can be worked out."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from termrole.logic.syntax import Predicate, Rule, atoms

Definitions = Mapping[Predicate, Sequence[Rule]]
Item = TypeVar("Item", bound=Hashable)


def by_head(rules: Iterable[Rule]) -> dict[Predicate, list[Rule]]:
    """The rules, grouped by the predicate that they define."""
    definitions: dict[Predicate, list[Rule]] = {}
    for rule in rules:
        definitions.setdefault(rule.head.predicate, []).append(rule)
    return definitions


def uses(rules: Iterable[Rule]) -> list[Predicate]:
    """The predicates that the rules' bodies call, each once."""
    return list({called: None for rule in rules if rule.body for called in rule.calls})


def is_recursive(rules: Collection[Rule]) -> bool:
    """Whether some of the rules use what they define."""
    return not by_head(rules).keys().isdisjoint(uses(rules))


def closure(starts: Iterable[Item], leads_to: Callable[[Item], Iterable[Item]]) -> Iterator[Item]:
    """The starts and all that they lead to, each once. An item is followed after it is yielded."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for item in found:
        yield item
        for other in leads_to(item):
            if other not in seen:
                seen.add(other)
                found.append(other)


def reachable(
    definitions: Definitions, goals: Iterable[Predicate], stop: Collection[Predicate] = ()
) -> list[Predicate]:
    """The goals and all that they rest on, looking no further than the predicates in `stop`."""
    return list(closure(goals, lambda p: () if p in stop else uses(definitions.get(p, ()))))


def resting_on(definitions: Definitions, bases: Collection[Predicate]) -> set[Predicate]:
    """The bases, and all that use them."""
    found = set(bases)
    for group in components(definitions) if bases else ():
        if not found.isdisjoint(uses(rule for p in group for rule in definitions[p])):
            found.update(group)
    return found


def components(definitions: Definitions) -> list[list[Predicate]]:
    """The groups of mutually recursive predicates, each after all that it uses (Tarjan)."""
    order: list[list[Predicate]] = []
    low: dict[Predicate, int] = {}
    done: set[Predicate] = set()
    waiting: list[Predicate] = []
    path: list[tuple[Predicate, int, Iterator[Predicate]]] = []

    def enter(predicate: Predicate) -> None:
        low[predicate] = len(waiting)
        path.append((predicate, len(waiting), iter(uses(definitions[predicate]))))
        waiting.append(predicate)

    for root in definitions:
        if root not in low:
            enter(root)
        while path:
            predicate, depth, rest = path[-1]
            used = next(rest, None)
            if used is None:
                path.pop()
                if low[predicate] == depth:
                    order.append(waiting[depth:])
                    done.update(order[-1])
                    del waiting[depth:]
                else:
                    low[path[-1][0]] = min(low[path[-1][0]], low[predicate])
            elif used in definitions and used not in low:
                enter(used)
            elif used in definitions and used not in done:
                low[predicate] = min(low[predicate], low[used])
    return order


def cycles(definitions: Definitions) -> dict[Predicate, frozenset[Predicate]]:
    """Each recursive predicate, with the group that it is recursive with."""
    return {
        predicate: frozenset(group)
        for group in components(definitions)
        if len(group) > 1 or group[0] in uses(definitions[group[0]])
        for predicate in group
    }


def unstratified(definitions: Definitions) -> list[Rule]:
    """The rules that depend on their own head through a negation or an aggregate."""
    return [
        rule
        for predicate, group in cycles(definitions).items()
        for rule in definitions[predicate]
        if any(not plain and atom.predicate in group for atom, plain in atoms(rule.body))
    ]
