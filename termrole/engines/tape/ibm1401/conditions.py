"""A step as nested loops. A condition that fails goes back to the loop before it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from termrole.engines.tape.fields import EXTREMES, Domain
from termrole.engines.tape.ibm1401.assembler import X1, X2, At, Program, Unsupported
from termrole.engines.tape.ibm1401.media import Codes
from termrole.engines.tape.ibm1401.routines import ROW, Routines
from termrole.engines.tape.passes import Area, Step, tuples_of
from termrole.engines.tape.wording import Wording
from termrole.logic.join_order import assignment
from termrole.logic.syntax import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Negation,
    Operation,
    Predicate,
    Simple,
    Term,
    Variable,
    term_text,
    variables,
)
from termrole_loader.values import Constant, Value

#: The branches that are taken when a comparison fails. They tell how its left side stands.
FAILS = {
    "=": ["BU"],
    "!=": ["BE"],
    "<": ["BE", "BH"],
    "<=": ["BH"],
    ">": ["BE", "BL"],
    ">=": ["BL"],
}
OPERATORS = {*"+-*/\\|~", "**"}


class Workspace(NamedTuple):
    """What all of a program's steps share."""

    program: Program
    routines: Routines
    codes: Codes
    areas: Mapping[Predicate, tuple[At, Area]]
    cells: dict[tuple[int, int], At]  # for variables, by width and number


