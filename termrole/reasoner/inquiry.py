"""Put the rulebook, a library's own rule files and a question together as one program."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from clingo.ast import ASTType

from termrole.errors import Fault, InputError
from termrole.languages.logic.shorthand import HIT
from termrole.logic.limits import Deadline
from termrole.logic.program import Program, assemble
from termrole.logic.rulebook import rulebook
from termrole.logic.statements import Note, Statement, Text, read
from termrole.logic.strata import reachable
from termrole.logic.syntax import Atom, Predicate
from termrole.logic.undefined import undefined
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.labels import Labels
from termrole.reasoner.own_predicates import clashes, primed, renamed
from termrole.reasoner.phrases import SEEK_WORDS, spellings
from termrole.reasoner.resolution import Remark, resolve
from termrole.store import database
from termrole.store.catalog import Catalog

SYNONYMS = (Predicate("see", 2), Predicate("sf", 2))
SATISFIES = Predicate("satisfies", 2)
ONLY_ASKED = Atom("only_asked", ())  # spares a strategy the work on all other documents
SHOWS = (ASTType.ShowSignature, ASTType.ShowTerm)


@dataclass(frozen=True)
class Inquiry:
    knowledge: Knowledge
    own: Program  # the part that users wrote
    remarks: tuple[Remark, ...]
    notes: tuple[Note, ...] = ()

    def given(self, facts: Iterable[Atom]) -> "Inquiry":
        return replace(self, knowledge=self.knowledge.given(facts))

    def warnings(self, strict: bool, routine: bool = False) -> list[str]:
        """What there is to say of the labels in the rules that `hit` needs."""
        needed = set(reachable(self.knowledge.program.definitions, [HIT]))
        places = {s.place for s, head in self.own.statements if head is None or head in needed}
        remarks = dict.fromkeys(remark for remark in self.remarks if remark.about in places)
        routine |= SATISFIES in needed  # a strategy's heading may have been retired
        notes = [
            *self.notes,
            *(Note(r.fault, r.unknown) for r in remarks if routine or not r.routine),
        ]
        if strict and (unknown := [note.fault for note in notes if note.unknown]):
            raise InputError(*unknown)
        faults = [note.fault for note in notes]
        if self.notes or SATISFIES in needed:
            faults.sort(key=lambda fault: (fault.line, fault.column))
        return list(dict.fromkeys(str(replace(fault, text="")) for fault in faults))


@contextmanager
def opened(
    library: Path,
    question: Text | None = None,
    time_limit: float | None = None,
    whole: bool = True,
    needs_hit: bool = True,
) -> Iterator[Inquiry]:
    with database.reading(library) as connection:
        yield inquire(Catalog(connection), question, Deadline(time_limit), whole, needs_hit)


def inquire(
    catalog: Catalog,
    question: Text | None,
    deadline: Deadline,
    whole: bool = True,
    needs_hit: bool = True,
    extra: bool = False,
) -> Inquiry:
    """A user's question needs only part of the rulebook, unless its caller wants the `extra`."""
    book = rulebook(extra or (whole and (not question or question.builtin)))
    statements, own = checked(book, catalog.rule_files(), [question] if question else [])
    if question and needs_hit and HIT not in own.defined:
        advice = 'a question must define hit(D), as in hit(D) :- about(D, "a term").'
        raise InputError(Fault(advice, question.name))
    declared = own.declarations | book.declarations
    labels = Labels(Knowledge(catalog, book, deadline))

    def resolved() -> Inquiry:
        new, remarks = resolve(statements, declared, labels)
        same = all(after is before for after, before in zip(new, statements, strict=False))
        rules = own if same else replace(assemble(new, []), declarations=own.declarations)
        remarks += _shadows(own)
        notes = question.notes if question else ()
        found = Inquiry(Knowledge(catalog, book + rules, deadline), rules, tuple(remarks), notes)
        if SEEK_WORDS not in own.defined:
            return found
        return replace(found, knowledge=found.knowledge.with_bulk(spellings(found.knowledge)))

    inquiry = resolved()
    if own.defined.isdisjoint(SYNONYMS) or own.outside_fragment:
        return inquiry
    labels.exchange(inquiry.knowledge.rows("exchanged", 2))
    return resolved()


def _shadows(own: Program) -> Iterator[Remark]:
    for predicate, declaration in rulebook(False).declarations.items():
        for rule in own.definitions.get(primed(predicate), [])[: declaration.public]:
            if rule.place:
                message = f"your own {predicate} hides the library's; rename it to use both"
                yield Remark(rule.place, rule.place.fault(message))


def checked(book: Program, *scopes: Sequence[Text]) -> tuple[list[Statement], Program]:
    """Users' statements, safe and with every predicate known. A scope sees the ones before it."""
    statements: list[Statement] = []
    shadowed = set()
    for texts in scopes:
        written = [s for text in texts for s in read(text) if s.tree.ast_type not in SHOWS]
        shadowed |= clashes(written, book)
        statements += written if any(t.builtin for t in texts) else renamed(written, shadowed)
    own = assemble(statements, [text for texts in scopes for text in texts])
    own.declarations = {primed(p) if p in shadowed else p: d for p, d in own.declarations.items()}
    public = {p: declaration for p, declaration in book.declarations.items() if declaration.public}
    trusted = any(text.builtin for texts in scopes for text in texts)
    if not trusted and (faults := undefined(own, public)):
        raise InputError(*faults)
    return statements, own


def require_keepable(rule_files: Sequence[Text]) -> None:
    """Rule files take part in every question, so they must compile and must not be one."""
    _, own = checked(rulebook(), rule_files)
    for rule in own.definitions.get(HIT, ()):
        message = "hit(D) belongs in a question; run this file with `search --file`, or rename hit"
        raise InputError(rule.place.fault(message) if rule.place else message)
    if outside_fragment := (rulebook() + own).outside_fragment:
        message = (
            f"{outside_fragment.message}; it can stand in a question, but not in a library's rules"
        )
        raise InputError(replace(outside_fragment, message=message))


def labels_sought(inquiry: Inquiry, file: str) -> Iterator[tuple[str, str]]:
    """The terms and words that one text of rules asks for, each after its sort."""
    declarations = inquiry.knowledge.program.declarations
    for rule in (r for r in inquiry.own.rules if r.place and r.place.text.name == file):
        for atom in (rule.head, *(literal for literal in rule.body if isinstance(literal, Atom))):
            declared = declarations.get(atom.predicate)
            if declared and (declared.seeks or atom is not rule.head):
                for sort, label in zip(declared.sorts, atom.arguments, strict=True):
                    if sort in ("Term", "Word") and isinstance(label, str):
                        yield sort, label
