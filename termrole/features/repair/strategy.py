"""A PubMed or Ovid strategy as a problem: its circuit, and the edits that its misses suggest."""

from collections import defaultdict
from collections.abc import Iterator

from termrole.features.repair.clues import Clues
from termrole.features.repair.interface import (
    OWN_TERM,
    OWN_WORD,
    TERM_SPREAD,
    TYPE_FITS,
    WORD_SPREAD,
)
from termrole.features.repair.problem import Edit, Problem, text_problem
from termrole.features.repair.strategy_edits import Proposal, Proposer
from termrole.languages.doubts import is_excluded
from termrole.languages.question import Question
from termrole.languages.translation import SATISFIES, Translation
from termrole.languages.tree import Combination, Heading, Leaf, Line, Node, Reference, Words
from termrole.languages.vendors.editor import Editor
from termrole.languages.vendors.mesh import CHECK_TAGS
from termrole.logic.syntax import Predicate
from termrole.reasoner.dispatch import answer
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner

MOST_GROUPS = 12  # sets of two or more missed documents for which a new term is tried
RAREST = 2


def strategy_problem(reasoner: Reasoner, question: Question, missed: frozenset[str]) -> Problem:
    """Each edit's new part joins the strategy's rules, so one run finds what all would add."""
    strategy, translation, last = question.tree, Translation(question.tree), question.tree.lines[-1]
    knowledge = reasoner.ask(question).explaining(missed)
    clues = Clues(knowledge, translation, missed)
    typed = {part for part, _ in knowledge.rows(TYPE_FITS)}
    editor = Editor(strategy)
    types = {leaf for leaf, part in translation.parts.items() if part in typed}
    terms = _rarest(knowledge, OWN_TERM, TERM_SPREAD, len(missed))
    words = _rarest(knowledge, OWN_WORD, WORD_SPREAD, len(missed))
    fresh: list[Leaf] = [Heading(start=0, end=0, term=term) for term in terms]
    fresh += (Words(start=0, end=0, phrase=word, zones=editor.writer.text_zones) for word in words)
    proposer, proposals = Proposer(strategy, editor, clues, types, fresh), list[Proposal]()
    for line, node, parent in _failing(last, last.node, None, clues, set(missed), set()):
        proposals += proposer.proposals(line, node, parent)
    for leaf in dict.fromkeys(proposal.leaf for proposal in proposals if proposal.leaf):
        translation.seek(leaf)
    found: defaultdict[object, set[str]] = defaultdict(set)
    widened = reasoner.consult(translation.text())
    for document, part in answer(widened, goals=[SATISFIES]).relations[SATISFIES]:
        found[part].add(str(document))
    documents = {leaf: frozenset(found[part]) for leaf, part in translation.parts.items()}
    problem = text_problem(reasoner, strategy.source, strategy.syntax, editor.stale)
    gates = problem.add_tree(strategy, documents)
    for each in proposals:
        adds = documents[each.leaf] if each.leaf else None
        problem.edits.append(
            Edit(each.description, gates[each.node], adds, each.splices, each.new_term)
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
    excluded = parent is not None and is_excluded(node, parent)
    missed = {document for document in missed if clues.holds(node, document) == excluded}
    if not missed or (key := (node, frozenset(missed))) in seen:
        return
    if node not in seen:
        yield line, node, parent
    seen |= {node, key}
    if isinstance(node, Reference) and not excluded:
        yield from _failing(node.line, node.line.node, parent, clues, missed, seen)
    elif isinstance(node, Combination) and not (excluded or node.is_filter):
        for part in node.parts:
            yield from _failing(line, part, node, clues, missed, seen)


def _rarest(knowledge: Knowledge, own: Predicate, spread: Predicate, missed: int) -> list[str]:
    """For each set of the missed documents that shares some terms or words, the rarest of those.

    A word of only one of them must be in its title, as an abstract has many that say nothing.
    """
    rows = knowledge.relations(own, spread)
    counts = {str(name): int(str(count)) for name, count in rows[spread]}
    holders: defaultdict[str, set[str]] = defaultdict(set)
    for document, name, *_ in rows[own]:
        holders[str(name)].add(str(document))
    titled = {row[1] for row in rows[own] if own == OWN_TERM or str(row[2]) == "title"}
    groups: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in sorted(holders, key=lambda name: (counts[name], name)):
        telling = (
            name not in CHECK_TAGS
            if own == OWN_TERM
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
