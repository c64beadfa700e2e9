"""Commands for the upkeep of the thesaurus."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from textwrap import indent
from typing import Annotated, Literal

import typer

import termrole
from termrole.cli.options import LibraryPath, TextOrJson
from termrole.cli.terminal import say, say_json, warn

app = typer.Typer(help="Print, complete, check and compare thesauri.", no_args_is_help=True)
Language = Annotated[
    str | None, typer.Option(metavar="TAG", help="Show the labels of one language, such as de.")
]
HEADINGS = {
    "recoded": "URI or code changed",
    "relabelled": "labels changed",
    "annotated": "notes changed",
    "related": "relations changed",
    "restated": "other statements changed",
}


@app.command("print")
def print_thesaurus(
    terms: Annotated[
        list[str] | None, typer.Argument(metavar="[TERM]...", help="Only these entries.")
    ] = None,
    style: Annotated[
        Literal["goodrich", "iso", "tree"],
        typer.Option(help="Goodrich's listing, entries with BT and NT, or a hierarchy."),
    ] = "goodrich",
    language: Language = None,
    library: LibraryPath = None,
) -> None:
    """Print the thesaurus as it was loaded."""
    printout = termrole.Library(library).print_thesaurus(
        *terms or (), style=style, language=language
    )
    say(printout, end="")
    warn(printout.warnings)


@app.command()
def why(
    term: Annotated[str, typer.Argument(help="A label, URI or code.")],
    relation: Annotated[str, typer.Argument(help="BT, NT, RT, USE, UF, SA or GHOST.")],
    other: Annotated[str, typer.Argument(help="The other term.")],
    format: TextOrJson = "text",
    language: Language = None,
    library: LibraryPath = None,
) -> None:
    """Prove that a term has a relation to another, or say why it has not."""
    found = termrole.Library(library).why_thesaurus(term, relation, other, language=language)
    warn(found.warnings)
    if format == "json":
        say_json(asdict(found))
    else:
        say(found)


@app.command()
def derive(
    format: Annotated[
        Literal["text", "tsv", "deck", "skos"],
        typer.Option(help="A listing, a table, cards or Turtle."),
    ] = "text",
    new: Annotated[bool, typer.Option("--new", help="Only what no card states yet.")] = False,
    library: LibraryPath = None,
) -> None:
    """Write the thesaurus with every inverse and ghost postie."""
    printout = termrole.Library(library).derive_thesaurus(format, new_only=new)
    say(printout, end="")
    warn(printout.warnings)


@app.command()
def extract(
    profile: Annotated[
        str | None, typer.Argument(help="A profile or client. Default: all.")
    ] = None,
    library: LibraryPath = None,
) -> None:
    """Print the entries for a client's terms, to suggest more."""
    say(termrole.Library(library).extract_thesaurus(profile), end="")


@app.command()
def export(
    format: Annotated[Literal["skos", "deck"], typer.Option(help="Turtle, or cards.")] = "skos",
    library: LibraryPath = None,
) -> None:
    """Write the completed thesaurus for another program."""
    derive(format, False, library)


Limit = Annotated[int, typer.Option(min=0, help="List this many of each kind.")]


def _first(items: Sequence[str], limit: int, between: str) -> str:
    return between.join([*items[:limit], *(["..."] if len(items) > limit else [])])


@app.command()
def check(
    limit: Limit = 10,
    format: TextOrJson = "text",
    language: Language = None,
    library: LibraryPath = None,
) -> None:
    """Find faults in the thesaurus. Exits with 1 if any is an error."""
    found = termrole.Library(library).check_thesaurus(limit, language=language)
    if format == "json":
        say_json(asdict(found))
    else:
        for flaw in found.flaws:
            say(f"{flaw.source}: {flaw.severity}: {flaw.kind}\n{flaw.proof}")
            if flaw.alike:
                say(f"and {len(flaw.alike):,} more like it: {_first(flaw.alike, limit, '; ')}")
            say(f"fix: {flaw.fix}\n")
        say(found.summary)
        for kind, count in found.counts.items():
            say(f"  {count:>7,}  {kind}{' (advice)' if found.severities[kind] == 'advice' else ''}")
    if found.errors:
        raise typer.Exit(1)


@app.command()
def diff(
    files: Annotated[list[Path], typer.Argument(metavar="NEW...", help="The new edition.")],
    limit: Limit = 10,
    format: TextOrJson = "text",
    language: Language = None,
    library: LibraryPath = None,
) -> None:
    """Show what a new edition would do to the concepts and to every profile's hits."""
    found = termrole.Library(library).diff_thesaurus(*files, language=language)
    warn(found.warnings)
    if format == "json":
        say_json(asdict(found))
        return
    for kind, group in groupby(found.changes, lambda change: change.kind):
        changes = list(group)
        say(f"{HEADINGS.get(kind, kind)}: {len(changes):,}")
        for change in changes[:limit]:
            say(indent(str(change), "  "))
    if not found.changes:
        say("no concept changes")
    say(f"profiles whose hits change: {len(found.profiles):,}")
    for profile in found.profiles:
        say(f"  {profile.profile}")
        for line in _effects(profile.gained, profile.lost, limit):
            say(f"    {line}")
    for rewrite in found.rewrites:
        effects = _effects(rewrite.gained, rewrite.lost, limit) or ["keeps today's hits"]
        say(f"\nrewritten like this, {rewrite.profile} {', and '.join(effects)}")
        say(rewrite.text.rstrip())


def _effects(gained: Sequence[str], lost: Sequence[str], limit: int) -> list[str]:
    both = {"gains": gained, "loses": lost}
    return [f"{verb} {len(ids):,}: {_first(ids, limit, ' ')}" for verb, ids in both.items() if ids]
