"""A strategy's explanation, arranged by its own lines and words.

This is only a view. Every verdict is the model's, every piece of evidence comes from a derivation,
and every near miss is a rule's own sentence.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from termrole.languages.doubts import is_excluded
from termrole.languages.logic.shorthand import HIT
from termrole.languages.translation import SATISFIES, Translation
from termrole.languages.tree import Combination, Leaf, Line, Node, Reference
from termrole.logic.syntax import Variable
from termrole.proofs.evidence import Evidence
from termrole.proofs.interface import INDEXED, NEAR_PART
from termrole.proofs.miss import Explainer
from termrole.proofs.near_misses import near_parts
from termrole.proofs.steps import Step
from termrole.store.interface import DOCUMENT
from termrole_loader.text.strings import counted
from termrole_loader.values import NONE, Value

MOST = 3


def by_lines(explainer: Explainer, translation: Translation, document: str) -> Step:
    """Why the strategy finds the document, or which lines lose it."""
    return _View(explainer, translation, document).tree()


class _View:
    def __init__(self, explainer: Explainer, translation: Translation, document: str) -> None:
        self._model, self._translation, self._document = explainer.model, translation, document
        self._strategy, self._evidence = translation.strategy, Evidence(explainer, document)
        self._explainer = explainer
        self._told: set[Line] = set()
        self._near: defaultdict[Value, list[Step]] = defaultdict(list)  # by part
        self._general: set[str] = set()  # remarks on the whole record, whichever part fails
        lines = [translation.atom(node, document).predicate for node in translation.names]
        self._model.prefetch(dict.fromkeys([SATISFIES, NEAR_PART, *lines]), document)

    def tree(self) -> Step:
        last, document = self._strategy.lines[-1], self._document
        (record,) = self._model.instances(DOCUMENT(document))
        top = Step("", self._holds(last), self._model.source(record), str(HIT(document)))
        if top.holds:
            return replace(top, sentence=f"{document} is found.", children=(self._line(last),))
        failing = (part for leaf, part in self._translation.parts.items() if not self._holds(leaf))
        patterns = [
            NEAR_PART(document, part, Variable("#kind"), Variable("#what")) for part in failing
        ]
        for atom, step in near_parts(self._explainer, patterns).items():
            self._near[atom.row[1]].append(step)
            self._general |= {step.sentence} if atom.row[3] == NONE else set()
        blamed = " and by ".join(dict.fromkeys(self._blamed(last, last.node)))
        verdict = f"{document} is missed. It is lost by {blamed.removesuffix('.')}."
        headings = "; ".join(
            dict.fromkeys(str(term) for _, term, _ in self._evidence.rows(INDEXED))
        )
        remark = Step(f"Its headings: {headings}" if headings else "It has no headings.", None)
        return replace(top, sentence=verdict, children=(self._line(last), remark))

    def _holds(self, node: Node | Line) -> bool:
        return bool(self._model.instances(self._translation.atom(node, self._document)))

    def _blamed(self, line: Line, node: Node) -> Iterator[str]:
        several = len(self._strategy.lines) > 1
        if isinstance(node, Reference):
            yield from self._blamed(node.line, node.line.node)
        elif isinstance(node, Combination) and node.operator != "or":
            for part in node.parts:
                if (excluded := is_excluded(part, node)) and self._holds(part):
                    yield (
                        f"the NOT in line {line.label}"
                        if several
                        else f"NOT {self._strategy.brief(part, 40)}"
                    )
                elif not excluded and not self._holds(part):
                    yield from self._blamed(line, part)
        else:
            yield f"line {line.label}" if several else self._strategy.brief(node, 40)

    def _bare(self, node: Node | Line) -> Step:
        """The node's text and its verdict, with nothing beneath."""
        node = node.line if isinstance(node, Reference) else node
        text, atom = self._strategy.brief(node), self._translation.atom(node, self._document)
        title = f"line {node.label}: {text}" if isinstance(node, Line) else text
        return Step(title, self._holds(node), atom=str(atom))

    def _line(self, line: Line) -> Step:
        step = self._bare(line)
        if line in self._told:
            return replace(step, sentence=f"{step.sentence} (as above)")
        self._told.add(line)
        inner = self._node(line.node)
        return replace(
            step, children=(inner,) if isinstance(line.node, Reference) else inner.children
        )

    def _node(self, node: Node) -> Step:
        if isinstance(node, Reference):
            return self._line(node.line)
        step = self._bare(node)
        if isinstance(node, Leaf) and step.holds:
            steps = self._evidence.of(self._translation.atom(node, self._document))
        elif isinstance(node, Leaf):
            steps = self._near[self._translation.parts[node]][:MOST]
        else:
            assert isinstance(node, Combination)
            steps = list(
                self._alternatives(node) if node.operator == "or" else self._required(node)
            )
            if all(each.sentence == step.sentence for each in steps if each.holds is not None):
                inner = (
                    c for each in steps for c in ([each] if each.holds is None else each.children)
                )
                # One text may be sought in two ways.
                steps = list({each.sentence: each for each in inner}.values())
        return replace(step, children=tuple(steps))

    def _alternatives(self, node: Combination) -> Iterator[Step]:
        """If none holds, those that come near. What is said of the record is said once for all."""
        if self._holds(node):
            yield from map(self._node, [part for part in node.parts if self._holds(part)][:MOST])
            return
        steps = [self._node(part) for part in node.parts]
        remarks = [c for step in steps for c in step.children if c.sentence in self._general]
        shared = {text for text, count in Counter(c.sentence for c in remarks).items() if count > 1}
        yield from {c.sentence: c for c in remarks if c.sentence in shared}.values()
        steps = [
            replace(s, children=tuple(c for c in s.children if c.sentence not in shared))
            for s in steps
        ]
        near = [step for step in steps if _has_clue(step) or len(steps) <= MOST]
        yield from near
        if rest := len(steps) - len(near):
            others = counted(rest, "other alternative" if near else "alternative")
            yield Step(f"{others}, with nothing near", False)

    def _required(self, node: Combination) -> Iterator[Step]:
        for part in node.parts:
            if is_excluded(part, node):
                step = self._node(part) if self._holds(part) else self._bare(part)
                yield replace(
                    step,
                    sentence=f"NOT {step.sentence}",
                    holds=not step.holds,
                    atom=f"not {step.atom}",
                )
            else:
                yield (
                    self._bare(part)
                    if self._holds(part) and not self._holds(node)
                    else self._node(part)
                )


def _has_clue(step: Step) -> bool:
    return any(child.holds is not False or _has_clue(child) for child in step.children)