class Conditions:
    """The code of one step. Each variable has a cell, which the next step uses again."""

    def __init__(self, space: Workspace, step: Step, key: Sequence[At]) -> None:
        self._space, self._step, self._fields = space, step, space.codes.fields
        self._program, self._do, self._routines = space.program, space.program.do, space.routines
        self._cells: dict[Variable, At] = dict(zip(step.key, key, strict=True))
        self.wording = Wording(self._fields.names, step)
        self._used: Counter[int] = Counter()

    def _new_cell(self, width: int) -> At:
        self._used[width] += 1
        if (place := (width, self._used[width])) not in self._space.cells:
            self._space.cells[place] = self._program.cell("V", " " * width, "a variable")
        return self._space.cells[place]

    def value(self, term: Simple, domain: Domain) -> At:
        """The cell that holds a variable, or a constant's code."""
        if not isinstance(term, Variable):
            return self._program.constant(self._space.codes.code(domain, term), term_text(term))
        if term not in self._cells:
            self._cells[term] = self._new_cell(domain.width)
        return self._cells[term]

    def take(
        self,
        atom: Atom,
        places: Sequence[At],
        known: set[Variable],
        fail: At,
        key: Sequence[Variable] = (),
    ) -> None:
        """Compare a row's fields with the known terms, but for its key. Move the rest to cells."""
        known = set(known)
        fields = list(zip(atom.arguments, places, self._fields.of(atom.predicate), strict=True))
        fields = [own for n, own in enumerate(fields) if n not in map(atom.arguments.index, key)]
        fields.sort(key=lambda own: isinstance(own[0], Variable) and own[0] not in known)
        for term, place, domain in fields:
            if not isinstance(term, Variable) or term in known:
                self._do("C", place, self.value(term, domain))
                self._do("BU", fail)
            elif term not in self._step.lonely:
                self._do("MCW", place, self.value(term, domain))
                known.add(term)

    def loops(
        self, body: Sequence[Literal], known: set[Variable], fail: At, last: Callable[[At], None]
    ) -> None:
        """`last` is carried out whenever all hold. At the end, the code goes on to `fail`."""
        back, known = fail, set(known)
        for literal in body:
            if isinstance(literal, Atom | Negation):
                back = self._search(literal, known, back)
            elif isinstance(literal, Comparison):
                self._test(literal, known, back)
            else:
                self._total(literal, known)
            known.update(variables(literal))
        last(back)
        if back != fail:
            self._do("B", back)

    def _search(self, literal: Atom | Negation, known: set[Variable], fail: At) -> At:
        """Returns the label at which the search goes on for another row."""
        program, do = self._program, self._do
        atom = literal.atom if isinstance(literal, Negation) else literal
        (top, area), negated = self._space.areas[atom.predicate], isinstance(literal, Negation)
        remark = self.wording.condition(literal)
        if area.total:
            do("MCW", top, self.value(atom.arguments[0], self._fields.of(atom.predicate)[0]))
            return fail
        if not area.width:
            do("BCE", fail, top, modifier="1" if negated else " ", remark=remark)
            return fail
        again, after = program.label(), program.label()
        once = negated or set(variables(atom)) <= known | self._step.lonely
        pointer = X1 if once else again.plus(6)
        do("SBR", pointer, top, remark=remark)
        program.place(again)
        if not once:
            do("SBR", X1, At(""), remark="the next row, which is kept here")
        do("BCE", after if negated else fail, ROW, modifier=" ")
        domains, (term, *others) = self._fields.of(atom.predicate), atom.arguments
        if others:
            do("MCW", ROW, row := self._routines.scratch(area.width))
            do("SAR", pointer)
            ends = (sum(domain.width for domain in domains[n + 1 :]) for n in range(len(domains)))
            self.take(atom, [row.plus(-end) for end in ends], known, again)
        else:
            is_test = not isinstance(term, Variable) or term in known
            do("C" if is_test else "MCW", ROW, self.value(term, domains[0]))
            do("SAR", pointer)
            if is_test:
                do("BU", again)
        if negated:
            do("B", fail)
            program.place(after)
        return fail if once else again

    def _test(self, test: Comparison, known: set[Variable], fail: At) -> None:
        domain = self._fields.domain(test)
        if given := assignment(test, known):
            self._do("MCW", self._term(given[1], domain, fail), self.value(given[0], domain))
            return
        left, right = (self._term(side, domain, fail) for side in (test.left, test.right))
        self._do("C", right, left, remark=self.wording.condition(test))
        for branch in FAILS[test.operator]:
            self._do(branch, fail)

    def _term(self, term: Term, domain: Domain, fail: At) -> At:
        """The cell with a term's code. An operation on what is no number fails."""
        if not isinstance(term, Operation):
            return self.value(term, domain)
        negatable = any(isinstance(v, Constant) and v.name[0] != "#" for v in domain.values)
        if term.operator not in OPERATORS:
            raise Unsupported(f"the operator {term.operator}")
        if term.operator == "-" and len(term.operands) == 1 and negatable:
            raise Unsupported("a minus sign before what may be a name")
        *first, last = (self.number(self._term(own, domain, fail), fail) for own in term.operands)
        zero, cell = self.value(0, domain), self._new_cell(domain.width)
        if term.operator in "/\\":
            self._do("C", zero, last)
            self._do("BE", fail)
        if term.operator == "**":
            self._power(first[0], last, cell, fail)
        elif term.operator == "~":
            self._compute("-", self.value(-1, domain), last, cell)
        else:
            self._compute(term.operator, first[0] if first else zero, last, cell)
        return cell

    def _power(self, base: At, exponent: At, result: At, fail: At) -> None:
        """As in clingo, a negative power is 0, unless it is a power of 0."""
        program, do, numbers = self._program, self._do, self._fields.numbers
        zero, one, count = (
            self.value(0, numbers),
            self.value(1, numbers),
            self._new_cell(numbers.width),
        )
        again, negative, done = (program.label() for _ in range(3))
        do("MCW", one, result)
        do("MCW", exponent, count)
        program.place(again)
        do("C", zero, count)
        do("BE", done)
        do("BL", negative)
        self._compute("*", result, base, result)
        self._compute("-", count, one, count)
        do("B", again)
        program.place(negative)
        do("C", zero, base)
        do("BE", fail)
        do("MCW", zero, result)
        program.place(done)

    def number(self, cell: At, fail: At) -> At:
        """Go to `fail` unless the cell's code is a number's."""
        numbers = self._fields.numbers
        if not all(isinstance(value, int) for value in numbers.values):
            for digit in "09":
                self._do(
                    "BCE", fail, cell.plus(1 - numbers.width), modifier=digit, remark="no number"
                )
        return cell

    def _compute(self, operator: str, left: At, right: At, result: At) -> None:
        *operands, outcome = self._routines.operands
        for source, operand in zip((left, right), operands, strict=True):
            self._do("MCW", source, operand)
        self._do("B", self._routines.operation(operator))
        self._do("MCW", outcome, result)

    def _total(self, aggregate: Aggregate, known: set[Variable]) -> None:
        """Each tuple is put in an area of its own, and counts only if it is new there."""
        function, domain = aggregate.function, self._fields.domain(aggregate.result)
        result, domains = self.value(aggregate.result, domain), self._fields.of_tuples(aggregate)
        top, area = self._space.areas[tuples_of(aggregate)]
        self._do("MCW", self.value(nothing(function), domain), result, remark=f"the {function}")
        self._do("MCW", self._program.constant(" "), top)
        for element in aggregate.elements:

            def count(fail: At, terms: Sequence[Simple] = element.terms) -> None:
                cells = [(self.value(t, d), d.width) for t, d in zip(terms, domains, strict=False)]
                rest = area.width - sum(width for _, width in cells)  # which tells their lengths
                self.put([*cells, (self._program.constant("." * rest), rest)], top)
                self._do("BE", fail)
                if function == "count":
                    self.add("sum", self.value(1, domain), result, domain, fail)
                elif cells:
                    self.add(function, cells[0][0], result, domain, fail)

            self.loops(element.conditions, known, done := self._program.label(), count)
            self._program.place(done)

    def add(self, function: str, weight: At, total: At, domain: Domain, skip: At) -> None:
        """Bring a running total up to date, or go to `skip` if the weight makes no difference."""
        if function in EXTREMES:
            self._do("C", total, weight)
            self._do("BH" if function == "min" else "BL", skip)
            self._do("MCW", weight, total)
            return
        self.number(weight, skip)
        if function == "sum+":
            self._do("C", self.value(0, domain), weight)
            self._do("BL", skip)
        self._compute("+", total, weight, total)

    def put(self, cells: Sequence[tuple[At, int]], top: At) -> None:
        """Add a row, of cells with their widths, to an area."""
        row, end = cells[0][0], 0
        if len(cells) > 1:
            row = self._routines.scratch(sum(width for _, width in cells))
            for cell, width in reversed(cells):
                self._do("MCW", cell, row.plus(-end))
                end += width
        self._do("SBR", X2, row)
        self._do("SBR", X1, top)
        self._do("B", self._routines.put())


def nothing(function: str) -> Value:
    """The total of no tuples."""
    return EXTREMES.get(function, 0)
