"""Load files: read them all, then change the library in one transaction."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from termrole.errors import Fault, InputError, TermroleError
from termrole.limits import Deadline
from termrole.logic.reading import Text
from termrole.logic.syntax import Predicate
from termrole.query.inquiry import inquire, require_keepable
from termrole.query.knowledge import Knowledge
from termrole.query.question import file_text
from termrole.results import LoadedFile, LoadReport
from termrole.rulebook import rulebook
from termrole.store import database, text_cards
from termrole.store.catalog import Catalog, SourceFile
from termrole.store.keeping import refresh
from termrole.store.merging import merge
from termrole.store.staging import Stage
from termrole_loader.formats import FORMATS, RULES, format_of
from termrole_loader.source import Source
from termrole_loader.strings import counted

Progress = Callable[[str, float], None]
FINDINGS = {
    "posting_cycle": "in a circle of PO, so that each posts on the rest",
    "synonym_loop": "in a loop of SEE, and so not exchanged",
    "invalid": "not in the thesaurus, and so searchable only as written",
}


@dataclass
class _File:
    source: Source
    format: str
    digest: str
    stage: Stage | None = None
    rules: Text | None = None

    def is_in(self, catalog: Catalog) -> bool:
        if self.format == RULES:
            return self.rules in catalog.rule_files()
        return catalog.has_loaded(str(self.source.path.resolve()), self.digest, self.format)


def load(
    library: Path, paths: Sequence[Path], given: str | None, skip_bad: bool, progress: Progress
) -> LoadReport:
    files = [_opened(Source(path, partial(progress, path.name)), given) for path in paths]
    held, waiting = [], files
    if library.exists() and library.stat().st_size:
        with database.reading(library) as connection:
            catalog = Catalog(connection)
            held, waiting = catalog.rule_files(), [f for f in files if not f.is_in(catalog)]
    if new := {file.rules.name: file.rules for file in waiting if file.rules}:
        require_keepable([*(text for text in held if text.name not in new), *new.values()])
    with ExitStack() as cleanup:
        for file in waiting:
            _stage(file, cleanup)
        faults = tuple(fault for file in files for fault in file.source.faults)
        if faults and not skip_bad:
            advice = (
                f"{counted(len(faults), 'fault')}; nothing was loaded. --skip-bad loads the rest"
            )
            raise InputError(*faults, advice)
        with database.writing(library) as connection:
            return replace(_commit(Catalog(connection), files, progress), skipped=faults)


def _opened(source: Source, given: str | None) -> _File:
    file = _File(source, format_of(source, given), source.digest())
    if file.format == RULES:
        file.rules = file_text(source, source.path.name)
    return file


def _stage(file: _File, cleanup: ExitStack) -> None:
    if file.format == RULES:
        return
    try:
        file.stage = Stage(FORMATS[file.format].read(file.source), cleanup)
    except OSError as error:
        raise TermroleError(
            f"cannot load {file.source.name}: {error}; nothing was loaded"
        ) from error
    if not file.stage.count and not file.source.faults:
        file.source.warn("there are no records in this file")


def _commit(catalog: Catalog, files: Sequence[_File], progress: Progress) -> LoadReport:
    changed: set[Predicate] = set()
    results = []
    for done, file in enumerate(files):
        progress("storing", done / (len(files) + 1))
        results.append(_store(catalog, file, changed))
    progress("storing", len(files) / (len(files) + 1))
    refresh(catalog, rulebook(), changed)
    warnings: list[Fault | str] = [warning for file in files for warning in file.source.warnings]
    if names := {file.rules.name for file in files if file.rules}:
        require_keepable(catalog.rule_files())
        remarks = (r for r in inquire(catalog, None, Deadline()).remarks if not r.routine)
        warnings += (replace(r.fault, text="") for r in remarks if r.fault.file in names)
    if changed:
        warnings += _findings(Knowledge(catalog, rulebook(), Deadline()))
    progress("storing", 1)
    return LoadReport(tuple(results), tuple(map(str, warnings)))


def _store(catalog: Catalog, file: _File, changed: set[Predicate]) -> LoadedFile:
    result = LoadedFile(file.source.name, file.format)
    if file.is_in(catalog) or not (file.rules or file.stage):
        return replace(result, unchanged=True)
    if file.rules:
        catalog.set_rule_file(file.rules.name, file.rules.content)
        return result
    assert file.stage
    source = SourceFile(str(file.source.path.resolve()), file.format, file.stage.count)
    outcome = merge(catalog, file.stage, catalog.add_source(source, file.digest))
    changed |= outcome.changed
    if text_cards.TEXT_CARD in outcome.changed:
        changed |= text_cards.rejoin(catalog, file.stage)
    for line, message in outcome.warnings:
        file.source.warn(message, line)
    counts = {name: getattr(outcome, name) for name in ("replaced", "outdated", "deleted")}
    return replace(result, records=file.stage.count, **counts)


def _findings(knowledge: Knowledge) -> list[str]:
    found = knowledge.relations(*(Predicate(name, 1) for name in FINDINGS))
    findings = []
    for predicate, rows in found.items():
        if names := sorted(str(name) for (name,) in rows):
            listed = "; ".join(names[:8]) + ("; ..." if len(names) > 8 else "")
            findings.append(f"{counted(len(names), 'term')} {FINDINGS[predicate.name]}: {listed}")
    return findings
