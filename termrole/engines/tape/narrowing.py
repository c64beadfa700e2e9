"""Drop the work that the data makes needless, going only by the values that each field has.

A rule goes if it needs a value that no record has, and a condition goes if it always holds. A field
goes if it has one value, or if nothing reads it. A rule that only renames a relation goes too.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, product

from termrole.engines.tape.passes import Positions, lonely_in, occurrences
from termrole.logic import arithmetic
from termrole.logic.passes.constants import map_atoms
from termrole.logic.strata import Definitions, by_head, components, is_recursive, reachable
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Negation,
    Predicate,
    Rule,
    Simple,
    Variable,
    atoms,
    bind,
    bind_all,
    bind_atom,
    general,
    term_variables,
    variables,
)
from termrole_loader.values import Row, Value

Values = frozenset[Value] | None  # None stands for any
MOST_CASES = 400  # of a comparison that are tried, to see if it always holds


class Census:
    """An input relation, with the number of its rows that have each value in each field."""

    def __init__(self, arity: int, rows: Callable[[], Iterable[Row]]) -> None:
        self.read, self.rows = rows, 0
        self.counts: list[Counter[Value]] = [Counter() for _ in range(arity)]
        for row in rows():
            self.rows += 1
            for counts, value in zip(self.counts, row, strict=True):
                counts[value] += 1


@dataclass(frozen=True)
class Narrowed:
    """A job's rules, and how its inputs and goals answer to the original ones."""

    rules: list[Rule]
    inputs: dict[Predicate, tuple[Census, Positions]]  # with the fields that are punched
    goals: dict[Predicate, tuple[Atom, Atom]]  # an atom of each, and the atom that stands for it


def narrowed(
    definitions: Definitions, goals: Sequence[Predicate], census: Callable[[Predicate], Census]
) -> Narrowed:
    """`census` is asked about the predicates that are not among the `definitions`."""
    rules, inputs = _facts_apart(definitions)
    inputs |= {p: census(p) for p in reachable(definitions, goals) if p not in definitions}
    survey = _Survey({p: own for p, own in inputs.items() if own.rows})
    job = Narrowed(
        survey.possible(rules),
        {p: (own, tuple(range(p.arity))) for p, own in inputs.items() if own.rows},
        {goal: (general(goal), general(goal)) for goal in goals if goal in survey.columns},
    )
    numbers = count()
    for columns in (survey.columns, {}):
        job = _without_views(_without_fields(_pruned(job), columns), numbers)
    return _pruned(job)


def _facts_apart(definitions: Definitions) -> tuple[list[Rule], dict[Predicate, Census]]:
    """A program's own facts are punched as any others are."""
    rules, inputs = [], {}
    for predicate, own in definitions.items():
        rules += (proper := [rule for rule in own if rule.body])
        if facts := [rule.head.row for rule in own if not rule.body]:
            deck = Predicate(predicate.name + "#facts" * bool(proper), predicate.arity)
            inputs[deck] = Census(deck.arity, facts.copy)
            rules += [Rule(general(predicate), (general(deck),))] if proper else []
    return rules, inputs


def _pruned(job: Narrowed) -> Narrowed:
    needed = set(reachable(by_head(job.rules), [own.predicate for _, own in job.goals.values()]))
    rules = [rule for rule in job.rules if rule.head.predicate in needed]
    return Narrowed(rules, {p: own for p, own in job.inputs.items() if p in needed}, job.goals)


