"""Run a question on the engine that is chosen for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from termrole.engines.clingo.engine import AnswerSet, solve
from termrole.languages.logic.shorthand import HIT
from termrole.logic.program import Program
from termrole.logic.statement_view import Mention, Statement
from termrole.logic.strata import reachable, resting_on
from termrole.logic.syntax import Atom, Predicate, Rule, Variable, atoms, general
from termrole.reasoner.compiled import run_compiled
from termrole.reasoner.engine_choice import AUTO, Engine, choose_engine
from termrole.reasoner.inquiry import Inquiry
from termrole.store.catalog import Relation
from termrole_loader.values import Row


@dataclass(frozen=True)
class Answer:
    """The rows that a run found, the name of the engine that was used, and any warnings."""

    relations: dict[Predicate, list[Row]]
    engine: str
    warnings: list[str]


def answer(inquiry: Inquiry, wanted: Engine = AUTO, goals: Sequence[Predicate] = (HIT,)) -> Answer:
    """The rows of the goals. Outside the fragment, also those of all that clingo had to settle."""
    inquiry.require(goals)
    engine, warnings = choose_engine(wanted, inquiry.program.outside_fragment)
    bitmaps = inquiry.bitmaps if engine.name in ("auto", "bitmap") else None
    if engine.name == "bitmap" and not bitmaps:
        warnings.append("this library has no bitmaps until its next load, so they were made afresh")
    if engine.name != "clingo":
        rows, used = run_compiled(
            engine, inquiry.sql, inquiry.program, goals, inquiry.stored, bitmaps
        )
        return Answer(rows, used, warnings)
    found = _on_clingo(inquiry, goals, everything=wanted.name == "clingo")
    return Answer(found.relations, "clingo", [*warnings, *filter(None, [found.remark])])


def hits_among(inquiry: Inquiry, wanted: Engine, documents: Relation | None) -> list[Row]:
    """At least the hits among some documents. The bitmap engine looks at no others."""
    if (
        not documents
        or inquiry.program.outside_fragment
        or wanted.name == "clingo"
        or wanted.machine
    ):
        return answer(inquiry, wanted).relations[HIT]
    among, goal = Predicate("among#", 1), Predicate("hit#", 1)
    narrowed = inquiry.extended(Program([Rule(general(goal), (general(among), general(HIT)))]))
    narrowed = replace(narrowed, supplied={**inquiry.supplied, among: documents}).focused_on(among)
    return answer(narrowed, wanted, [goal]).relations[goal]


def _on_clingo(inquiry: Inquiry, goals: Sequence[Predicate], everything: bool) -> AnswerSet:
    """clingo gets every rule, or else only those that rest on the user's; the rest as facts."""
    program, own = inquiry.program, inquiry.own
    foreign = [mention for statement, _ in own.foreign for mention in statement.mentions]
    roots = {*goals, *own.defined} if program.outside_fragment else set(goals)
    needed = reachable(program.definitions, [*roots, *(mention.predicate for mention in foreign)])
    solved = program.written.keys() if everything else resting_on(program.definitions, own.defined)
    solved = {p for p in needed if p in solved or p in own.defined} - inquiry.supplied.keys()
    rules = [rule for predicate in solved for rule in program.definitions.get(predicate, ())]
    calls = [
        *map(general, goals),
        *(atom for r in rules for atom, _ in atoms(r.body)),
        *_atoms(foreign),
    ]
    facts = inquiry.matching(
        {_pattern(a) for a in calls if a.predicate not in solved and not a.predicate.is_interval}
    )
    shown = goals if everything else sorted({*goals, *(p for p in solved if not p.is_interval)})
    statements: list[Statement | str] = [f"#show {p.name}/{p.arity}." for p in shown]
    statements += (text for p, texts in program.written.items() if p in solved for text in texts)
    statements += (f"{r.head}." for r in rules if not r.place and not r.head.predicate.is_interval)
    statements += (
        statement for statement, head in own.statements if head is None or head in solved
    )
    found = solve(statements, facts, inquiry.deadline)
    return replace(found, relations={p: [] for p in shown} | found.relations)


def _pattern(atom: Atom) -> Atom:
    arguments = enumerate(atom.arguments)
    return Atom(
        atom.name, tuple(Variable(f"#{i}") if isinstance(a, Variable) else a for i, a in arguments)
    )


def _atoms(found: list[Mention]) -> Iterator[Atom]:
    """Atoms with only their strings and numbers filled in."""
    for mention in found:
        terms = (argument.term for argument in mention.arguments)
        arguments = (term if isinstance(term, int | str) else Variable("_") for term in terms)
        yield Atom(mention.predicate.name, tuple(arguments))
