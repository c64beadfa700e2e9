"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal, TypeGuard

import typer

from termrole.errors import InputError


def _own_or_inherited(context: typer.Context, path: Path | None) -> Path | None:
    """-L may come before the command's name, or after it."""
    inherited: Path | None = context.obj
    return path or inherited


LibraryPath = Annotated[
    Path | None,
    typer.Option(
        "--library",
        "-L",
        metavar="PATH",
        callback=_own_or_inherited,
        help="The library file. Default: $TERMROLE_LIBRARY, else ./library.termrole.",
    ),
]
Question = Annotated[
    str | None, typer.Argument(metavar="[QUERY]", help="A question, such as 'about(D, \"Seals\")'.")
]
QuestionFile = Annotated[
    Path | None, typer.Option("--file", "-f", help="Read the question from a file.")
]
Syntax = Annotated[
    Literal["logic", "pubmed", "ovid", "sidar"], typer.Option(help="The language of the question.")
]
Want = Annotated[
    list[str] | None, typer.Option(metavar="DOC...", help="Documents that should be found.")
]
Engine = Annotated[
    str, typer.Option(metavar="ENGINE", help="auto, bitmap, sql, spark, clingo, tape or simh.")
]
MACHINES = "ibm-1401, ibm-1460, ge-235, or a TOML file."
Machine = Annotated[str | None, typer.Option(help=f"For the tape and simh engines: {MACHINES}")]
Master = Annotated[
    str | None,
    typer.Option(
        metavar="URL", help="For the spark engine. Default: $TERMROLE_SPARK_MASTER, else local[*]."
    ),
]
Profile = Annotated[str | None, typer.Option("--profile", help="Use a profile as the question.")]
Kodak = Annotated[
    Literal["logic", "arithmetic"], typer.Option(help="How Kodak's profiles are judged.")
]
Online = Annotated[
    bool,
    typer.Option("--online", help="Fetch missing papers from PubMed, and show its own counts."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Make an unknown name an error.")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Give up after this long.")]
TextOrJson = Annotated[
    Literal["text", "json"], typer.Option("--format", help="The form of the output.")
]


def is_profile(profile: str | None, query: str | None, file: Path | None) -> TypeGuard[str]:
    """Whether --profile was given. It is an error to give a question as well."""
    if profile is not None and (query is not None or file is not None):
        raise InputError("give either a question or --profile")
    return profile is not None


def question_from(query: str | None, file: Path | None) -> str | Path:
    """The question's text, or the path of its file. Exactly one of the two must be given."""
    if query is not None and file is None:
        return query
    if file is not None and query is None:
        return file
    raise InputError("give one question: as an argument, with --file, or with --profile")