class _Survey:
    """The values that each field can have. A relation that must be empty is not in `columns`."""

    def __init__(self, inputs: Mapping[Predicate, Census]) -> None:
        self._inputs = inputs
        self.columns: dict[Predicate, tuple[Values, ...]] = {
            predicate: tuple(map(frozenset, own.counts)) for predicate, own in inputs.items()
        }

    def possible(self, rules: Sequence[Rule]) -> list[Rule]:
        """The rules that can apply, each without the conditions that always hold."""
        found, definitions = [], by_head(rules)
        for group in components(definitions):
            own, before = [rule for p in group for rule in definitions[p]], None
            while before != (before := [self.columns.get(p) for p in group]):
                kept = [new for rule in own if (new := self._rule(rule))]
                if not is_recursive(own):
                    break
            found += kept
        return found

    def _rule(self, rule: Rule) -> Rule | None:
        if not (found := self._conjunction(rule.head.arguments, rule.body, {})):
            return None
        terms, body, values = found
        columns = [values.get(t) if isinstance(t, Variable) else frozenset([t]) for t in terms]
        known = self.columns.get(rule.head.predicate, columns)
        self.columns[rule.head.predicate] = tuple(
            None if ours is None or theirs is None else ours | theirs
            for ours, theirs in zip(columns, known, strict=True)
        )
        return replace(rule, head=Atom(rule.head.name, terms), body=body)

    def _conjunction(
        self, terms: Sequence[Simple], body: Sequence[Literal], outer: Mapping[Variable, Values]
    ) -> tuple[tuple[Simple, ...], tuple[Literal, ...], dict[Variable, Values]] | None:
        """Its terms, conditions and variables' values; or None if it cannot hold."""
        values = dict(outer)
        for literal in body:
            if isinstance(literal, Atom) and not self._meets(literal, values):
                return None
        tests = [c for c in body if isinstance(c, Comparison) and len(variables(c)) == 1]
        selections = [test for test in tests if self._selects(test, body, values)]
        if frozenset() in values.values():
            return None
        only = {v: next(iter(own)) for v, own in values.items() if own and len(own) == 1}
        only = {v: value for v, value in only.items() if v not in outer}
        kept: list[Literal] = []
        for written in body:
            literal, verdicts = bind(written, only), {True, False}
            if isinstance(literal, Negation) and not self._meets(literal.atom, dict(values)):
                verdicts = {True}
            elif isinstance(literal, Comparison) and not (
                written in selections and variables(literal)
            ):
                verdicts = _verdicts(literal, values)
            elif isinstance(literal, Aggregate):
                keys = {key: values.get(key) for key in literal.keys}
                found = (self._conjunction(e.terms, e.conditions, keys) for e in literal.elements)
                literal = replace(literal, elements=tuple(Element(*e[:2]) for e in found if e))
            if True not in verdicts:
                return None
            kept += [literal] if False in verdicts else []
        return bind_all(terms, only), tuple(kept), values

    def _selects(
        self, test: Comparison, body: Sequence[Literal], values: dict[Variable, Values]
    ) -> bool:
        """Whether a test on one variable passes only some of an input's rows, as a date may.

        The variables' values are then narrowed to those rows', and so the test must be kept.
        """
        (tested,) = variables(test)
        own = (c for c in body if isinstance(c, Atom) and c.predicate in self._inputs)
        atom = next((atom for atom in own if tested in atom.arguments), None)
        if not atom or not (before := values.get(tested)):
            return False
        passed = {value for value in before if arithmetic.holds(test, {tested: value})}
        if passed == before:
            return False
        at, columns = atom.arguments.index(tested), [set[Value]() for _ in atom.arguments]
        for row in (row for row in self._inputs[atom.predicate].read() if row[at] in passed):
            for column, value in zip(columns, row, strict=True):
                column.add(value)
        for term, column in zip(atom.arguments, columns, strict=True):
            if isinstance(term, Variable):
                values[term] = (values[term] or frozenset()) & column
        return True

    def _meets(self, atom: Atom, values: dict[Variable, Values]) -> bool:
        """Whether the atom can hold. The variables' values are narrowed to those that let it."""
        if atom.predicate not in self.columns:
            return False
        for term, column in zip(atom.arguments, self.columns[atom.predicate], strict=True):
            own = values.get(term) if isinstance(term, Variable) else frozenset([term])
            both = column if own is None else own if column is None else own & column
            if both is not None and not both:
                return False
            if isinstance(term, Variable):
                values[term] = both
        return True


