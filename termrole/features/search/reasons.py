"""Why a question finds a document, or misses it."""

from collections.abc import Callable
from dataclasses import replace

from termrole.features.search.documents import amendments_in
from termrole.features.search.interface import AMENDMENT
from termrole.features.search.printed_names import document_meant
from termrole.features.search.tables import ROW, why_row
from termrole.features.search.warnings import caveats
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.logic.arithmetic import row_order
from termrole.proofs.explainer import explain, explaining, proofs
from termrole.proofs.line_view import by_lines
from termrole.proofs.steps import Explanation, Step
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner
from termrole.store.interface import DOCUMENT
from termrole_loader.values import NONE


def why(
    reasoner: Reasoner, document: str, question: Question, full: bool, strict: bool
) -> Explanation:
    """The document may be given by an old id or a printed name, or be a row of a query."""
    if ROW.fullmatch(document) and not reasoner.builtin().rows_of(DOCUMENT, document):
        return why_row(reasoner, document, question, full, strict)
    return about_document(
        reasoner.knowledge, document, lambda own: verdict(reasoner, own, question, full, strict)
    )


def about_document(
    knowledge: Knowledge, given: str, explained: Callable[[str], Explanation]
) -> Explanation:
    """What is `explained` of the id that a document has now, led by a remark on each amendment."""
    document, notes = document_meant(knowledge, given)
    found = explained(document)
    tree = replace(found.tree, children=(*_amendments(knowledge, document), *found.tree.children))
    return replace(found, tree=tree, warnings=(*notes, *found.warnings))


def _amendments(knowledge: Knowledge, document: str) -> list[Step]:
    """Where the notice is known, the proof is the one that names it."""
    if not (rows := sorted(knowledge.rows_of(AMENDMENT, document), key=row_order)):
        return []
    cited = {kind for _, kind, notice in rows if notice != NONE}
    proved = proofs(knowledge, AMENDMENT, [r for r in rows if r[2] != NONE or r[1] not in cited])
    return [
        Step(
            f"{amendment.mark} {amendment}",
            None,
            children=tuple(step for (_, kind, _), step in proved if kind == amendment.kind),
        )
        for amendment in amendments_in(row[1:] for row in rows)
    ]


def verdict(
    reasoner: Reasoner, document: str, question: Question, full: bool, strict: bool
) -> Explanation:
    """A strategy is explained by its lines, unless every rule is wanted in `full`."""
    inquiry = reasoner.ask(question)
    warnings = caveats(question, inquiry, strict, routine=True).warnings
    inquiry = inquiry.explaining([document])
    if question.has_lines and not full:
        with explaining(inquiry) as explainer:
            tree = by_lines(explainer, question.translation, document)
    else:
        tree, remarks = explain(inquiry, HIT(document), full)
        warnings += remarks
    return Explanation(document, bool(tree.holds), tree, tuple(warnings))
