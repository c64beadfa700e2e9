"""The command that prints indexes and reports."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import termrole
from termrole.cli import options
from termrole.cli.options import question_from
from termrole.cli.terminal import say, warn

KINDS = (
    "kwic, bibliography, multiterm, authors, contracts, sources, abstract-numbers, "
    "control-numbers, bulletin, card-files, dual-dictionary, short-thesaurus, invalid-terms, "
    "validated-terms, segments, profiles, new-descriptors, dictionary, root-extract, "
    "associations, accessions or keyword-codes."
)
Period = Annotated[
    str | None, typer.Option(metavar="FROM:TO", help="Only this period, as in 1978:1979-06.")
]


def report(
    kind: Annotated[str, typer.Argument(help=KINDS)],
    query: options.Question = None,
    file: options.QuestionFile = None,
    syntax: options.Syntax = "logic",
    batch: Annotated[
        str | None, typer.Option(help="Only this loaded file, or the last load: last.")
    ] = None,
    published: Period = None,
    loaded: Period = None,
    format: Annotated[
        Literal["text", "html", "csv"], typer.Option(help="The form of the output.")
    ] = "text",
    output: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Split HTML into pages here.")
    ] = None,
    abstracts: Annotated[
        bool, typer.Option("--abstracts", help="kwic, bibliography: take in abstracts.")
    ] = False,
    check_character: Annotated[
        bool, typer.Option("--check-character", help="Add one to Luhn's codes.")
    ] = False,
    reference: Annotated[
        str, typer.Option(help="kwic, bibliography: code, source (a longer code) or serial.")
    ] = "code",
    two_columns: Annotated[
        bool, typer.Option("--two-columns", help="kwic, bibliography: pages of two columns.")
    ] = False,
    common_words: Annotated[
        Path | None, typer.Option(help="kwic: a file of the words to leave out.")
    ] = None,
    by: Annotated[
        str, typer.Option(help="bibliography: code, number, author, project or date.")
    ] = "code",
    root: Annotated[str | None, typer.Option(help="root-extract: the letters to look for.")] = None,
    truncation: Annotated[
        str, typer.Option(help="root-extract: fore, aft, both or none.")
    ] = "both",
    cards: Annotated[
        str | None, typer.Option(help="root-extract: punch cards for this subprofile.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="root-extract: the name on the cards.")] = None,
    address: Annotated[
        str | None, typer.Option(help="root-extract: the address on the cards.")
    ] = None,
    location: Annotated[str | None, typer.Option(help="card-files: only this location's.")] = None,
    term: Annotated[str | None, typer.Option(help="associations: only this term's.")] = None,
    least: Annotated[int, typer.Option(help="associations: the fewest documents in common.")] = 2,
    profile: Annotated[
        list[str] | None, typer.Option(help="profiles: only this profile or client. Repeatable.")
    ] = None,
    library: options.LibraryPath = None,
) -> None:
    """Print an index or a report, of the whole library or of a question's hits."""
    warnings = termrole.Library(library).report(
        kind,
        output or (lambda text: say(text, end="")),
        format="html" if output and format == "text" else format,
        question=question_from(query, file) if query or file else None,
        syntax=syntax,
        batch=batch,
        published=published,
        loaded=loaded,
        abstracts=abstracts,
        check_character=check_character,
        reference=reference,
        two_columns=two_columns,
        common_words=common_words,
        by=by,
        root=root,
        truncation=truncation,
        cards=cards,
        name=name,
        address=address,
        location=location,
        term=term,
        least=least,
        profile=profile or None,
    )
    warn(warnings)
    if output:
        say(output / "index.html")
