"""Repair a question, and count a strategy's lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from termrole.cli import options
from termrole.cli.options import is_profile, library_at, question_from
from termrole.cli.terminal import say, say_json, warn
from termrole.limits import DEFAULT_SECONDS

if TYPE_CHECKING:
    from termrole.results import LineCount

LISTS = ("--want", "--avoid")
WIDTH = 76
PUBMED_ID = re.compile(
    r"(?i)(?:PMID:? *|(?:https?://)?(?:pubmed\.ncbi\.nlm\.nih\.gov|pubmed\.gov"
    r"|(?:www\.)?ncbi\.nlm\.nih\.gov/pubmed)/)(\d+)/?(?:[?#].*)?"
)


def document_id(written: str) -> str:
    """`PMID:400780` and a record's address at PubMed are its number."""
    return found[1] if (found := PUBMED_ID.fullmatch(written.strip())) else written


def document_ids(written: Sequence[str] | None) -> list[str]:
    return list(dict.fromkeys(map(document_id, written or ())))


def spread(arguments: Sequence[str]) -> Iterator[str]:
    """`--want 1 2,3` as `--want 1 --want 2 --want 3`. The list ends at what cannot be an id."""
    option, fresh = "", False
    for argument in arguments:
        if argument in LISTS:
            option, fresh = argument, True
            yield argument
        elif option and argument.upper() in ("PMID", "PMID:"):
            continue
        elif option and re.fullmatch(
            r"\w[\w./:,-]*(?<![./])", ids := ",".join(map(document_id, argument.split(",")))
        ):
            for document in filter(None, ids.split(",")):
                yield from [option, document][fresh:]
                fresh = False
        else:
            option *= fresh
            fresh = False
            yield argument


def line_table(lines: Sequence["LineCount"], want: Sequence[str]) -> str:
    rows = [("line", "hits", "wanted" * bool(want), "search")]
    for line in lines:
        text = line.text if len(line.text) <= WIDTH else f"{line.text[: WIDTH - 4]} ..."
        rows.append(
            (line.label, f"{line.hits:,}", f"{len(line.wanted)}/{len(want)}" * bool(want), text)
        )
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    return "".join(
        "  ".join([*(cell.rjust(w) for cell, w in zip(row, widths, strict=False) if w), row[3]])
        + "\n"
        for row in rows
    )


def repair(
    context: typer.Context,
    query: options.Question = None,
    file: options.QuestionFile = None,
    profile: options.Profile = None,
    want: options.Want = None,
    avoid: Annotated[
        list[str] | None, typer.Option(metavar="DOC...", help="Documents that must stay out.")
    ] = None,
    format: options.TextOrJson = "text",
    syntax: options.Syntax = "logic",
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: options.LibraryPath = None,
) -> None:
    """Find the smallest edits that make a question find the documents it misses."""
    found = library_at(context, library).repair(
        None if is_profile(profile, query, file) else question_from(query, file),
        want=document_ids(want),
        avoid=document_ids(avoid),
        profile=profile,
        syntax=syntax,
        time_limit=time_limit,
    )
    warn(found.warnings)
    if format == "json":
        say_json(asdict(found))
    else:
        say(found)
