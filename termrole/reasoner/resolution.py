"""Replace each label in a user's rules with what it stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from termrole.errors import Fault
from termrole.logic.declarations import Declaration
from termrole.logic.statement_view import Position, Statement
from termrole.logic.statements import Place
from termrole.logic.syntax import Operation, Predicate, Term, Variable
from termrole.reasoner.labels import Labels
from termrole.reasoner.sorts import Occurrence, occurrences
from termrole_loader.values import Constant, Value

VENDOR_NOUNS = {"Role": "subheading"}  # what a strategy's author calls a sort of label


@dataclass(frozen=True)
class Remark:
    """A warning about a statement in a user's rules, such as that a term is unknown."""

    about: Place  # of the statement
    fault: Fault
    unknown: bool = False  # an error under --strict
    routine: bool = False  # worth saying only beside a proof


def resolve(
    statements: Sequence[Statement], declared: Mapping[Predicate, Declaration], labels: Labels
) -> tuple[list[Statement], list[Remark]]:
    """The statements with each label replaced by what it stands for, and any remarks on them."""
    found = occurrences(statements, declared)
    constants = dict(s.constant for s in statements if s.constant)
    written = [
        (o, value) for o in found if (value := _value(o.argument.term, constants)) is not None
    ]
    labels.coin(value for o, value in written if o.introduces and o.sorts[0] in ("Term", "Label"))
    labels.look_up((sort, value) for occurrence, value in written for sort in occurrence.sorts)
    changes: list[dict[Position, list[Value]]] = [{} for _ in statements]
    remarks = []

    def remark(occurrence: Occurrence, message: str, *flags: bool) -> None:
        statement = statements[occurrence.statement]
        fault = statement.at(occurrence.argument.position).fault(message)
        remarks.append(Remark(statement.place, fault, *flags))

    for occurrence, value in written:
        nouns = VENDOR_NOUNS if statements[occurrence.statement].place.text.original else {}
        meanings = [labels.meaning(sort, value, nouns.get(sort, "")) for sort in occurrence.sorts]
        meanings = [meaning for meaning in meanings if not meaning.unknown] or meanings[:1]
        values = list(dict.fromkeys(each for meaning in meanings for each in meaning.values))
        if values != [value]:  # a label that is used as two sorts stands for both of its values
            changes[occurrence.statement][occurrence.argument.position] = values
        for meaning in meanings:
            if meaning.remark and not (meaning.unknown and occurrence.introduces):
                routine = not (meaning.unknown or meaning.retired) and len(meaning.values) == 1
                remark(occurrence, meaning.remark, meaning.unknown, routine)
    for occurrence, advice in _doubtful_variables(found, statements, labels):
        remark(occurrence, advice)
    pairs = zip(statements, changes, strict=True)
    return [new for s, own in pairs for new in (s.substituted(own) if own else [s])], remarks


def _value(term: Term, constants: Mapping[str, Term]) -> Value | None:
    if isinstance(term, Constant):
        term = constants.get(term.name, term)
    return None if isinstance(term, Variable | Operation) else term


def _doubtful_variables(
    found: Sequence[Occurrence], statements: Sequence[Statement], labels: Labels
) -> Iterator[tuple[Occurrence, str]]:
    """Variables that are legal, but seldom what was meant."""
    first_uses: dict[tuple[int, str], Occurrence] = {}
    for use in found:
        if not isinstance(term := use.argument.term, Variable) or (name := term.name)[0] == "_":
            continue
        first = first_uses.setdefault((use.statement, name), use) if len(use.sorts) == 1 else use
        if {*first.sorts, *use.sorts} == {"Term", "Word"} and first is not use:
            yield use, f"{name} is both a term and a word here, which are spelt differently"
        elif use.sorts == ("Document",) and statements[use.statement].count(name) == 1:
            yield use, f"{name} occurs only once, so this may hold of any document at all"
        elif (
            use.sorts == ("Term",)
            and len(name) > 2
            and statements[use.statement].count(name) == 1
            and labels.known("Term", name)
        ):
            yield use, f'{name} is a variable, which fits any term; write "{name}"'
