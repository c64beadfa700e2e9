"""Tell why an atom is false: which conditions of its rules held, which failed, and how nearly."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from termrole.logic.arithmetic import evaluate
from termrole.logic.join_order import ordered, ready
from termrole.logic.syntax import (
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Rule,
    Variable,
    bind,
    bind_atom,
    match,
    term_text,
    variables,
)
from termrole.proofs import wording
from termrole.proofs.near_misses import near_misses
from termrole.proofs.proof import Narrator
from termrole.proofs.steps import Step
from termrole.reasoner.model import Model, Values
from termrole_loader.text.strings import counted

MAX_DEPTH = 40
MAX_ATOMS = 300
MOST_TRIES = 5


class Explainer(Narrator):
    """Tells why an atom is true, as a narrator does, and also why one is false."""

    def __init__(self, model: Model, full: bool, terms: wording.Terms) -> None:
        super().__init__(model, full, terms)
        self._seen: dict[Atom, bool] = {}  # and whether its reasons have been told
        self._denials = 0  # how many `not`s stand above the step that is being told

    def absence(self, atom: Atom) -> Step:
        """Nothing has gone wrong here, so there is no call for near misses."""
        self._denials += 1
        step = self.miss(atom, self._denials)
        self._denials -= 1
        return replace(step, holds=True, atom=f"not {atom}", rule="")

    def miss(self, atom: Atom, depth: int = 0) -> Step:
        """`atom` may have variables: then it is false whatever their values."""
        step = Step(wording.of_atom(atom, self.program, False, self.terms), False, atom=str(atom))
        if atom in self._seen:
            told = self._seen[atom]
            return replace(step, sentence=f"{step.sentence}, as shown above") if told else step
        if depth > MAX_DEPTH or len(self._seen) > MAX_ATOMS:
            return replace(step, sentence=f"{step.sentence} (the reason goes deeper)")
        self._seen[atom] = False
        rules = self.model.definitions.get(atom.predicate, [])
        declaration = self.program.declarations.get(atom.predicate)
        traced = declaration is not None and declaration.traced
        attempts = [
            (rule, steps)
            for rule in rules
            if (traced or not rule.builtin)
            and rule.body
            and (steps := self._attempt(rule, atom, depth))
        ]
        if len(attempts) == 1:
            children, step = attempts[0][1], replace(step, rule=str(attempts[0][0].place))
        else:
            children = []
            for number, (rule, steps) in enumerate(attempts, 1):
                sentence = f"way {number} of {len(attempts)} fails"
                children.append(Step(sentence, False, rule=str(rule.place), children=tuple(steps)))
        self._seen[atom] = bool(children)
        near = [] if self._denials else near_misses(self, atom)
        return replace(step, children=(*children, *near))

    def _attempt(self, rule: Rule, atom: Atom, depth: int) -> list[Step]:
        """Go on past each condition that fails, so that every one gets its verdict."""
        pairs = zip(rule.head.arguments, atom.arguments, strict=True)
        start = match([own for own, given in pairs if not isinstance(given, Variable)], atom.row)
        if start is None:
            return []
        bindings, verdicts = [start], {}
        for literal in rule.body if rule.builtin else self._order(rule.body, start):
            if ready(literal, bindings[0]):
                extended = self.model.extend(literal, bindings)
                verdicts[literal], bindings = bool(extended), extended or bindings
                if rule.builtin and not extended and literal == rule.body[0]:
                    return []  # the rule is for another kind of case
                if not extended and isinstance(literal, Atom) and self.is_mute(literal.predicate):
                    break  # the rest rests on it
                if not extended and isinstance(literal, Comparison):
                    bindings = _nearest(literal, bindings)
        if all(verdicts.values()):
            return []  # it gives other rows than the one wanted, as in p(X, X)
        steps: list[Step] = []
        for literal in dict.fromkeys(rule.body):
            if literal not in verdicts:
                steps += [] if rule.builtin else _unreached(literal, bindings[0])
            elif verdicts[literal]:
                steps += self.condition(literal, bindings[0], self.is_quiet(rule)).steps
            else:
                steps += self._failures(
                    literal, bindings, MOST_TRIES if self._lists(rule.body) else 1, depth
                )
        return steps

    def _lists(self, body: Sequence[Literal]) -> list[Literal]:
        """The conditions that take values from a list of facts."""
        definitions = self.model.definitions
        return [
            literal
            for literal in body
            if isinstance(literal, Atom) and literal.predicate in definitions
            if not any(rule.body for rule in definitions[literal.predicate])
        ]

    def _order(self, body: Sequence[Literal], start: Values) -> list[Literal]:
        """Lists come first, so that it is the document that is found wanting."""
        lists = self._lists(body)
        rest = [literal for literal in body if literal not in lists]
        return [*lists, *ordered(rest, [*start, *variables(*lists)])]

    def _failures(
        self, literal: Literal, bindings: list[Values], most: int, depth: int
    ) -> Iterator[Step]:
        tries = list({bind(literal, values): values for values in bindings}.values())
        for values in tries[:most]:
            if isinstance(literal, Atom):
                yield self.miss(bind_atom(literal, values), depth + 1)
            elif isinstance(literal, Negation):
                pattern = bind_atom(literal.atom, values)
                yield from (
                    self._veto(pattern, a) for a in self.model.instances(pattern)[:MOST_TRIES]
                )
            elif isinstance(literal, Comparison) and set(variables(literal)) <= set(values):
                yield self.test(literal, values, False)
            else:
                yield Step(f"{_written(literal, values)} is undefined", False)
        if len(tries) > most:
            yield Step(f"and likewise in {counted(len(tries) - most, 'other case')}", None)

    def _veto(self, pattern: Atom, present: Atom) -> Step:
        sentence = wording.of_atom(present, self.program, True, self.terms)
        proof = self.proof(present)
        step = Step(f"ruled out: {sentence}", False, atom=f"not {pattern}")
        if len(proof) == 1 and proof[0].atom == str(present):
            return replace(
                proof[0], sentence=f"ruled out: {proof[0].sentence}", holds=False, atom=step.atom
            )
        return replace(step, children=tuple(proof))


def _nearest(test: Comparison, bindings: list[Values]) -> list[Values]:
    """Of the values that fail a test of numbers, those that come closest to passing it."""
    gap = Operation("|", (Operation("-", (test.left, test.right)),))
    if not set(variables(test)) <= set(bindings[0]):
        return bindings
    gaps = [evaluate(gap, values) for values in bindings]
    least = min((found for found in gaps if isinstance(found, int)), default=None)
    return [values for values, found in zip(bindings, gaps, strict=True) if found == least]


def _written(literal: Literal, values: Values) -> str:
    literal = bind(literal, values)
    if isinstance(literal, Comparison):
        return f"{term_text(literal.left)} {literal.operator} {term_text(literal.right)}"
    return f"not {literal.atom}" if isinstance(literal, Negation) else "a total"


def _unreached(literal: Literal, values: Values) -> list[Step]:
    if isinstance(literal, Comparison) and any(v.is_made_up for v in variables(literal)):
        return []
    return [Step(f"{_written(literal, values)} cannot be tested", None)]
