"""Rules of the compiled fragment, in normal form.

Atoms hold only variables and values. Arithmetic stands in comparisons, and an aggregate gives its
result to a variable of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from termrole.logic.statements import Place
from termrole_loader.values import Row, Value


class Predicate(NamedTuple):
    name: str
    arity: int

    def __str__(self) -> str:
        return f"{self.name}/{self.arity}"


@dataclass(frozen=True, slots=True)
class Variable:
    """Names that the compiler makes up contain `#`: `_#1` for a `_`, `=#1` for a total."""

    name: str

    @property
    def anonymous(self) -> bool:
        return self.name.startswith("_#")

    @property
    def is_total(self) -> bool:
        return self.name.startswith("=#")

    def __str__(self) -> str:
        return "_" if "#" in self.name else self.name


@dataclass(frozen=True, slots=True)
class Operation:
    operator: str
    operands: tuple["Term", ...]


Simple = Variable | Value
Term = Simple | Operation


@dataclass(frozen=True, slots=True)
class Atom:
    name: str
    arguments: tuple[Simple, ...]

    @property
    def predicate(self) -> Predicate:
        return Predicate(self.name, len(self.arguments))

    @property
    def row(self) -> Row:
        """The arguments that are values: all of them, if the atom is ground."""
        return tuple(a for a in self.arguments if not isinstance(a, Variable))

    def __str__(self) -> str:
        arguments = ", ".join(map(term_text, self.arguments))
        return f"{self.name}({arguments})" if arguments else self.name


@dataclass(frozen=True, slots=True)
class Negation:
    atom: Atom


@dataclass(frozen=True, slots=True)
class Comparison:
    left: Term
    operator: str
    right: Term


@dataclass(frozen=True, slots=True)
class Element:
    terms: tuple[Simple, ...]
    conditions: tuple["Literal", ...]


@dataclass(frozen=True, slots=True)
class Aggregate:
    function: str  # count, sum, sum+, min or max
    result: Variable
    elements: tuple[Element, ...]
    keys: tuple[Variable, ...]  # the variables shared with the rest of the rule


Literal = Atom | Negation | Comparison | Aggregate
Binding = Mapping[Variable, Simple]

MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True, slots=True)
class Rule:
    head: Atom
    body: tuple[Literal, ...] = ()
    place: Place | None = field(default=None, compare=False)
    sentence: str = field(default="", compare=False)
    silent: bool = field(default=False, compare=False)  # a step that proofs do not speak

    @property
    def builtin(self) -> bool:
        return self.place is None or self.place.text.builtin


def term_text(term: Term) -> str:
    """A term as clingo reads it."""
    if isinstance(term, str):
        return '"' + term.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
    if not isinstance(term, Operation):
        return str(term)
    parts = [
        f"({term_text(o)})" if isinstance(o, Operation) else term_text(o) for o in term.operands
    ]
    if term.operator == "|":
        return f"|{parts[0]}|"
    return term.operator + parts[0] if len(parts) == 1 else f" {term.operator} ".join(parts)


def term_variables(terms: Iterable[Term]) -> Iterator[Variable]:
    for term in terms:
        if isinstance(term, Variable):
            yield term
        elif isinstance(term, Operation):
            yield from term_variables(term.operands)


def variables(*literals: Literal) -> tuple[Variable, ...]:
    """The variables that literals share with the rest of their rule, in order of appearance."""
    terms: list[Term] = []
    for literal in literals:
        match literal:
            case Atom():
                terms += literal.arguments
            case Negation(atom):
                terms += (v for v in variables(atom) if not v.anonymous)
            case Comparison(left, _, right):
                terms += (left, right)
            case Aggregate():
                terms += (*literal.keys, literal.result)
    return tuple(dict.fromkeys(term_variables(terms)))


def atoms(body: Iterable[Literal], plain: bool = True) -> Iterator[tuple[Atom, bool]]:
    """Every atom of a body, and whether it stands plainly: not negated, nor in an aggregate."""
    for literal in body:
        if isinstance(literal, Atom):
            yield literal, plain
        elif isinstance(literal, Negation):
            yield literal.atom, False
        elif isinstance(literal, Aggregate):
            for element in literal.elements:
                yield from atoms(element.conditions, False)


def bind_term(term: Term, binding: Binding) -> Term:
    if isinstance(term, Operation):
        return Operation(term.operator, tuple(bind_term(o, binding) for o in term.operands))
    return binding.get(term, term) if isinstance(term, Variable) else term


def bind_all(terms: Iterable[Simple], binding: Binding) -> tuple[Simple, ...]:
    return tuple([binding.get(t, t) if isinstance(t, Variable) else t for t in terms])


def bind_atom(atom: Atom, binding: Binding) -> Atom:
    return Atom(atom.name, bind_all(atom.arguments, binding))


def bind(literal: Literal, binding: Binding) -> Literal:
    match literal:
        case Atom():
            return bind_atom(literal, binding)
        case Negation(atom):
            return Negation(bind_atom(atom, binding))
        case Comparison(left, operator, right):
            return Comparison(bind_term(left, binding), operator, bind_term(right, binding))
        case Aggregate():
            elements = tuple(
                Element(bind_all(e.terms, binding), tuple(bind(c, binding) for c in e.conditions))
                for e in literal.elements
            )
            keys = tuple(term_variables(bind_all(literal.keys, binding)))
            return replace(literal, elements=elements, keys=keys)


def match(arguments: Iterable[Simple], values: Iterable[Value]) -> dict[Variable, Value] | None:
    """The binding that makes the arguments equal the values, if there is one."""
    binding: dict[Variable, Value] = {}
    for argument, value in zip(arguments, values, strict=True):
        wanted = binding.setdefault(argument, value) if isinstance(argument, Variable) else argument
        if wanted != value:
            return None
    return binding


def general(predicate: Predicate) -> Atom:
    """The atom with a different variable for each argument."""
    return Atom(predicate.name, tuple(Variable(f"#{index}") for index in range(predicate.arity)))
