"""Commands that show which records are one paper, and take a user's word on it."""

import textwrap
from dataclasses import asdict
from itertools import zip_longest
from typing import Annotated

import typer

import termrole
from termrole.cli.options import LibraryPath, TextOrJson
from termrole.cli.terminal import say, say_json
from termrole_loader.text.strings import counted

COLUMN = 42  # characters for each of a pair

app = typer.Typer()
One = Annotated[str, typer.Argument(metavar="A", help="A document's id, or an old id of it.")]
Other = Annotated[str, typer.Argument(metavar="B", help="The other's.")]


@app.callback(invoke_without_command=True)
def duplicates(
    context: typer.Context,
    merged: Annotated[
        bool, typer.Option("--merged", help="List the documents that were merged instead.")
    ] = False,
    format: TextOrJson = "text",
    library: LibraryPath = None,
) -> None:
    """List the pairs of documents that may be one, or merge or separate a pair."""
    context.obj = library
    if not context.invoked_subcommand:
        (_list_merged if merged else _list_doubtful)(termrole.Library(library), format)


def _list_doubtful(library: "termrole.Library", format: str) -> None:
    pairs = library.duplicates()
    if format == "json":
        say_json([{"ids": ids, "reason": reason} for *ids, reason in pairs])
        return
    documents = {d.id: d for d in library.documents({name for pair in pairs for name in pair[:2]})}
    say(counted(len(pairs), "doubtful pair"))
    for one, other, reason in pairs:
        say(f"\n{reason}\n{_side_by_side(documents[one], documents[other])}")
    if pairs:
        say("\nSettle a pair with `termrole duplicates merge A B` or `... separate A B`.")


def _list_merged(library: "termrole.Library", format: str) -> None:
    documents = library.merged()
    if format == "json":
        say_json({name: list(map(asdict, copies)) for name, copies in documents.items()})
        return
    records = sum(map(len, documents.values()))
    say(f"{counted(len(documents), 'document')} merged from {counted(records, 'record')}")
    for name, copies in documents.items():
        say(f"\n{name}")
        for copy in copies:
            say("  " + "  ".join(filter(None, (copy.id, copy.title, copy.authors, copy.place))))


def _side_by_side(one: "termrole.Document", other: "termrole.Document") -> str:
    """A field in which the two differ is marked."""
    from termrole.features.collection.duplicates import side_by_side

    lines = []
    for field, ours, theirs in side_by_side(one, other):
        label = field + (" *" if ours != theirs and field != "id" else "")
        columns = (textwrap.wrap(text, COLUMN, max_lines=5) for text in (ours, theirs))
        for left, right in zip_longest(*columns, fillvalue=""):
            lines.append(f"  {label:<11}{left:<{COLUMN}}  {right}".rstrip())
            label = ""
    return "\n".join(lines)


@app.command()
def merge(one: One, other: Other, library: LibraryPath = None) -> None:
    """Make two documents one."""
    opened = termrole.Library(library)
    pair = opened.documents([one, other])
    document = opened.merge(one, other)
    if pair[0].id == pair[1].id:
        say(f"{one} and {other} are already one document, {document}")
    else:
        say(f"{_side_by_side(*pair)}\nmerged as {document}; `termrole undo` takes this back")


@app.command()
def separate(one: One, other: Other, library: LibraryPath = None) -> None:
    """Part two records that were merged, or say that a doubtful pair is two papers."""
    opened = termrole.Library(library)
    ids = opened.separate(one, other)
    say(_side_by_side(*opened.documents(ids)))
    say(f"kept apart as {' and '.join(ids)}; `termrole undo` takes this back")
