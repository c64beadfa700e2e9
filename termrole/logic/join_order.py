"""The order in which to take a rule's conditions, so that each has the values that it needs."""

from collections.abc import Callable, Collection, Iterable, Sequence

from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Predicate,
    Rule,
    Term,
    Variable,
    term_variables,
    variables,
)


def assignment(literal: Literal, bound: Collection[Variable]) -> tuple[Variable, Term] | None:
    """The variable to which an equation gives its first value, and that value's term."""
    if isinstance(literal, Comparison) and literal.operator == "=":
        for target, term in ((literal.left, literal.right), (literal.right, literal.left)):
            if not isinstance(target, Variable) or target in bound or target.is_total:
                continue
            if all(variable in bound for variable in term_variables([term])):
                return target, term
    return None


def ready(literal: Literal, bound: Collection[Variable]) -> bool:
    """Whether a condition can be taken once these variables have values."""
    if isinstance(literal, Atom) or assignment(literal, bound):
        return True
    needed = literal.keys if isinstance(literal, Aggregate) else variables(literal)
    return all(variable in bound for variable in needed)


def ordered(
    body: Sequence[Literal],
    given: Iterable[Variable] = (),
    early: Callable[[Atom], bool] = lambda atom: False,
    late: Collection[Predicate] = (),
) -> list[Literal]:
    """Tests as soon as they can be made, then the atom best tied to what is known, then totals.

    Of atoms that are tied to it, the `late` come last.
    Conditions that can never be made ready are left out.
    """
    bound, pending, order = set(given), list(body), []

    def promise(literal: Literal) -> tuple[int, ...]:
        if not isinstance(literal, Atom):
            return (0,) if isinstance(literal, Aggregate) else (2,)
        own = set(variables(literal))
        fixed = len(literal.row)
        tied = (1 if literal.predicate in late else 2) if own & bound else 0
        return 1, own <= bound, tied, early(literal), fixed + len(own & bound)

    while candidates := [literal for literal in pending if ready(literal, bound)]:
        chosen = max(candidates, key=promise)
        pending.remove(chosen)
        order.append(chosen)
        bound.update(variables(chosen))
    return order


def is_safe(rule: Rule) -> bool:
    """Whether every variable gets its values from an atom or an equation."""
    return _safe(rule.body, (), rule.head.arguments)


def _safe(body: Sequence[Literal], given: Sequence[Variable], results: Iterable[Term]) -> bool:
    return (
        len(ordered(body, given)) == len(body)
        and set(term_variables(results)) <= {*given, *variables(*body)}
        and all(
            _safe(element.conditions, literal.keys, element.terms)
            for literal in body
            if isinstance(literal, Aggregate)
            for element in literal.elements
        )
    )
