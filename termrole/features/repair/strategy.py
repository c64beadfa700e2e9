"""A PubMed or Ovid strategy as a problem: its circuit, and the edits that its misses suggest."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

from termrole.features.repair.problem import Edit, Gate, Problem
from termrole.features.repair.strategy_edits import Editor, Proposal
from termrole.features.repair.strategy_text import stale
from termrole.features.search.clues import Clues, asking
from termrole.features.search.hits import hits_of
from termrole.languages import read_translation, translate
from termrole.languages.tree import Combination, Leaf, Line, Node, Reference, nodes
from termrole.languages.vendors.limits import CHECK_TAGS
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.reasoner.engine_choice import AUTO
from termrole.reasoner.inquiry import inquire
from termrole.reasoner.knowledge import Knowledge
from termrole.store.catalog import Catalog

MOST_GROUPS = 12  # sets of two or more missed documents for which a new term is tried
RAREST = 2


def strategy_problem(
    catalog: Catalog, text: Text, syntax: str, missed: Collection[str], deadline: Deadline
) -> Problem:
    def run(edited: str) -> Collection[str]:
        rules = translate(Text(text.name, edited), syntax)
        return hits_of(inquire(catalog, rules, deadline), AUTO, []).ids

    translated = read_translation(text, syntax)
    strategy, last = translated.strategy, translated.strategy.lines[-1]
    knowledge = asking(catalog, translated, missed, deadline).knowledge
    clues = Clues(knowledge, translated, missed)
    typed = {part for part, _ in knowledge.rows("type_fits", 2)}
    editor = Editor(strategy, {leaf for leaf, part in translated.parts.items() if part in typed})
    fresh = [
        *(editor.heading(term) for term in _rarest(knowledge, "term", 2, len(missed))),
        *(editor.word(word) for word in _rarest(knowledge, "word", 3, len(missed))),
    ]
    proposals: list[Proposal] = []
    for line, node, parent in _failing(last, last.node, None, clues, set(missed), set()):
        proposals += editor.proposals(line, node, parent, clues, fresh)
    for leaf in dict.fromkeys(proposal.leaf for proposal in proposals if proposal.leaf):
        translated.seek(leaf)
    found: defaultdict[object, set[str]] = defaultdict(set)
    for document, part in inquire(catalog, translated.text(), deadline).knowledge.rows(
        "satisfies", 2
    ):
        found[part].add(str(document))
    documents = {leaf: frozenset(found[part]) for leaf, part in translated.parts.items()}
    problem = Problem(strategy.source.content, run, stale=partial(stale, strategy))
    gates = _circuit(problem, strategy.lines, documents)
    for proposal in proposals:
        adds = documents[proposal.leaf] if proposal.leaf else None
        gate = gates[proposal.node]
        problem.edits.append(
            Edit(proposal.description, gate, adds, proposal.splices, proposal.new_term)
        )
    return problem


def _failing(
    line: Line,
    node: Node,
    parent: Combination | None,
    clues: Clues,
    missed: set[str],
    seen: set[object],
) -> Iterator[tuple[Line, Node, Combination | None]]:
    """The nodes that keep out one of the documents. An excluded part does so by holding."""
    excluded = parent is not None and parent.operator == "not" and node is not parent.parts[0]
    missed = {document for document in missed if clues.holds(node, document) == excluded}
    if not missed or (key := (node, frozenset(missed))) in seen:
        return
    if node not in seen:
        yield line, node, parent
    seen |= {node, key}
    if isinstance(node, Reference) and not excluded:
        yield from _failing(node.line, node.line.node, parent, clues, missed, seen)
    elif isinstance(node, Combination) and not excluded:
        for part in node.parts:
            yield from _failing(line, part, node, clues, missed, seen)


def _circuit(
    problem: Problem, lines: list[Line], documents: Mapping[Node, frozenset[str]]
) -> dict[Node, int]:
    """For an excluded part, the gate is the one that holds where the part does not."""
    gates: dict[Node, int] = {}
    for node in (node for line in lines for node in nodes(line.node)):
        if isinstance(node, Leaf):
            gate = Gate("leaf", documents=documents[node])
        elif isinstance(node, Reference):
            gate = Gate("any", (gates[node.line.node],))
        else:
            assert isinstance(node, Combination)
            for part in node.parts[1:] if node.operator == "not" else ():
                gates[part] = problem.add(Gate("none", (gates[part],)))
            gate = Gate("all", tuple(gates[part] for part in node.parts))
            gate = replace(gate, kind="any") if node.operator == "or" else gate
        gates[node] = problem.add(gate)
    return gates


def _rarest(knowledge: Knowledge, sort: str, arity: int, missed: int) -> list[str]:
    """For each set of the missed documents that shares some terms or words, the rarest of those.

    A word of only one of them must be in its title, as an abstract has many that say nothing.
    """
    own, spread = Predicate(f"own_{sort}", arity), Predicate(f"{sort}_spread", 2)
    rows = knowledge.relations(own, spread)
    counts = {str(name): int(str(count)) for name, count in rows[spread]}
    holders: defaultdict[str, set[str]] = defaultdict(set)
    for document, name, *_ in rows[own]:
        holders[str(name)].add(str(document))
    titled = {row[1] for row in rows[own] if sort == "term" or str(row[2]) == "title"}
    groups: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in sorted(holders, key=lambda name: (counts[name], name)):
        telling = (
            name not in CHECK_TAGS
            if sort == "term"
            else (len(name) > 2 and not name.isdigit() and name not in ("and", "not"))
        )
        if telling and (len(holders[name]) > 1 or name in titled):
            groups[tuple(sorted(holders[name]))].append(name)
    shared = sorted(
        (g for g in groups if len(g) > 1),
        key=lambda g: (len(g) < missed, counts[groups[g][0]] / len(g) ** 3),
    )
    kept = [*shared[:MOST_GROUPS], *(group for group in groups if len(group) == 1)]
    return [
        name
        for group in kept
        for name in groups[group][: RAREST if len(group) > 1 or missed < 4 else 1]
    ]
