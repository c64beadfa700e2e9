"""Tell a derivation as steps."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from termrole.logic.arithmetic import row_order
from termrole.logic.strata import reachable
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Predicate,
    Rule,
    Variable,
    bind_atom,
    bind_term,
    term_text,
)
from termrole.proofs import wording
from termrole.proofs.derivation import Derivations
from termrole.proofs.steps import Step
from termrole.reasoner.model import Member, Model, Values
from termrole_loader.values import NONE, Constant

MAX_DEPTH = 100
BLANKS = (NONE, Constant("any"))
MOST_ADDENDS = 20
TOTALS = {"count": "count", "sum": "sum", "sum+": "sum", "min": "least", "max": "greatest"}


@dataclass
class Told:
    """Steps, and the source of a fact that has no sentence, for the step above to cite."""

    steps: list[Step] = field(default_factory=list)
    source: str = ""


class Narrator:
    """With `full`, every rule and fact is a step, bookkeeping included."""

    def __init__(self, model: Model, full: bool, terms: wording.Terms) -> None:
        self.terms = terms
        self.model, self.program, self._full = model, model.knowledge.program, full
        foreign = ((m, s) for s, _ in self.program.foreign for m in s.mentions)
        self._chosen = {m.predicate: s.place for m, s in foreign if m.defines}
        given = cache(self._given)
        self.derivations = Derivations(model, lambda atom: given(atom.predicate), self._chosen)
        self._told: set[Atom] = set()
        self._depth = 0

    def is_mute(self, predicate: Predicate) -> bool:
        """Whether the predicate is declared to be bookkeeping, which this proof leaves out."""
        declaration = self.program.declarations.get(predicate)
        return bool(declaration and declaration.mute and not self._full)

    def absence(self, atom: Atom) -> Step:
        """The step for an atom that a rule denies. The explainer of misses adds its reasons."""
        return Step(wording.of_atom(atom, self.program, False, self.terms), atom=f"not {atom}")

    def _given(self, predicate: Predicate) -> bool:
        """Facts are given, and so are materialised relations whose rules are all silent."""
        definitions = self.model.definitions
        if predicate not in definitions or self.is_mute(predicate):
            return True
        if self._full or predicate not in self.model.knowledge.held:
            return False
        rules = (r for p in reachable(definitions, [predicate]) for r in definitions.get(p, ()))
        return all(rule.silent for rule in rules)

    def proof(self, atom: Atom) -> list[Step]:
        """One step, or several side by side if the rule that gives the atom is a silent one."""
        return self._atom(atom, quiet=False).steps

    def alone(self, atom: Atom) -> Step:
        """A proof that leans on none that was told before it."""
        self._told.clear()
        return self.proof(atom)[0]

    def condition(self, literal: Literal, values: Values, quiet: bool = False) -> Told:
        """A literal that holds. `quiet` leaves out what its rule's own sentence already says."""
        match literal:
            case Atom():
                return self._atom(bind_atom(literal, values), quiet)
            case Aggregate():
                return Told([self._total(literal, values, quiet)])
            case Negation(atom):
                declared = self.program.declarations.get(atom.predicate)
                rules = self.model.definitions.get(atom.predicate, ())
                if quiet and not (declared and declared.sentence) and all(r.builtin for r in rules):
                    return Told()
                return Told([self.absence(bind_atom(atom, values))])
            case Comparison():
                if quiet or _is_plumbing(literal):
                    return Told()
                return Told([self.test(literal, values, True)])

    def test(self, test: Comparison, values: Values, holds: bool) -> Step:
        """The step for a comparison, such as "1978 is less than 1979"."""
        left, right = (term_text(bind_term(term, values)) for term in (test.left, test.right))
        sentence = wording.of_comparison(test, values, holds, named=holds or self._full)
        return Step(sentence, holds, atom=f"{left} {test.operator} {right}")

    def _conditions(self, body: Iterable[Literal], values: Values, quiet: bool) -> Told:
        parts = [self.condition(literal, values, quiet) for literal in body]
        source = next((part.source for part in parts if part.source), "")
        return Told([step for part in parts for step in part.steps], source)

    def _atom(self, atom: Atom, quiet: bool) -> Told:
        if atom.predicate.is_interval or (quiet and self.is_mute(atom.predicate)):
            return Told()
        way = self.derivations.best(atom)
        if way.rule is None:
            return self._fact(atom, quiet)
        rule, values = way.rule, way.values
        sentence = wording.of_rule(rule, values, self.terms) or wording.of_atom(
            atom, self.program, True, self.terms
        )
        spoken, place = self._full or not rule.silent, str(rule.place or "")
        if self._depth >= MAX_DEPTH:
            return Told([Step(f"{sentence} (the proof goes deeper)", atom=str(atom), rule=place)])
        self._depth += 1
        repeated = spoken and atom in self._told
        body = () if repeated else self._spoken(rule)
        told = self._conditions(body, values, self.is_quiet(rule))
        self._depth -= 1
        if not spoken:
            return _without_counts(told) if rule.builtin else told
        if repeated:
            sentence += ", as shown above"
        elif told.steps:
            self._told.add(atom)
        source = told.source if rule.body else place
        return Told([Step(sentence, True, source, str(atom), place, tuple(told.steps))])

    def is_quiet(self, rule: Rule) -> bool:
        """Whether the rule's plain facts and comparisons are left out of the proof."""
        return (rule.builtin or rule.silent) and not self._full

    def _spoken(self, rule: Rule) -> Iterable[Literal]:
        if rule.silent and rule.builtin and not self._full:
            return [literal for literal in rule.body if not isinstance(literal, Negation)]
        return rule.body

    def _fact(self, atom: Atom, quiet: bool) -> Told:
        sentence, source = (
            wording.of_atom(atom, self.program, True, self.terms),
            self.model.source(atom),
        )
        if place := self._chosen.get(atom.predicate):
            sentence, source = f"{sentence}, in the answer set that clingo chose", str(place)
        elif quiet:
            return Told([], source)
        return Told([Step(sentence, True, source, str(atom))])

    def _total(self, aggregate: Aggregate, values: Values, quiet: bool) -> Step:
        (members,) = self.model.members(aggregate, [values]).values()
        distinct = {member[0]: member for member in reversed(members)}
        rows = sorted(distinct, key=row_order, reverse=aggregate.function == "max")
        shown = [distinct[row] for row in (rows if self._full else rows[:MOST_ADDENDS])]
        premises = (
            bind_atom(c, v) for _, e, v in shown for c in e.conditions if isinstance(c, Atom)
        )
        self.derivations.prepare(list(premises))
        addends = [self._addend(aggregate.function, member, quiet) for member in shown]
        if len(rows) > len(shown):
            addends.append(Step(f"and {len(rows) - len(shown):,} more", None))
        result = values[aggregate.result]
        logic = f"#{aggregate.function} = {term_text(result)}"
        return Step(
            f"the {TOTALS[aggregate.function]} is {result}", atom=logic, children=tuple(addends)
        )

    def _addend(self, function: str, member: Member, quiet: bool) -> Step:
        row, element, values = member
        sentence = ", ".join(map(str, row))
        rest = ", ".join(str(value) for value in row[1:] if value not in BLANKS)
        if function.startswith("sum") and row and isinstance(row[0], int):
            sentence = f"{row[0]:+}" + (f" for {rest}" if rest else "")
        steps = self._conditions(element.conditions, values, quiet).steps
        return Step(sentence, atom=f"({', '.join(map(term_text, row))})", children=tuple(steps))


def _without_counts(told: Told) -> Told:
    """A bookkeeping rule counts only to see that nothing is missing, so the count is not told."""
    each = (step.children if step.atom.startswith("#count") else [step] for step in told.steps)
    return Told([step for own in each for step in own], told.source)


def _is_plumbing(test: Comparison) -> bool:
    """An equation that only hands a value on, which would read "3 is 3"."""
    sides = (test.left, test.right)
    made_up = any(isinstance(side, Variable) and side.is_made_up for side in sides)
    return test.operator == "=" and (made_up or not any(isinstance(s, Operation) for s in sides))
