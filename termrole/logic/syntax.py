"""Rules of the compiled fragment, in normal form.

Atoms hold only variables and values. Arithmetic stands in comparisons, and an aggregate gives its
result to a variable of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Final, NamedTuple

from termrole.logic.statements import Place
from termrole_loader.values import Row, Value

OWN_SUFFIX = "'own"  # ends the name of a user's predicate that another rule file has too


class Predicate(NamedTuple):
    """A relation's name and number of arguments. Calling it with arguments makes an atom."""

    name: str
    arity: int

    @classmethod
    def of(cls, signature: str) -> "Predicate":
        """The predicate of a signature such as `about(Document, Term)`."""
        name, bracket, arguments = signature.partition("(")
        return cls(name, arguments.count(",") + 1 if bracket else 0)

    def __call__(self, *arguments: "Simple") -> "Atom":
        assert len(arguments) == self.arity, self
        return Atom(self.name, arguments)

    @property
    def written(self) -> str:
        """The name as its author wrote it."""
        return self.name.removesuffix(OWN_SUFFIX)

    @property
    def own(self) -> "Predicate":
        """The name under which a user's predicate is kept apart from another."""
        return Predicate(self.name + OWN_SUFFIX, self.arity)

    @property
    def is_made_up(self) -> bool:
        """Whether the compiler made it. No rule file can have a `#` in a name."""
        return "#" in self.name

    @property
    def is_interval(self) -> bool:
        """Whether it lists the numbers of an interval such as `1..3`, for which it is named."""
        return ".." in self.name

    def __str__(self) -> str:
        return f"{self.written}/{self.arity}"


predicate_of = lru_cache(maxsize=4096)(Predicate)  # quicker than making one


class Variable(NamedTuple):
    """Names that the compiler makes up contain `#`: `_#1` for a `_`, `=#1` for a total."""

    name: str

    @property
    def anonymous(self) -> bool:
        """Whether the variable was written as `_`."""
        return self.name.startswith("_#")

    @property
    def is_total(self) -> bool:
        """Whether the compiler made the variable to hold the result of an aggregate."""
        return self.name.startswith("=#")

    @property
    def is_made_up(self) -> bool:
        return "#" in self.name

    def __str__(self) -> str:
        return "_" if self.is_made_up else self.name


@dataclass(frozen=True)
class Operation:
    """An arithmetic operator applied to terms, as in `X + 1`."""

    operator: str
    operands: tuple["Term", ...]


Simple = Variable | Value
Term = Simple | Operation


@dataclass(init=False, slots=True, unsafe_hash=True)  # a frozen class is much slower to make
class Atom:
    """A predicate applied to values and variables, as in `about(D, "Steel")`."""

    name: Final[str]
    arguments: Final[tuple[Simple, ...]]
    predicate: Predicate = field(init=False, repr=False, compare=False)

    def __init__(self, name: str, arguments: tuple[Simple, ...]) -> None:
        self.name, self.arguments = name, arguments
        self.predicate = predicate_of(name, len(arguments))

    @property
    def row(self) -> Row:
        """The arguments that are values: all of them, if the atom is ground."""
        return tuple([a for a in self.arguments if not isinstance(a, Variable)])

    def __str__(self) -> str:
        arguments = ", ".join(map(term_text, self.arguments))
        return self.predicate.written + (f"({arguments})" if arguments else "")


@dataclass(frozen=True)
class Negation:
    """A condition that holds if no fact matches its atom: `not atom`."""

    atom: Atom


@dataclass(frozen=True)
class Comparison:
    """A condition that compares two terms, as in `Year >= 1960`."""

    left: Term
    operator: str
    right: Term


@dataclass(frozen=True)
class Element:
    """One part of an aggregate: the tuple to collect, and the conditions on it."""

    terms: tuple[Simple, ...]
    conditions: tuple["Literal", ...]


@dataclass(frozen=True)
class Aggregate:
    """A condition that gives `result` the count, sum, minimum or maximum of its elements."""

    function: str  # count, sum, sum+, min or max
    result: Variable
    elements: tuple[Element, ...]
    keys: tuple[Variable, ...]  # the variables shared with the rest of the rule


Literal = Atom | Negation | Comparison | Aggregate
Binding = Mapping[Variable, Simple]

MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass(frozen=True)
class Rule:
    """A head that holds whenever all the conditions of the body do. A fact has no body."""

    head: Atom
    body: tuple[Literal, ...] = ()
    place: Place | None = field(default=None, compare=False)
    sentence: str = field(default="", compare=False)
    silent: bool = field(default=False, compare=False)  # a step that proofs do not speak

    @property
    def builtin(self) -> bool:
        """Whether the rule is termrole's own, and not a user's."""
        return self.place is None or self.place.text.builtin

    @cached_property
    def calls(self) -> tuple[Predicate, ...]:
        """The predicate of each atom in the body."""
        return tuple([atom.predicate for atom, _ in atoms(self.body)])

    @property
    def plain_atoms(self) -> list[Atom]:
        """The conditions that are atoms: not negated, nor in an aggregate."""
        return [literal for literal in self.body if isinstance(literal, Atom)]

    def guarded(self, name: str, guard: Atom) -> "Rule":
        """A copy that defines the predicate `name`, and has `guard` as its first condition."""
        return replace(self, head=Atom(name, self.head.arguments), body=(guard, *self.body))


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
    """The variables in some terms, from left to right, with repeats."""
    for term in terms:
        if isinstance(term, Variable):
            yield term
        elif isinstance(term, Operation):
            yield from term_variables(term.operands)


def variables(*literals: Literal) -> tuple[Variable, ...]:
    """The variables that literals share with the rest of their rule, in order of appearance."""
    found: dict[Variable, None] = {}
    for literal in literals:
        terms: Iterable[Term]
        if isinstance(literal, Atom):
            terms = literal.arguments
        elif isinstance(literal, Negation):
            terms = [v for v in variables(literal.atom) if not v.anonymous]
        elif isinstance(literal, Comparison):
            terms = term_variables((literal.left, literal.right))
        else:
            terms = (*literal.keys, literal.result)
        for term in terms:
            if type(term) is Variable:
                found[term] = None
    return tuple(found)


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
    """A term with each bound variable replaced, even inside arithmetic."""
    if isinstance(term, Operation):
        return Operation(term.operator, tuple(bind_term(o, binding) for o in term.operands))
    return binding.get(term, term) if isinstance(term, Variable) else term


def bind_all(terms: Iterable[Simple], binding: Binding) -> tuple[Simple, ...]:
    """Arguments with each bound variable replaced."""
    return tuple([binding.get(t, t) if isinstance(t, Variable) else t for t in terms])


def bind_atom(atom: Atom, binding: Binding) -> Atom:
    """An atom with each bound variable replaced."""
    return Atom(atom.name, bind_all(atom.arguments, binding))


def bind(literal: Literal, binding: Binding) -> Literal:
    """A condition of any kind with each bound variable replaced."""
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
