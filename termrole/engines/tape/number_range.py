"""The numbers that an assembled program can compute with, and the error for one that it cannot."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

from termrole.engines.tape.ibm1401.assembler import Unsupported
from termrole.engines.tape.passes import plain_name
from termrole.logic.arithmetic import OPERATIONS, evaluate
from termrole.logic.syntax import Operation, Rule, Term, Variable
from termrole_loader.values import Value

BITS = 32


@dataclass(frozen=True)
class NumberRange:
    """Each check raises `OverflowError` where the program would halt."""

    machine: str
    largest: int

    def check_term(self, term: Term, binding: Mapping[Variable, Value]) -> None:
        """Check every operation in a term, before its result is wrapped round."""
        if not isinstance(term, Operation):
            return
        for operand in term.operands:
            self.check_term(operand, binding)
        values = [evaluate(operand, binding) for operand in term.operands]
        numbers = [value for value in values if isinstance(value, int)]
        if len(numbers) < len(values):
            return
        if term.operator == "**":
            self._check(numbers[0] ** max(0, min(numbers[1], BITS)))
        else:
            self._check(OPERATIONS[term.operator, len(numbers)](*numbers) or 0)

    def check_sum(self, weights: Iterable[Value]) -> None:
        """Check each running total."""
        for total in accumulate(weight for weight in weights if isinstance(weight, int)):
            self._check(total)

    def _check(self, number: int) -> None:
        if abs(number) > self.largest:
            raise OverflowError

    def refusal(self, rule: Rule | None) -> Unsupported:
        """The error for a number out of range, which names the rule that needs it."""
        place = f" at {rule.place}" if rule and rule.place else ""
        culprit = (
            f", and the rule for {plain_name(rule.head.predicate)}{place} needs one" if rule else ""
        )
        return Unsupported(
            f"a number of {self.largest + 1:,} or more cannot yet be computed on the "
            f"{self.machine}{culprit}; --engine tape simulates it"
        )
