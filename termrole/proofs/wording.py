"""Fill in sentences.

`{Name}` is a slot, and `{is|is not}` picks by whether the atom holds. `[text|other text]` gives the
first part whose slots all have values, or nothing; `{A!=B}` has one only if A and B differ.
"""

import re
from collections.abc import Mapping

from termrole.languages.logic.shorthand import HIT
from termrole.logic import arithmetic
from termrole.logic.declarations import Declaration
from termrole.logic.program import Program
from termrole.logic.syntax import (
    OPPOSITE,
    Atom,
    Comparison,
    Operation,
    Rule,
    Simple,
    Variable,
    bind_term,
    match,
    term_text,
)
from termrole_loader.text.strings import fold
from termrole_loader.values import NONE, Constant, Value

PIECE = re.compile(r"\[([^\[\]]*\{[^\[\]]*)\]|\{([^{}]*)\}")
BETWEEN_OPTIONS = re.compile(r"\|(?![^{]*\})")
LONGEST_VALUE = 160
#: The slots that hold a term, and so may show it by another label or with a mark.
TERM_SLOT = re.compile(r"\w*Term|Broader|Narrower|Between|Other|Synonym|Next|Last")
Terms = Mapping[str, str]  # by name
AS_NAMED: Terms = {}
MATCHES = Declaration(("Document",), "{Document} {matches|does not match}")
TESTS = {
    "=": "is",
    "!=": "is not",
    "<": "is less than",
    "<=": "is at most",
    ">": "is more than",
    ">=": "is at least",
}


def fill(
    template: str, slots: Mapping[str, Simple], holds: bool = True, terms: Terms = AS_NAMED
) -> str:
    """The sentence that a template gives, with values in its slots."""

    def value(slot: str) -> str | None:
        name, _, other = slot.partition("!=")
        found = slots.get(name, NONE)
        same = other in slots and fold(str(found)) == fold(str(slots[other]))
        return None if isinstance(found, Variable) or found == NONE or same else _shown(name, found)

    def complete(option: str) -> bool:
        return all("|" in slot or value(slot) is not None for _, slot in PIECE.findall(option))

    def piece(found: re.Match[str]) -> str:
        options, slot = found.groups()
        if options is not None:
            return PIECE.sub(piece, next(filter(complete, BETWEEN_OPTIONS.split(options)), ""))
        if "|" in slot:
            return slot.split("|")[not holds]
        slot = slot.partition("!=")[0]
        if isinstance(slots.get(slot), Variable):
            return "any " + re.split(r"(?=[A-Z])", slot)[-1].lower()
        if isinstance(name := slots.get(slot), str) and name in terms and TERM_SLOT.fullmatch(slot):
            return _short(terms[name])
        return _shown(slot, slots[slot]) if slot in slots else found[0]

    return PIECE.sub(piece, template.removesuffix("."))


def _shown(slot: str, value: Simple) -> str:
    """A field's name has blanks for its underscores, and a day reads 1979-03."""
    if slot in ("Field", "Zone") and isinstance(value, Constant):
        return value.name.replace("_", " ")
    if slot == "Day" and isinstance(value, int) and len(digits := str(value)) == 8:
        return "-".join(part for part in (digits[:4], digits[4:6], digits[6:]) if part != "00")
    return _short(value)


def _short(value: Simple) -> str:
    text = str(value)
    return text if len(text) <= LONGEST_VALUE else text[: LONGEST_VALUE - 1] + "…"


def of_rule(rule: Rule, values: Mapping[Variable, Simple], terms: Terms) -> str:
    """The rule's own sentence, filled in with the values of its variables."""
    return fill(
        rule.sentence, {variable.name: value for variable, value in values.items()}, True, terms
    )


def of_atom(atom: Atom, program: Program, holds: bool, terms: Terms) -> str:
    """By its declaration; failing that, by a rule's sentence; failing that, as it is written."""
    declaration = program.declarations.get(
        atom.predicate, MATCHES if atom.predicate == HIT else None
    )
    if declaration and declaration.sentence:
        slots = dict(zip(declaration.parameters, atom.arguments, strict=True))
        plain = holds or re.search(r"\{[^{}]*\|", declaration.sentence)
        subject = re.match(r"\{(\w+)\}", declaration.sentence)
        if not holds and subject and isinstance(slots.get(subject[1]), Variable):
            return "no" + fill(declaration.sentence, slots, True, terms).removeprefix("any")
        return ("" if plain else "it is not so that ") + fill(
            declaration.sentence, slots, holds, terms
        )
    if atom.predicate.is_interval:
        return f"{atom.arguments[0]} is {'in' if holds else 'outside'} {atom.name}"
    rules = program.definitions.get(atom.predicate, [])
    claims = {rule.sentence.partition(", because")[0].removesuffix(".") for rule in rules}
    if not holds and len(claims) == 1 and len(atom.row) == len(atom.arguments):
        values = match(rules[0].head.arguments, atom.row) or {}
        slots = {variable.name: value for variable, value in values.items()}
        if (claim := fill(claims.pop(), slots, True, terms)) and "{" not in claim:
            return f"it is not so that {claim}"
    return str(atom) if holds else f"{atom} does not hold"


def of_comparison(
    test: Comparison, values: Mapping[Variable, Value], holds: bool, named: bool
) -> str:
    """Says what is so: a failed `1978 >= 1979` reads "1978 is less than 1979".

    If `named`, the first value comes after what has it: "Year is 1978, which is less than 1979".
    """
    sides = []
    for term in (test.left, test.right):
        value, written = arithmetic.evaluate(term, values), term_text(bind_term(term, values))
        if value is None:
            return f"{written} is undefined"
        sides.append(f"{written} = {value}" if isinstance(term, Operation) else _short(value))
    if named and isinstance(test.left, Variable) and not test.left.is_made_up:
        sides[0] = f"{test.left} is {sides[0]}, which"
    return f"{sides[0]} {TESTS[test.operator if holds else OPPOSITE[test.operator]]} {sides[1]}"
