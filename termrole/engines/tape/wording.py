"""A pass's steps in words, with the names that the rules give their fields."""

from collections.abc import Sequence

from termrole.engines.tape.names import Names, distinct
from termrole.engines.tape.passes import Step, lonely_in, occurrences
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Term,
    Variable,
    term_text,
)
from termrole_loader.values import Constant


class Wording:
    """The words for one step, in which no two variables have one name."""

    def __init__(self, names: Names, step: Step) -> None:
        self._names, self._step, rule = names, step, step.source or step.rule
        self._unused = lonely_in(rule) - set(step.key)
        self._spoken: dict[Variable, str] = {}
        self._equations = {  # which only give a total the name that it has here anyway
            test: (total, other)
            for test in rule.body
            if isinstance(test, Comparison) and test.operator == "="
            for total, other in ((test.left, test.right), (test.right, test.left))
            if isinstance(total, Variable) and total.is_total and isinstance(other, Variable)
        }
        totals = dict(self._equations.values())
        self._equations = {t: (v, o) for t, (v, o) in self._equations.items() if totals[v] == o}
        used = occurrences(rule.head.arguments, rule.body).keys()
        for variable in sorted(used, key=lambda variable: variable.is_made_up):
            if variable not in self._unused and variable not in totals:
                self._spoken[variable] = distinct(names.variable(variable), self._spoken.values())
        self._spoken |= {total: self._term(other) for total, other in totals.items()}

    def __str__(self) -> str:
        """The job's rule, or else what is copied to core or to the output."""
        step = self._step
        if rule := step.source:
            conditions = f" if {self._listed(rule.body)}" if rule.body else ""
            return f"{'write' if step.writes else 'find'} {self.condition(rule.head)}{conditions}"
        if step.writes:
            return f"write {self.condition(step.rule.head)}"
        return f"hold {self._listed(step.rule.body)}"

    def condition(self, literal: Literal) -> str:
        match literal:
            case Atom(_, terms):
                listed = f"({', '.join(map(self._term, terms))})" if terms else ""
                return self._names.relation(literal.predicate) + listed
            case Negation(atom):
                return f"not {self.condition(atom)}"
            case Comparison(left, operator, right):
                return f"{self._term(left)} {operator} {self._term(right)}"
            case Aggregate(function, result, elements):
                parts = (
                    f"{', '.join(map(self._term, e.terms))} where {self._listed(e.conditions)}"
                    for e in elements
                )
                return f"{self._term(result)} = the {function} of ({'; '.join(parts)})"

    def _listed(self, body: Sequence[Literal]) -> str:
        return ", ".join(self.condition(c) for c in body if c not in self._equations)

    def _term(self, term: Term) -> str:
        """A constant such as `none` is quoted, to tell it from a variable."""
        if isinstance(term, Variable):
            name = self._spoken.get(term) or self._names.variable(term)
            return f"any {name}" if term in self._unused else name
        if not isinstance(term, Operation):
            return f"'{term}'" if isinstance(term, Constant) else term_text(term)
        parts = [
            f"({self._term(own)})" if isinstance(own, Operation) else self._term(own)
            for own in term.operands
        ]
        if len(parts) == 1:
            return f"|{parts[0]}|" if term.operator == "|" else term.operator + parts[0]
        return f" {term.operator} ".join(parts)
