"""Commands for the upkeep of the thesaurus."""

from typing import Annotated, Literal

import typer

from termrole.cli.options import LibraryPath, library_at
from termrole.cli.terminal import say, warn

app = typer.Typer(
    help="Print the thesaurus, or derive what it leaves unsaid.", no_args_is_help=True
)


@app.command("print")
def print_thesaurus(
    context: typer.Context,
    terms: Annotated[
        list[str] | None, typer.Argument(metavar="[TERM]...", help="Only these entries.")
    ] = None,
    library: LibraryPath = None,
) -> None:
    """Print the thesaurus as it was loaded."""
    say(library_at(context, library).print_thesaurus(*terms or ()), end="")


@app.command()
def derive(
    context: typer.Context,
    format: Annotated[
        Literal["text", "tsv", "deck"], typer.Option(help="A listing, a table, or cards to load.")
    ] = "text",
    new: Annotated[bool, typer.Option("--new", help="Only what no card states yet.")] = False,
    library: LibraryPath = None,
) -> None:
    """Write the thesaurus with every inverse and ghost postie."""
    printout = library_at(context, library).derive_thesaurus(format, new_only=new)
    say(printout, end="")
    warn(printout.warnings)


@app.command()
def extract(
    context: typer.Context,
    profile: Annotated[
        str | None, typer.Argument(help="A profile or client. Default: all.")
    ] = None,
    library: LibraryPath = None,
) -> None:
    """Print the entries for a client's terms, to suggest more."""
    say(library_at(context, library).extract_thesaurus(profile), end="")
