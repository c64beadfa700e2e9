"""What a run book calls a job's relations, their fields and the rules' variables."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count

from termrole.engines.tape.passes import plain_name, slot
from termrole.logic.syntax import Aggregate, Atom, Comparison, Predicate, Rule, Variable, atoms

TOTALS = {"count": "count", "sum": "sum", "sum+": "sum", "min": "least", "max": "greatest"}
#: What the compiler puts in the name of a relation that it adds, and what a run book says for it.
PURPOSES = {"#wanted": "_wanted", "#facts": "_facts"}


class Names:
    """No two relations have one name, and nor have two fields of a relation."""

    def __init__(self, rules: Sequence[Rule], first: Iterable[Predicate]) -> None:
        """Those that come `first` get the plain name, if several relations are copies of one."""
        self._relations: dict[Predicate, str] = {}
        self._fields: dict[Predicate, dict[int, str]] = {}
        self._variables: dict[Variable, str] = {}
        every = [atom for rule in rules for atom in (rule.head, *(a for a, _ in atoms(rule.body)))]
        for relation in (*first, *(atom.predicate for atom in every)):
            purposes = (word for mark, word in PURPOSES.items() if mark in relation.name)
            self.add(relation, plain_name(relation) + next(purposes, ""))
        for rule in rules:
            self._name_totals(rule)
        known = -1
        while known < (known := len(self._variables) + sum(map(len, self._fields.values()))):
            for atom in every:
                self.share(atom)

    def add(self, relation: Predicate, name: str) -> None:
        """Name a relation that has no name yet."""
        if relation not in self._relations:
            self._relations[relation] = distinct(name, set(self._relations.values()), "_")

    def add_copy(self, copy: Predicate, relation: Predicate) -> None:
        """Let a relation's rows keep their name in another file, or in core."""
        self._relations[copy] = self._relations[relation]

    def add_variable(self, variable: Variable, name: str) -> None:
        self._variables[variable] = name

    def share(self, atom: Atom) -> None:
        """A field takes its variable's name, and a variable that has none takes its field's."""
        fields = self._fields.setdefault(atom.predicate, {})
        for position, term in enumerate(atom.arguments):
            if not isinstance(term, Variable):
                continue
            if position not in fields and (name := self._known(term)):
                fields[position] = distinct(name, fields.values())
            elif position in fields and not self._known(term):
                self._variables[term] = fields[position]

    def _name_totals(self, rule: Rule) -> None:
        for total in (literal for literal in rule.body if isinstance(literal, Aggregate)):
            names = (self._known(other) for other in _equal_to(total.result, rule))
            self._variables[total.result] = next(filter(None, names), TOTALS[total.function])
            for element in total.elements:
                for position, term in enumerate(element.terms):
                    if isinstance(term, Variable) and (name := self._known(term)):
                        self._variables.setdefault(slot(total.result, position), name)

    def _known(self, variable: Variable) -> str | None:
        if variable in self._variables or variable.is_made_up:
            return self._variables.get(variable)
        written = variable.name.partition("'")[0].strip("_")
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", written).lower()

    def relation(self, relation: Predicate) -> str:
        return self._relations.get(relation) or plain_name(relation)

    def field(self, relation: Predicate, position: int) -> str:
        unnamed = "value" if relation.arity == 1 else f"field {position + 1}"
        return self._fields.get(relation, {}).get(position, unnamed)

    def variable(self, variable: Variable) -> str:
        """`OtherTerm` as "other term"."""
        return self._known(variable) or "value"


def distinct(name: str, taken: Collection[str], gap: str = " ") -> str:
    """The name, with a number after it if it is taken."""
    numbered = (f"{name}{gap}{number}" for number in count(2))
    return next(own for own in numbered if own not in taken) if name in taken else name


def _equal_to(variable: Variable, rule: Rule) -> Iterator[Variable]:
    for test in rule.body:
        if isinstance(test, Comparison) and test.operator == "=":
            sides = (test.left, test.right)
            yield from (side for side in sides if variable in sides and isinstance(side, Variable))
