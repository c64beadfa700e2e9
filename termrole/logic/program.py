"""A whole program: its rules in normal form, and the statements that only clingo can run."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

from termrole.errors import Fault
from termrole.logic.declarations import Declaration, declarations
from termrole.logic.plain_reader import read_plain
from termrole.logic.statement_view import Intervals, OutsideFragment, Statement
from termrole.logic.statements import Text
from termrole.logic.storage import Storage
from termrole.logic.strata import Definitions, by_head, reachable, unstratified
from termrole.logic.syntax import Atom, Predicate, Rule


@dataclass
class Program:
    """Not changed once built; `+` makes a new one."""

    rules: list[Rule] = field(default_factory=list)
    statements: list[tuple[Statement, Predicate | None]] = field(default_factory=list)  # and head
    foreign: list[tuple[Statement, str]] = field(default_factory=list)  # and the construct
    declarations: dict[Predicate, Declaration] = field(default_factory=dict)
    announced: set[Predicate] = field(default_factory=set)  # by #defined, or an empty interval
    shown: set[Predicate] | None = None
    written: dict[Predicate, list[str]] = field(default_factory=dict)  # the rulebook, for clingo
    storage: Storage = field(default_factory=Storage)
    called: frozenset[Predicate] = frozenset()  # by the rulebook's rules

    def __add__(self, other: "Program") -> "Program":
        """Costs little more than `other` does, as the rules are not grouped again."""
        whole = Program(
            self.rules + other.rules,
            self.statements + other.statements,
            self.foreign + other.foreign,
            other.declarations | self.declarations,
            self.announced | other.announced,
            other.shown,
            self.written,
            self.storage,
            self.called,
        )
        whole.definitions = self.definitions.copy()
        for predicate, rules in other.definitions.items():
            whole.definitions[predicate] = self.definitions.get(predicate, []) + rules
        whole.defined = self.defined | other.defined
        return whole

    def with_storage(self, storage: Storage) -> "Program":
        """The same rules, stored in another way."""
        other = copy(self)
        other.storage = storage
        return other

    @cached_property
    def definitions(self) -> dict[Predicate, list[Rule]]:
        """The rules of each predicate."""
        return by_head(self.rules)

    @cached_property
    def defined(self) -> set[Predicate]:
        """The predicates that stand in the head of some statement."""
        found = (m for statement, _ in self.foreign for m in statement.mentions)
        return {*self.definitions, *(mention.predicate for mention in found if mention.defines)}

    @cached_property
    def public(self) -> dict[Predicate, Declaration]:
        """The declarations of the predicates that questions may use."""
        return {
            p: declaration for p, declaration in self.declarations.items() if declaration.public
        }

    @property
    def results(self) -> list[Predicate]:
        """What the program shows: all that it defines, unless it says otherwise."""
        own = {predicate for predicate in self.defined if not predicate.is_interval}
        return sorted(own if self.shown is None else self.shown)

    @cached_property
    def outside_fragment(self) -> Fault | None:
        """The first thing that puts users' rules outside the compiled fragment."""
        heads = dict.fromkeys(head for _, head in self.statements if head)
        needed = [head for head in heads if any(rule.body for rule in self.definitions[head])]
        if not self.called.isdisjoint(needed):  # a cycle may run through the rulebook
            needed = [p for p in reachable(self.definitions, heads) if p in self.definitions]
        return self.first_fault({predicate: self.definitions[predicate] for predicate in needed})

    def first_fault(self, definitions: Definitions) -> Fault | None:
        """A statement that only clingo can run, or else a rule among these that is unstratified."""
        for statement, construct in self.foreign:
            return statement.place.fault(f"{construct} is outside the compiled fragment")
        message = "recursion through negation or an aggregate is outside the compiled fragment"
        if rules := unstratified(definitions):
            rule = ([rule for rule in rules if not rule.builtin] or rules)[-1]
            return rule.place.fault(message) if rule.place else Fault(message)
        return None


def read(text: Text) -> list[Statement]:
    """A text's statements, with alternatives such as `p(1;2)` written out as separate ones."""
    if (statements := read_plain(text)) is not None:
        return statements
    from termrole.logic.clingo_statements import read_with_clingo  # clingo is slow to import

    return read_with_clingo(text)


def parse(text: Text) -> Program:
    """The program that one text of rules holds."""
    return assemble(read(text), [text])


def assemble(statements: Sequence[Statement], texts: Iterable[Text]) -> Program:
    """Build a program from statements, and from the declarations in their texts."""
    program = Program()
    for text in texts:
        program.declarations.update(declarations(text))
    definitions = [(s.constant[0], s.tree.value) for s in statements if s.constant]
    constants = dict(definitions)
    intervals: Intervals = {}
    for statement in statements:
        try:
            rule, own_intervals = statement.lowered(constants)
            intervals |= own_intervals
        except OutsideFragment as construct:
            rule = None
            program.foreign.append((statement, str(construct)))
        program.statements.append((statement, rule.head.predicate if rule else None))
        if rule:
            program.rules.append(rule)
        elif statement.announces:
            program.announced.add(statement.announces)
        elif statement.shows is not None:
            program.shown = (program.shown or set()) | statement.shows
    for name, numbers in intervals.items():
        program.announced.add(Predicate(name, 1))
        program.rules += (Rule(Atom(name, (number,)), silent=True) for number in numbers)
    if program.foreign or len(constants) < len(definitions):
        from termrole.logic.safety import require_safe

        require_safe([statement for statement, head in program.statements if head is None])
    return program