def _verdicts(test: Comparison, values: Mapping[Variable, Values]) -> set[bool]:
    own = [values.get(variable) or () for variable in variables(test)]
    if not all(own) or math.prod(map(len, own)) > MOST_CASES:
        return {True, False}
    cases = (dict(zip(variables(test), case, strict=True)) for case in product(*own))
    return {arithmetic.holds(test, case) for case in cases}


def _without_fields(job: Narrowed, columns: Mapping[Predicate, tuple[Values, ...]]) -> Narrowed:
    """Keep the fields that a goal has or a condition reads, unless they can have only one value."""

    def only(predicate: Predicate, position: int) -> Value | None:
        values = columns[predicate][position] if predicate in columns else None
        return next(iter(values)) if values and len(values) == 1 else None

    kept = {
        (own.predicate, position)
        for _, own in job.goals.values()
        for position in range(own.predicate.arity)
        if only(own.predicate, position) is None
    }

    def shorter(atom: Atom) -> Atom:
        terms = tuple(t for n, t in enumerate(atom.arguments) if (atom.predicate, n) in kept)
        same = len(terms) == len(atom.arguments)
        return atom if same else Atom(f"{atom.name}#{len(atom.arguments)}", terms)

    size = -1
    while size < (size := len(kept)):
        for rule in reversed(job.rules):
            uses_of = occurrences(shorter(rule.head).arguments, rule.body)
            kept |= {
                (atom.predicate, position)
                for atom, _ in atoms(rule.body)
                for position, term in enumerate(atom.arguments)
                if not isinstance(term, Variable) or uses_of[term] > 1
                if term != only(atom.predicate, position)
            }
    inputs = {
        shorter(general(p)).predicate: (own, tuple(f for n, f in enumerate(at) if (p, n) in kept))
        for p, (own, at) in job.inputs.items()
    }
    rules = []
    for rule in job.rules:  # an input with no fields left is simply true
        body = (c for c in map_atoms(rule.body, shorter) if not _is_given(c, inputs))
        rules.append(replace(rule, head=shorter(rule.head), body=tuple(body)))
    goals = {}
    for goal, (whole, own) in job.goals.items():
        known = {
            term: value
            for n, term in enumerate(own.arguments)
            if isinstance(term, Variable) and (own.predicate, n) not in kept
            if (value := only(own.predicate, n)) is not None
        }
        goals[goal] = bind_atom(whole, known), shorter(own)
    return Narrowed(rules, inputs, goals)


def _is_given(literal: Literal, inputs: Mapping[Predicate, object]) -> bool:
    return isinstance(literal, Atom) and not literal.arguments and literal.predicate in inputs


def _without_views(job: Narrowed, numbers: Iterator[int]) -> Narrowed:
    """Call the relation itself in place of one that only selects from it or drops its fields."""
    views = {}
    for predicate, (rule, *others) in by_head(job.rules).items():
        head = rule.head.arguments
        plain = len(rule.body) == len(rule.plain_atoms) == 1 and not others
        distinct = len(set(term_variables(head))) == len(head)
        if plain and distinct and {*variables(*rule.body)} <= {*head, *lonely_in(rule)}:
            views[predicate] = rule.head, rule.plain_atoms[0]

    def direct(atom: Atom) -> Atom:
        if atom.predicate not in views:
            return atom
        head, body = views[atom.predicate]
        terms: dict[Variable, Simple] = {
            v: Variable(f"_#view{next(numbers)}") for v in variables(body)
        }
        terms |= zip(term_variables(head.arguments), atom.arguments, strict=True)
        repeats = len(list(term_variables(body.arguments))) > len(terms)
        blanks = any(v.anonymous for v in term_variables(atom.arguments))
        return atom if repeats and blanks else direct(bind_atom(body, terms))

    return replace(job, rules=[replace(r, body=map_atoms(r.body, direct)) for r in job.rules])
