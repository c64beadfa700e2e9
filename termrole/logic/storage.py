"""Which relations a library stores, as rules/storage.lp says, and whether they are still true."""

import hashlib
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field

from termrole.logic.strata import Definitions, components, reachable, uses
from termrole.logic.syntax import Predicate, Rule


@dataclass(frozen=True)
class Storage:
    """A stored relation carries a fingerprint, which is a digest of all the rules beneath it."""

    materialised: tuple[Predicate, ...] = ()
    inverted: tuple[Predicate, ...] = ()
    focuses: tuple[Predicate, ...] = ()
    fingerprints: Mapping[Predicate, str] = field(default_factory=dict)
    beneath: Mapping[Predicate, frozenset[Predicate]] = field(default_factory=dict)

    def unaffected_by(self, changed: Set[Predicate]) -> dict[Predicate, str]:
        """The fingerprints of the relations that rest on none of the changed predicates."""
        return {
            p: own for p, own in self.fingerprints.items() if changed.isdisjoint(self.beneath[p])
        }


def storage_of(marks: Iterable[Rule], definitions: Definitions) -> Storage:
    """`marks` are facts such as `materialised(po, 2)`."""
    marked: dict[str, list[Predicate]] = {"materialised": [], "inverted": [], "focus": []}
    for mark in marks:
        name, arity = map(str, mark.head.row)
        marked[mark.head.name].append(Predicate(name, int(arity)))
    materialised, inverted, focuses = map(tuple, marked.values())
    beneath = {p: frozenset(reachable(definitions, [p])) for p in materialised + inverted}
    digests: dict[Predicate, str] = {}
    for group in components(definitions):
        rules = [rule for predicate in group for rule in definitions[predicate]]
        parts = [repr((rule.head, rule.body)) for rule in rules]
        parts += (digests.get(used, "") for used in uses(rules))
        digest = hashlib.sha256("\n".join(sorted(parts)).encode()).hexdigest()
        digests |= dict.fromkeys(group, digest)
    fingerprints = {predicate: digests.get(predicate, "") for predicate in beneath}
    return Storage(materialised, inverted, focuses, fingerprints, beneath)
