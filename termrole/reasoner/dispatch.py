"""Run a question on the engine that is chosen for it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from termrole.engines.bitmap.frames import TooWide
from termrole.engines.bitmap.relations import Count
from termrole.engines.clingo.engine import AnswerSet, solve
from termrole.languages.logic.shorthand import HIT
from termrole.logic.program import Program
from termrole.logic.statement_view import Mention, Statement
from termrole.logic.strata import reachable, resting_on
from termrole.logic.syntax import Atom, Predicate, Rule, Variable, atoms, general
from termrole.reasoner.compiled import run_compiled
from termrole.reasoner.engine_choice import AUTO, Engine, choose_engine
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.runs import finished
from termrole.store.catalog import Relation
from termrole_loader.values import Row, Value


@dataclass(frozen=True)
class Answer:
    """The rows that a run found, the name of the engine that was used, and any warnings."""

    relations: dict[Predicate, list[Row]]
    engine: str
    warnings: list[str]
    counts: Mapping[Predicate, Mapping[Row, Count]] = field(default_factory=dict)
    members: Sequence[Value] = ()  # of the predicate that was `listed`, each once

    def count(self, atom: Atom) -> Count:
        """Of the first arguments that a predicate that was counted has with the atom's others."""
        return self.counts[atom.predicate].get(atom.row[1:], Count())


def answer(
    inquiry: Inquiry,
    wanted: Engine = AUTO,
    goals: Sequence[Predicate] = (HIT,),
    counted: Collection[Predicate] = (),
    among: Sequence[Value] = (),
    listed: Predicate | None = None,
) -> Answer:
    """The rows of the goals. Outside the fragment, also those of all that clingo had to settle.

    The `counted` are not fetched. Their counts say which of the values `among` they have.
    A predicate of one argument is fetched sooner if it is `listed` than if it is a goal.
    """
    inquiry.require(needed := list(dict.fromkeys([*goals, *filter(None, [listed]), *counted])))
    engine, warnings = choose_engine(wanted, inquiry.program.outside_fragment)
    if engine.name in ("auto", "bitmap") and (bitmaps := inquiry.bitmaps):
        with suppress(TooWide), finished(inquiry, needed, bitmaps) as run:
            rows = {goal: run.relations.rows(goal) for goal in goals}
            counts = {goal: run.relations.counts(goal, among) for goal in counted}
            used = "bitmap" if run.used or engine.name == "bitmap" else "sql"
            members = run.relations.members(listed) if listed else []
            return Answer(rows, used, warnings, counts, members)
        engine = Engine("sql")
    if engine.name == "bitmap":
        warnings.append("this library has no bitmaps until its next load, so they were made afresh")
    if engine.name == "clingo":
        found = _on_clingo(inquiry, needed, everything=wanted.name == "clingo")
        rows, used, warnings = found.relations, "clingo", [*warnings, *filter(None, [found.remark])]
    else:
        rows, used = run_compiled(engine, inquiry.sql, inquiry.program, needed, inquiry.stored)
    counts = {goal: _counts(rows[goal], among) for goal in counted}
    members = [value for (value,) in set(rows[listed])] if listed else []
    return Answer(rows, used, warnings, counts, members)


def _counts(rows: Sequence[Row], among: Sequence[Value]) -> dict[Row, Count]:
    members: defaultdict[Row, set[Value]] = defaultdict(set)
    for row in rows:
        members[row[1:]].add(row[0])
    return {k: Count(len(own), tuple(v for v in among if v in own)) for k, own in members.items()}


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
