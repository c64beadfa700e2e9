"""A pass's steps in words, with the names that the rules give their fields."""

from collections.abc import Sequence
from dataclasses import replace

from termrole.engines.tape.fields import spoken
from termrole.engines.tape.passes import Step, plain_name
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


def step_text(step: Step) -> str:
    """The job's rule, or else what is copied to core or to the output."""
    if rule := step.source:
        conditions = f" if {_listed(rule.body)}" if rule.body else ""
        return f"{'write' if step.writes else 'find'} {condition_text(rule.head)}{conditions}"
    if step.writes:
        return f"write {condition_text(step.rule.head)}"
    return f"hold {_listed(step.rule.body)}"


def condition_text(literal: Literal) -> str:
    match literal:
        case Atom(_, terms):
            listed = f"({', '.join(map(_term, terms))})" if terms else ""
            return plain_name(literal.predicate) + listed
        case Negation(atom):
            return f"not {condition_text(atom)}"
        case Comparison(left, operator, right):
            return f"{_term(left)} {operator} {_term(right)}"
        case Aggregate(function, result, elements):
            parts = (
                f"{', '.join(map(_term, e.terms))} where {_listed(e.conditions)}" for e in elements
            )
            return f"{spoken(result)} = the {function} of ({'; '.join(parts)})"


def _listed(body: Sequence[Literal]) -> str:
    """A total goes by the name that the rule gives it."""
    names = {
        test: (total, name)
        for test in body
        if isinstance(test, Comparison) and test.operator == "="
        for total, name in ((test.left, test.right), (test.right, test.left))
        if isinstance(total, Variable) and total.is_total and isinstance(name, Variable)
    }
    totals = dict(names.values())
    named = (
        replace(c, result=totals.get(c.result, c.result)) if isinstance(c, Aggregate) else c
        for c in body
        if c not in names
    )
    return ", ".join(map(condition_text, named))


def _term(term: Term) -> str:
    if isinstance(term, Operation):
        parts = [f"({_term(o)})" if isinstance(o, Operation) else _term(o) for o in term.operands]
        if len(parts) == 1:
            return f"|{parts[0]}|" if term.operator == "|" else term.operator + parts[0]
        return f" {term.operator} ".join(parts)
    return spoken(term) if isinstance(term, Variable) else term_text(term)
