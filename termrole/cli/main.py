"""The root command, and how a failure becomes a message and an exit status."""

import atexit
import gc
import io
import logging
import os
import sys
from typing import Annotated, Any

import typer

from termrole.cli import id_lists
from termrole.cli.commands import Commands
from termrole.cli.options import LibraryPath
from termrole.cli.plain_values import let_plain_values_by
from termrole.cli.repeated_options import StrictGroup
from termrole.cli.terminal import say, tell
from termrole.errors import InputError, TermroleError

YOUNG_OBJECTS = 100_000  # between collections of cycles; Python's own 700 slows the imports


class _Root(StrictGroup):
    def __init__(self, **settings: Any) -> None:
        settings["commands"] = Commands()
        super().__init__(**settings)

    def get_params(self, ctx: Any) -> Any:
        let_plain_values_by(parameters := super().get_params(ctx))
        return parameters

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if command := super().get_command(ctx, cmd_name):
            let_plain_values_by(command.get_params(ctx))
        return command


app = typer.Typer(
    cls=_Root,
    help="Search a literature collection with logic, under a thesaurus, and prove every answer.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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
    if arguments is None:  # the process is ours
        gc.set_threshold(YOUNG_OBJECTS)
        atexit.register(gc.freeze)  # so that no collection walks all the modules at exit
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
