"""Which relations a library stores, as rules/storage.lp says, and whether they are still true."""

import hashlib
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from termrole.logic.shapes import values_in
from termrole.logic.strata import Definitions, components, reachable, uses
from termrole.logic.syntax import Predicate, Rule
from termrole_loader.values import Value

MARKS = ("materialised", "inverted", "positional", "focus", "shared")


@dataclass(frozen=True)
class Storage:
    """A stored relation carries a fingerprint, which is a digest of all the rules beneath it."""

    materialised: tuple[Predicate, ...] = ()
    inverted: tuple[Predicate, ...] = ()
    positional: tuple[Predicate, ...] = ()
    focuses: tuple[Predicate, ...] = ()
    shared: tuple[Predicate, ...] = ()
    fingerprints: Mapping[Predicate, str] = field(default_factory=dict)
    beneath: Mapping[Predicate, frozenset[Predicate]] = field(default_factory=dict)
    digest: str = ""  # of all the rules, and of the marks
    values: frozenset[Value] = frozenset()  # all that the rules name

    def unaffected_by(self, changed: Set[Predicate]) -> dict[Predicate, str]:
        """The fingerprints of the relations that rest on none of the changed predicates."""
        return {
            p: own for p, own in self.fingerprints.items() if changed.isdisjoint(self.beneath[p])
        }


def storage_of(marks: Iterable[Rule], definitions: Definitions) -> Storage:
    """`marks` are facts such as `materialised(po, 2)`."""
    marked: dict[str, list[Predicate]] = {name: [] for name in MARKS}
    for mark in marks:
        name, arity = map(str, mark.head.row)
        marked[mark.head.name].append(Predicate(name, int(arity)))
    materialised, inverted, positional, focuses, shared = map(tuple, marked.values())
    beneath = {p: frozenset(reachable(definitions, [p])) for p in materialised + inverted}
    digests: dict[Predicate, str] = {}
    for group in components(definitions):
        rules = [rule for predicate in group for rule in definitions[predicate]]
        parts = [repr((rule.head, rule.body)) for rule in rules]
        parts += (digests.get(used, "") for used in uses(rules))
        digest = hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()
        digests |= dict.fromkeys(group, digest)
    fingerprints = {predicate: digests.get(predicate, "") for predicate in beneath}
    whole = hashlib.sha256(repr((marked, sorted(digests.values()))).encode()).hexdigest()
    values = frozenset(v for rules in definitions.values() for r in rules for v in values_in(r))
    return Storage(
        materialised, inverted, positional, focuses, shared, fingerprints, beneath, whole, values
    )
