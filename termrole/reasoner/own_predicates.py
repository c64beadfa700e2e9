"""A predicate that a user defines is the user's own, unless the rulebook marks it `open`.

One that has the name of a rulebook predicate gets a suffix, so the two never mix.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace

from termrole.errors import InputError
from termrole.languages.logic.shorthand import HIT
from termrole.logic.declarations import declarations
from termrole.logic.program import Program, assemble, read
from termrole.logic.rulebook import rulebook
from termrole.logic.statement_view import Statement
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate, predicate_of
from termrole.logic.undefined import undefined
from termrole.reasoner.resolution import Remark


def own_rules(
    held: Sequence[Statement], asked: Sequence[Statement], texts: Iterable[Text]
) -> tuple[list[Statement], Program]:
    """A library's statements and a question's, as a safe program with every predicate known."""
    book, held = rulebook(), without_shows(held)
    shadowed = _clashes(held, book)
    translated = [statement for statement in asked if statement.place.text.original]
    lines = defined_in(translated) - book.declarations.keys() if held else set()
    statements = _renamed(held, shadowed | lines)  # a strategy's line1 is not a library's line1
    shadowed |= _clashes(asked, book)
    statements += _renamed(asked, shadowed)
    own = assemble(statements, [])
    for text in texts:
        for predicate, declaration in declarations(text):
            renamed = predicate in shadowed or (predicate in lines and not text.original)
            own.declarations[predicate.own if renamed else predicate] = declaration
    if faults := undefined(own, book.public):
        raise InputError(*faults)
    return statements, own


def without_shows(statements: Iterable[Statement]) -> list[Statement]:
    """All but the `#show` statements."""
    return [statement for statement in statements if not statement.is_show]


def require_keepable(rule_files: Sequence[Text]) -> None:
    """Rule files take part in every question, so they must compile and must not be one."""
    statements = [statement for text in rule_files for statement in read(text)]
    _, own = own_rules(statements, [], rule_files)
    for rule in own.definitions.get(HIT, ()):
        message = "hit(D) belongs in a question; run this file with `search --file`, or rename hit"
        raise InputError(rule.place.fault(message) if rule.place else message)
    if fault := (rulebook() + own).outside_fragment:
        message = f"{fault.message}; it can stand in a question, but not in a library's rules"
        raise InputError(replace(fault, message=message))


def hidden_predicates(own: Program) -> Iterator[Remark]:
    """A remark for each public predicate that one of the user's own hides."""
    for predicate, rules in own.definitions.items():
        hidden = predicate_of(predicate.written, predicate.arity)
        if hidden != predicate and hidden in rulebook().public and (place := rules[0].place):
            message = f"your own {predicate} hides the library's; rename it to use both"
            yield Remark(place, place.fault(message))


def defined_in(statements: Iterable[Statement]) -> set[Predicate]:
    """The predicates that stand in the heads of some statements."""
    return {m.predicate for statement in statements for m in statement.mentions if m.defines}


def _clashes(statements: Sequence[Statement], book: Program) -> set[Predicate]:
    announced = {p for s in statements if (p := s.announces) and p not in book.public}
    found = {p for p in defined_in(statements) if not (p in book.public and book.public[p].open)}
    return {p for p in found | announced if p in book.defined or p in book.announced}


def _renamed(statements: Sequence[Statement], predicates: Set[Predicate]) -> list[Statement]:
    return [s.renamed(predicates) for s in statements] if predicates else list(statements)
