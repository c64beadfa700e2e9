"""The command that plans a job for a machine."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import termrole
from termrole.cli import options
from termrole.cli.options import question_from
from termrole.cli.terminal import say, say_json


def plan(
    job: Annotated[str, typer.Argument(help="alert, post, search, or a rule file.")],
    machine: Annotated[str, typer.Option(help=options.MACHINES)],
    query: options.Question = None,
    file: options.QuestionFile = None,
    profile: options.Profile = None,
    format: Annotated[
        Literal["text", "json", "svg"], typer.Option(help="A run book, its data, or a flow chart.")
    ] = "text",
    run: Annotated[
        bool, typer.Option("--run", help="Simulate it too, and say what it took.")
    ] = False,
    emit: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write its IBM 1401 programs, for SimH.")
    ] = None,
    syntax: options.Syntax = "logic",
    kodak: options.Kodak = "logic",
    library: options.LibraryPath = None,
) -> None:
    """Compile a job into tape passes that fit a machine."""
    from termrole.features.runbooks.layouts import flow_chart, run_book

    question = question_from(query, file) if query or file else None
    found = termrole.Library(library).plan(
        job, machine, question, profile=profile, syntax=syntax, kodak=kodak, run=run, emit=emit
    )
    if format == "json":
        say_json(asdict(found))
    else:
        say(flow_chart(found) if format == "svg" else run_book(found), end="")
