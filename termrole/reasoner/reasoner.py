"""Put the rulebook, a library's rule files and a question together, over the library's facts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from termrole.engines.sql.engine import SqlEngine
from termrole.errors import Fault, InputError
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.logic.limits import Deadline
from termrole.logic.program import Program, assemble, read
from termrole.logic.rulebook import rulebook
from termrole.logic.statement_view import Statement
from termrole.logic.statements import Text
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.interface import MAPPED, SEEK_AS, SEEK_WORDS, SYNONYMS
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.labels import KnownLabels, Labels
from termrole.reasoner.own_predicates import hidden_predicates, own_rules, without_shows
from termrole.reasoner.phrases import searched_labels, spellings
from termrole.reasoner.resolution import resolve
from termrole.reasoner.term_mapping import with_mapping
from termrole.store.catalog import Catalog


@dataclass
class Memory:
    """What has been read from a library, and stays true until the library is written to."""

    labels: KnownLabels = field(default_factory=dict)
    rule_files: dict[Text, list[Statement]] = field(default_factory=dict)


@dataclass(frozen=True)
class Reasoner:
    """An open library. It has no `memory` while it is being written to."""

    catalog: Catalog
    deadline: Deadline
    memory: Memory | None

    def within(self, time_limit: float | None) -> Self:
        """The same library, with a fresh time limit."""
        return replace(self, deadline=Deadline(time_limit))

    def builtin(self) -> Knowledge:
        """What follows from termrole's rules alone, without the library's rule files."""
        return Knowledge(
            self.catalog, SqlEngine(self.catalog.connection, self.deadline), rulebook()
        )

    @cached_property
    def knowledge(self) -> Inquiry:
        """What follows from termrole's rules and the library's, with no question asked."""
        return self.consult()

    def ask(self, question: Question) -> Inquiry:
        """What follows once a question has defined `hit`."""
        inquiry = self.consult(question.rules, shows=False)
        if HIT not in inquiry.own.defined:
            advice = 'a question must define hit(D), as in hit(D) :- about(D, "a term").'
            raise InputError(Fault(advice, question.source.name))
        return inquiry

    def consult(self, *texts: Text, shows: bool = True) -> Inquiry:
        """What follows from any further rules. Unless `shows`, their `#show` is passed over."""
        memory, builtin = self.memory or Memory(), self.builtin()
        files = self.catalog.rule_files()
        memory.rule_files.update({t: read(t) for t in files if t not in memory.rule_files})
        held = [statement for text in files for statement in memory.rule_files[text]]
        asked = [statement for text in texts for statement in read(text)]
        statements, own = own_rules(
            held, asked if shows else without_shows(asked), [*files, *texts]
        )
        inquiry = _resolved(builtin, statements, own, Labels(builtin, memory.labels))
        if not own.defined.isdisjoint(SYNONYMS) and not own.outside_fragment:
            inquiry = _resolved(builtin, statements, own, Labels(builtin.extended(inquiry.own)))
        inquiry = replace(inquiry, notes=tuple(note for text in texts for note in text.notes))
        return _with_words(inquiry) if SEEK_WORDS in own.defined else inquiry


def _with_words(inquiry: Inquiry) -> Inquiry:
    """With the string work that a strategy's words need."""
    ways = inquiry.own.definitions.get(SEEK_AS, ())
    with searched_labels(inquiry) as labels_with:
        if any(MAPPED in rule.head.arguments or rule.body for rule in ways):
            inquiry = with_mapping(inquiry, labels_with)
        return inquiry.assuming(spellings(inquiry, labels_with))


def _resolved(
    builtin: Knowledge, statements: Sequence[Statement], own: Program, labels: Labels
) -> Inquiry:
    """With each label replaced by what it stands for."""
    new, remarks = resolve(statements, own.declarations | builtin.program.declarations, labels)
    remarks += hidden_predicates(own)
    if any(after is not before for after, before in zip(new, statements, strict=False)):
        own = replace(assemble(new, []), declarations=own.declarations)
    whole = builtin.extended(own).given(labels.coined)
    return Inquiry(
        whole.catalog,
        whole.sql,
        whole.program,
        whole.changed,
        own=own,
        labels=labels,
        remarks=tuple(remarks),
    )
