"""What `--online` does: fetch the wanted papers, and put PubMed's own answer beside termrole's."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from termrole.errors import InputError
from termrole.features.fetch.api import Fetcher, transferring
from termrole.features.fetch.papers import fetch_wanted
from termrole.features.fetch.results import no_record
from termrole.features.fetch.transfer import Transfer
from termrole.features.search.documents import documents_by_id
from termrole.features.search.hits import Hits, LineCount, PubMedCount, counted_parts, search
from termrole.languages.question import Question
from termrole.languages.tree import Line, Node
from termrole.languages.vendors.online import one_search
from termrole.proofs.steps import Explanation, Step

NO_STRATEGY = "PubMed's own counts are given only for a PubMed or Ovid strategy"
WIDTH = 60
LINES_A_REPORT = 5  # of progress, which is some four seconds at NCBI's rate

log = logging.getLogger("termrole")


@contextmanager
def going_online(
    fetcher: Fetcher, question: Question | None, want: Sequence[str]
) -> Iterator["Online"]:
    """The wanted papers are in the library by the time that the block starts."""
    with transferring(fetcher) as transfer:
        yield Online(transfer, question if question and question.has_lines else None, want)


class Online:
    """`want` has the library's ids for the wanted papers, and `absent` those that PubMed lacks."""

    def __init__(self, transfer: Transfer, strategy: Question | None, want: Sequence[str]) -> None:
        self._transfer, self._strategy, self._warnings = transfer, strategy, transfer.warnings
        self._parts = list(counted_parts(strategy.tree)) if strategy else []
        self._counts: dict[str, tuple[int, tuple[str, ...]]] = {}  # by the text that was sent
        fetched = fetch_wanted(transfer, want)
        self.want, self.absent = fetched.ids, fetched.absent
        if self.absent and not (self.want or transfer.library.exists):
            self.require_all()
        with transfer.library.reading() as reasoner:
            found = documents_by_id(reasoner.knowledge, self.want).values()
        self._pmids = {d.id: d.other["pmid"][0] for d in found if "pmid" in d.other}
        if not strategy:
            self._warnings.append(NO_STRATEGY)
        elif others := " ".join(d.id for d in found if d.id not in self._pmids):
            self._warnings.append(f"PubMed was not asked about {others}, which has no PMID")

    def require_all(self) -> None:
        """It is an error if a wanted paper does not exist."""
        if self.absent:
            raise InputError(no_record(self.absent))

    def fetched(self, others: Sequence[str]) -> Sequence[str]:
        """The library's ids for papers that are not wanted, once any that are missing are in."""
        fetched = fetch_wanted(self._transfer, others)
        return (*fetched.ids, *fetched.absent)

    def warnings(self, own: Sequence[str]) -> tuple[str, ...]:
        """A result's own warnings, and then those from going online."""
        absent = [no_record(self.absent)] if self.absent else []
        return tuple(dict.fromkeys((*own, *absent, *self._warnings)))

    def lines(self, hits: Hits) -> tuple[LineCount, ...]:
        """The lines of a search that was given `want`, each with PubMed's count."""
        if not (strategy := self._strategy):
            return ()
        lines: list[LineCount] = []
        for line, (_, part) in zip(hits.lines, self._parts, strict=True):
            if len(self._parts) > LINES_A_REPORT and not len(lines) % LINES_A_REPORT:
                log.info("asking PubMed: line %d of %d", len(lines) + 1, len(self._parts))
            lines.append(replace(line, pubmed=self._count(strategy, part, f"line {line.label}")))
        self._warnings += self._disagreements(lines)
        return tuple(lines)

    def rewritten(self, text: str, name: str) -> PubMedCount | None:
        """PubMed's count for an edited strategy that finds all the wanted papers here."""
        if not self._strategy:
            return None
        log.info("asking PubMed: %s", name)
        count = self._count(Question.of(text, self._strategy.syntax), None, name)
        for document in self._pmids:
            if count and document not in count.wanted:
                self._warnings.append(_disagreement(document, "termrole", name))
        return count

    def as_it_stands(self, missed: Sequence[str]) -> PubMedCount | None:
        """PubMed's count for the whole strategy, which misses some of the wanted papers here."""
        if not self._strategy or not (count := self._count(self._strategy, None, "the strategy")):
            return None
        here = tuple(document for document in self._pmids if document not in missed)
        self._warnings += self._disagreements(
            [LineCount(self._parts[-1][0], "", 0, here, "", count)]
        )
        return count

    def explained(self, explanation: Explanation, time_limit: float | None) -> Explanation:
        """The explanation, ending with PubMed's count and verdict for each line."""
        document, tree = explanation.document, explanation.tree

        def said(line: LineCount) -> str:
            if not line.pubmed:
                return "PubMed gave no count"
            verdict = f", {'with' if document in line.pubmed.wanted else 'without'} {document}"
            return f"PubMed finds {line.pubmed}{verdict if document in self._pmids else ''}"

        if self._strategy:
            with self._transfer.library.reading(time_limit) as reasoner:
                hits = search(reasoner, self._strategy, want=[document])
            lines = self.lines(hits)
            steps = [Step(f"line {n.label}: {said(n)}: {_brief(n.text)}", None) for n in lines]
            own = Step(
                f"In all, {said(lines[-1])}.", None, children=tuple(steps if lines[1:] else ())
            )
            tree = replace(tree, children=(*tree.children, own))
        return replace(explanation, tree=tree, warnings=self.warnings(explanation.warnings))

    def _count(self, question: Question, part: Node | Line | None, name: str) -> PubMedCount | None:
        pubmed = self._transfer.pubmed
        try:
            sent = one_search(question.tree, part)
            if sent.text not in self._counts:
                found = pubmed.search(sent.text)
                self._warnings += found.warnings
                among = pubmed.among(sent.text, [*self._pmids.values()] if found.count else [])
                wanted = tuple(document for document, pmid in self._pmids.items() if pmid in among)
                self._counts[sent.text] = found.count, wanted
        except InputError as error:
            self._warnings.append(f"there is no count from PubMed for {name}: {error}")
            return None
        return PubMedCount(*self._counts[sent.text], sent.errs)

    def _disagreements(self, lines: Sequence[LineCount]) -> Iterator[str]:
        for document in self._pmids:
            for finder, there, way in (("PubMed", True, "many"), ("termrole", False, "few")):
                own = {
                    line.label: line.pubmed.errs
                    for line in lines
                    if line.pubmed
                    and (document in line.pubmed.wanted) == there != (document in line.wanted)
                }
                if own:
                    where = f"line{'s' if len(own) > 1 else ''} {', '.join(own)}"
                    if all(way in errs for errs in own.values()):
                        where += f"; the translation that PubMed ran may find too {way}"
                    yield _disagreement(document, finder, where)


def _disagreement(document: str, finder: str, where: str) -> str:
    return f"PubMed and termrole disagree about {document}: only {finder} finds it by {where}"


def _brief(text: str) -> str:
    return text if len(text) <= WIDTH else f"{text[: WIDTH - 4]} ..."
