"""Load files: read them all, then change the library in one transaction."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from termrole.errors import Fault, InputError, TermroleError
from termrole.features.collection.interface import (
    AMBIGUOUS,
    DOUBTFUL,
    INVALID,
    MISCALLED,
    POSTING_CYCLE,
    REJOINED,
    SYNONYM_LOOP,
    TOUCHED,
    TWICE_DESCRIBED,
    TWO_TITLES,
)
from termrole.features.collection.results import LoadedFile, LoadReport
from termrole.features.search.profiles import profile_warnings
from termrole.logic.garbage import without_collection
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.proofs.explainer import findings
from termrole.reasoner.knowledge import Knowledge, Relations
from termrole.reasoner.library_file import LibraryFile
from termrole.reasoner.own_predicates import require_keepable
from termrole.reasoner.reasoner import Reasoner
from termrole.store import database, history, identity, text_cards
from termrole.store.catalog import TOUCHED_DOCUMENTS, Catalog, SourceFile
from termrole.store.changes import changing
from termrole.store.earlier_readers import read_by_earlier_readers
from termrole.store.file_reader import new_workers, stage
from termrole.store.interface import COMPARED, TEXT_CARD
from termrole.store.record_updates import left_behind, merge
from termrole.store.stage import Stage
from termrole.store.workers import Workers
from termrole_loader.exports.fields import key_prefix
from termrole_loader.formats import FORMATS, RULES, format_of
from termrole_loader.profiles import parts
from termrole_loader.text.source import Source
from termrole_loader.text.strings import counted

Progress = Callable[[str, float], None]
PROFILE_FACTS = {"profile", "level_card", "term_card", "short_card", "owner", "rating"}
#: What a load may cast doubt on, and the facts that can cause each.
DOUBTS = {MISCALLED: {"heading", "mention"}, TWO_TITLES: {"text"}, REJOINED: {"entry"}}
FINDINGS = {
    POSTING_CYCLE: "in a circle of PO, so that each posts on the rest",
    SYNONYM_LOOP: "in a loop of SEE, and so not exchanged",
    AMBIGUOUS: "that could be any of several in the thesaurus, and so posted on all",
    TWICE_DESCRIBED: "in two SKOS thesauri under one URI, and so listed twice",
    INVALID: "not in the thesaurus, and so searchable only as written",
}


@dataclass(eq=False)
class _File:
    source: Source
    format: str
    digest: str
    replaces: bool
    fetched: bool  # so it is loaded even if it is empty, or the library has these contents
    stage: Stage | None = None
    rules: Text | None = None

    def is_in(self, catalog: Catalog) -> bool:
        if self.format == RULES:
            return self.rules in catalog.rule_files()
        return not (self.replaces or self.fetched) and catalog.has_loaded(
            str(self.source.path.resolve()), self.digest, self.format
        )


@dataclass(frozen=True)
class Choices:
    """The options of one load.

    `finish` is a fetch's last step, in the same transaction. It returns the predicates changed.
    """

    format: str | None = None
    skip_bad: bool = False
    replace: bool = False
    progress: Progress = lambda task, share: None
    finish: Callable[[Catalog], set[Predicate]] | None = None


def load(library: LibraryFile, paths: Sequence[Path], choices: Choices) -> LoadReport:
    """Load files into a library, making it if need be. Unless skipped, a fault stops it all."""
    files = [_opened(Source(path, partial(choices.progress, path.name)), choices) for path in paths]
    named: dict[str, Text] = {}
    for text in (file.rules for file in files if file.rules):
        if named.setdefault(text.name, text) != text:
            raise InputError(f"two rule files are called {text.name}; a library keeps them by name")
    held, waiting = [], files
    if library.exists:
        with library.reading() as reasoner:
            catalog = reasoner.catalog
            held, waiting = catalog.rule_files(), [f for f in files if not f.is_in(catalog)]
    if any(file.format in parts.FORMATS for file in waiting):  # which may undo the others
        waiting = [f for f in files if f in waiting or f.format in parts.FORMATS]
    if new := {file.rules.name: file.rules for file in waiting if file.rules}:
        require_keepable([*(text for text in held if text.name not in new), *new.values()])
    with TemporaryFile() as spool:
        with new_workers() as workers:
            for file in waiting:
                _stage(file, spool, workers)
        faults = tuple(fault for file in files for fault in file.source.faults)
        if faults and not choices.skip_bad:
            advice = (
                f"{counted(len(faults), 'fault')}; nothing was loaded. --skip-bad loads the rest"
            )
            raise InputError(*faults, advice)
        with library.writing(create=True) as reasoner, without_collection():
            return replace(_commit(reasoner, files, choices), skipped=faults)


def _opened(source: Source, choices: Choices) -> _File:
    form = format_of(source, choices.format)
    file = _File(source, form, source.digest(), choices.replace, bool(choices.finish))
    if file.format == RULES:
        file.rules = Text(source.path.name, source.whole())
    else:
        file.digest += FORMATS[file.format].revision
    return file


def _stage(file: _File, spool: IO[bytes], workers: Workers) -> None:
    if file.format == RULES:
        return
    try:
        file.stage = stage(file.source, file.format, spool, workers)
    except OSError as error:
        raise TermroleError(
            f"cannot load {file.source.name}: {error}; nothing was loaded"
        ) from error
    if not (file.stage.count or file.source.faults or file.fetched):
        file.source.warn("there are no records in this file")


def _commit(reasoner: Reasoner, files: Sequence[_File], choices: Choices) -> LoadReport:
    progress = choices.progress
    catalog, results, old = reasoner.catalog, [], reasoner.builtin().relations(*FINDINGS)
    upgraded = bool(catalog.sources) and database.format_of(catalog.connection) < database.FORMAT
    copies = identity.surplus(catalog)
    history.begin_load(catalog)
    with changing(catalog) as changed:
        for done, file in enumerate(files):
            progress("storing", done / (len(files) + 1))
            results.append(_store(catalog, file, changed))
        if choices.finish:
            changed |= choices.finish(catalog)
        progress("storing", len(files) / (len(files) + 1))
    history.end_load(catalog, not all(result.unchanged for result in results))
    warnings: list[Fault | str] = [warning for file in files for warning in file.source.warnings]
    if names := {file.rules.name for file in files if file.rules}:
        require_keepable(catalog.rule_files())
        remarks = (r for r in reasoner.knowledge.remarks if not r.routine)
        warnings += (replace(r.fault, text="") for r in remarks if r.fault.file in names)
    facts = {predicate.name for predicate in changed}
    warnings += _doubts(reasoner.builtin(), facts, old)
    if names or facts & PROFILE_FACTS:
        warnings += profile_warnings(reasoner)
    if upgraded and (older := read_by_earlier_readers(catalog)):
        warnings.append(
            f"an earlier release kept fewer fields of {counted(len(older), 'file')}; "
            "`termrole status` says which to load again"
        )
    progress("storing", 1)
    return LoadReport(
        tuple(results), tuple(map(str, warnings)), merged=max(0, identity.surplus(catalog) - copies)
    )


def _store(catalog: Catalog, file: _File, changed: set[Predicate]) -> LoadedFile:
    result = LoadedFile(file.source.name, file.format)
    if file.is_in(catalog) or not (file.rules or file.stage):
        return replace(result, unchanged=True)
    if file.rules:
        replaced = sum(text.name == file.rules.name for text in catalog.rule_files())
        catalog.set_rule_file(file.rules.name, file.rules.content)
        return replace(result, replaced=replaced)
    assert file.stage
    source = SourceFile(str(file.source.path.resolve()), file.format, file.stage.count)
    origin = catalog.add_source(source, file.digest)
    outcome = merge(catalog, file.stage, origin, file.replaces)
    if left := left_behind(catalog, origin, key_prefix(file.source)):
        file.source.warn(
            f"the library keeps {counted(left, 'record')} that this file no longer has, or cites "
            "differently; to be rid of that version, `undo` back to before it and load again"
        )
    changed |= outcome.changed
    if {predicate.name for predicate in outcome.changed} & PROFILE_FACTS - {"rating"}:
        catalog.outdate(parts.FORMATS)
    if TEXT_CARD in outcome.changed:
        changed |= text_cards.rejoin(catalog, file.stage)
    for line, message in outcome.warnings:
        file.source.warn(message, line)
    counts = {name: getattr(outcome, name) for name in ("replaced", "outdated", "deleted")}
    return replace(result, records=file.stage.count, **counts)


def _doubts(knowledge: Knowledge, facts: set[str], old: Relations) -> Iterator[str]:
    """What to warn of once these kinds of fact have changed. `old` are the findings from before."""
    if facts & {"assigned", "heading", "stated"}:
        for finding, rows in knowledge.relations(*FINDINGS).items():
            if terms := sorted({str(term) for (term,) in set(rows) - set(old[finding])}):
                some = "; ".join(terms[:8]) + ("; ..." if len(terms) > 8 else "")
                yield f"{counted(len(terms), 'term')} {FINDINGS[finding]}: {some}"
    touched = replace(knowledge, supplied={TOUCHED: TOUCHED_DOCUMENTS})
    for doubt, causes in DOUBTS.items():
        if facts & causes:
            yield from (f"{s.source}: {s.sentence}" for _, s in findings(touched, doubt, most=50))
    if COMPARED.name in facts and (pairs := knowledge.count(DOUBTFUL)):
        yield f"{counted(pairs, 'pair')} of documents may be one; `termrole duplicates` lists them"
