"""Find uses of predicates that nothing defines."""

from collections.abc import Collection, Mapping

from termrole.errors import Fault
from termrole.logic.declarations import Declaration
from termrole.logic.program import Program
from termrole.logic.strata import uses
from termrole.logic.syntax import Predicate
from termrole_loader.text.strings import nearest


def undefined(program: Program, offered: Mapping[Predicate, Declaration]) -> list[Fault]:
    """A fault for each use of a predicate that is neither the program's own nor offered to it."""
    known = {*program.defined, *program.announced, *offered}
    if not program.foreign and known.issuperset(uses(program.rules)):
        return []
    faults = (
        statement.at(mention.position).fault(_complaint(mention.predicate, known, offered))
        for statement, _ in program.statements
        for mention in statement.mentions
        if mention.predicate not in known
    )
    return list(dict.fromkeys(faults))


def _complaint(
    wanted: Predicate, known: Collection[Predicate], offered: Mapping[Predicate, Declaration]
) -> str:
    def forms(name: str) -> str:
        return " or ".join(
            f"{name}({', '.join(offered[p].parameters)})" if p in offered else str(p)
            for p in sorted(known)
            if p.written == name
        )

    if forms(wanted.name):
        return f"wrong number of arguments for {wanted.name}: write {forms(wanted.name)}"
    close = nearest(wanted.name, {predicate.written for predicate in known})
    return f"unknown predicate {wanted}" + (f"; did you mean {forms(close[0])}?" if close else "")
