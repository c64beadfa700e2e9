"""Commands that fill a library and say what is in it."""

from dataclasses import asdict
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Annotated

import typer

import termrole
from termrole.cli.options import LibraryPath, TextOrJson
from termrole.cli.terminal import progress_bars, say, say_json, tell, warn
from termrole_loader.text.strings import counted

if TYPE_CHECKING:
    from termrole.features.collection.results import LoadedFile

MOST_INVALID = 10
SEARCH_WIDTH = 200

rules = typer.Typer(help="Look after the library's own rule files.", no_args_is_help=True)


def load(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Plain or gzipped.")],
    format: Annotated[
        str | None,
        typer.Option("--as", metavar="FORMAT", help="The format, if the content does not tell it."),
    ] = None,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Load the good cards and records, and list the bad.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Drop the thesaurus's last edition.")
    ] = False,
    library: LibraryPath = None,
) -> None:
    """Load decks, exports, thesauri and rule files."""
    with progress_bars() as progress:
        report = termrole.Library(library).load(
            *files, format=format, skip_bad=skip_bad, replace=replace, progress=progress
        )
    for fault in report.skipped:
        tell(f"skipped {fault}")
    for file in report.files:
        say(f"{file.path}: {_summary(file)}")
    if report.merged:
        tell(f"{counted(report.merged, 'duplicate')} merged; see `termrole duplicates --merged`")
    warn(report.warnings)


def undo(library: LibraryPath = None) -> None:
    """Take back the latest load, merge or separation."""
    for name in termrole.Library(library).undo():
        say(f"{Path(name).name if Path(name).is_absolute() else name}: taken back")


def _summary(file: "LoadedFile") -> str:
    if file.unchanged:
        return "already loaded"
    if file.format == "rules":
        replacing = ", in place of the file of that name" if file.replaced else ""
        return f"kept as rules{replacing}"
    notes = {
        "replaced older ones": file.replaced,
        "left out as superseded or deleted": file.outdated,
        "deleted": file.deleted,
    }
    parts = (f", {number:,} {note}" for note, number in notes.items() if number)
    return f"{file.format}, {counted(file.records, 'record')}{''.join(parts)}"


def status(format: TextOrJson = "text", library: LibraryPath = None) -> None:
    """Say what is in the library."""
    found = termrole.Library(library).status()
    if format == "json":
        say_json(asdict(found))
        return
    totals = ((found.documents, "document"), (found.terms, "term"), (found.profiles, "profile"))
    say(", ".join(counted(*total) for total in totals))
    if invalid := found.invalid_terms:
        more = "; ... (--format json lists them all)" if len(invalid) > MOST_INVALID else ""
        say(f"{counted(len(invalid), 'invalid term')}: {'; '.join(invalid[:MOST_INVALID])}{more}")
    for file in found.files:
        say(f"  {file.format:<22}{file.records:>9,}  {Path(file.path).name}")
    for name in found.rule_files:
        say(f"  {'rules':<31}  {name}")
    for search in found.searches:
        sent = shorten(search.sent, SEARCH_WIDTH, placeholder=" ...")
        say(f"PubMed had {counted(search.count, 'hit')} on {search.day} for {sent}")
    if found.load_again:
        say("An earlier release kept fewer fields of these files. Load them again to add the rest:")
        say("\n".join(f"  {path}" for path in found.load_again))


@rules.command()
def remove(
    name: Annotated[str, typer.Argument(help="The file's name, as `status` lists it.")],
    library: LibraryPath = None,
) -> None:
    """Take a rule file out of the library."""
    termrole.Library(library).remove_rules(name)
    say(f"{name}: removed")
