"""Push constants down: a call with constants gets its own copy of the rules that it calls.

`about(D, "Seals")` becomes `about#(_,"Seals")(D)`, whose rules have "Seals" written in.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from termrole.logic.job import Job
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Negation,
    Predicate,
    Rule,
    Variable,
    bind,
    bind_all,
    match,
    term_text,
)

MAX_COPIES = 2_000  # past this, calls share the general rules


def push_constants(job: Job) -> Job:
    definitions = dict(job.definitions)
    pending = list(definitions)
    limit = len(definitions) + MAX_COPIES

    def call(atom: Atom) -> Atom:
        if not atom.row or atom.predicate in job.goals or job.is_table(atom.predicate):
            return atom
        pattern = ("_" if isinstance(a, Variable) else term_text(a) for a in atom.arguments)
        free = tuple(a for a in atom.arguments if isinstance(a, Variable))
        copy = Atom(f"{atom.name}#({','.join(pattern)})", free)
        if copy.predicate not in definitions:
            if len(definitions) >= limit:
                return atom
            rules = (_specialised(rule, atom, copy) for rule in job.definitions[atom.predicate])
            definitions[copy.predicate] = list(filter(None, rules))
            pending.append(copy.predicate)
        return copy

    while pending:
        predicate: Predicate = pending.pop()
        rules = definitions[predicate]
        definitions[predicate] = [replace(r, body=map_atoms(r.body, call)) for r in rules]
    return replace(job, definitions=definitions)


def _specialised(rule: Rule, call: Atom, copy: Atom) -> Rule | None:
    pairs = list(zip(rule.head.arguments, call.arguments, strict=True))
    binding = match([own for own, given in pairs if not isinstance(given, Variable)], call.row)
    if binding is None:
        return None
    free = bind_all((own for own, given in pairs if isinstance(given, Variable)), binding)
    body = tuple(bind(literal, binding) for literal in rule.body)
    return replace(rule, head=Atom(copy.name, free), body=body)


def map_atoms(body: Iterable[Literal], change: Callable[[Atom], Atom]) -> tuple[Literal, ...]:
    def changed(literal: Literal) -> Literal:
        match literal:
            case Atom():
                return change(literal)
            case Negation(atom):
                return Negation(change(atom))
            case Aggregate():
                elements = (
                    Element(e.terms, map_atoms(e.conditions, change)) for e in literal.elements
                )
                return replace(literal, elements=tuple(elements))
        return literal

    return tuple(map(changed, body))
