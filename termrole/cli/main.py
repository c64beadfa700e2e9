"""The commands, and how a failure becomes a message and an exit status."""

import io
import logging
import os
import sys
from typing import Annotated

import typer

from termrole.cli import (
    alerts,
    collection,
    demo,
    duplicates,
    id_lists,
    repair,
    reports,
    runbooks,
    search,
    tables,
    thesaurus,
    translate,
    workbench,
)
from termrole.cli.options import LibraryPath
from termrole.cli.repeated_options import StrictGroup
from termrole.cli.terminal import say, tell
from termrole.errors import InputError, TermroleError

app = typer.Typer(
    cls=StrictGroup,
    help="Search a literature collection with logic, under a thesaurus, and prove every answer.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(demo.demo)
app.command()(collection.load)
app.command()(collection.undo)
app.command()(collection.status)
app.command()(search.search)
app.command()(search.why)
app.command()(repair.repair)
app.command()(translate.translate)
app.command()(tables.query)
app.command("eval")(tables.evaluate)
app.command()(alerts.alert)
app.command()(reports.report)
app.command()(runbooks.plan)
app.command()(workbench.serve)
app.add_typer(duplicates.app, name="duplicates")
app.add_typer(alerts.profile, name="profile")
app.add_typer(alerts.feedback, name="feedback")
app.add_typer(thesaurus.app, name="thesaurus")
app.add_typer(collection.rules, name="rules")


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"termrole {version('termrole')}")
        raise typer.Exit


@app.callback()
def _before(
    context: typer.Context,
    library: LibraryPath = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version and exit.")
    ] = False,
) -> None:
    context.obj = library


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with status 2, and any other reported failure with 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    logging.basicConfig(format="%(message)s")
    logging.getLogger("termrole").setLevel(logging.INFO)
    try:
        try:
            given = sys.argv[1:] if arguments is None else arguments
            app(list(id_lists.spread(given)), prog_name="termrole")
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (TermroleError, OSError) as error:
        tell(error)
        sys.exit(2 if isinstance(error, InputError) else 1)
