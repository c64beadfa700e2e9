"""Put the rulebook, a library's own rule files and a question together as one program."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from clingo.ast import ASTType

from termrole.errors import Fault, InputError
from termrole.limits import Deadline
from termrole.logic.checking import undefined
from termrole.logic.program import Program, assemble
from termrole.logic.reading import Statement, Text, read
from termrole.logic.strata import reachable
from termrole.query.knowledge import Knowledge
from termrole.query.labels import Labels
from termrole.query.question import HIT
from termrole.query.resolution import Remark, resolve
from termrole.query.shadowing import clashes, primed, renamed
from termrole.rulebook import rulebook
from termrole.store.catalog import Catalog

SHOWS = (ASTType.ShowSignature, ASTType.ShowTerm)


@dataclass(frozen=True)
class Inquiry:
    knowledge: Knowledge
    own: Program  # the part that users wrote
    remarks: tuple[Remark, ...]

    def warnings(self, strict: bool, routine: bool = False) -> list[str]:
        """What there is to say of the labels in the rules that `hit` needs."""
        needed = set(reachable(self.knowledge.program.definitions, [HIT]))
        places = {s.place for s, head in self.own.statements if head is None or head in needed}
        remarks = dict.fromkeys(remark for remark in self.remarks if remark.about in places)
        if strict and (unknown := [remark.fault for remark in remarks if remark.unknown]):
            raise InputError(*unknown)
        return [
            str(replace(remark.fault, text=""))
            for remark in remarks
            if routine or not remark.routine
        ]


def inquire(catalog: Catalog, question: Text | None, deadline: Deadline) -> Inquiry:
    book, scopes = rulebook(), [catalog.rule_files(), [question] if question else []]
    statements, own = checked(*scopes)
    if question and HIT not in own.defined:
        advice = 'a question must define hit(D), as in hit(D) :- about(D, "a term").'
        raise InputError(Fault(advice, question.name))
    declared = own.declarations | book.declarations
    resolved, remarks = resolve(statements, declared, Labels(Knowledge(catalog, book, deadline)))
    if any(new is not old for new, old in zip(resolved, statements, strict=False)):
        own = replace(assemble(resolved, []), declarations=own.declarations)
    return Inquiry(Knowledge(catalog, book + own, deadline), own, tuple(remarks))


def checked(*scopes: Sequence[Text]) -> tuple[list[Statement], Program]:
    """Users' statements, safe and with every predicate known. A scope sees the ones before it."""
    book = rulebook()
    statements: list[Statement] = []
    shadowed = set()
    for texts in scopes:
        written = [s for text in texts for s in read(text) if s.tree.ast_type not in SHOWS]
        shadowed |= clashes(written, book)
        statements += renamed(written, shadowed)
    own = assemble(statements, [text for texts in scopes for text in texts])
    own.declarations = {primed(p) if p in shadowed else p: d for p, d in own.declarations.items()}
    public = {p: declaration for p, declaration in book.declarations.items() if declaration.public}
    if faults := undefined(own, public):
        raise InputError(*faults)
    return statements, own


def require_keepable(rule_files: Sequence[Text]) -> None:
    """Rule files take part in every question, so they must compile and must not be one."""
    _, own = checked(rule_files)
    for rule in own.definitions.get(HIT, ()):
        message = "hit(D) belongs in a question; run this file with `search --file`, or rename hit"
        raise InputError(rule.place.fault(message) if rule.place else message)
    if obstacle := (rulebook() + own).obstacle:
        message = f"{obstacle.message}; it can stand in a question, but not in a library's rules"
        raise InputError(replace(obstacle, message=message))
