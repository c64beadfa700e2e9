"""A problem as the facts that rules/repair/choice.solver.lp reads, made as few as they can be."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations

from termrole.features.repair.problem import Problem


def facts(
    problem: Problem, want: Collection[str], avoid: Collection[str], others: Collection[str]
) -> Iterator[str]:
    """`others` are the documents that count against a repair if it finds them."""
    gates, homes = problem.gates, _homes(problem)
    given: defaultdict[int, set[str]] = defaultdict(set)
    for number, gate in enumerate(gates):
        home = homes[number]
        given[home] |= gate.documents
        if home == number:
            yield f"gate({number},{gate.kind})."
        yield from (f"part({home},{part})." for part in gate.parts if homes[part] == part)
    yield f"root({len(gates) - 1})."
    sets: dict[frozenset[str], int] = {}
    for number, documents in given.items():
        if documents:
            yield f"given({number},{sets.setdefault(frozenset(documents), len(sets))})."
    useful, kinds = {}, dict[object, int]()
    for number, edit in enumerate(problem.edits):
        for target, adds in [(edit.gate, edit.adds), *edit.also]:
            lacking = set(want) - given[homes[target]]
            if lacking and (adds is None or not lacking.isdisjoint(adds)):
                useful[number] = edit
                added = "every" if adds is None else sets.setdefault(adds, len(sets))
                yield f"edit({number},{homes[target]},{added})."
        yield f"kind({number},{kinds.setdefault(edit.kind or number, number)})."
        yield f"excess({number},{1 if edit.adds is None else edit.excess})."
        if edit.new_term:
            yield f"new_term({number})."
    for (one, first), (other, second) in combinations(useful.items(), 2):
        if first.clashes_with(second):
            yield f"clash({one},{other})."
    yield from _classes(sets, want, avoid, others)


def _homes(problem: Problem) -> list[int]:
    """An alternative that only one `any` gate reads is folded into that gate."""
    gates = problem.gates
    readers = Counter(part for gate in gates for part in gate.parts)
    homes = list(range(len(gates)))
    for number in reversed(range(len(gates))):
        for part in gates[number].parts if gates[number].kind == "any" else ():
            if readers[part] == 1 and gates[part].kind == "any":
                homes[part] = homes[number]
    return homes


def _classes(
    sets: dict[frozenset[str], int],
    want: Collection[str],
    avoid: Collection[str],
    others: Collection[str],
) -> Iterator[str]:
    memberships: defaultdict[str, list[int]] = defaultdict(list)
    for documents, number in sets.items():
        for document in documents:
            memberships[document].append(number)
    kinds = (
        dict.fromkeys(others, "") | dict.fromkeys(avoid, "avoided") | dict.fromkeys(want, "wanted")
    )
    classes = Counter((kind, tuple(memberships[document])) for document, kind in kinds.items())
    for number, ((kind, own), size) in enumerate(sorted(classes.items())):
        yield f"class({number},0).{kind}({number})." if kind else f"class({number},{size})."
        yield from (f"member({number},{each})." for each in own)
