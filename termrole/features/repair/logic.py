"""A logic question as a circuit, with edits to the text that the user wrote."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.repair.logic_edits import Group, limits, new_labels, relaxations
from termrole.features.repair.logic_text import Clause, Condition, clauses, code_of
from termrole.features.repair.probes import Prober
from termrole.features.repair.problem import Edit, Gate, Problem, Splice
from termrole.languages.logic.shorthand import HIT, as_rules
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.logic.strata import cycles
from termrole.logic.syntax import atoms
from termrole.reasoner.dispatch import answer
from termrole.reasoner.inquiry import Inquiry, inquire
from termrole.store.catalog import Catalog


def logic_problem(
    catalog: Catalog, question: Text, missed: Collection[str], deadline: Deadline
) -> Problem:
    rules = as_rules(question)
    inquiry = inquire(catalog, rules, deadline)
    if outside_fragment := inquiry.knowledge.program.outside_fragment:
        message = f"{outside_fragment.message}, so the question cannot be repaired"
        raise InputError(replace(outside_fragment, message=message))

    def run(text: str) -> set[str]:
        edited = inquire(catalog, as_rules(Text(question.name, text)), deadline)
        return {str(document) for (document,) in answer(edited).relations[HIT]}

    prober = Prober(catalog, deadline, frozenset(missed), f"{rules.preamble}\n{rules.content}")
    circuit = _Circuit(Problem(question.content, run), rules, inquiry, prober)
    circuit.widen()
    return circuit.problem


class _Circuit:
    def __init__(self, problem: Problem, rules: Text, inquiry: Inquiry, prober: Prober) -> None:
        self.problem, self._prober, self._bare = problem, prober, bool(rules.preamble)
        self._code = code_of(problem.text)
        self._clauses = list(clauses(self._code, rules.preamble))
        self._open = self._editable(inquiry, rules)
        self._gates: dict[str, int] = {}
        self._leaves: dict[int, tuple[str, str]] = {}
        self._rules: list[tuple[Clause, list[Group]]] = []
        self._predicate(HIT.name)
        found = dict(zip(self._leaves, prober.documents(self._leaves.values()), strict=True))
        for gate, documents in found.items():
            problem.gates[gate] = Gate("leaf", documents=documents)

    def _called(self, clause: Clause, condition: Condition) -> str:
        """The name of a predicate that is asked, plainly, of the rule's own document."""
        arguments = [argument.of(self._code) for argument in condition.arguments]
        return condition.name if arguments == [clause.document] and not condition.denied else ""

    def _editable(self, inquiry: Inquiry, rules: Text) -> set[str]:
        """The predicates of a document that can only add hits when they hold of more."""
        own = inquiry.own
        names = {clause.name for clause in self._clauses if clause.document}
        names -= {p.name for p in cycles(own.definitions)}
        for rule in own.rules:
            if rule.place and rule.place.text != rules:
                used = [rule.head, *(atom for atom, _ in atoms(rule.body))]
                names -= {atom.name for atom in used}
        names &= {p.name for p in own.definitions if p.arity == 1}
        while True:
            barred = {
                name
                for clause in self._clauses
                for condition in clause.body
                if not (clause.name in names and self._called(clause, condition))
                for name in re.findall(r"([\w']+)\s*\(", condition.span.of(self._code))
            }
            if names.isdisjoint(barred):
                return names
            names -= barred

    def _leaf(self, document: str, body: str) -> int:
        self._leaves[gate := self.problem.add(Gate("leaf"))] = document, body
        return gate

    def _predicate(self, name: str) -> int:
        if name not in self._gates:
            own = [clause for clause in self._clauses if clause.name == name]
            plain = [clause for clause in own if clause.document and name in self._open]
            parts = [self._rule(clause) for clause in plain]
            if len(plain) < len(own) or not own:
                parts.append(self._leaf("D", f"{name}(D)"))
            self._gates[name] = self.problem.add(Gate("any", tuple(parts)))
        return self._gates[name]

    def _rule(self, clause: Clause) -> int:
        groups = []
        for conditions in clause.groups():
            group = Group(self.problem.text, self._code, clause.document, conditions)
            first = conditions[0]
            if (name := self._called(clause, first)) in self._open:
                gate = self.problem.add(Gate("any", (self._predicate(name),)))
            elif _is_plain_denial(first, clause.document, self._code):
                atom = first.span.of(self.problem.text).removeprefix("not").replace("\xa0", " ")
                gate = self.problem.add(Gate("none", (self._leaf(clause.document, atom),)))
            else:
                gate = self._leaf(clause.document, group.body())
            groups.append(replace(group, gate=gate))
        self._rules.append((clause, groups))
        return self.problem.add(Gate("all", tuple(group.gate for group in groups)))

    def _met(self) -> list[frozenset[str]]:
        """The missed documents that each gate holds for."""
        missed, met = self._prober.missed, list[frozenset[str]]()
        for gate in self.problem.gates:
            parts = [met[part] for part in gate.parts]
            if gate.kind == "all":
                met.append(missed.intersection(*parts))
            elif gate.kind == "none":
                met.append(missed.difference(*parts))
            else:
                met.append((missed & gate.documents).union(*parts))
        return met

    def widen(self) -> None:
        met, failing = self._met(), list[Group]()
        for clause, groups in self._rules:
            groups = [replace(g, lacking=self._prober.missed - met[g.gate]) for g in groups]
            self.problem.edits += self._drops(clause, groups)
            failing += (g for g in groups if g.lacking and g.gate in self._leaves)
        changes = [change for group in failing for change in relaxations(group)]
        changes += (*limits(failing, self._prober), *new_labels(failing, self._prober))
        found = self._prober.documents((c.group.document, c.body) for c in changes)
        for change, documents in zip(changes, found, strict=True):
            gate = change.group.gate
            old = self.problem.gates[gate].documents
            if documents & change.group.lacking and (old <= documents or not change.replaces):
                self.problem.edits.append(
                    Edit(change.description, gate, documents - old, change.splices, change.new_term)
                )

    def _drops(self, clause: Clause, groups: Sequence[Group]) -> Iterator[Edit]:
        """One atom stays, or gives way to `document(D)`, so any set of drops leaves a safe rule.

        Each other condition goes with the comma on the side of that atom.
        """
        anchors = [(len(g.lacking), g.atoms()[0]) for g in groups if g.atoms()]
        if self._bare and clause.document != "D":  # the first variable names the document
            anchors = [anchor for anchor in anchors if anchor[1] == clause.body[0]]
        if not anchors:
            return
        body, anchor = clause.body, clause.body.index(min(anchors, key=lambda a: a[0])[1])

        def removal(index: int) -> Splice:
            if index < anchor:
                return Splice(body[index].span.start, body[index + 1].span.start, "")
            if index > anchor:
                return Splice(body[index - 1].span.end, body[index].span.end, "")
            return Splice(*body[index].span, f"document({clause.document})")

        for group in groups:
            if group.lacking:
                shown = ", ".join(group.shown(condition.span) for condition in group.conditions)
                splices = tuple(removal(body.index(condition)) for condition in group.conditions)
                yield Edit(f"drop {shown}", group.gate, None, splices)


def _is_plain_denial(condition: Condition, document: str, code: str) -> bool:
    """Whether it holds just where its atom does not. Before a list, `not` means something else."""
    return (
        condition.denied
        and condition.variables == {document}
        and document in (argument.of(code) for argument in condition.arguments)
        and not re.search(r";|\.\.", condition.span.of(code))
    )
