"""A question in logic as a circuit, with edits to the text that the user wrote."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.repair.logic_edits import moved_bounds, new_labels, relaxations
from termrole.features.repair.probes import Prober
from termrole.features.repair.problem import Edit, Problem, text_problem
from termrole.languages.logic.reader import Clause, Conditions, parse
from termrole.languages.question import Question
from termrole.languages.tree import Splice, nodes
from termrole.logic.strata import by_head, uses
from termrole.reasoner.reasoner import Reasoner


def logic_problem(reasoner: Reasoner, question: Question, missed: frozenset[str]) -> Problem:
    """Each group of conditions is run by itself, and so is each edit of one."""
    inquiry, rules = reasoner.ask(question), question.rules
    if fault := inquiry.program.outside_fragment:
        raise InputError(
            replace(fault, message=f"{fault.message}, so the question cannot be repaired")
        )
    others = [rule for rule in inquiry.own.rules if rule.place and rule.place.text != rules]
    tree = parse(question.source, {p.written for p in (*uses(others), *by_head(others))})
    clauses = [node for line in tree.lines for node in nodes(line.node) if isinstance(node, Clause)]
    parts = {g: part for c in clauses for g, part in zip(c.groups, c.parts, strict=True)}
    prober = Prober(reasoner, missed, f"{rules.preamble}\n{rules.content}")
    hits, *found = prober.documents([("D", "hit(D)"), *((g.document, g.body()) for g in parts)])
    documents = {tree.lines[-1].node: hits} | dict(zip(parts.values(), found, strict=True))
    problem = text_problem(reasoner, tree.source, "logic")
    gates = problem.add_tree(tree, documents)
    lacking = {group: missed - documents[part] for group, part in parts.items()}
    for clause in clauses:
        for group, splices in _drops(clause, lacking, bare=bool(rules.preamble)):
            description = f"drop {', '.join(group.quoted(each.span) for each in group.conditions)}"
            problem.edits.append(Edit(description, gates[parts[group]], None, splices))
    failing = {group: lacking[group] for group in parts if lacking[group] and parts[group] is group}
    changes = [change for group in failing for change in relaxations(group)]
    changes += (*moved_bounds(failing, prober), *new_labels(failing, prober))
    found = prober.documents((change.group.document, change.body) for change in changes)
    for change, new in zip(changes, found, strict=True):
        old, gate = documents[change.group], gates[change.group]
        if new & lacking[change.group] and (old <= new or change.new_term):
            problem.edits.append(
                Edit(change.description, gate, new - old, change.splices, change.new_term)
            )
    return problem


def _drops(
    clause: Clause, lacking: Mapping[Conditions, frozenset[str]], bare: bool
) -> Iterator[tuple[Conditions, tuple[Splice, ...]]]:
    """One atom stays, or gives way to `document(D)`, so any set of drops leaves a safe rule.

    Each other condition goes with the comma on the side of that atom.
    """
    body, document = clause.body, clause.groups[0].document
    anchors = [(len(lacking[g]), body.index(g.atoms()[0])) for g in clause.groups if g.atoms()]
    if bare and document != "D":  # the first variable names the document
        anchors = [anchor for anchor in anchors if not anchor[1]]

    def removal(index: int) -> Splice:
        if index < min(anchors)[1]:
            return Splice(body[index].span.start, body[index + 1].span.start)
        if index > min(anchors)[1]:
            return Splice(body[index - 1].span.end, body[index].span.end)
        return Splice(*body[index].span, f"document({document})")

    for group in clause.groups if anchors else ():
        if lacking[group]:
            yield group, tuple(removal(body.index(condition)) for condition in group.conditions)
