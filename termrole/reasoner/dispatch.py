"""Run a question on the engine that is chosen for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import clingo
from clingo.ast import ASTType

from termrole.engines.clingo.engine import AnswerSet, solve
from termrole.engines.sql.text import Table
from termrole.languages.logic.shorthand import HIT
from termrole.logic.declarations import Declaration
from termrole.logic.mentions import Mention, mentions
from termrole.logic.normal_form import value_of
from termrole.logic.program import Program
from termrole.logic.strata import reachable
from termrole.logic.syntax import Atom, Predicate, Rule, Variable, atoms, general
from termrole.reasoner.compiled import run_compiled
from termrole.reasoner.engine_choice import AUTO, Engine, choose_engine
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.knowledge import Knowledge
from termrole.store.catalog import Relation
from termrole_loader.values import Row


@dataclass(frozen=True)
class Answer:
    relations: dict[Predicate, list[Row]]
    engine: str
    warnings: list[str]


def answer(inquiry: Inquiry, wanted: Engine = AUTO, goals: Sequence[Predicate] = (HIT,)) -> Answer:
    """The rows of the goals. Outside the fragment, also those of all that clingo had to settle."""
    knowledge = inquiry.knowledge
    engine, warnings = choose_engine(wanted, knowledge.program.outside_fragment)
    bitmaps = knowledge.bitmaps if engine.name in ("auto", "bitmap") else None
    if engine.name == "bitmap" and not bitmaps:
        warnings.append("this library has no bitmaps until its next load, so they were made afresh")
    if engine.name != "clingo":
        rows, used = run_compiled(
            engine, knowledge.engine, knowledge.program, goals, knowledge.stored, bitmaps
        )
        return Answer(rows, used, warnings)
    found = _on_clingo(inquiry, goals, everything=wanted.name == "clingo")
    return Answer(found.relations, "clingo", [*warnings, *filter(None, [found.remark])])


def hits_among(inquiry: Inquiry, wanted: Engine, documents: Table | None) -> list[Row]:
    """At least the hits among some documents. The bitmap engine looks at no others."""
    old = inquiry.knowledge
    if not documents or old.program.outside_fragment or wanted.name in ("clingo", "tape"):
        return answer(inquiry, wanted).relations[HIT]
    among, goal = general(Predicate("among#", 1)), general(Predicate("hit#", 1))
    focus = {among.predicate: Declaration(("Document",), "", focus=True)}
    program = old.program + Program([Rule(goal, (among, general(HIT)))], declarations=focus)
    bulk = {**old.bulk, among.predicate: Relation(documents, 1, None)}
    narrowed = replace(inquiry, knowledge=Knowledge(old.catalog, program, old.deadline, bulk))
    return answer(narrowed, wanted, [goal.predicate]).relations[goal.predicate]


def _on_clingo(inquiry: Inquiry, goals: Sequence[Predicate], everything: bool) -> AnswerSet:
    """clingo gets every rule, or else only those that rest on the user's; the rest as facts."""
    knowledge, own = inquiry.knowledge, inquiry.own
    definitions = knowledge.program.definitions
    foreign = [mention for statement, _ in own.foreign for mention in mentions(statement)]
    roots = {*goals, *own.defined} if knowledge.program.outside_fragment else set(goals)
    needed = reachable(definitions, [*roots, *(mention.predicate for mention in foreign)])
    written = {head for _, head in knowledge.program.statements}
    solved = own.defined.intersection(needed) | {
        p
        for p in needed
        if p in written and (everything or own.defined & set(reachable(definitions, [p])))
    }
    calls = [
        atom for p in solved for rule in definitions.get(p, ()) for atom, _ in atoms(rule.body)
    ]
    given = {_pattern(atom) for atom in [*calls, *_atoms(foreign)] if atom.predicate not in solved}
    statements = [
        statement
        for statement, head in knowledge.program.statements
        if head in solved or (head is None and not statement.place.text.builtin)
    ]
    shown = goals if everything else sorted(p for p in solved if ".." not in p.name)
    facts = knowledge.matching(atom for atom in given if ".." not in atom.name)
    found = solve([*(f"#show {p}." for p in shown), *statements], facts, knowledge.deadline)
    return replace(found, relations={p: found.relations.get(p, []) for p in shown})


def _pattern(atom: Atom) -> Atom:
    arguments = enumerate(atom.arguments)
    return Atom(
        atom.name, tuple(Variable(f"#{i}") if isinstance(a, Variable) else a for i, a in arguments)
    )


def _atoms(found: list[Mention]) -> Iterator[Atom]:
    """Atoms with only their strings and numbers filled in."""
    for mention in found:
        arguments = (
            value_of(node.symbol)
            if node.ast_type == ASTType.SymbolicTerm
            and node.symbol.type != clingo.SymbolType.Function
            else Variable("_")
            for node in mention.function.arguments
        )
        yield Atom(mention.predicate.name, tuple(arguments))
