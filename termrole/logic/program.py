"""A whole program: its rules in normal form, and the statements that only clingo can run."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

from clingo.ast import ASTType

from termrole.errors import Fault
from termrole.logic.declarations import Declaration, declarations
from termrole.logic.join_order import is_safe
from termrole.logic.mentions import mentions
from termrole.logic.normal_form import Lowering, OutsideFragment
from termrole.logic.safety import require_safe
from termrole.logic.statements import Statement, Text, read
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
        found = (m for statement, _ in self.foreign for m in mentions(statement))
        return {*self.definitions, *(mention.predicate for mention in found if mention.defines)}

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


def parse(text: Text) -> Program:
    """The program that one text of rules holds."""
    return assemble(read(text), [text])


def assemble(statements: Sequence[Statement], texts: Iterable[Text]) -> Program:
    """Build a program from statements, and from the declarations in their texts."""
    program = Program()
    for text in texts:
        program.declarations.update(declarations(text))
    trees = [s.tree for s in statements if s.tree.ast_type == ASTType.Definition]
    constants = {tree.name: tree.value for tree in trees}
    intervals: dict[str, range] = {}
    for statement in statements:
        lowering = Lowering(constants)
        try:
            head = _add(program, statement, lowering)
            intervals |= lowering.intervals
        except OutsideFragment as construct:
            head = None
            program.foreign.append((statement, str(construct)))
        program.statements.append((statement, head))
    for name, numbers in intervals.items():
        program.announced.add(Predicate(name, 1))
        program.rules += (Rule(Atom(name, (number,)), silent=True) for number in numbers)
    if program.foreign or len(constants) < len(trees):
        require_safe([statement for statement, head in program.statements if head is None])
    return program


def _add(program: Program, statement: Statement, lowering: Lowering) -> Predicate | None:
    tree = statement.tree
    kind = tree.ast_type
    if kind == ASTType.Rule:
        rule = lowering.rule(statement)
        if not is_safe(rule):
            raise OutsideFragment("solving for a variable")  # unless clingo finds it unsafe too
        program.rules.append(rule)
        return rule.head.predicate
    if kind == ASTType.Defined:
        program.announced.add(Predicate(tree.name, tree.arity))
    elif kind == ASTType.ShowSignature:
        named = {Predicate(tree.name if tree.positive else f"-{tree.name}", tree.arity)}
        program.shown = (program.shown or set()) | (named if tree.name else set())
    elif kind != ASTType.Definition and str(tree) != "#program base.":
        raise OutsideFragment("#minimize" if kind == ASTType.Minimize else str(tree).split()[0])
    return None
